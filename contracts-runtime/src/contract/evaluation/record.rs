//! What is known of one evaluation.

use alloc::string::String;
use core::ptr;

use crate::contract::descriptor::{Contract, Function};
use crate::contract::identity::Type;
use crate::contract::mark::Mark;
use crate::contract::waste::Account;
use crate::mismatch::Mismatch;
use crate::report::Culprit;

#[derive(Clone, Copy)]
pub(in crate::contract) struct Evaluation {
    /// Whose conditions these are.
    pub contract: &'static Contract,
    pub mark: Mark,
    /// The function around which they are checked.
    pub function: Function,
    /// The type whose invariant they are, if the mark says so.
    pub subject: &'static Type,
}

impl Evaluation {
    /// Of the conditions that a function has itself. `T` is its `Self`.
    #[inline]
    pub fn of<T: ?Sized>(contract: &'static Contract, mark: u32) -> Self {
        let function = Function::of::<T>(contract);
        Evaluation {
            contract,
            mark: Mark(mark),
            function,
            subject: function.owner,
        }
    }

    /// All the invariants of a type count as one, as each may call the methods under the others.
    #[inline]
    pub fn is_same_contract(&self, other: &Self) -> bool {
        !Mark(self.mark.0 ^ other.mark.0).has(Mark::INVARIANT | Mark::OF_TYPE)
            && match self.mark.has(Mark::OF_TYPE) {
                true => self.subject.is(other.subject),
                false => ptr::eq(self.contract, other.contract),
            }
    }
}

/// What something that failed inside a literal has said. A literal has one for each account.
pub(in crate::contract) struct Note {
    pub account: &'static Account,
    /// What it took to make.
    pub work: u32,
    /// The address of a collection, and the place of the culprit in its order.
    pub entry: Option<(usize, usize)>,
    pub reason: Reason,
}

pub(in crate::contract) enum Reason {
    Mismatch(Mismatch),
    Culprit(Culprit),
    /// What one side of a comparison came to.
    Operand(Option<String>),
}
