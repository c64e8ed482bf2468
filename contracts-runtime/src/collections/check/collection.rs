//! What a check needs of a tracked collection.

use crate::cache::current::{self, Mode};
use crate::collections::watch::{Lease, Place, Watch, Watched};
use crate::report::Culprit;
use crate::report::text::{as_primitive, debug_text};
use crate::settings::ENABLED;
use core::borrow::Borrow;

/// A tracked collection.
pub trait Collection {
    /// An index or a key.
    type Key;

    /// Starts watching if need be. `None` with `off`.
    fn watch(&self) -> Option<&Watch>;

    /// The same, and gives each key a place. Also `None` if the last write did more than it noted.
    fn watched(&self) -> Option<Watched<'_>>;

    /// The key at a place, once keys have places.
    fn key_at(&self, place: Place) -> Option<impl Borrow<Self::Key>>;

    /// The reverse of [`key_at`](Self::key_at).
    fn place_of(&self, key: &Self::Key) -> Place;

    /// How many elements it has.
    fn count(&self) -> usize;

    /// The keys, in the collection's own order.
    fn each_key(&self) -> impl Iterator<Item = impl Borrow<Self::Key>>;

    /// Of these places, which come in order, the one whose element a report should show.
    fn first_of(&self, places: &mut dyn Iterator<Item = Place>) -> Option<Place> {
        places.next()
    }

    /// An entry as far as it can be shown with no bound to go on: see [`primitives`].
    fn describe(&self, key: &Self::Key) -> Culprit;

    /// Gives `look` the key of the entry whose [`EntryName`] is this number.
    fn with_key<R>(&self, entry: usize, look: impl FnOnce(&Self::Key) -> R) -> Option<R> {
        match entry % 2 {
            0 => Some(look(self.each_key().nth(entry / 2)?.borrow())),
            _ => Some(look(self.key_at(Place::at(entry / 2))?.borrow())),
        }
    }
}

/// How a note for a report names an entry, which it keeps as one number.
#[derive(Clone, Copy)]
pub(super) enum EntryName {
    /// By how many come before it, where there are no tables.
    Nth(usize),
    At(Place),
}

impl From<EntryName> for usize {
    fn from(name: EntryName) -> usize {
        match name {
            EntryName::Nth(ordinal) => 2 * ordinal,
            EntryName::At(place) => 2 * place.index() + 1,
        }
    }
}

/// Shows a key and an element, each if it is a number or a string.
pub(crate) fn primitives<K, V>(key: &K, element: Option<&V>) -> Culprit {
    Culprit::Element {
        key: as_primitive(key).map(debug_text),
        value: element.and_then(as_primitive).map(debug_text),
    }
}

/// A tracked collection in which a `Q` names a place.
#[diagnostic::on_unimplemented(
    message = "a `{Q}` does not name a place in a `{Self}`",
    note = "a measure's last parameter is what the view's `get` takes: an index, a position or a key"
)]
pub trait Locate<Q: ?Sized>: Collection {
    /// The place of `key`, or of its absence, once keys have places. It may well be at `likely`.
    fn locate(&self, key: &Q, likely: Place) -> Place;

    /// A number that equal keys share, and others seldom do.
    fn fingerprint(&self, key: &Q) -> u64;

    /// A number that only equal keys share, if there is one. It may take a search.
    fn identify(&self, key: &Q) -> Option<usize>;
}

/// A tracked collection in which a report can look up a `Q`. That may need more bounds than a check.
pub trait Lookup<Q: ?Sized> {
    /// What it holds.
    type Element;

    /// What it holds at `key`.
    fn element(&self, key: &Q) -> Option<&Self::Element>;
}

/// A collection whose results can be kept in tables.
#[inline]
pub(crate) fn followable(collection: &impl Collection) -> Option<Watched<'_>> {
    collection.watched().filter(|it| it.places <= Place::LIMIT)
}

/// Tables to check the collection with, unless it has too many elements or too many checks running.
#[inline(always)]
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
