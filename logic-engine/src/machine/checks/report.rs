//! Says which literals of which assertions a goal broke.

use contracts_runtime::__private::{failed_case, failed_literal, violation};
use contracts_runtime::{FailedCase, FailedLiteral, Kind};

use super::explain::explain;
use super::run::Verdicts;
use super::violation::{indicator, raise, show_value};
use crate::machine::{Machine, Outcome};
use crate::term::{Term, variables};
use crate::wrapper::{Case, Formula, Names, Test, is_operation, show};

#[cold]
pub(super) fn report<'a>(
    machine: &mut Machine,
    kind: Kind,
    verdicts: &Verdicts,
    broken: impl IntoIterator<Item = &'a Case>,
) -> Outcome<()> {
    let predicate = verdicts.plan.predicate;
    let mut report = violation(indicator(machine, predicate), kind);
    if machine.checks.wants_details() {
        report.cases = broken
            .into_iter()
            .map(|case| describe(machine, kind, verdicts, case))
            .collect();
    }
    raise(machine, predicate, &verdicts.args, report)
}

fn describe(machine: &mut Machine, kind: Kind, verdicts: &Verdicts, case: &Case) -> FailedCase {
    let source = &case.source;
    let field = |operator: &str, formula: &Formula<(usize, Term)>| {
        let text = formula.show(", ", " ; ", &|(_, goal)| show(goal, &source.names));
        match formula {
            Formula::Literal((_, goal)) if !is_operation(goal) => format!(" {operator} {text}"),
            _ if formula.is_true() => String::new(),
            _ => format!(" {operator} ({text})"),
        }
    };
    let name = machine.atoms.name(source.predicate.name());
    let head = Term::compound(name, (0..source.predicate.arity()).map(Term::Var));
    let condition = show(&head, &source.names) + &field(":", &case.pre) + &field("=>", &case.post);
    let line = u32::try_from(source.location.line).unwrap_or(u32::MAX);
    let mut failed = failed_case(&*source.location.file, line, condition);

    let formula = if kind == Kind::Calls {
        &case.pre
    } else {
        &case.post
    };
    let mut culprits = Vec::new();
    collect_culprits(formula, &verdicts.known, &mut culprits);
    failed.literals = (culprits.into_iter())
        .map(|(test, goal)| describe_literal(machine, verdicts, *test, goal, &source.names))
        .collect();
    failed
}

/// The false literals that make a formula false, and not those beside a true alternative.
fn collect_culprits<'a>(
    formula: &'a Formula<(usize, Term)>,
    known: &[Option<bool>],
    culprits: &mut Vec<&'a (usize, Term)>,
) {
    let may_hold = formula.holds(&mut |&(test, _)| Ok::<_, ()>(known[test] != Some(false)));
    match formula {
        _ if may_hold == Ok(true) => {}
        Formula::Literal(literal) if culprits.contains(&literal) => {}
        Formula::Literal(literal) => culprits.push(literal),
        Formula::All(parts) | Formula::Any(parts) => {
            parts
                .iter()
                .for_each(|part| collect_culprits(part, known, culprits));
        }
    }
}

fn describe_literal(
    machine: &mut Machine,
    verdicts: &Verdicts,
    test: usize,
    goal: &Term,
    names: &Names,
) -> FailedLiteral {
    let mut literal = failed_literal(show(goal, names));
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
    if let Test::Type(argument, state) = verdicts.plan.tests[test]
        && machine.checks.automaton[state].probe.descends()
    {
        literal.mismatch = explain(machine, verdicts.args[argument], state);
    }
    literal
}
