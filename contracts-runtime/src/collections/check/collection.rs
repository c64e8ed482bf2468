//! What a check needs of a tracked collection.

use crate::cache::current::{self, Mode};
use crate::collections::watch::{Lease, Place, Watched};
use crate::contract::explain::Entries;
use crate::settings::ENABLED;

/// A tracked collection.
pub trait Collection: Entries {
    /// What a rule is given: an index, or a reference to a key.
    type Given<'a>: Copy
    where
        Self: 'a;

    /// Starts watching if need be. `None` with `off`.
    fn watch(&self) -> Option<Watched<'_>>;

    /// What stands at a place of a watched collection.
    fn key_at(&self, place: Place) -> Option<Self::Given<'_>>;

    /// The reverse of [`key_at`](Self::key_at).
    fn place_of(&self, key: Self::Given<'_>) -> Place;

    /// The keys, in the collection's own order.
    fn keys(&self) -> impl ExactSizeIterator<Item = Self::Given<'_>>;
}

/// A tracked collection in which a `Q` names a place.
#[diagnostic::on_unimplemented(
    message = "a `{Q}` does not name a place in a `{Self}`",
    note = "a measure takes a `View` of a `TrackedVec` and a `usize`, or of a tracked map and a key that is `Hash + Eq`"
)]
pub trait Locate<Q: ?Sized>: Collection {
    /// The place of `key` in a watched collection, or of its absence. It may well be at `likely`.
    fn locate(&self, key: &Q, likely: Place) -> Place;
}

/// The watch of a collection whose results can be remembered.
#[inline(always)]
pub(crate) fn watch_of(collection: &impl Collection) -> Option<Watched<'_>> {
    collection.watch().filter(|it| it.places <= Place::LIMIT)
}

/// Tables to check the collection with, unless it has too many elements or too many checks running.
#[inline(always)]
pub(super) fn lease(collection: &impl Collection) -> Option<(Watched<'_>, Lease<'_>)> {
    let home = watch_of(collection)?;
    Some((home, home.watch.lease()?))
}

#[inline(always)]
pub(super) fn mode() -> Mode {
    if ENABLED {
        current::mode()
    } else {
        Mode::Uncached
    }
}

/// The name of a rule or measure, from the type of its function or closure.
pub(super) fn name_of<F>() -> &'static str {
    core::any::type_name::<F>().trim_end_matches("::{{closure}}")
}
