//! Remembers a verdict on what an `Rc` or `Arc` points to.
//!
//! An entry holds a `Weak`. While it does, the address is not reused, `get_mut` is refused and
//! `make_mut` moves the value, so the address keeps standing for the value that was checked.

use super::adaptive::Adaptive;
use super::fixed::Fixed;
use super::shelves::{self, Lock};
use super::thread::Thread;
use crate::Policy;
use crate::regcheck::Hit;
use std::cell::RefCell;
use std::ops::{Deref, DerefMut};
use std::rc::{self, Rc};
use std::sync::{self, Arc, Mutex};

/// A reference-counted pointer.
pub trait Counted: Deref {
    /// Keeps the address from being reused.
    type Anchor: Anchor;
    /// Guards a table of these anchors: a `Mutex` only if another thread may come to release one.
    type Lock<T>: Lock<T>;

    /// Whether any anchor, ours or not, exists.
    fn is_anchored(&self) -> bool;
    /// Whether there is another way to the same value.
    fn is_shared(&self) -> bool;
    /// A new anchor.
    fn anchor(&self) -> Self::Anchor;

    /// The address of the value.
    #[inline(always)]
    fn address(&self) -> usize {
        std::ptr::from_ref::<Self::Target>(self).addr()
    }
}

/// A `Weak`, which never touches the value that it points to, not even when dropped.
pub trait Anchor {
    /// The address of the value.
    fn address(&self) -> usize;
    /// Whether the value is gone.
    fn is_dead(&self) -> bool;
}

macro_rules! counted {
    ($pointer:ident, $module:ident, $lock:ident) => {
        impl<T: ?Sized> Counted for $pointer<T> {
            type Anchor = $module::Weak<T>;
            type Lock<U> = $lock<U>;

            #[inline(always)]
            fn is_anchored(&self) -> bool {
                Self::weak_count(self) > 0
            }

            #[inline(always)]
            fn is_shared(&self) -> bool {
                Self::strong_count(self) > 1
            }

            #[inline(always)]
            fn anchor(&self) -> Self::Anchor {
                Self::downgrade(self)
            }
        }

        impl<T: ?Sized> Anchor for $module::Weak<T> {
            #[inline(always)]
            fn address(&self) -> usize {
                self.as_ptr().addr()
            }

            #[inline(always)]
            fn is_dead(&self) -> bool {
                self.strong_count() == 0
            }
        }

        impl<T: ?Sized, V: Clone + 'static> super::Remembers<V> for $pointer<T> {
            const ADMITS_ALL: bool = false;

            #[inline(always)]
            fn may_remember(&self) -> bool {
                self.is_anchored()
            }

            #[inline]
            fn recall<K: ?Sized>(&self) -> Option<Hit<V>> {
                recall::<K, _, _>(self)
            }

            #[inline(always)]
            fn recall_quickly<K: ?Sized>(
                &self,
                on_hit: impl FnOnce(u32),
                on_miss: impl FnOnce() -> V,
            ) -> V {
                if let Some(table) = adaptive_table::<K, Self, V>()
                    && let Some((value, weight)) = table.get(self.address())
                {
                    on_hit(weight);
                    return value.clone();
                }
                on_miss()
            }

            #[inline(always)]
            fn remember<K: ?Sized>(&self, value: &V, weight: u32) -> bool {
                remember::<K, _, _>(self, value, weight)
            }
        }
    };
}

counted!(Rc, rc, RefCell);
counted!(Arc, sync, Mutex);

type FixedFor<P> = <P as Counted>::Lock<Fixed>;

#[inline(always)]
fn adaptive_table<'a, K: ?Sized + 'a, P: Counted + 'a, V: 'static>()
-> Option<impl DerefMut<Target = Adaptive<K, P::Anchor, V>> + 'a> {
    shelves::open::<_, P::Lock<Adaptive<K, P::Anchor, V>>>(Thread::current())
}

#[inline]
fn recall<K: ?Sized, P: Counted, V: Clone + 'static>(node: &P) -> Option<Hit<V>> {
    let thread = Thread::current();
    if !node.is_anchored() {
        return None;
    }
    if thread.config().policy == Policy::Adaptive {
        let table = adaptive_table::<K, P, V>()?;
        let (value, weight) = table.get(node.address())?;
        let verdict = value.clone();
        return Some(Hit { verdict, weight });
    }
    let verdict = shelves::open::<_, FixedFor<P>>(thread)?.get::<K, P, V>(node)?;
    Some(Hit { verdict, weight: 1 })
}

#[inline(always)]
fn remember<K: ?Sized, P: Counted, V: Clone + 'static>(node: &P, value: &V, weight: u32) -> bool {
    let thread = Thread::current();
    if thread.config().policy != Policy::Adaptive {
        return remember_fixed::<K, P, V>(node, value.clone(), thread);
    }
    let lasts = thread.walk.rule().is_heavy(weight);
    let Some(mut table) = adaptive_table::<K, P, V>() else {
        return false;
    };
    let has_grown = table.insert(node, value, (!lasts).then_some(weight));
    drop(table);
    if has_grown {
        super::enforce_memory_cap(thread);
    }
    lasts
}

#[inline(never)]
fn remember_fixed<K: ?Sized, P: Counted, V: 'static>(node: &P, value: V, thread: &Thread) -> bool {
    shelves::open::<_, FixedFor<P>>(thread)
        .map(|mut table| table.insert::<K, P, V>(node, value, thread))
        .is_some()
}
