//! `Debug` that stops when the writer does. A report keeps only the start of a value, and the
//! standard collections would go on through all their elements.

use super::{ByKey, Container, TrackedContainer};
use core::borrow::Borrow;
use core::cell::Cell;
use core::fmt::{self, Debug, Formatter};

/// Tells when it is formatted, which after an error it is not.
struct Tapped<'a, T>(T, &'a Cell<bool>);

impl<T: Debug> Debug for Tapped<'_, T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.1.set(true);
        self.0.fmt(f)
    }
}

pub(crate) fn debug_list(f: &mut Formatter<'_>, items: impl Iterator<Item: Debug>) -> fmt::Result {
    let was_shown = &Cell::new(true);
    let items = items.take_while(|_| was_shown.take());
    f.debug_list()
        .entries(items.map(|it| Tapped(it, was_shown)))
        .finish()
}

pub(crate) fn debug_set(f: &mut Formatter<'_>, items: impl Iterator<Item: Debug>) -> fmt::Result {
    let was_shown = &Cell::new(true);
    let items = items.take_while(|_| was_shown.take());
    f.debug_set()
        .entries(items.map(|it| Tapped(it, was_shown)))
        .finish()
}

pub(crate) fn debug_map<K: Debug, V: Debug>(
    f: &mut Formatter<'_>,
    entries: impl Iterator<Item = (K, V)>,
) -> fmt::Result {
    let was_shown = &Cell::new(true);
    let entries = entries.take_while(|_| was_shown.take());
    f.debug_map()
        .entries(entries.map(|(key, it)| (key, Tapped(it, was_shown))))
        .finish()
}

/// As a map from its keys to its elements.
impl<C, const FORM: u8> Debug for TrackedContainer<C, ByKey<C::Key, FORM>>
where
    C: Container<Key: Debug, Value: Debug>,
{
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let keys = self.plain.list_keys().map(|key| key.borrow().clone());
        debug_map(
            f,
            keys.filter_map(|key| self.plain.look_up(&key).map(|it| (key, it))),
        )
    }
}
