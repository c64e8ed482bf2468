//! What something that failed inside a literal has said.

use crate::mismatch::Mismatch;
use crate::report::violation::Culprit;

pub(crate) enum Reason {
    Mismatch(Mismatch),
    Culprit(Culprit),
}

pub(crate) struct Note {
    /// Of its evaluation.
    pub depth: usize,
    pub literal: usize,
    /// A literal keeps one note from each source.
    pub source: usize,
    pub account: usize,
    /// What it took to make.
    pub work: u32,
    /// The address of a collection, and the place of the culprit in its order.
    pub entry: Option<(usize, usize)>,
    pub reason: Reason,
}
