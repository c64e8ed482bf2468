//! Decides which of a wrapper's tests a call still needs, and what is known after the others.

use std::convert::Infallible;
use std::rc::Rc;

use super::Program;
use super::pattern::Pattern;
use super::summary::{BodyId, Callees, Summary};
use super::types::Types;
use crate::automaton::StateId;
use crate::code::PredId;
use crate::term::parts;
use crate::wrapper::{Case, Condition, Formula, Plan, Proof, Test};

/// A wrapper with more assertions and literals is left as it is.
const LARGEST_PLAN: usize = 128;

/// A way into a predicate, for calls of one pattern.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct EntryPoint {
    pub pred: PredId,
    /// What runs after the entry check, unless that is the predicate's own code.
    pub body: Option<BodyId>,
    /// What is known about the tests of its wrapper, if it has one.
    pub proof: Option<Rc<Proof>>,
}

/// Whether nobody can tell that a test was made: it runs nothing of the program's, and cannot throw.
fn is_pure(test: &Test, program: Program) -> bool {
    match *test {
        Test::Type(_, state) | Test::Compatible(_, state, _) => {
            state == StateId::VAR || program.automaton[state].is_cacheable
        }
        Test::Goal(_) => false,
    }
}

/// Whether a test may run code of the program's, which could do anything.
fn runs_program(test: &Test, program: Program) -> bool {
    const COMPARISONS: [&str; 12] = [
        "<", ">", "=<", ">=", "=:=", "=\\=", "==", "\\==", "@<", "@>", "@=<", "@>=",
    ];
    let Test::Goal(goal) = test else {
        return !is_pure(test, program);
    };
    let plain = match parts(goal) {
        (":", [_, plain]) => plain,
        _ => goal,
    };
    !matches!(parts(plain), (name, [_, _]) if COMPARISONS.contains(&name))
}

/// The value of a condition, if the known tests give it before any that is not pure is reached.
fn settled(condition: &Condition, known: &[Option<bool>], pure: &[bool]) -> Option<bool> {
    let (parts, decisive) = match condition {
        &Formula::Literal(test) => return known[test],
        Formula::All(parts) => (parts, false),
        Formula::Any(parts) => (parts, true),
    };
    let mut value = Some(!decisive);
    for part in parts {
        match settled(part, known, pure) {
            Some(found) if found == decisive => return Some(decisive),
            Some(_) => {}
            None if is_all_pure(part, pure) => value = None,
            None => return None,
        }
    }
    value
}

fn is_all_pure(condition: &Condition, pure: &[bool]) -> bool {
    condition.literals().into_iter().all(|&test| pure[test])
}

/// What a call does with all checks on, and how it may enter.
pub(super) fn call(
    callees: &mut dyn Callees,
    pred: PredId,
    pattern: Pattern,
) -> (Option<EntryPoint>, Summary) {
    match callees.types().program.plan(pred) {
        Some(plan) if plan.cases.len() + plan.tests.len() > LARGEST_PLAN => {
            (None, Summary::unknown(&pattern))
        }
        Some(plan) => call_through(callees, plan, pattern),
        None => {
            let (body, summary) = callees.solve(pred, pattern);
            (
                Some(EntryPoint {
                    pred,
                    body,
                    proof: None,
                }),
                summary,
            )
        }
    }
}

