//! What is known of a wrapper's tests before they are made.

use super::Plan;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Side {
    Entry,
    Exit,
}

/// What holds for all the calls that take one way into a predicate.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Proof {
    /// How each test comes out on entry, and on each solution.
    pub entry: Vec<Option<bool>>,
    pub exit: Vec<Option<bool>>,
    /// Whether `exit` holds even if the proofs end while the call is under way.
    pub outlasts_proofs: bool,
    /// Whether the calls condition needs no test.
    pub is_admitted: bool,
    /// For each Pre, whether nobody could tell if it was left untested.
    pub is_pure: Vec<bool>,
    /// For each case, whether its Post holds whenever it is due.
    pub settled: Vec<bool>,
    /// For each case, whether it does so even if the proofs end, so that it needs no frame.
    pub dropped: Vec<bool>,
}

impl Proof {
    pub fn empty(plan: &Plan) -> Self {
        Self {
            entry: vec![None; plan.tests.len()],
            exit: vec![None; plan.tests.len()],
            outlasts_proofs: false,
            is_admitted: false,
            is_pure: vec![false; plan.pres.len()],
            settled: vec![false; plan.cases.len()],
            dropped: vec![false; plan.cases.len()],
        }
    }

    /// Whether the exit must know if a Pre held.
    pub(super) fn keeps(&self, plan: &Plan, pre: usize) -> bool {
        plan.pres[pre].cases.iter().any(|&case| !self.dropped[case])
    }

    /// Whether no call makes a test.
    pub fn spares(&self, plan: &Plan, side: Side, test: usize) -> bool {
        match side {
            Side::Entry => {
                let is_needed = |index: usize| {
                    let pre = &plan.pres[index];
                    let matters = self.keeps(plan, index)
                        || !self.is_pure[index]
                        || pre.admits && !self.is_admitted;
                    matters && pre.condition.literals().contains(&&test)
                };
                self.entry[test].is_some() || !(0..plan.pres.len()).any(is_needed)
            }
            Side::Exit => {
                let mut open = plan
                    .cases
                    .iter()
                    .zip(&self.settled)
                    .filter(|it| it.0.has_post() && !it.1);
                self.outlasts_proofs && self.exit[test].is_some()
                    || !open.any(|(case, _)| case.exit_condition().literals().contains(&&test))
            }
        }
    }
}
