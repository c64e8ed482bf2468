//! What the wrappers that the contract attributes generate need at run time.

/// Defines a function that wrappers call on rare paths, and that returns to them.
///
/// What a wrapper holds across such a call must be in registers that the callee preserves,
/// and the wrapper pays for saving those on every path. The Windows convention preserves
/// more, among them the two in which arguments arrive, which for small functions is enough.
macro_rules! seldom_called {
    ($(#[$attribute:meta])* fn $($rest:tt)*) => {
        $(#[$attribute])*
        #[cfg(target_arch = "x86_64")]
        #[cold]
        #[inline(never)]
        #[allow(improper_ctypes_definitions, reason = "both sides are Rust")]
        extern "win64-unwind" fn $($rest)*

        $(#[$attribute])*
        #[cfg(not(target_arch = "x86_64"))]
        #[cold]
        #[inline(never)]
        fn $($rest)*
    };
}

mod exits;
mod explain;
mod failure;
mod old;
mod reentry;

mod switch;
mod values;

pub(crate) use explain::regtype_failed;
pub use switch::set_checks;

/// This module's share of `__private`.
pub(crate) mod private {
    pub use contracts_macros::{contract, use_old_to_read_a_parameter_that_the_body_moves};

    pub use core::ops::ControlFlow::{Break, Continue};
    pub use core::option::Option::Some;

    pub use super::exits::{FromResidual, NoReturnHiddenInAMacro, Returns, Try, any, read_on_exit};
    pub use super::explain::{Finding, Watch, failures};
    pub use super::failure::{fail, fail_in_const};
    pub use super::old::Old;
    pub use super::reentry::enter;
    pub use super::switch::{on, on_or_wrapping};
    pub use super::values::{Operand, Show};
    pub use crate::violation::capture::{collect_violations, until_violation};
    pub use crate::violation::report::{abridge, failed_case, failed_literal, violation};
    pub use crate::violation::warn;
}
