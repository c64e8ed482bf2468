//! What failing regtypes, measures and collections have said, until their check ends.

use core::cell::RefCell;
use core::mem::{self, ManuallyDrop};

use super::report::{Culprit, FailedLiteral};
use super::{evaluation, waste};
use crate::Mismatch;

pub(super) enum Reason {
    Mismatch(Mismatch),
    Culprit(Culprit),
}

pub(super) struct Note {
    /// Of its evaluation.
    depth: usize,
    literal: usize,
    /// A literal keeps one note from each source.
    source: usize,
    account: u32,
    /// What it took to make.
    pub work: u32,
    /// The address of a collection, and the place of the culprit in its order.
    pub entry: Option<(usize, usize)>,
    pub reason: Reason,
}

thread_local! {
    // Empty between checks, so it needs no destructor, and so it works inside other destructors.
    static NOTES: RefCell<ManuallyDrop<Vec<Note>>> = const { RefCell::new(ManuallyDrop::new(Vec::new())) };
}

/// The account that pays for this source's notes on the running literal.
pub(super) fn account(source: usize) -> u32 {
    waste::owner(evaluation::current().identity(), source)
}

/// Gives `act` the running literal's note from this source, if it has one.
pub(super) fn with_note<R>(source: usize, act: impl FnOnce(&mut Note) -> R) -> Option<R> {
    let wanted = (evaluation::depth(), evaluation::current().literal(), source);
    NOTES.with_borrow_mut(|notes| {
        let mut notes = notes.iter_mut();
        let note = notes.find(|note| (note.depth, note.literal, note.source) == wanted);
        note.map(act)
    })
}

/// Makes a note on the running literal, in place of any earlier one from this source.
pub(super) fn write(source: usize, reason: Reason) {
    let earlier = with_note(source, |note| note.work);
    let note = Note {
        depth: evaluation::depth(),
        literal: evaluation::current().literal(),
        source,
        account: account(source),
        work: earlier.unwrap_or(0).saturating_add(1),
        entry: None,
        reason,
    };
    if earlier.is_some() {
        with_note(source, |earlier| *earlier = note);
    } else {
        NOTES.with_borrow_mut(|notes| notes.push(note));
        evaluation::set_busy();
    }
}

/// The notes of one evaluation.
#[derive(Default)]
pub(crate) struct Notes(Vec<Note>);

impl Notes {
    /// Removes those of the innermost evaluation.
    pub fn take() -> Self {
        Notes(NOTES.with_borrow_mut(|notes| {
            if notes.is_empty() {
                return Vec::new();
            }
            let depth = evaluation::depth();
            match notes.partition_point(|note| note.depth < depth) {
                0 => mem::take(&mut **notes),
                outer => notes.split_off(outer),
            }
        }))
    }

    /// The check has passed, so they were made in vain.
    pub fn write_off(self) {
        for note in self.0 {
            if let Reason::Culprit(_) = note.reason {
                waste::charge(note.account, note.work);
            }
        }
    }

    /// The innermost failure is noted first, and is listed last.
    pub fn add_to(&self, literal: &mut FailedLiteral, index: usize) {
        for note in self.0.iter().rev().filter(|note| note.literal == index) {
            match &note.reason {
                Reason::Mismatch(mismatch) => literal.mismatch = Some(mismatch.clone()),
                Reason::Culprit(culprit) => literal.culprits.push(culprit.clone()),
            }
        }
    }
}
