//! How whatever fails inside a condition gets its reason into the report.
//!
//! Such a failure is no violation in itself: it may only be choosing a case, or be outside any
//! condition. So each function here takes a closure, and calls it only if a report may follow.

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use core::ptr;
use core::sync::atomic::AtomicU32;

use super::evaluation::{self, Note, Reason};
use super::mark::Mark;
use super::secrecy::values_hidden;
use super::thinning;
use super::waste::{Account, Source};
use crate::mismatch::Mismatch;
use crate::report::Culprit;
use crate::report::text::Evidence;

/// The source's account in the running literal, if a report may want a note from it. `wanted` and
/// `unwanted` are flags of that literal.
#[inline]
fn account(source: Source, wanted: u32, unwanted: u32) -> Option<&'static Account> {
    let (contract, mark) = evaluation::current()?;
    let (wanted, unwanted) = (wanted | Mark::WATCHED, unwanted | Mark::SILENT);
    let account =
        (mark.0 & (wanted | unwanted) == wanted).then(|| contract.state.accounts.of(mark, source));
    account.filter(|account| account.can_afford() && !thinning::is_muted(contract, mark))
}

/// Runs code that explains a failure, and whose own failures need no explanation.
fn unwatched<R>(explain: impl FnOnce() -> R) -> R {
    evaluation::with_bits(Mark::WATCHED, 0, explain)
}

/// Runs a rule again at the element that a report names. Only now do its parts make notes, and
/// those take the place of what was said at any other element.
fn rerun(account: &Account, rule: impl FnOnce()) {
    let bits = (account.reruns + 1) * Mark::RERUN;
    // Each level of nested collections doubles the work.
    if bits > Mark::RERUNS {
        return;
    }
    let is_replaced = |it: &Account| {
        let is_inside = matches!(it.source, Source::Measure(_) | Source::Checker);
        it.position == account.position && it.reruns + u32::from(is_inside) > account.reruns
    };
    evaluation::with_notes(|notes| notes.retain(|note| !is_replaced(note.account)));
    evaluation::with_bits(Mark::RERUNS, bits, rule);
}

/// Gives `act` the note that this account has made in the running check, if there is one.
fn with_note<R>(account: &Account, act: impl FnOnce(&mut Note) -> R) -> Option<R> {
    let is_its = |note: &&mut Note| ptr::eq(note.account, account);
    evaluation::with_notes(|notes| notes.iter_mut().find(is_its).map(act))?
}

/// Makes a note, in place of any earlier one of this account.
fn write(account: &'static Account, reason: impl FnOnce() -> Option<Reason>) -> Option<()> {
    let reason = (!values_hidden()).then(|| unwatched(reason))??;
    let mut note = Note {
        account,
        work: 1,
        entry: None,
        reason,
    };
    evaluation::with_notes(|notes| {
        if let Some(earlier) = notes.iter().position(|it| ptr::eq(it.account, account)) {
            note.work = notes.remove(earlier).work.saturating_add(1);
        }
        notes.push(note);
    })
}

/// Called by each regtype's `holds` when it is about to return `false`.
#[cold]
pub(crate) fn regtype_failed(explain: impl FnOnce() -> Option<Mismatch>) {
    evaluation::count_failure();
    if let Some(account) = account(Source::Regtype, Mark::DECISIVE, 0) {
        write(account, || explain().map(Reason::Mismatch));
    }
}

/// Called when a comparison has gone wrong, before the temporaries that its side borrows from are
/// dropped. `index` is that of the side among the check's values.
#[cold]
pub fn operand_failed(index: usize, value: &dyn Evidence) {
    if let Some(account) = account(Source::Operand(index), 0, 0) {
        write(account, || Some(Reason::Operand(value.text())));
    }
}

/// Called when an `all` or `any`, inside `nesting` others, has stopped at this position.
#[cold]
pub(crate) fn element_failed(
    nesting: usize,
    in_rule: bool,
    at: usize,
    show: impl FnOnce() -> Option<String>,
) {
    let account = account(Source::Iteration(nesting), 0, 0);
    if let Some(account) = account.filter(|it| !in_rule || it.reruns > 0) {
        write(account, || {
            let (key, value) = (Some(at.to_string()), show());
            Some(Reason::Culprit(Culprit::Element { key, value }))
        });
    }
}

/// Called when this part has made a rule false, which it gives.
#[cold]
pub fn part_failed(source: &'static str) -> bool {
    if let Some(account) = account(Source::Part, 0, 0).filter(|it| it.reruns > 0) {
        write(account, || {
            Some(Reason::Culprit(Culprit::Part {
                source: source.into(),
            }))
        });
    }
    false
}

/// Called when `passes` is about to return `false`.
#[cold]
pub(super) fn checker_failed(message: impl FnOnce() -> String) {
    if let Some(account) = account(Source::Checker, 0, Mark::NEGATED) {
        write(account, || {
            Some(Reason::Culprit(Culprit::Checker { message: message() }))
        });
    }
}

/// The `static` of one measure.
pub struct Measure {
    pub(crate) name: &'static str,
    /// How many threads are counting its calls.
    pub(crate) counters: AtomicU32,
}

