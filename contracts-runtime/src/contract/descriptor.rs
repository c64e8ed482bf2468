//! All that is known of one contract.

use alloc::string::String;

use super::description::Description;
use super::identity::{Identity, Type};
use super::switch::Switch;
use super::waste::Accounts;
#[cfg(feature = "profile")]
use super::{
    append_list::AppendList,
    usage::{Seen, Usage},
};
#[cfg(not(contracts_no_std))]
use super::{cost::Cause, tally::Tally};
use crate::settings::ENABLED;

/// The `static` of one function with a contract, or of the invariant of one type or block.
pub struct Contract {
    pub(super) identity: Identity,
    pub(crate) state: ContractState,
}

/// What is learnt while the program runs. Each part is one word until it has something to keep.
pub(crate) struct ContractState {
    pub(super) switch: Switch,
    pub(super) accounts: Accounts,
    /// Violations that went the way of a warning, by their check and whether that was on exit.
    #[cfg(not(contracts_no_std))]
    pub(super) warnings: Tally<(usize, bool)>,
    /// Of large collections.
    #[cfg(not(contracts_no_std))]
    pub(super) rechecks: Tally<Cause>,
    #[cfg(feature = "profile")]
    pub(crate) has_run: Seen,
    #[cfg(feature = "profile")]
    usage: AppendList<(&'static Type, Usage)>,
}

impl Contract {
    /// With checks compiled out, the description stays out of the program too.
    pub const fn new(description: &'static str, module: &'static str) -> Self {
        Contract {
            identity: Identity {
                description: Description(if ENABLED { description } else { "" }),
                module,
            },
            // The compiler interprets this function for each contract, but the block only once.
            state: const {
                ContractState {
                    switch: Switch::new(),
                    accounts: Accounts::new(),
                    #[cfg(not(contracts_no_std))]
                    warnings: Tally::new(),
                    #[cfg(not(contracts_no_std))]
                    rechecks: Tally::new(),
                    #[cfg(feature = "profile")]
                    has_run: Seen::new(),
                    #[cfg(feature = "profile")]
                    usage: AppendList::new(),
                }
            },
        }
    }

    /// For a type's invariant, which can be asked for in any build.
    pub const fn kept_when_off(description: &'static str, module: &'static str) -> Self {
        let mut contract = Self::new(description, module);
        contract.identity.description = Description(description);
        contract
    }

    /// A path may come several times.
    #[cfg(feature = "profile")]
    pub(crate) fn usage_by_path(&self) -> impl Iterator<Item = (String, &Usage)> {
        let all = self.state.usage.iter();
        all.map(|(owner, usage)| (self.identity.path(owner), usage))
    }
}

/// A function with a contract, as it was called.
#[derive(Clone, Copy)]
pub(super) struct Function {
    pub contract: &'static Contract,
    /// Its `Self`, if its description says that it has one.
    pub owner: &'static Type,
}

impl Function {
    #[inline]
    pub fn of<T: ?Sized>(contract: &'static Contract) -> Self {
        let owner = Type::of::<T>();
        Function { contract, owner }
    }

    pub fn path(self) -> String {
        self.contract.identity.path(self.owner)
    }

    /// Whether to check this call. If it is not to `SAMPLE`, whether to check any.
    #[inline]
    pub fn is_on<const SAMPLE: bool>(self) -> bool {
        let Contract { identity, state } = self.contract;
        state.switch.is_on::<SAMPLE>(identity, self.owner)
    }

    #[cfg(feature = "profile")]
    pub fn usage(self) -> &'static Usage {
        let is_its = |it: &(&Type, _)| core::ptr::eq(it.0, self.owner);
        let usage = &self.contract.state.usage;
        &usage
            .find_or_push(is_its, || (self.owner, Usage::default()))
            .1
    }
}
