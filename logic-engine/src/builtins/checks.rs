//! The predicates with which a program switches checks and reads what they found.

use crate::assertions::{configure, count_proved, switch_predicate};
use crate::database::Module;
use crate::machine::checks::Settings;
use crate::machine::{Builtin, Exception, Machine, Outcome};
use crate::term::Cell;

pub(super) const LIBRARY: &[(&str, usize, Builtin)] = &[
    ("set_checks", 1, set_checks),
    ("set_checks", 2, set_checks_of),
    ("assertion_violations", 1, assertion_violations),
    ("clear_assertion_violations", 0, clear_assertion_violations),
    ("check_statistics", 2, check_statistics),
];

/// `on` or `off`.
fn switch(machine: &Machine, term: Cell) -> Outcome {
    match machine.atoms.name(machine.expect_atom(term)?) {
        "on" => Ok(true),
        "off" => Ok(false),
        _ => Err(Exception::domain("on_or_off", term)),
    }
}

fn set_checks(machine: &mut Machine, args: &[Cell]) -> Outcome {
    let checks = switch(machine, args[0])?;
    configure(
        machine,
        Settings {
            checks,
            ..machine.checks.settings
        },
    );
    Ok(true)
}

fn set_checks_of(machine: &mut Machine, args: &[Cell]) -> Outcome {
    let predicate = machine.expect_predicate(Module::USER, args[0])?;
    let is_on = match args[1] == machine.atom("default") {
        true => None,
        false => Some(switch(machine, args[1])?),
    };
    match switch_predicate(machine, predicate, is_on) {
        true => Ok(true),
        false => Err(Exception::existence("assertion", args[0])),
    }
}

fn assertion_violations(machine: &mut Machine, args: &[Cell]) -> Outcome {
    let mut items = Vec::new();
    for index in 0..machine.checks.errors.violations.len() {
        let errors = &machine.checks.errors;
        let (violation, predicate) = (&errors.violations[index], errors.predicates[index]);
        let [kind, report] =
            [violation.kind.to_string(), violation.to_string()].map(|text| machine.atom(&text));
        let predicate = machine.heap.indicator(predicate);
        items.push(machine.compound("violation", &[kind, predicate, report]));
    }
    let list = machine.heap.list(&items);
    Ok(machine.unify(args[0], list))
}

fn clear_assertion_violations(machine: &mut Machine, _: &[Cell]) -> Outcome {
    machine.checks.errors = Default::default();
    Ok(true)
}

fn check_statistics(machine: &mut Machine, args: &[Cell]) -> Outcome {
    let stats = machine.checks.cache.stats();
    let count = match machine.atoms.name(machine.expect_atom(args[0])?) {
        "nodes_visited" => stats.nodes_visited,
        "hits" => stats.hits,
        "misses" => stats.misses,
        "evictions" => stats.evictions,
        "max_depth" => stats.max_depth,
        "proved" => count_proved(machine).0 as u64,
        "violations" => machine.checks.errors.count,
        _ => return Err(Exception::domain("check_statistics_key", args[0])),
    };
    let count = machine.heap.int(i64::try_from(count).unwrap_or(i64::MAX));
    Ok(machine.unify(args[1], count))
}
