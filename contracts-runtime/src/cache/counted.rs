//! An `Rc` or `Arc` as a store: its entries are in this thread's tables.

use super::pointer::Counted;
use super::store::Store;
use super::tables::access;
use super::thread::ThreadCache;
use crate::regcheck::config::Policy;
use alloc::rc::Rc;
use alloc::sync::Arc;

macro_rules! stores {
    ($($pointer:ident),*) => {$(
        impl<T: ?Sized, V: Clone + 'static> Store<V> for &$pointer<T> {
            #[inline(always)]
            fn may_be_shared(self) -> bool {
                self.is_shared()
            }

            /// A new node has no `Weak`. That spares nearly every miss the look in a table, and a
            /// checked insert a fifth of its time.
            #[inline(always)]
            fn may_have_entry(self) -> bool {
                self.is_anchored()
            }

            #[inline(always)]
            fn recall<K: ?Sized, R>(self, hit: impl FnOnce(&V, u32) -> R, miss: impl FnOnce() -> R) -> R {
let found = access::enter(<$pointer<T>>::IS_ATOMIC, |it| it.get::<K, _, V>(self).map(|(v, w)| (v.clone(), w)));
if let Some((value, weight)) = found.flatten() { return hit(&value, weight); }
                miss()
            }

            #[inline(always)]
            fn remember<K: ?Sized>(self, value: &V, weight: u32) -> bool {
                remember::<K, _, V>(self, value, weight)
            }
        }
    )*};
}

stores!(Rc, Arc);

#[inline(always)]
fn remember<K: ?Sized, P: Counted, V: Clone + 'static>(node: &P, value: &V, weight: u32) -> bool {
    let (thread, value) = (ThreadCache::current(), value.clone());
    if thread.config().policy != Policy::Adaptive {
        return remember_fixed::<K, P, V>(node, value, thread);
    }
    let lasts = thread.walk.rule().is_heavy(weight);
    let insert = |it: &mut super::tables::registry::TableRegistry| {
        it.insert::<K, P, V>(node, value, (!lasts).then_some(weight))
    };
    let Some((has_grown, _)) = access::change(P::IS_ATOMIC, insert) else {
        return false;
    };
    if has_grown {
        enforce_memory_cap(thread);
    }
    lasts
}

#[inline(never)]
fn remember_fixed<K: ?Sized, P: Counted, V: 'static>(
    node: &P,
    value: V,
    thread: &ThreadCache,
) -> bool {
    let config = (!thread.is_in_graph()).then(|| thread.config());
    let evicted = access::change(P::IS_ATOMIC, |tables| {
        tables.insert_fixed::<K, P, V>(node, value, config.as_ref())
    });
    thread.walk.count_evictions((evicted == Some(true)).into());
    evicted.is_some()
}

/// Evicts until the `adaptive` tables fit under the cap, and admits fewer nodes from then on, so
/// that the entries that remain are spread over the whole structure.
#[cold]
fn enforce_memory_cap(thread: &ThreadCache) {
    let (walk, cap) = (&thread.walk, thread.config().memory_cap);
    let mut bytes = total_bytes();
    if bytes > cap {
        walk.set_rule(walk.rule().stricter());
    } else if bytes < cap / 8 {
        walk.set_rule(walk.rule().laxer());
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
