//! Without std there is no run-time switch.

/// Contracts in every module are checked.
#[inline(always)]
pub fn on(_: &'static str) -> bool {
    true
}

pub use on as on_or_wrapping;
