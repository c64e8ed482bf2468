//! The paper's fixed-size caches, holding entries for every property and type side by side.

use super::counted::Counted;
use super::shelves::Entries;
use super::thread::Thread;
use crate::Policy;
use crate::erased::Erased;
use crate::regcheck::direct::Direct;
use crate::regcheck::lru::Lru;
use std::any::TypeId;
use std::marker::PhantomData;

/// An `lru` or `direct` cache, made when it gets its first entry.
#[derive(Default)]
pub struct Fixed {
    store: Option<Store>,
    /// Values of entries that another thread released, and may not drop.
    orphans: Vec<Erased<3>>,
}

enum Store {
    Lru(Lru<TypeId, Entry>),
    Direct(Direct<TypeId, Entry>),
}

struct Entry {
    address: usize,
    _anchor: Erased<2>,
    value: Option<Erased<3>>,
}

/// The smallest step between two nodes: each has two counts before its value.
const NODE_SPACING: usize = 2 * size_of::<usize>();

fn key<K: ?Sized, P: Counted, V>(node: &P) -> (usize, TypeId) {
    let property = typeid::of::<(PhantomData<K>, P, V)>();
    (node.address() / NODE_SPACING, property)
}

impl Fixed {
    pub(super) fn get<K: ?Sized, P: Counted, V: Clone + 'static>(&mut self, node: &P) -> Option<V> {
        let (place, property) = key::<K, P, V>(node);
        let entry = match self.store.as_mut()? {
            Store::Lru(lru) => lru.get(place, property),
            Store::Direct(direct) => direct.get(place, property),
        };
        let value = entry?.value.as_ref()?;
        // SAFETY: `V` is part of the key, and has no lifetime for the key to lose.
        Some(unsafe { value.get::<V>() }.clone())
    }

    pub(super) fn insert<K: ?Sized, P: Counted, V: 'static>(
        &mut self,
        node: &P,
        value: V,
        thread: &Thread,
    ) {
        let (place, property) = key::<K, P, V>(node);
        let entry = Entry {
            address: node.address(),
            // SAFETY: dropping a `Weak` does not touch its value, whose borrows may have ended.
            _anchor: unsafe { Erased::new(node.anchor()) },
            // SAFETY: `V` is `'static`.
            value: Some(unsafe { Erased::new(value) }),
        };
        let config = thread.config();
        let displaced = match self.store.get_or_insert_with(|| match config.policy {
            Policy::Direct => Store::Direct(Direct::new(config.size)),
            _ => Store::Lru(Lru::new(config.size)),
        }) {
            Store::Lru(lru) => lru.insert(place, property, entry),
            Store::Direct(direct) => direct.insert(place, property, entry),
        };
        thread.walk.count_evictions(displaced.is_some().into());
        self.orphans.clear();
    }
}

impl Entries for Fixed {
    fn release(&mut self, address: usize) {
        let keep = |_, _, entry: &mut Entry| {
            if entry.address == address {
                self.orphans.extend(entry.value.take());
            }
            entry.address != address
        };
        match &mut self.store {
            Some(Store::Lru(lru)) => lru.retain(keep),
            Some(Store::Direct(direct)) => direct.retain(keep),
            None => {}
        }
    }

    fn drop_orphans(&mut self) {
        self.orphans.clear();
    }

    fn clear(&mut self) {
        *self = Self::default();
    }
}
