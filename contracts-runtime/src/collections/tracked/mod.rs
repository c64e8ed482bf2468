//! [`TrackedContainer`]: a plain container, its watch, and the places that its keys have there.
//! Every `&mut` to the plain container comes from this folder.

mod by_hash;
mod by_index;
mod key_table;
mod lent;
mod regtype;
mod rules;
mod traits;

pub use by_hash::ByHash;
pub use by_index::ByIndex;
pub(super) use key_table::fingerprint;
pub(super) use rules::rule_methods;

use super::watch::{OnceBox, Watch};
use crate::opaque_cell::OpaqueCell;
use crate::settings::ENABLED;
use core::panic::{RefUnwindSafe, UnwindSafe};

/// A container that notes what is written. `N` gives each of its keys a place in the tables.
pub struct TrackedContainer<C, N> {
    plain: C,
    /// With `off` this takes no room.
    tracking: [Tracking<N>; ENABLED as usize],
}

struct Tracking<N> {
    /// Made by the first check. No write takes it away, so the compiler can lift the test for a
    /// container that was never checked out of a loop, and compile that as for a plain one.
    watch: Lazy<Watch>,
    numbering: N,
}

// Tables that a panic has passed through are not used again.
impl<N> UnwindSafe for Tracking<N> {}
impl<N> RefUnwindSafe for Tracking<N> {}

/// What a check makes through `&`.
type Lazy<T> = OpaqueCell<OnceBox<T>, 1>;

/// A way to give each key a place: a small number, by which the tables are arrays.
pub trait Numbering {
    /// No key has a place yet. They get them from the first check that needs tables.
    const NEW: Self;

    /// Takes the places away again.
    fn clear(&mut self);
}

impl<C, N: Numbering> TrackedContainer<C, N> {
    pub(super) const fn unwatched(plain: C) -> Self {
        let tracking = [const {
            Tracking {
                watch: Lazy::new(OnceBox::new()),
                numbering: N::NEW,
            }
        }; ENABLED as usize];
        Self { plain, tracking }
    }

    /// Runs `write`, which names the keys that it changes, or that may yet change through its
    /// result. If it panics, all count as written.
    #[inline(always)]
    pub(super) fn modify<'a, R>(
        &'a mut self,
        write: impl FnOnce(&'a mut C, &mut Touched<'_, N>) -> R,
    ) -> R {
        let tracking = self.tracking.first_mut();
        let mut touched =
            Touched(tracking.and_then(|it| Some((it.watch.get_mut()?, &mut it.numbering))));
        let result = write(&mut self.plain, &mut touched);
        if let Some((watch, _)) = touched.0.take() {
            watch.version += 1;
        }
        result
    }

    /// Counts as a write to every key.
    #[inline]
    pub(super) fn all_mut(&mut self) -> &mut C {
        self.modify(|plain, touched| {
            touched.all();
            plain
        })
    }
}

impl<C, N> TrackedContainer<C, N> {
    /// The plain container.
    pub fn into_inner(self) -> C {
        self.plain
    }

    pub(super) fn plain(&self) -> &C {
        &self.plain
    }

    /// Starts watching, if need be. `None` with `off`.
    #[inline]
    pub(super) fn tracking(&self) -> Option<(&Watch, &N)> {
        let Tracking { watch, numbering } = self.tracking.first()?;
        Some((
            watch.get().unwrap_or_else(|| Watch::start(watch)),
            numbering,
        ))
    }

    #[inline]
    pub(super) fn numbering(&self) -> Option<&N> {
        Some(&self.tracking.first()?.numbering)
    }
}

/// Takes down the keys that a write touches.
pub struct Touched<'a, N: Numbering>(Option<(&'a mut Watch, &'a mut N)>);

impl<N: Numbering> Touched<'_, N> {
    /// Counts every key as written.
    #[inline]
    pub(super) fn all(&mut self) {
        if let Some((watch, numbering)) = self.0.take() {
            watch.reset();
            numbering.clear();
        }
    }

    /// Runs `note` if the container is watched. That gives false if the watch has been reset.
    #[inline]
    fn note(&mut self, note: impl FnOnce(&mut Watch, &mut N) -> bool) {
        if let Some((watch, numbering)) = &mut self.0 {
            if !note(watch, numbering) {
                numbering.clear();
                self.0 = None;
            }
        }
    }

    /// Whether any more notes are wanted.
    #[inline]
    pub(super) fn is_noting(&self) -> bool {
        self.0.is_some()
    }
}

/// The write has panicked. A hash map that does so as it grows may lose any key.
impl<N: Numbering> Drop for Touched<'_, N> {
    #[inline]
    fn drop(&mut self) {
        self.all();
    }
}
