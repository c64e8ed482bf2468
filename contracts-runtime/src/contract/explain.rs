//! How whatever fails inside a condition gets its reason into the report.
//!
//! Such a failure is no violation in itself: it may only be choosing a case, or be outside any
//! condition. So each function here takes a closure, and calls it only if a report may follow.

use alloc::boxed::Box;
use alloc::string::{String, ToString};

use super::evaluation::{self, Reason, current, unwatched};
use super::notes;
use super::secrecy::values_hidden;
use super::waste;
use crate::Mismatch;
use crate::report::text::{as_primitive, debug_text};
use crate::report::violation::Culprit;

// The sources of notes.
const REGTYPE: usize = 0;
const COLLECTION: usize = 1;
/// And the next few, for each `all` inside another.
const ITERATOR: usize = 2;
/// With its hash.
const MEASURE: usize = 1 << (usize::BITS - 1);

/// Called by each regtype's `holds` when it is about to return `false`.
#[cold]
pub(crate) fn regtype_failed(explain: impl FnOnce() -> Option<Mismatch>) {
    evaluation::count_failure();
    if !(current().is_watched() && current().is_decisive()) || values_hidden() {
        return;
    }
    if let Some(mismatch) = unwatched(explain) {
        notes::write(REGTYPE, Reason::Mismatch(mismatch));
    }
}

fn is_wanted(source: usize) -> bool {
    current().is_watched() && waste::is_affordable(notes::account(source)) && !values_hidden()
}

/// Called when an `all` or `any`, inside `nesting` others, has stopped at this position.
#[cold]
pub(crate) fn element_failed(nesting: usize, at: usize, show: impl FnOnce() -> Option<String>) {
    let source = ITERATOR + nesting;
    if is_wanted(source) {
        let (key, value) = (Some(at.to_string()), unwatched(show));
        notes::write(source, Reason::Culprit(Culprit::Element { key, value }));
    }
}

/// Whether [`measure_failed`] may have anything to do. `measure` is a hash of its signature.
#[inline(always)]
pub(crate) fn is_measure_wanted(measure: u32) -> bool {
    evaluation::can_follow() && {
        let state = current();
        state.is_watched() && !waste::is_hushed(state.identity(), measure)
    }
}

/// Called when a measure has failed at a node. Running its body `again` lets a failure further in
/// speak first. `describe` also says how much work it was.
pub(crate) fn measure_failed<V>(
    measure: u32,
    is_false: bool,
    again: impl FnOnce() -> V,
    describe: impl FnOnce(V) -> (Culprit, u32),
) {
    let source = measure as usize | MEASURE;
    // Under a `!`, `false` is what the condition hopes for.
    if (is_false && current().is_negated()) || !waste::is_affordable(notes::account(source)) {
        return waste::hush(current().identity(), measure);
    }
    if values_hidden() {
        return waste::charge(notes::account(source), 1);
    }
    if notes::with_note(source, |_| ()).is_some() {
        return;
    }
    let summary = again();
    let charge = |work| notes::with_note(source, |note| note.work = note.work.saturating_add(work));
    if charge(1).is_none() {
        let (culprit, work) = unwatched(|| describe(summary));
        notes::write(source, Reason::Culprit(culprit));
        charge(work);
    }
}

/// A collection whose entries a report can show.
pub trait Entries {
    /// An index or a key.
    type Key;
    /// What is stored under it.
    type Element;

    /// Gives `look` the entry that comes after `ordinal` others, if there is one.
    fn with_entry<R>(
        &self,
        ordinal: usize,
        look: impl FnOnce(&Self::Key, &Self::Element) -> R,
    ) -> Option<R>;

    /// Where the collection itself is.
    fn address(&self) -> usize {
        core::ptr::from_ref(self).addr()
    }
}

macro_rules! entries_behind {
    ($($pointer:ty),*) => {$(
        impl<C: Entries> Entries for $pointer {
            type Key = C::Key;
            type Element = C::Element;

            fn with_entry<R>(
                &self,
                ordinal: usize,
                look: impl FnOnce(&C::Key, &C::Element) -> R,
            ) -> Option<R> {
                C::with_entry(self, ordinal, look)
            }

            fn address(&self) -> usize {
                C::address(self)
            }
        }
    )*};
}

entries_behind!(&C, &mut C, Box<C>, alloc::rc::Rc<C>, alloc::sync::Arc<C>);

/// Called by a collection's `every` when it is about to return `false`. `find` gives the ordinal
/// of an entry that broke the rule. With no bound to go on, this can show only primitives.
#[cold]
pub fn entry_failed(collection: &impl Entries, find: impl FnOnce() -> Option<usize>) {
    if !is_wanted(COLLECTION) || current().is_negated() {
        return;
    }
    let Some(ordinal) = unwatched(find) else {
        return;
    };
    let culprit = collection.with_entry(ordinal, |key, element| Culprit::Element {
        key: as_primitive(key).map(debug_text),
        value: as_primitive(element).map(debug_text),
    });
    if let Some(culprit) = culprit {
        notes::write(COLLECTION, Reason::Culprit(culprit));
        let entry = Some((collection.address(), ordinal));
        notes::with_note(COLLECTION, |note| note.entry = entry);
    }
}

/// Adds to what [`entry_failed`] has just noted. A wrapper, which knows the types, can show more.
#[cold]
pub(crate) fn show_entry<C: Entries + ?Sized>(
    collection: &C,
    show: impl FnOnce(&C::Key, &C::Element) -> [Option<String>; 2],
) {
    let entry = notes::with_note(COLLECTION, |note| note.entry).flatten();
    let Some((_, ordinal)) = entry.filter(|(address, _)| *address == collection.address()) else {
        return;
    };
    let shown = evaluation::unwatched(|| collection.with_entry(ordinal, show));
    let [shown_key, shown_value] = shown.unwrap_or_default();
    notes::with_note(COLLECTION, |note| {
        if let Reason::Culprit(Culprit::Element { key, value }) = &mut note.reason {
            *key = shown_key.or(key.take());
            *value = shown_value.or(value.take());
        }
    });
}
