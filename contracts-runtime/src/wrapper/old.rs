//! Values that a wrapper carries from entry to exit.

use core::fmt::{self, Debug};
use core::mem;

use crate::settings::ENABLED;

/// The value of an `old(..)`, set only if a case that reads it applies. With checks
/// compiled out it has no size, so that it does not enlarge a future.
#[derive(Clone, Copy)]
pub struct Old<T>([Option<T>; ENABLED as usize]);

const UNSET: &str = "an `old` value is saved on entry for every case that applies";

impl<T> Old<T> {
    /// No value yet.
    pub const EMPTY: Self = Old([const { None }; ENABLED as usize]);

    #[inline]
    const fn slot(&mut self) -> &mut Option<T> {
        &mut (&mut self.0 as &mut [Option<T>])[0]
    }

    /// Saves the value, once.
    #[inline]
    pub const fn save(&mut self, value: T) {
        // What is replaced is `None`, which a `const fn` may forget but not drop.
        mem::forget(self.slot().replace(value));
    }

    /// Lends the value.
    #[inline]
    pub const fn get(&self) -> &T {
        self.0.as_slice()[0].as_ref().expect(UNSET)
    }

    /// Gives the value to the one literal that reads it.
    #[inline]
    pub const fn take(&mut self) -> T {
        self.slot().take().expect(UNSET)
    }
}

impl<T: Debug> Debug for Old<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().flatten().try_for_each(|value| value.fmt(f))
    }
}