/// A measure's failure that a report may want.
pub struct WantedFailure(&'static Account);

impl Measure {
    /// `name` is as it was written.
    pub const fn new(name: &'static str) -> Self {
        let counters = AtomicU32::new(0);
        Measure { name, counters }
    }

    /// Under a `!`, `false` is what the condition hopes for.
    #[inline]
    pub(crate) fn failed(&'static self, is_false: bool) -> Option<WantedFailure> {
        let source = Source::Measure(ptr::from_ref(self).addr());
        let unwanted = if is_false { Mark::NEGATED } else { 0 };
        let account = evaluation::can_follow().then(|| account(source, 0, unwanted))?;
        account.map(WantedFailure)
    }
}

/// Each step of the way down to a node takes another run of the measure's body.
const LONGEST_WAY: usize = 64;

impl WantedFailure {
    /// If the culprit has no text, and the way down to it starts just below this `depth`, lets the
    /// way start here, with the `call` that leads there.
    pub(crate) fn extend_way(&self, depth: usize, call: impl FnOnce() -> Option<usize>) {
        let way = |note: &mut Note, first: Option<usize>| match &mut note.reason {
            Reason::Culprit(Culprit::Measure {
                node: None,
                depth: Some(total),
                way,
                ..
            }) if *total <= LONGEST_WAY && *total == depth + 1 + way.len() => {
                way.splice(..0, first);
                true
            }
            _ => false,
        };
        if with_note(self.0, |note| way(note, None)) == Some(true) {
            let first = unwatched(call);
            with_note(self.0, |note| way(note, first));
        }
    }

    /// Running the measure's body `again` lets a failure further in speak first. `describe` also
    /// says how much work it was.
    pub(crate) fn explain<V>(
        &self,
        again: impl FnOnce() -> V,
        describe: impl FnOnce(V) -> (Culprit, u32),
    ) {
        let WantedFailure(account) = *self;
        if values_hidden() {
            return account.charge(1);
        }
        if with_note(account, |_| ()).is_some() {
            return;
        }
        let summary = again();
        let add = |work| with_note(account, |note| note.work = note.work.saturating_add(work));
        if add(1).is_none() {
            let (culprit, work) = unwatched(|| describe(summary));
            write(account, || Some(Reason::Culprit(culprit)));
            add(work);
        }
    }
}

/// A collection whose entries a report can show.
pub trait Entries {
    /// An index or a key.
    type Key;
    /// What is stored under it.
    type Element;

    /// Gives `look` the entry that a failing `every` has given this number.
    fn with_entry<R>(
        &self,
        number: usize,
        look: impl FnOnce(&Self::Key, &Self::Element) -> R,
    ) -> Option<R>;

    /// Where the collection itself is.
    fn address(&self) -> usize {
        ptr::from_ref(self).addr()
    }
}

macro_rules! entries_behind {
    ($($pointer:ty),*) => {$(
        impl<C: Entries> Entries for $pointer {
            type Key = C::Key;
            type Element = C::Element;

            fn with_entry<R>(
                &self,
                number: usize,
                look: impl FnOnce(&C::Key, &C::Element) -> R,
            ) -> Option<R> {
                C::with_entry(self, number, look)
            }

            fn address(&self) -> usize {
                C::address(self)
            }
        }
    )*};
}

entries_behind!(&C, &mut C, Box<C>, alloc::rc::Rc<C>, alloc::sync::Arc<C>);

/// Called by `every` on the collection at `address`, when it is about to return `false`. `find` gives
/// the number and description of an entry that broke the rule, and `again` runs the rule at that number.
#[cold]
pub(crate) fn entry_failed(
    address: usize,
    find: &dyn Fn() -> Option<(usize, Culprit)>,
    again: &dyn Fn(usize),
) {
    let Some(account) = account(Source::Collection, 0, Mark::NEGATED) else {
        return;
    };
    let Some((number, culprit)) = (!values_hidden()).then(|| unwatched(find)).flatten() else {
        return;
    };
    rerun(account, || again(number));
    let written = write(account, || Some(Reason::Culprit(culprit)));
    written.and_then(|()| with_note(account, |note| note.entry = Some((address, number))));
}

/// Adds to what [`entry_failed`] has just noted. A wrapper, which knows the types, can show more.
#[cold]
pub(crate) fn show_entry<C: Entries + ?Sized>(
    collection: &C,
    show: impl FnOnce(&C::Key, &C::Element) -> [Option<String>; 2],
) {
    let Some(account) = account(Source::Collection, 0, 0) else {
        return;
    };
    let entry = with_note(account, |note| note.entry).flatten();
    let Some((_, number)) = entry.filter(|(address, _)| *address == collection.address()) else {
        return;
    };
    let shown = unwatched(|| collection.with_entry(number, show));
    let [shown_key, shown_value] = shown.unwrap_or_default();
    with_note(account, |note| {
        if let Reason::Culprit(Culprit::Element { key, value }) = &mut note.reason {
            *key = shown_key.or(key.take());
            *value = shown_value.or(value.take());
        }
    });
}
