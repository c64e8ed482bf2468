//! Places for a vector: its indices.

use super::{Numbering, Touched, TrackedContainer};
use crate::collections::watch::Place;
use alloc::vec::Vec;
use core::ops::Range;

/// How a vector is tracked: by its indices.
pub struct ByIndex(());

impl Numbering for ByIndex {
    const NEW: Self = Self(());

    #[inline]
    fn clear(&mut self) {}
}

impl<T> TrackedContainer<Vec<T>, ByIndex> {
    /// As [`Vec::push`].
    #[inline]
    pub fn push(&mut self, value: T) {
        // The new length tells a check all that it needs.
        self.plain.push(value);
    }
}

/// What is added at the end needs no note, since a check sees the new length.
impl Touched<'_, ByIndex> {
    /// A reset needs no answer here, which keeps the caller's code short.
    #[inline]
    pub(crate) fn index(&mut self, index: usize) {
        if let Some((watch, _)) = &mut self.0 {
            watch.note(Place::at(index));
        }
    }

    #[inline]
    pub(crate) fn indices(&mut self, mut indices: Range<usize>) {
        match indices.len() {
            1 => self.index(indices.start),
            _ => self.note(|watch, _| indices.all(|index| watch.note(Place::at(index)))),
        }
    }
}
