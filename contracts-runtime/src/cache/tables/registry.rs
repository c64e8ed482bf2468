//! One thread's tables for `Rc`, or those for `Arc`, found by their type.

use super::deferred::DeferredDrops;
use super::eviction::{EntryKey, EvictionOrder};
use super::table::{AnyTable, NodeTable};
use crate::cache::pointer::Counted;
use crate::regcheck::config::CacheConfig;
use crate::regcheck::hash::hash_type;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::any::TypeId;
use core::marker::PhantomData;
use core::mem;

const BUCKETS: usize = 64;

pub(crate) struct TableRegistry {
    /// A type's bucket is known at compile time. With `hashbrown`, a look took a fifth more instructions.
    buckets: [Vec<(TypeId, Box<dyn AnyTable>)>; BUCKETS],
    /// Under `lru` and `direct`, the entries that count against the size.
    order: Option<EvictionOrder>,
    /// And those that only last until the check ends.
    extras: Vec<EntryKey>,
    pub(super) deferred: DeferredDrops,
}

fn id_of<K: ?Sized, P, V>() -> TypeId {
    typeid::of::<(PhantomData<K>, P, V)>()
}

impl TableRegistry {
    pub(super) const fn new() -> Self {
        Self {
            buckets: [const { Vec::new() }; BUCKETS],
            order: None,
            extras: Vec::new(),
            deferred: DeferredDrops(Vec::new()),
        }
    }

    /// What the property `K` gave for a node, and the weight of the hit.
    #[inline(always)]
    pub(crate) fn get<'a, K: ?Sized, P: Counted + 'a, V: 'static>(
        &'a mut self,
        node: &P,
    ) -> Option<(&'a V, u32)> {
        if let Some(order) = &mut self.order {
            order.touch((id_of::<K, P, V>(), node.as_pointer().addr()));
        }
        self.open::<K, P, V>().0.get(node)
    }

    /// Adds an entry under `adaptive`, as [`NodeTable::insert`] does.
    #[inline(always)]
    pub(crate) fn insert<K: ?Sized, P: Counted, V: 'static>(
        &mut self,
        node: &P,
        value: V,
        passing_weight: Option<u32>,
    ) -> (bool, Option<V>) {
        let (table, deferred) = self.open::<K, P, V>();
        table.insert(node, value, passing_weight, deferred)
    }

    /// Adds an entry to a fixed cache, or without one an extra. Returns whether it evicted another.
    pub(crate) fn insert_fixed<K: ?Sized, P: Counted, V: 'static>(
        &mut self,
        node: &P,
        value: V,
        cache: Option<&CacheConfig>,
    ) -> bool {
        let (table, deferred) = self.open::<K, P, V>();
        let node_bytes = size_of_val::<P::Target>(node);
        table
            .lasting
            .insert(node.anchor(), value, node_bytes, deferred);
        let key = (id_of::<K, P, V>(), node.as_pointer().addr());
        let Some(cache) = cache else {
            self.extras.push(key);
            return false;
        };
        let order = self.order.get_or_insert_with(|| EvictionOrder::new(cache));
        order.admit(key).is_some_and(|old| self.remove(old))
    }

    pub(crate) fn drop_extras(&mut self) {
        for key in mem::take(&mut self.extras) {
            self.remove(key);
        }
    }

    fn remove(&mut self, (id, address): EntryKey) -> bool {
        let found = self.buckets[hash_type(id) as usize % BUCKETS]
            .iter_mut()
            .find(|it| it.0 == id);
        found.is_some_and(|(_, table)| table.release(address, &mut self.deferred))
    }

    fn for_each(&mut self, mut run: impl FnMut(&mut dyn AnyTable, &mut DeferredDrops)) {
        for (_, table) in self.buckets.iter_mut().flatten() {
            run(&mut **table, &mut self.deferred);
        }
    }

    pub(crate) fn release(&mut self, address: usize) {
        self.for_each(|table, deferred| _ = table.release(address, deferred));
    }

    pub(crate) fn sweep(&mut self) {
        self.for_each(|table, deferred| table.sweep(deferred));
    }

    pub(crate) fn clear(&mut self) {
        self.for_each(|table, deferred| table.clear(deferred));
        self.deferred = mem::replace(self, Self::new()).deferred;
    }

    /// Returns how many living entries that cost.
    pub(crate) fn evict_half(&mut self) -> u64 {
        let mut evicted = 0;
        self.for_each(|table, deferred| evicted += table.evict_half(deferred));
        evicted
    }

    pub(crate) fn bytes(&self) -> usize {
        self.buckets
            .iter()
            .flatten()
            .map(|(_, table)| table.bytes())
            .sum()
    }

    #[inline]
    fn open<K: ?Sized, P: Counted, V: 'static>(
        &mut self,
    ) -> (&mut NodeTable<P, V>, &mut DeferredDrops) {
        let id = id_of::<K, P, V>();
        let table = match self.buckets[hash_type(id) as usize % BUCKETS].first_mut() {
            Some((first, table)) if *first == id => &raw mut **table,
            _ => self.find_or_add::<K, P, V>(),
        };
        // SAFETY: the id says that the table was made for these types, up to lifetimes. `V` has
        // none, and those of `P` occur only behind a `Weak`, which is never upgraded.
        (unsafe { &mut *table.cast() }, &mut self.deferred)
    }

    #[cold]
    fn find_or_add<K: ?Sized, P: Counted, V: 'static>(&mut self) -> *mut dyn AnyTable {
        let id = id_of::<K, P, V>();
        let bucket = &mut self.buckets[hash_type(id) as usize % BUCKETS];
        let at = bucket.iter().position(|it| it.0 == id).unwrap_or_else(|| {
            let table = Box::new(NodeTable::<P, V>::new());
            // SAFETY: only a lifetime changes. The table may outlive what a `P` borrows, but it holds
            // no `P`, only its `Weak`, which does not touch the value.
            bucket.push((id, unsafe {
                mem::transmute::<Box<dyn AnyTable + '_>, Box<dyn AnyTable>>(table)
            }));
            bucket.len() - 1
        });
        &raw mut *bucket[at].1
    }
}
