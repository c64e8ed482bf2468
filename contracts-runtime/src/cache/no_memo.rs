//! What stands for a memo when checks are compiled out: nothing, not even an alignment.
#![allow(clippy::extra_unused_type_parameters, reason = "it mirrors `memo`")]

pub(crate) struct Memo;

impl Memo {
    pub(crate) const fn new() -> Self {
        Self
    }

    #[inline(always)]
    pub(crate) fn get<K: ?Sized, V>(&self) -> Option<&V> {
        None
    }

    #[inline(always)]
    pub(crate) fn insert<K: ?Sized, V>(&self, _: V) {}

    #[inline(always)]
    pub(crate) fn clear(&mut self) {}
}
