//! Says which literals of which assertions a goal broke.

use std::convert::Infallible;

use contracts_runtime::__private::{failed_case, failed_literal, values_hidden, violation};
use contracts_runtime::{FailedCase, FailedLiteral, Kind};

use super::explain::explain;
use super::property::unifies;
use super::verdicts::Verdicts;
use super::violation::{indicator, raise, show_value};
use crate::machine::{Machine, Outcome};
use crate::term::{Cell, Term, variables};
use crate::wrapper::{
    Assertion, Case, Event, Formula, Names, Plan, Side, Stated, Status, Test, is_operation, show,
};

/// The kind is `compat` if that is what is wrong with each of the assertions.
#[cold]
pub(super) fn report_conditions(
    machine: &mut Machine,
    side: Side,
    verdicts: &Verdicts,
    broken: Vec<&Case>,
) -> Outcome<()> {
    let known = |case: &Case| match side {
        Side::Entry => verdicts.known.clone(),
        Side::Exit => asked_by(case, &verdicts.known),
    };
    let is_incompatible = |case: &Case| !culprits(&case.compat, &known(case)).is_empty();
    let kind = match side {
        _ if broken.iter().all(|case| is_incompatible(case)) => Kind::Compat,
        Side::Entry => Kind::Calls,
        Side::Exit => Kind::Success,
    };
    let predicate = verdicts.plan.predicate;
    let mut report = violation(indicator(machine, predicate), kind);
    report.is_on_entry = side == Side::Entry;
    if machine.checks.wants_details() {
        for case in broken {
            let formula = match side {
                _ if is_incompatible(case) => &case.compat,
                Side::Entry => &case.pre,
                Side::Exit => &case.post,
            };
            let mut failed = describe(machine, case, "");
            failed.literals = (culprits(formula, &known(case)).into_iter())
                .map(|(test, goal)| {
                    describe_literal(machine, verdicts, *test, goal, &case.source.names)
                })
                .collect();
            report.cases.push(failed);
        }
    }
    raise(machine, predicate, &verdicts.args, report)
}

/// Reports the properties of the computation that an event breaks, if there are any.
pub(super) fn report_computation(
    machine: &mut Machine,
    plan: &Plan,
    held: &Status,
    args: &[Cell],
    event: Event,
    ball: Option<Cell>,
) -> Outcome<()> {
    let mut cases = Vec::new();
    for case in plan.due(held).filter(|case| case.has_comp()) {
        let Assertion { comp, names, .. } = &case.source;
        for property in comp {
            let is_ball = |it: &Term| ball.is_some_and(|ball| unifies(machine, it, args, ball));
            let Some(how) = property.broken_by(event, is_ball) else {
                continue;
            };
            let text = show(&property.term, names);
            let mut failed = describe(machine, case, &format!(" + {text}"));
            failed.message = Some(match ball {
                Some(ball) if !values_hidden() => format!("{how}: {}", show_value(machine, ball)),
                _ => how.to_owned(),
            });
            failed.literals.push(failed_literal(text));
            cases.push(failed);
        }
    }
    if cases.is_empty() {
        return Ok(());
    }
    let mut report = violation(indicator(machine, plan.predicate), Kind::Comp);
    report.cases = cases;
    raise(machine, plan.predicate, args, report)
}

/// An assertion's place and its text, with `comp` after it.
fn describe(machine: &Machine, case: &Case, comp: &str) -> FailedCase {
    let source = &case.source;
    let field = |(operator, formula): (&str, &Stated)| {
        let text = formula.show(", ", " ; ", &|(_, goal)| show(goal, &source.names));
        match formula {
            Formula::Literal((_, goal)) if !is_operation(goal) => format!(" {operator} {text}"),
            _ if formula.is_true() => String::new(),
            _ => format!(" {operator} ({text})"),
        }
    };
    let name = machine.atoms.name(source.predicate.name());
    let head = Term::compound(name, (0..source.predicate.arity()).map(Term::Var));
    let fields = [("::", &case.compat), (":", &case.pre), ("=>", &case.post)].map(field);
    let condition = show(&head, &source.names) + &fields.concat() + comp;
    let line = u32::try_from(source.location.line).unwrap_or(u32::MAX);
    failed_case(&*source.location.file, line, condition)
}

/// The verdicts that a case asked for on exit. Which others are known depends on what is proved.
fn asked_by(case: &Case, known: &[Option<bool>]) -> Vec<Option<bool>> {
    let mut asked = vec![None; known.len()];
    let Ok(_) = case.exit_condition().holds(&mut |&test| {
        asked[test] = known[test];
        Ok::<_, Infallible>(known[test] == Some(true))
    });
    asked
}

/// The false literals that make a formula false, and not those beside a true alternative.
fn culprits<'a>(formula: &'a Stated, known: &[Option<bool>]) -> Vec<&'a (usize, Term)> {
    let (mut found, mut pending) = (Vec::new(), vec![formula]);
    while let Some(formula) = pending.pop() {
        let may_hold = formula.holds(&mut |&(test, _)| Ok::<_, ()>(known[test] != Some(false)));
        match formula {
            _ if may_hold == Ok(true) => {}
            Formula::Literal(literal) if found.contains(&literal) => {}
            Formula::Literal(literal) => found.push(literal),
            Formula::All(parts) | Formula::Any(parts) => pending.extend(parts.iter().rev()),
        }
    }
    found
}

fn describe_literal(
    machine: &mut Machine,
    verdicts: &Verdicts,
    test: usize,
    goal: &Term,
    names: &Names,
) -> FailedLiteral {
    let mut literal = failed_literal(show(goal, names));
    if values_hidden() {
        return literal;
    }
    for variable in variables(goal) {
        if let Some(&value) = verdicts.args.get(variable)
            && literal
                .values
                .iter()
                .all(|(name, _)| *name != names[&variable])
        {
            literal
                .values
                .push((names[&variable].clone(), show_value(machine, value)));
        }
    }
    if let Test::Type(argument, state) | Test::Compatible(argument, _, state) =
        verdicts.plan.tests[test]
        && machine.checks.automaton[state].probe.descends()
    {
        literal.mismatch = explain(machine, verdicts.args[argument], state);
    }
    literal
}
