//! What the wrappers that the contract attributes generate need at run time.

mod description;
mod evaluating;
mod exits;
mod finding;
mod invariant;
mod made;
mod old;
#[cfg_attr(contracts_no_std, path = "always_on.rs")]
mod switch;
mod trace;
mod values;

pub use invariant::Invariant;
#[cfg(not(contracts_no_std))]
pub use switch::set_checks;

/// This module's share of `__private`.
pub(crate) mod private {
    pub use contracts_macros::{
        contract, expanded, gathered, move_this_contract_above_the_attribute_that_wraps_the_body,
        put_skip_invariant_on_a_const_fn_unless_the_invariant_is_const,
        use_old_to_read_a_parameter_that_the_body_moves,
    };

    pub use core::ops::ControlFlow::{Break, Continue};
    pub use core::option::Option::Some;

    pub use super::evaluating::{enter, enter_invariant, fail, fail_in_const, start, type_key};
    pub use super::exits::{
        FromResidual, NoReturnHiddenInAMacro, Returns, Try, any, keep_whole, read_on_exit,
    };
    pub use super::finding::{Finding, Suspect, iterate};
    pub use super::invariant::{Invariant, Outcome, check_type, enter_type};
    pub use super::made::{At, Holds, Probe, Unrelated};
    pub use super::old::Old;
    pub use super::switch::{on, on_or_wrapping};
    pub use super::trace::{Answer, Node, Sighting, body_on_node, body_on_view, trace};
    pub use super::values::{Displayed, Operand, Show};
    pub use crate::contract::evaluation::{Site, failures};
    pub use crate::contract::explain::Entries;
    pub use crate::contract::secrecy::values_hidden;
    #[cfg(not(contracts_no_std))]
    pub use crate::report::capture::{collect_violations, until_violation};
    pub use crate::report::text::abridge;
    pub use crate::report::violation::{failed_case, failed_literal, violation};
    #[cfg(not(contracts_no_std))]
    pub use crate::report::warning::warn;
}