fn call_through(
    callees: &mut dyn Callees,
    plan: &Plan,
    pattern: Pattern,
) -> (Option<EntryPoint>, Summary) {
    let (program, pred) = (callees.types().program, plan.pred);
    callees.types().spend(plan.tests.len() * plan.cases.len());
    let pure: Vec<_> = plan
        .tests
        .iter()
        .map(|test| is_pure(test, program))
        .collect();
    let mut proof = Proof::empty(plan);
    proof.entry = verdicts(callees.types(), plan, Some(&pattern), &pure);
    let admitting = || {
        plan.pres
            .iter()
            .filter(|pre| pre.admits)
            .map(|pre| &pre.condition)
    };
    let is_admitted =
        !plan.checks_calls || admitting().any(|it| settled(it, &proof.entry, &pure) == Some(true));
    proof.is_admitted = is_admitted && admitting().all(|it| is_all_pure(it, &pure));

    // A violation after which the program goes on ends all proofs, so what follows a check
    // may count on its having passed.
    let may_end_proofs = plan.contracts > 0
        || plan.tests.iter().any(|test| runs_program(test, program))
        || program.carries_on && (!is_admitted || plan.cases.iter().any(Case::has_comp));
    let admitted = match is_admitted {
        true => Some(pattern),
        false => assume(
            callees.types(),
            pattern,
            &Formula::Any(admitting().cloned().collect()),
            plan,
        ),
    };
    let Some(admitted) = admitted else {
        let mut summary = Summary::default();
        summary.behaviour.may_end_proofs = may_end_proofs;
        return (None, summary);
    };
    let (body, mut summary) = callees.solve(pred, admitted.clone());
    let mut exit = summary.exit.as_deref().map(Pattern::typed);
    proof.exit = verdicts(callees.types(), plan, exit.as_ref(), &pure);
    proof.outlasts_proofs = summary.behaviour.outlasts_proofs() && !may_end_proofs;

    let inside = verdicts(callees.types(), plan, Some(&admitted), &pure);
    let is_only_way_in = |case: &Case| {
        plan.checks_calls && plan.pres[case.shared_pre].admits && admitting().count() == 1
    };
    for (index, case) in plan.cases.iter().enumerate().filter(|it| it.1.has_post()) {
        let (pre, post) = (&plan.pres[case.shared_pre].condition, case.exit_condition());
        let applies = settled(pre, &inside, &pure).or(is_only_way_in(case).then_some(true));
        let (mut holds, mut outlasts_proofs) = (
            settled(&post, &proof.exit, &pure) == Some(true),
            proof.outlasts_proofs,
        );
        match applies {
            Some(true) => exit = exit.and_then(|known| known.assume(&post, plan, callees.types())),
            Some(false) => (holds, outlasts_proofs) = (true, !may_end_proofs),
            // The Post matters only for the calls that satisfy its own Pre.
            None if !(holds && outlasts_proofs) => {
                let supposed = assume(callees.types(), admitted.clone(), pre, plan);
                let summary = supposed
                    .map(|it| callees.solve(pred, it).1)
                    .unwrap_or_default();
                let known = verdicts(
                    callees.types(),
                    plan,
                    summary.exit.as_deref().map(Pattern::typed).as_ref(),
                    &pure,
                );
                if settled(&post, &known, &pure) == Some(true) {
                    (holds, outlasts_proofs) =
                        (true, summary.behaviour.outlasts_proofs() && !may_end_proofs);
                }
            }
            None => {}
        }
        proof.settled[index] = holds;
        proof.dropped[index] = holds && outlasts_proofs && !case.has_comp();
        summary.behaviour.may_end_proofs |= program.carries_on && !holds;
    }
    for (index, pre) in plan.pres.iter().enumerate() {
        proof.is_pure[index] = is_all_pure(&pre.condition, &pure);
    }
    summary.behaviour.may_end_proofs |= may_end_proofs;
    summary.exit = exit.map(|known| known.lasting());
    (
        Some(EntryPoint {
            pred,
            body,
            proof: Some(Rc::new(proof)),
        }),
        summary,
    )
}

fn assume(
    types: &mut Types,
    pattern: Pattern,
    condition: &Condition,
    plan: &Plan,
) -> Option<Pattern> {
    let known = pattern.assume(condition, plan, types)?;
    Some(known.widen(Some(plan), types))
}

/// How each test is sure to come out. Where no call ever comes, all pass.
fn verdicts(
    types: &mut Types,
    plan: &Plan,
    pattern: Option<&Pattern>,
    pure: &[bool],
) -> Vec<Option<bool>> {
    let verdict = |(test, &is_pure): (&Test, &bool)| match pattern {
        _ if !is_pure => None,
        Some(pattern) => pattern.verdict(test, types),
        None => Some(true),
    };
    plan.tests.iter().zip(pure).map(verdict).collect()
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
