//! Evaluates rules and measures on any tracked collection, cached or not.

mod argument;
mod cycle;
mod measure;
mod methods;
mod rule;
mod run;
mod view;

pub(super) use argument::{Argument, Seen, Visitor, collection_argument};
pub use measure::measure_at;
pub(super) use methods::rule_methods;
pub(super) use rule::{Term, every, refuse_captures, sum};
pub(super) use run::Context;
pub use view::View;

use super::watch::{Lease, Place, Watch};
use crate::__private::ENABLED;
use crate::ambient::{self, Mode};
use crate::violation::explain::Entries;

/// A tracked collection.
pub trait Collection: Entries {
    /// What a rule is given: an index, or a reference to a key.
    type Given<'a>: Copy
    where
        Self: 'a;

    /// Starts watching if need be, and gives the number of places. `None` with `off`.
    fn watch(&self) -> Option<(&Watch, usize)>;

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
fn watch_of(collection: &impl Collection) -> Option<(&Watch, usize)> {
    collection.watch().filter(|it| it.1 <= Place::LIMIT)
}

/// Starts a cached check, if there is to be one. Also says whether it must be audited.
#[inline(always)]
fn open(collection: &impl Collection) -> Option<(Lease<'_>, usize, bool)> {
    let mode = if ENABLED {
        ambient::mode()
    } else {
        Mode::Uncached
    };
    if mode == Mode::Uncached {
        return None;
    }
    let (watch, places) = watch_of(collection)?;
    let lease = watch.lease()?;
    let mut tables = lease.tables().borrow_mut();
    tables.open(&watch.journal, places);
    let is_audited = mode == Mode::Audited && !tables.is_blank();
    drop(tables);
    Some((lease, places, is_audited))
}

/// The name of a rule or measure, from the type of its function or closure.
fn name_of<F>() -> &'static str {
    core::any::type_name::<F>().trim_end_matches("::{{closure}}")
}
