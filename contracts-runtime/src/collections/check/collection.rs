//! What a check needs of a tracked collection.

use crate::cache::current::{self, Mode};
use crate::collections::watch::{Lease, Place, Watch, Watched};
use crate::contract::explain::Entries;
use crate::settings::ENABLED;
use core::borrow::Borrow;

/// A tracked collection.
pub trait Collection: Entries {
    /// Starts watching if need be. `None` with `off`.
    fn watch(&self) -> Option<&Watch>;

    /// The same, and gives each key a place.
    fn watched(&self) -> Option<Watched<'_>>;

    /// The key at a place, once keys have places.
    fn key_at(&self, place: Place) -> Option<impl Borrow<Self::Key>>;

    /// The reverse of [`key_at`](Self::key_at).
    fn place_of(&self, key: &Self::Key) -> Place;

    /// How many elements it has.
    fn count(&self) -> usize;

    /// The keys, in the collection's own order.
    fn each_key(&self) -> impl Iterator<Item = impl Borrow<Self::Key>>;
}

/// A tracked collection in which a `Q` names a place.
#[diagnostic::on_unimplemented(
    message = "a `{Q}` does not name a place in a `{Self}`",
    note = "a measure takes a `View` of a `TrackedVec` and a `usize`, or of a tracked map and its key"
)]
pub trait Locate<Q: ?Sized>: Collection {
    /// The place of `key`, or of its absence, once keys have places. It may well be at `likely`.
    fn locate(&self, key: &Q, likely: Place) -> Place;

    /// A number that equal keys share, and others seldom do.
    fn fingerprint(&self, key: &Q) -> u64;

    /// A number that only equal keys share, if there is one. It may take a search.
    fn identify(&self, key: &Q) -> Option<usize>;
}

/// A collection whose results can be kept in tables.
#[inline]
pub(crate) fn followable(collection: &impl Collection) -> Option<Watched<'_>> {
    collection.watched().filter(|it| it.places <= Place::LIMIT)
}

/// Tables to check the collection with, unless it has too many elements or too many checks running.
#[inline]
pub(super) fn lease(collection: &impl Collection) -> Option<(Watched<'_>, Lease<'_>)> {
    let home = followable(collection)?;
    Some((home, home.watch.states.lease()?))
}

#[inline]
pub(super) fn mode() -> Mode {
    match ENABLED {
        true => current::mode(),
        false => Mode::Uncached,
    }
}

/// The name of a rule or measure, from the type of its function or closure.
pub(super) fn name_of<F>() -> &'static str {
    core::any::type_name::<F>().trim_end_matches("::{{closure}}")
}
