//! What a call is known to do, and how the analysis of its caller asks for that.

use super::pattern::Pattern;
use super::types::{Type, Types};
use crate::code::PredId;
use crate::database::Name;

/// What a call may do beside binding its arguments.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Behaviour {
    pub leaves_choices: bool,
    pub makes_calls: bool,
    /// Whether it may do something that ends all proofs.
    pub may_end_proofs: bool,
    /// Whether one of its own calls has something to gain from a proof.
    pub is_specialized: bool,
}

impl Behaviour {
    /// Whether what is proved of its solutions holds even if the proofs end meanwhile: nothing
    /// that it runs ends them, and no call is made on backtracking into it.
    pub fn outlasts_proofs(self) -> bool {
        !(self.may_end_proofs || self.leaves_choices && self.makes_calls)
    }

    pub fn or(self, other: Self) -> Self {
        Self {
            leaves_choices: self.leaves_choices || other.leaves_choices,
            makes_calls: self.makes_calls || other.makes_calls,
            may_end_proofs: self.may_end_proofs || other.may_end_proofs,
            is_specialized: self.is_specialized || other.is_specialized,
        }
    }
}

#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Summary {
    /// The types of the arguments in each solution, or `None` if there is none.
    pub exit: Option<Vec<Type>>,
    pub behaviour: Behaviour,
}

impl Summary {
    /// For clauses that are not looked into.
    pub fn unknown(pattern: &Pattern) -> Self {
        let behaviour = Behaviour {
            leaves_choices: true,
            makes_calls: true,
            may_end_proofs: true,
            is_specialized: false,
        };
        Self {
            exit: Some(pattern.lasting()),
            behaviour,
        }
    }
}

/// Names a predicate's clauses, for one pattern of call.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct BodyId(pub usize);

/// The rest of the program, as the analysis of one clause or wrapper sees it.
pub(super) trait Callees<'m> {
    fn types(&mut self) -> &mut Types<'m>;

    /// The predicate that a call goes to with its arguments as they are.
    fn resolve(&mut self, name: Name) -> Option<PredId>;

    /// What the clauses do, so far as is known yet. The body that asks is told if that grows.
    fn solve(&mut self, pred: PredId, pattern: Pattern) -> (Option<BodyId>, Summary);
}
