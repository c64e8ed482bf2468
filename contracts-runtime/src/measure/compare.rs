//! Compares two summaries for `audit`, by the best means that their type has.

use alloc::format;
use alloc::string::String;
use core::fmt::Debug;
use core::ops::Deref;

/// A remembered summary and a fresh one. Where an impl's bounds do not hold, method lookup passes
/// over it, follows `Deref`, and finds `Incomparable`.
pub struct Compared<'a, V>(pub &'a V, pub &'a V);
/// What [`Compared`] falls back on.
pub struct Incomparable;

impl<V> Compared<'_, V> {
    /// Both texts if the summaries differ: by `==`, or else by those texts.
    pub fn difference(
        differ: Option<bool>,
        texts: impl Fn() -> Option<[String; 2]>,
    ) -> Option<[String; 2]> {
        match differ {
            Some(differ) => {
                differ.then(|| texts().unwrap_or(["one summary".into(), "another".into()]))
            }
            None => texts().filter(|[remembered, fresh]| remembered != fresh),
        }
    }
}

impl<V: PartialEq> Compared<'_, V> {
    /// Whether they differ.
    #[expect(clippy::eq_op, reason = "a NaN differs even from itself")]
    pub fn differ(&self) -> Option<bool> {
        Some(self.0 != self.1 && (self.0 == self.0 || self.1 == self.1))
    }
}

impl<V: Debug> Compared<'_, V> {
    /// How they are shown.
    pub fn texts(&self) -> Option<[String; 2]> {
        Some([self.0, self.1].map(|summary| format!("{summary:?}")))
    }
}

impl Incomparable {
    pub fn differ(&self) -> Option<bool> {
        None
    }

    pub fn texts(&self) -> Option<[String; 2]> {
        None
    }
}

impl<V> Deref for Compared<'_, V> {
    type Target = Incomparable;

    fn deref(&self) -> &Incomparable {
        &Incomparable
    }
}
