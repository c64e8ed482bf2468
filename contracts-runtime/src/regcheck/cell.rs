//! The cells of a walk's state. Without std no thread can have its own, so they keep their first
//! values, and all that a walk counts compiles to nothing.

#[cfg(not(contracts_no_std))]
pub(super) use core::cell::Cell;

#[cfg(contracts_no_std)]
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Cell<T>(T);

#[cfg(contracts_no_std)]
impl<T: Copy> Cell<T> {
    pub(super) const fn new(value: T) -> Self {
        Self(value)
    }

    pub(super) fn get(&self) -> T {
        self.0
    }

    pub(super) fn set(&self, _: T) {}

    pub(super) fn replace(&self, _: T) -> T {
        self.0
    }
}
