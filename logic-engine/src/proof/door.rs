//! Decides which of a wrapper's tests a call still needs, and what is known after the others.

use std::convert::Infallible;
use std::rc::Rc;

use super::World;
use super::pattern::Pattern;
use super::solver::{BodyId, Solver, Summary};
use crate::automaton::StateId;
use crate::code::PredId;
use crate::term::parts;
use crate::wrapper::{Case, Condition, Formula, Plan, Proof, Test};

/// A wrapper with more assertions and literals is left as it is.
const LARGEST_PLAN: usize = 128;

/// A way into a predicate, for calls of one pattern.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Door {
    pub pred: PredId,
    /// What runs after the entry check, unless that is the predicate's own code.
    pub body: Option<BodyId>,
    /// What is known about the tests of its wrapper, if it has one.
    pub proof: Option<Rc<Proof>>,
}

/// Whether nobody can tell that a test was made: it runs nothing of the program's, and cannot throw.
fn is_silent(test: &Test, world: World) -> bool {
    match *test {
        Test::Type(_, state) | Test::Compatible(_, state, _) => {
            state == StateId::VAR || world.automaton[state].is_cacheable
        }
        Test::Goal(_) => false,
    }
}

/// Whether a test may run code of the program's, which could do anything.
fn runs_program(test: &Test, world: World) -> bool {
    const COMPARISONS: [&str; 12] = [
        "<", ">", "=<", ">=", "=:=", "=\\=", "==", "\\==", "@<", "@>", "@=<", "@>=",
    ];
    let Test::Goal(goal) = test else {
        return !is_silent(test, world);
    };
    let plain = match parts(goal) {
        (":", [_, plain]) => plain,
        _ => goal,
    };
    !matches!(parts(plain), (name, [_, _]) if COMPARISONS.contains(&name))
}

/// The value of a condition, if the known tests give it before any that is not silent is reached.
fn settled(condition: &Condition, known: &[Option<bool>], silent: &[bool]) -> Option<bool> {
    let (parts, decisive) = match condition {
        &Formula::Literal(test) => return known[test],
        Formula::All(parts) => (parts, false),
        Formula::Any(parts) => (parts, true),
    };
    let mut value = Some(!decisive);
    for part in parts {
        match settled(part, known, silent) {
            Some(found) if found == decisive => return Some(decisive),
            Some(_) => {}
            None if is_all_silent(part, silent) => value = None,
            None => return None,
        }
    }
    value
}

fn is_all_silent(condition: &Condition, silent: &[bool]) -> bool {
    condition.literals().into_iter().all(|&test| silent[test])
}

