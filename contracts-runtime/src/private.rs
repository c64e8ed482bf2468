//! What generated code and `logic-engine` need. Not part of the public interface.

pub use crate::wrapper::private::*;

/// Whether contracts are compiled in.
pub const ENABLED: bool = !cfg!(any(
    feature = "off",
    all(feature = "release-off", not(debug_assertions))
));

/// The paper's RegCheck and its cache policies.
pub mod regcheck {
    pub use crate::regcheck::config::{parse_depth_limit, parse_size};
    pub use crate::regcheck::direct::Direct;
    pub use crate::regcheck::lru::Lru;
    pub use crate::regcheck::spine::{Link, reg_check_spine};
    pub use crate::regcheck::walk::Walk;
    pub use crate::regcheck::{Hit, Memory, hash_address, reg_check};
}

/// Lends a parameter to the cache for the length of a call.
pub struct Lend<T>(pub T);
/// Ends the loan when dropped.
pub struct Loan;
impl<T> Lend<T> {
    /// Starts the loan.
    pub fn freeze(&self) -> Loan {
        Loan
    }
}
pub use crate::regtype::mismatch::mismatch;
