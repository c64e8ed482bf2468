//! What generated code needs to deal with Rust's syntax and types: exits, old values, and finding
//! out what can be shown or checked without a bound.

mod exits;
mod literals;
mod old;
mod results;
mod trace;
mod values;
#[cfg(not(contracts_no_std))]
mod way_down;

/// What wrappers name in `__private`.
pub(crate) mod private {
    pub use contracts_macros::{
        contract, expanded, gathered, move_this_contract_above_the_attribute_that_wraps_the_body,
        put_skip_invariant_on_a_const_fn_unless_the_invariant_is_const,
        use_old_to_read_a_parameter_that_the_body_moves,
    };

    pub use core::ops::ControlFlow::{Break, Continue};
    pub use core::option::Option::Some;

    pub use super::exits::{
        FromResidual, NoReturnHiddenInAMacro, Returns, Try, any, keep_whole, read_on_exit,
    };
    pub use super::literals::{Suspect, iterate};
    pub use super::old::Old;
    pub use super::results::{Holds, Probe, Unrelated};
    pub use super::trace::{Answer, Node, Particulars, body_on_node, trace};
    pub use super::values::{Displayed, Operand, Show};
    pub use crate::contract::check::{fail, fail_in_const};
    pub use crate::contract::descriptor::Contract;
    pub use crate::contract::evaluation::failures;
    pub use crate::contract::explain::{Entries, Measure, operand_failed, part_failed};
    pub use crate::contract::invariant::{Invariant, Outcome, Site};
    pub use crate::contract::running::Running;
    pub use crate::contract::secrecy::values_hidden;
    #[cfg(not(contracts_no_std))]
    pub use crate::report::capture::until_violation;
    pub use crate::report::text::abridge;
    pub use crate::report::violation::{failed_case, failed_literal, violation};
    #[cfg(not(contracts_no_std))]
    pub use crate::report::warning::warn;
    #[cfg(feature = "profile")]
    pub use {
        crate::profile::{Declared, Premise},
        inventory::submit,
    };
}
