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

const SLOTS: usize = 64;

pub(crate) struct TableRegistry {
    /// The tables used lately. The slot of a type is known at compile time.
    recent: [Option<RegisteredTable>; SLOTS],
    /// Those that lost their slot to another.
    others: Vec<RegisteredTable>,
    /// Under `lru` and `direct`, the entries that count against the size.
    order: Option<EvictionOrder>,
    /// And those that only last until the check ends.
    extras: Vec<EntryKey>,
    pub(super) deferred: DeferredDrops,
}

struct RegisteredTable {
    id: TypeId,
    table: Box<dyn AnyTable>,
}

#[inline(always)]
fn id_of<K: ?Sized, P, V>() -> TypeId {
    typeid::of::<(PhantomData<K>, P, V)>()
}

impl TableRegistry {
    pub(super) const fn new() -> Self {
        Self {
            recent: [const { None }; SLOTS],
            others: Vec::new(),
            order: None,
            extras: Vec::new(),
            deferred: DeferredDrops::new(),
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
            .kept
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
        let mut tables = self.recent[slot_of(id)].iter_mut().chain(&mut self.others);
        let entry = tables.find(|entry| entry.id == id);
        entry.is_some_and(|entry| entry.table.release(address, &mut self.deferred))
    }

    fn for_each(&mut self, mut run: impl FnMut(&mut dyn AnyTable, &mut DeferredDrops)) {
        for entry in self.recent.iter_mut().flatten().chain(&mut self.others) {
            run(&mut *entry.table, &mut self.deferred);
        }
    }

    pub(crate) fn release(&mut self, address: usize) {
        self.for_each(|table, deferred| _ = table.release(address, deferred));
    }

    pub(crate) fn tidy(&mut self) {
        self.for_each(|table, deferred| table.tidy(deferred));
    }

    pub(crate) fn clear(&mut self) {
        self.for_each(|table, deferred| table.clear(deferred));
        let deferred = mem::replace(self, Self::new()).deferred;
        self.deferred = deferred;
    }

    /// Returns how many living entries that cost.
    pub(crate) fn evict_half(&mut self) -> u64 {
        let mut evicted = 0;
        self.for_each(|table, deferred| evicted += table.evict_half(deferred));
        evicted
    }

    pub(crate) fn bytes(&self) -> usize {
        let tables = self.recent.iter().flatten().chain(&self.others);
        tables.map(|entry| entry.table.bytes()).sum()
    }

    #[inline(always)]
    fn open<K: ?Sized, P: Counted, V: 'static>(
        &mut self,
    ) -> (&mut NodeTable<P, V>, &mut DeferredDrops) {
        let id = id_of::<K, P, V>();
        let table = match &mut self.recent[slot_of(id)] {
            Some(entry) if entry.id == id => &raw mut *entry.table,
            slot => fetch(slot, &mut self.others, id_of::<K, P, V>, new_table::<P, V>),
        };
        // SAFETY: the id says that the table was made for these types, up to lifetimes in `P`.
        // Those occur only behind a `Weak`, which is never upgraded.
        (unsafe { &mut *table.cast() }, &mut self.deferred)
    }
}

/// Brings a table to its slot, from among the others or new.
#[cold]
#[inline(never)]
fn fetch<'a>(
    slot: &'a mut Option<RegisteredTable>,
    others: &mut Vec<RegisteredTable>,
    id: fn() -> TypeId,
    new: fn() -> Box<dyn AnyTable>,
) -> &'a mut (dyn AnyTable + 'static) {
    let id = id();
    let entry = match others.iter().position(|entry| entry.id == id) {
        Some(at) => others.swap_remove(at),
        None => RegisteredTable { id, table: new() },
    };
    others.extend(slot.take());
    &mut *slot.insert(entry).table
}

fn new_table<P: Counted, V: 'static>() -> Box<dyn AnyTable> {
    let table: Box<dyn AnyTable + '_> = Box::new(NodeTable::<P, V>::new());
    // SAFETY: only a lifetime changes. The table may outlive what a `P` borrows, but it holds no
    // `P`, only its `Weak`, which does not touch the value.
    unsafe { mem::transmute(table) }
}

#[inline(always)]
fn slot_of(id: TypeId) -> usize {
    hash_type(id) as usize % SLOTS
}
