//! What a wrapper tests, with each literal and each Pre once.

use std::collections::BTreeSet;

use super::{Assertion, Computation, Formula, Proof, Side};
use crate::automaton::StateId;
use crate::code::PredId;
use crate::term::{Functor, Term};

/// A formula over positions in [`Plan::tests`].
pub(crate) type Condition = Formula<usize>;

/// A condition that has each test with the literal that one assertion has for it.
pub(crate) type Stated = Formula<(usize, Term)>;

/// How a literal is decided.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Test {
    /// By the automaton, on this argument.
    Type(usize, StateId),
    /// By the first state, or else by the second, which is that one with room for variables.
    Compatible(usize, StateId, StateId),
    /// By running it.
    Goal(Term),
}

/// A Pre, shared by all the assertions that have it.
pub(crate) struct Pre {
    pub condition: Condition,
    /// Whether it is one of the disjuncts of the calls condition.
    pub admits: bool,
    /// If a later check depends on it, its place in the status that is kept for the exit.
    pub guard: Option<usize>,
    /// The cases that have such a check.
    pub cases: Vec<usize>,
}

/// One assertion.
pub(crate) struct Case {
    pub source: Assertion,
    /// Its place in [`Plan::cases`].
    pub index: usize,
    /// Its place in [`Plan::pres`].
    pub shared_pre: usize,
    pub compat: Stated,
    pub pre: Stated,
    pub post: Stated,
    /// The properties that are defined nowhere, which its conditions take to hold.
    pub unknown: BTreeSet<String>,
    /// Whether those leave it open which calls it speaks of, so that it only admits them.
    pub is_undecided: bool,
}

pub(crate) struct Plan {
    pub pred: PredId,
    pub predicate: Functor,
    pub tests: Vec<Test>,
    pub pres: Vec<Pre>,
    pub cases: Vec<Case>,
    /// Whether some call could break the calls condition.
    pub checks_calls: bool,
    pub guards: usize,
    /// How many contracts written in Rust the predicate has.
    pub contracts: usize,
}

/// Which guards held on entry.
#[derive(Clone, Default)]
pub(crate) struct Status(pub Vec<u32>);

impl Status {
    const BITS: usize = u32::BITS as usize;

    pub fn words_for(guards: usize) -> usize {
        guards.div_ceil(Self::BITS)
    }

    fn set(&mut self, guard: usize) {
        self.0.resize(self.0.len().max(guard / Self::BITS + 1), 0);
        self.0[guard / Self::BITS] |= 1 << (guard % Self::BITS);
    }

    fn has(&self, guard: usize) -> bool {
        self.0
            .get(guard / Self::BITS)
            .is_some_and(|word| word >> (guard % Self::BITS) & 1 != 0)
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|&word| word == 0)
    }
}

impl Case {
    fn is_tested(&self) -> bool {
        !self.source.is_proved && !self.is_undecided
    }

    /// Whether its solutions are tested.
    pub fn has_post(&self) -> bool {
        self.is_tested() && !(self.post.is_true() && self.compat.is_true())
    }

    pub fn exit_condition(&self) -> Condition {
        Formula::all(vec![tests_of(&self.compat), tests_of(&self.post)])
    }

    /// Whether its failure, its exceptions and the number of its solutions matter.
    pub fn has_comp(&self) -> bool {
        self.is_tested() && !self.source.comp.iter().all(Computation::is_trivial)
    }
}

impl Plan {
    /// Whether the wrapper would do nothing.
    pub fn is_trivial(&self) -> bool {
        !self.checks_calls && self.guards == 0 && self.contracts == 0
    }

    /// Whether the call is admitted, and which guards hold.
    pub(crate) fn enter<E>(
        &self,
        proof: &Proof,
        mut test: impl FnMut(usize) -> Result<bool, E>,
    ) -> Result<(bool, Status), E> {
        let (mut admitted, mut status) =
            (!self.checks_calls || proof.is_admitted, Status::default());
        for (index, pre) in self.pres.iter().enumerate() {
            let guard = pre.guard.filter(|_| proof.keeps(self, index));
            let is_expected = pre.guard.is_some() && !proof.is_pure[index];
            let matters = guard.is_some() || is_expected || pre.admits && !admitted;
            if matters && pre.condition.holds(&mut |&literal| test(literal))? {
                admitted |= pre.admits;
                guard.into_iter().for_each(|guard| status.set(guard));
            }
        }
        Ok((admitted, status))
    }

    /// The tests that may be made on one side, in order.
    pub(crate) fn tests_on(&self, side: Side) -> Vec<usize> {
        let pres =
            (self.pres.iter()).filter(|pre| pre.guard.is_some() || pre.admits && self.checks_calls);
        let posts = self.cases.iter().filter(|case| case.has_post());
        let conditions: Vec<_> = match side {
            Side::Entry => pres.map(|pre| pre.condition.clone()).collect(),
            Side::Exit => posts.map(Case::exit_condition).collect(),
        };
        let mut tests: Vec<_> = conditions
            .iter()
            .flat_map(Formula::literals)
            .copied()
            .collect();
        tests.sort_unstable();
        tests.dedup();
        tests
    }

    /// The cases that apply to a call, and have more to check than its entry.
    pub(crate) fn due(&self, status: &Status) -> impl Iterator<Item = &Case> {
        self.cases.iter().filter(|case| {
            (case.has_post() || case.has_comp())
                && self.pres[case.shared_pre]
                    .guard
                    .is_some_and(|guard| status.has(guard))
        })
    }
}

pub(crate) fn tests_of(formula: &Stated) -> Condition {
    let Ok(condition) = formula
        .replace(&mut |&(test, _)| Ok::<_, std::convert::Infallible>(Formula::Literal(test)));
    condition
}
