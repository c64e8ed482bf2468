//! An `Rc` or `Arc` as a store: its entries are in this thread's tables.

use super::pointer::Counted;
use super::tables::access;
use super::thread::ThreadCache;
use crate::regcheck::algorithm::Store;
use crate::regcheck::config::Policy;
use crate::regcheck::walk::Walk;

impl<P: Counted, V: Clone + 'static> Store<V> for &P {
    fn may_be_shared(self) -> bool {
        self.is_shared()
    }

    /// A new node has no `Weak`. That spares nearly every miss the look in a table, and a checked
    /// insert a fifth of its time.
    fn may_have_entry(self) -> bool {
        self.is_anchored()
    }

    #[inline(always)]
    fn recall<K: ?Sized, R>(self, hit: impl FnOnce(&V) -> R + Copy, miss: impl FnOnce() -> R) -> R {
        if let Some(mut tables) = access::open(P::IS_ATOMIC) {
            if let Some((value, weight)) = tables.registry().get::<K, P, V>(self) {
                Walk::current().add_weight(weight as usize);
                return hit(value);
            }
        }
        miss()
    }

    #[inline(always)]
    fn remember<K: ?Sized>(self, value: &V, weight: u32) -> bool {
        let value = value.clone();
        if ThreadCache::config().policy != Policy::Adaptive {
            return remember_fixed::<K, P, V>(self, value);
        }
        let lasts = Walk::current().admission().is_heavy(weight);
        let Some(mut tables) = access::open(P::IS_ATOMIC) else {
            return false;
        };
        let (has_grown, _displaced) =
            tables
                .registry()
                .insert::<K, P, V>(self, value, (!lasts).then_some(weight));
        match core::mem::needs_drop::<V>() {
            true => drop(tables.close()),
            false => drop(tables),
        }
        if has_grown {
            enforce_memory_cap();
        }
        lasts
    }
}

#[inline(never)]
fn remember_fixed<K: ?Sized, P: Counted, V: 'static>(node: &P, value: V) -> bool {
    let config = (!ThreadCache::is_in_graph()).then(ThreadCache::config);
    let evicted = access::change(P::IS_ATOMIC, |tables| {
        tables.insert_fixed::<K, P, V>(node, value, config.as_ref())
    });
    Walk::current().count_evictions((evicted == Some(true)).into());
    evicted.is_some()
}

/// Evicts until the `adaptive` tables fit under the cap, and admits fewer nodes from then on, so
/// that the entries that remain are spread over the whole structure.
#[cold]
fn enforce_memory_cap() {
    let (walk, cap) = (Walk::current(), ThreadCache::config().memory_cap);
    let mut bytes = total_bytes();
    if bytes > cap {
        walk.set_admission(walk.admission().stricter());
    } else if bytes < cap / 8 {
        walk.set_admission(walk.admission().laxer());
    }
    while bytes > cap {
        access::change_both(|tables| walk.count_evictions(tables.evict_half()));
        let before = core::mem::replace(&mut bytes, total_bytes());
        if bytes >= before {
            break;
        }
    }
}

fn total_bytes() -> usize {
    let mut bytes = 0;
    access::change_both(|tables| bytes += tables.bytes());
    bytes
}