impl Solver<'_> {
    /// Whether a call gains by this door.
    pub fn is_special(&self, door: &Door) -> bool {
        door.proof.is_some() || door.body.is_some_and(|body| self.known.is_special(body))
    }

    /// What a call does with all checks on, and how it may enter.
    pub fn call(&mut self, pred: PredId, pattern: Pattern) -> (Option<Door>, Summary) {
        match self.plan(pred) {
            Some(plan) if plan.cases.len() + plan.tests.len() > LARGEST_PLAN => {
                (None, Summary::unknown(&pattern))
            }
            Some(plan) => self.call_through(plan, pattern),
            None => {
                let (body, summary) = self.solve(pred, pattern);
                (
                    Some(Door {
                        pred,
                        body,
                        proof: None,
                    }),
                    summary,
                )
            }
        }
    }

    fn call_through(&mut self, plan: &Plan, pattern: Pattern) -> (Option<Door>, Summary) {
        let (world, pred) = (self.types.world, plan.pred);
        self.types.spend(plan.tests.len() * plan.cases.len());
        let silent: Vec<_> = plan
            .tests
            .iter()
            .map(|test| is_silent(test, world))
            .collect();
        let mut proof = Proof::empty(plan);
        proof.entry = self.verdicts(plan, Some(&pattern), &silent);
        let admitting = || {
            plan.pres
                .iter()
                .filter(|pre| pre.admits)
                .map(|pre| &pre.condition)
        };
        let is_admitted = !plan.checks_calls
            || admitting().any(|it| settled(it, &proof.entry, &silent) == Some(true));
        proof.is_admitted = is_admitted && admitting().all(|it| is_all_silent(it, &silent));

        // A violation after which the program goes on ends all proofs, so what follows a check
        // may count on its having passed.
        let is_disturbed = plan.contracts > 0
            || plan.tests.iter().any(|test| runs_program(test, world))
            || world.carries_on && (!is_admitted || plan.cases.iter().any(Case::has_comp));
        let admitted = match is_admitted {
            true => Some(pattern),
            false => self.assume(pattern, &Formula::Any(admitting().cloned().collect()), plan),
        };
        let Some(admitted) = admitted else {
            let mut summary = Summary::default();
            summary.traits.is_disturbed = is_disturbed;
            return (None, summary);
        };
        let (body, mut summary) = self.solve(pred, admitted.clone());
        let mut exit = summary.exit.as_deref().map(Pattern::typed);
        proof.exit = self.verdicts(plan, exit.as_ref(), &silent);
        proof.is_steady = summary.traits.is_steady() && !is_disturbed;

        let inside = self.verdicts(plan, Some(&admitted), &silent);
        let is_only_way_in = |case: &Case| {
            plan.checks_calls && plan.pres[case.shared_pre].admits && admitting().count() == 1
        };
        for (index, case) in plan.cases.iter().enumerate().filter(|it| it.1.has_post()) {
            let (pre, post) = (&plan.pres[case.shared_pre].condition, case.exit_condition());
            let applies = settled(pre, &inside, &silent).or(is_only_way_in(case).then_some(true));
            let (mut holds, mut is_steady) = (
                settled(&post, &proof.exit, &silent) == Some(true),
                proof.is_steady,
            );
            match applies {
                Some(true) => {
                    exit = exit.and_then(|known| known.assume(&post, plan, &mut self.types))
                }
                Some(false) => (holds, is_steady) = (true, !is_disturbed),
                // The Post matters only for the calls that satisfy its own Pre.
                None if !(holds && is_steady) => {
                    let supposed = self.assume(admitted.clone(), pre, plan);
                    let summary = supposed
                        .map(|it| self.solve(pred, it).1)
                        .unwrap_or_default();
                    let known = self.verdicts(
                        plan,
                        summary.exit.as_deref().map(Pattern::typed).as_ref(),
                        &silent,
                    );
                    if settled(&post, &known, &silent) == Some(true) {
                        (holds, is_steady) = (true, summary.traits.is_steady() && !is_disturbed);
                    }
                }
                None => {}
            }
            proof.settled[index] = holds;
            proof.dropped[index] = holds && is_steady && !case.has_comp();
            summary.traits.is_disturbed |= world.carries_on && !holds;
        }
        for (index, pre) in plan.pres.iter().enumerate() {
            proof.is_silent[index] = is_all_silent(&pre.condition, &silent);
        }
        summary.traits.is_disturbed |= is_disturbed;
        summary.exit = exit.map(|known| known.lasting());
        (
            Some(Door {
                pred,
                body,
                proof: Some(Rc::new(proof)),
            }),
            summary,
        )
    }

    fn assume(&mut self, pattern: Pattern, condition: &Condition, plan: &Plan) -> Option<Pattern> {
        let known = pattern.assume(condition, plan, &mut self.types)?;
        Some(known.widen(Some(plan), &mut self.types))
    }

    /// How each test is sure to come out. Where no call ever comes, all pass.
    fn verdicts(
        &mut self,
        plan: &Plan,
        pattern: Option<&Pattern>,
        silent: &[bool],
    ) -> Vec<Option<bool>> {
        let verdict = |(test, &is_silent): (&Test, &bool)| match pattern {
            _ if !is_silent => None,
            Some(pattern) => pattern.verdict(test, &mut self.types),
            None => Some(true),
        };
        plan.tests.iter().zip(silent).map(verdict).collect()
    }
}

/// Whether a wrapper would do nothing for a call of which this is proved.
pub(super) fn leaves_nothing(plan: &Plan, proof: &Proof) -> bool {
    let mut is_known = true;
    let Ok((is_admitted, status)) = plan.enter(proof, |test| {
        is_known &= proof.entry[test].is_some();
        Ok::<_, Infallible>(proof.entry[test] == Some(true))
    });
    is_known && is_admitted && status.is_empty() && plan.contracts == 0
}
