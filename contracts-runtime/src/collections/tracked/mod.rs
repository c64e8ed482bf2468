//! [`TrackedContainer`]: a plain container, its watch, and the places that its keys have there.
//! Every `&mut` to the plain container comes from this folder.

mod by_hash;
mod by_index;
mod by_key;
mod by_order;
mod by_position;
mod debug;
mod key_table;
mod lent;
mod primitive;
mod regtype;
mod rules;
mod traits;

pub use by_hash::ByHash;
pub use by_index::ByIndex;
pub use by_key::{ByKey, Container};
pub use by_order::ByOrder;
pub use by_position::{ByPosition, Position};
pub(super) use debug::{debug_list, debug_map, debug_set};
pub(super) use rules::rule_methods;

use super::watch::{OnceBox, Watch};
use crate::contract::cost::{Cause, IS_WATCHED};
use crate::opaque_cell::OpaqueCell;
use crate::settings::ENABLED;
use core::panic::Location;
use core::panic::{RefUnwindSafe, UnwindSafe};

/// A container that notes what is written, so that a rule about every element costs what changed.
///
/// [`TrackedVec`](crate::TrackedVec) and the others are this type, with their writes ready made. For a
/// container of your own, implement [`Container`], and write through [`edit`](Self::edit):
///
/// ```
/// use contracts_runtime::{Container, TrackedContainer};
/// use std::borrow::Borrow;
///
/// struct Grid([[u8; 100]; 100]);
///
/// impl Container for Grid {
///     type Key = (usize, usize);
///     type Value = u8;
///
///     fn look_up(&self, &(x, y): &(usize, usize)) -> Option<&u8> {
///         self.0.get(y)?.get(x)
///     }
///
///     fn list_keys(&self) -> impl Iterator<Item = impl Borrow<(usize, usize)>> {
///         (0..100 * 100).map(|n| (n % 100, n / 100))
///     }
///
///     fn key_count(&self) -> usize {
///         100 * 100
///     }
/// }
///
/// /// No cell is more than one step above the one to its right.
/// fn is_gentle(land: &TrackedContainer<Grid>) -> bool {
///     land.every(|land, &(x, y)| land.get(&(x + 1, y)).is_none_or(|next| land[&(x, y)] <= next + 1))
/// }
///
/// let mut land = TrackedContainer::wrap(Grid([[0; 100]; 100]));
/// assert!(is_gentle(&land));
/// land.edit(|grid, touched| {
///     grid.0[7][5] = 2;
///     touched.key(&(5, 7));
/// });
/// assert!(!is_gentle(&land)); // Runs the rule at (4, 7) and (5, 7).
/// ```
///
/// It dereferences to the plain container. Any write through that counts as a write to every key.
///
/// `N` is how the keys are told apart. It is no choice of yours: each container has its own.
///
/// # What it keeps
///
/// A collection keeps nothing until it is first checked. With up to eight elements it keeps only each rule's
/// answer, and after a write runs the rule on all of them. A larger one keeps a *journal* of its latest
/// writes: at least 128, or one for every two elements. A rule that has missed more than that runs
/// everywhere, and if no check comes at all the collection frees what it kept. After a rule or measure
/// has panicked, the next check also starts afresh.
///
/// Reads are recorded one by one, up to 16 for each element and each rule. A rule that needs more, as
/// when every element scans all the others, then depends on the whole collection. In a B-tree whose keys are
/// not integers or strings, a search for a missing key depends on the whole gap around it.
///
/// # Policies, statistics and threads
///
/// Under `none` every check runs the rule everywhere. Under the other policies a
/// collection remembers everything, in tables of its own that count against no size or cap and that
/// `clear_cache` leaves alone. With `off` it is the size of the plain collection and remembers nothing.
/// In `stats()` each run of a rule or measure is a miss. A hit is a measure's result that was reused, or a
/// call of `every` or `total` that reused any.
///
/// The collections are `Send` and `Sync` as the plain ones are, and checks never wait for each other. If
/// nothing has changed, `every` and `total` only read. Otherwise, and for a measure, a check that finds the
/// tables in use makes a further set. There are at most 32, after which it runs uncached.
pub struct TrackedContainer<C, N = ByKey<<C as Container>::Key>> {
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

    /// For a write that goes through every element.
    #[inline]
    pub(super) fn all_mut(&mut self) -> &mut C {
        self.modify(|plain, touched| {
            touched.all();
            plain
        })
    }
}

impl<C, N: Numbering> TrackedContainer<C, N> {
    /// For a borrow that counts as a write to every element, though its holder may touch few.
    #[inline]
    #[cfg_attr(any(debug_assertions, feature = "profile"), track_caller)]
    pub(super) fn lend_all(&mut self, cause: fn(&'static Location<'static>) -> Cause) -> &mut C {
        self.suspect(cause);
        self.all_mut()
    }

    /// Names the caller's write, which comes next, as the cause if a check then runs everywhere.
    #[inline]
    #[cfg_attr(any(debug_assertions, feature = "profile"), track_caller)]
    pub(super) fn suspect(&mut self, cause: fn(&'static Location<'static>) -> Cause) {
        let watch = self.tracking.first_mut().and_then(|it| it.watch.get_mut());
        if let (true, Some(watch)) = (IS_WATCHED, watch) {
            watch.suspect(cause(Location::caller()));
        }
    }

    /// A clone of `self`, which holds `plain`. If `self` had tables, that is a cause too.
    #[cfg_attr(any(debug_assertions, feature = "profile"), track_caller)]
    fn cloned(&self, plain: C) -> Self {
        let mut clone = Self::unwatched(plain);
        let watch = self.tracking.first().and_then(|it| it.watch.get());
        if IS_WATCHED && watch.is_some_and(|it| it.is_followed()) {
            clone.tracking();
            clone.suspect(Cause::Clone);
            clone.all_mut();
        }
        clone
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

/// Takes down the keys that a write touches: see [`TrackedContainer::edit`].
pub struct Touched<'a, N: Numbering>(Option<(&'a mut Watch, &'a mut N)>);

impl<N: Numbering> Touched<'_, N> {
    /// Says that any key may be added, changed or removed.
    #[inline]
    pub fn all(&mut self) {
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
