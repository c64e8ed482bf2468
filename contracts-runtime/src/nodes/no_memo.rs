//! What stands for a memo when checks are compiled out: nothing, not even an alignment.
#![allow(clippy::extra_unused_type_parameters, reason = "it stands for `memo`")]

pub(crate) struct InlineMemo;

impl InlineMemo {
    pub(crate) fn get<K: ?Sized, V>(&self) -> Option<&V> {
        None
    }

    pub(crate) fn insert<K: ?Sized, V>(&self, _: V) {}

    pub(crate) fn clear(&mut self) {}
}

pub(crate) const fn empty() -> InlineMemo {
    InlineMemo
}
