//! The tests of one entry or one exit, each made at most once, and none that is proved.

use super::property::prove;
use super::violation::proof_failure;
use super::walk::decide;
use crate::machine::{Machine, Outcome};
use crate::term::Cell;
use crate::wrapper::{Checking, Plan, Test};

pub(super) struct Verdicts<'a> {
    pub plan: &'a Plan,
    pub args: Vec<Cell>,
    /// The tests that have been asked for.
    pub known: Vec<Option<bool>>,
    proved: &'a [Option<bool>],
    audits: bool,
}

impl<'a> Verdicts<'a> {
    pub fn new(checking: &'a Checking, args: Vec<Cell>, proved: &'a [Option<bool>]) -> Self {
        Self {
            plan: &checking.plan,
            args,
            known: vec![None; checking.plan.tests.len()],
            proved,
            audits: checking.audits,
        }
    }

    pub fn test(&mut self, machine: &mut Machine, test: usize) -> Outcome {
        let proved = self.proved.get(test).copied().flatten();
        let verdict = match self.known[test].or(proved.filter(|_| !self.audits)) {
            Some(verdict) => verdict,
            None => self.make(machine, test)?,
        };
        if proved == Some(!verdict) {
            return Err(proof_failure(machine, self.plan.predicate, &self.args));
        }
        self.known[test] = Some(verdict);
        Ok(verdict)
    }

    fn make(&self, machine: &mut Machine, test: usize) -> Outcome {
        match &self.plan.tests[test] {
            &Test::Type(argument, state) => decide(machine, self.args[argument], state),
            &Test::Compatible(argument, strict, loose) => {
                let term = self.args[argument];
                Ok(decide(machine, term, strict)? || decide(machine, term, loose)?)
            }
            Test::Goal(goal) => prove(machine, goal, &self.args),
        }
    }
}
