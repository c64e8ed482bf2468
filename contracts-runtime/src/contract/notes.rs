//! What failing regtypes, measures and collections have said, until their check ends.

use alloc::vec::Vec;

use super::evaluation::{self, Note, Reason, Ticket};
use super::waste;
use crate::report::violation::FailedLiteral;

/// The account that pays for this source's notes on the running literal.
pub(super) fn account(source: usize) -> usize {
    waste::owner(evaluation::current().identity(), source)
}

/// Gives `act` the running literal's note from this source, if it has one.
pub(super) fn with_note<R>(source: usize, act: impl FnOnce(&mut Note) -> R) -> Option<R> {
    let literal = evaluation::current().literal();
    evaluation::with_notes(|notes, depth| find(notes, (depth, literal, source)).map(act))?
}

fn find(notes: &mut [Note], wanted: (usize, usize, usize)) -> Option<&mut Note> {
    (notes.iter_mut()).find(|note| (note.depth, note.literal, note.source) == wanted)
}

/// Makes a note on the running literal, in place of any earlier one from this source.
pub(super) fn write(source: usize, reason: Reason) {
    let (literal, account) = (evaluation::current().literal(), account(source));
    evaluation::with_notes(|notes, depth| {
        let mut note = Note {
            depth,
            literal,
            source,
            account,
            work: 1,
            entry: None,
            reason,
        };
        match find(notes, (depth, literal, source)) {
            Some(earlier) => {
                note.work = earlier.work.saturating_add(1);
                *earlier = note;
            }
            None => notes.push(note),
        }
    });
}

/// The notes of one evaluation.
#[derive(Default)]
pub(crate) struct Notes(Vec<Note>);

impl Notes {
    pub fn take(ticket: Ticket) -> Self {
        Notes(ticket.take_notes())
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
