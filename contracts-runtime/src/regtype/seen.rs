//! Every verdict of one check, good or bad, once it shows signs of doing work twice.
//!
//! They are safe to reuse because the value is borrowed until the check ends.
//!
//! Statics can refer to each other in a ring. A value is in a regtype if a finite argument shows
//! it, so a node that is met inside its own check is taken to fail there. If it then passes by
//! another way, the failures that may rest on that are struck out.

use super::verdict::{Refusal, Verdict};
use crate::cache::value_id::ValueId;
use alloc::vec::Vec;
use hashbrown::HashTable;

pub(super) struct SeenVerdicts<V> {
    table: HashTable<(ValueId, SeenVerdict<V>)>,
    /// The failures in `table`, latest last.
    failures: Vec<ValueId>,
    pub(super) has_met_cycle: bool,
}

enum SeenVerdict<V> {
    Open {
        failures_before: usize,
        was_taken_to_fail: bool,
    },
    Done(V),
}

impl<V> Default for SeenVerdicts<V> {
    fn default() -> Self {
        Self {
            table: HashTable::new(),
            failures: Vec::new(),
            has_met_cycle: false,
        }
    }
}

impl<V: Verdict> SeenVerdicts<V> {
    /// The verdict on `place`. If there is none, the caller must find it and [`close`](Self::close).
    pub(super) fn open(&mut self, place: ValueId) -> Option<V> {
        match self.note(place) {
            Some(SeenVerdict::Done(verdict)) => Some(verdict.clone()),
            Some(SeenVerdict::Open {
                was_taken_to_fail, ..
            }) => {
                *was_taken_to_fail = true;
                self.has_met_cycle = true;
                Some(V::fail(|| Refusal::new(&["an end"], "a cycle")))
            }
            None => {
                let note = SeenVerdict::Open {
                    failures_before: self.failures.len(),
                    was_taken_to_fail: false,
                };
                (self.table).insert_unique(place.hash(), (place, note), |it| it.0.hash());
                None
            }
        }
    }

    pub(super) fn close(&mut self, place: ValueId, verdict: &V) {
        let done = SeenVerdict::Done(verdict.clone());
        let open = self.note(place).map(|note| core::mem::replace(note, done));
        if !verdict.passed() {
            self.failures.push(place);
        } else if let Some(SeenVerdict::Open {
            failures_before,
            was_taken_to_fail: true,
        }) = open
        {
            for failure in self.failures.drain(failures_before..) {
                if let Ok(entry) = self.table.find_entry(failure.hash(), |it| it.0 == failure) {
                    entry.remove();
                }
            }
        }
    }

    fn note(&mut self, place: ValueId) -> Option<&mut SeenVerdict<V>> {
        let found = self.table.find_mut(place.hash(), |it| it.0 == place);
        found.map(|(_, note)| note)
    }
}
