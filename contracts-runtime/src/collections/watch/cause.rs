//! Remembers what may make a check run everywhere, so that advice and the profile can name it.
//! Where causes are not watched, all of this takes no room and does nothing.

use crate::contract::cost::{Cause, IS_WATCHED};

/// A cause, if there is one, and the version that the collection has with its write.
#[derive(Clone, Copy)]
pub(crate) struct Suspect([Option<(Cause, u64)>; IS_WATCHED as usize]);

impl Suspect {
    pub(crate) const NONE: Self = Self([None; IS_WATCHED as usize]);

    #[inline]
    pub(crate) fn new(cause: Cause, version: u64) -> Self {
        Self([Some((cause, version)); IS_WATCHED as usize])
    }

    /// The same, if its write came after this version.
    #[inline]
    pub(super) fn since(self, version: u64) -> Self {
        Self(
            self.0
                .map(|it| it.filter(|&(_, written)| written > version)),
        )
    }

    #[inline]
    pub(crate) fn cause(self) -> Option<Cause> {
        Some((*self.0.first()?)?.0)
    }
}

/// What one check has met so far.
#[derive(Clone, Copy, Default)]
pub(crate) struct Effort {
    /// Of measures.
    pub(crate) runs: usize,
    /// Whether results for one argument had to make way for another's.
    pub(crate) has_evicted: bool,
    /// A read that depends on more than it finds.
    pub(crate) wide_read: Option<Cause>,
}
