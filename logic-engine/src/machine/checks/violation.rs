//! What becomes of a violation: it is thrown, printed or recorded.

use contracts_runtime::__private::{abridge, values_hidden, violation};
use contracts_runtime::{Kind, Violation};

use super::{Checks, OnViolation};
use crate::machine::{Exception, Machine, Outcome};
use crate::syntax::WriteOptions;
use crate::term::{Atom, Cell, Functor, Term, parts};

/// The error set keeps this many reports. Later violations are only counted.
const MOST_RECORDED: usize = 10_000;

/// The paper's error set.
#[derive(Default)]
pub(crate) struct ErrorSet {
    pub violations: Vec<Violation>,
    /// The predicate of each.
    pub predicates: Vec<Functor>,
    pub count: u64,
}

impl Checks {
    /// Whether anybody would read the next report.
    pub(super) fn wants_details(&self) -> bool {
        self.settings.on_violation != OnViolation::Record
            || self.errors.violations.len() < MOST_RECORDED
    }
}

/// Acts on a violation by the goal `predicate(args)`, as the settings say.
pub(crate) fn raise(
    machine: &mut Machine,
    predicate: Functor,
    args: &[Cell],
    mut report: Violation,
) -> Outcome<()> {
    if machine.checks.settings.on_violation != OnViolation::Throw {
        // What follows may have been proved on the word of the check that failed.
        machine.database.end_proofs();
    }
    if !machine.checks.wants_details() {
        machine.checks.errors.count += 1;
        return Ok(());
    }
    report.function = indicator(machine, predicate);
    let goal = machine.heap.compound(predicate.name(), args);
    report.goal = Some(match values_hidden() {
        true => report.function.clone(),
        false => show_value(machine, goal),
    });
    match machine.checks.settings.on_violation {
        OnViolation::Throw => {
            let kind = machine.atom(&report.kind.to_string());
            let culprit = machine.heap.indicator(predicate);
            let formal = machine.compound("assertion_violation", &[kind, culprit]);
            let ball = error(machine, formal, culprit, &report.to_string());
            machine.checks.last_thrown = Some(report);
            return Err(ball);
        }
        OnViolation::Warn => machine.warn(report),
        OnViolation::Record => {
            let errors = &mut machine.checks.errors;
            errors.violations.push(report);
            errors.predicates.push(predicate);
            errors.count += 1;
        }
    }
    Ok(())
}

/// Whether a ball tells of a violation or of a failed audit.
pub(super) fn is_violation(machine: &Machine, ball: Cell) -> bool {
    let parts = machine.heap.match_args::<2>(ball, Atom::ERROR);
    let formal = parts.and_then(|[formal, _]| machine.heap.callable(formal));
    let name = formal.map(|(functor, _)| machine.atoms.name(functor.name()));
    matches!(name, Some("assertion_violation" | "audit_failure"))
}

/// The report behind an uncaught ball, if that is a violation.
pub(crate) fn report_of(machine: &Machine, ball: &Term) -> Option<Violation> {
    let ("error", [formal, context]) = parts(ball) else {
        return None;
    };
    let ("assertion_violation", [kind, predicate]) = parts(formal) else {
        return None;
    };
    let text = context.args().get(1).and_then(Term::name);
    let last = machine.checks.last_thrown.as_ref();
    last.filter(|last| Some(&*last.to_string()) == text)
        .cloned()
        .or_else(|| {
            // The program threw it itself, or kept it while another was thrown.
            let kind = match kind.name() {
                Some("success") => Kind::Success,
                Some("comp") => Kind::Comp,
                Some("compat") => Kind::Compat,
                _ => Kind::Calls,
            };
            Some(violation(predicate.to_string(), kind))
        })
}

/// Stops a check whose remembered verdict was not confirmed.
#[cold]
pub(super) fn audit_failure(machine: &mut Machine, term: Cell, regtype: &str) -> Exception {
    let message = format!(
        "the cache holds that {} is in {regtype}, and an uncached check finds that it is not: \
         a test in that type is not pure",
        show_value(machine, term)
    );
    let regtype = machine.atom(regtype);
    let formal = machine.compound("audit_failure", &[regtype]);
    let unknown = machine.heap.var();
    error(machine, formal, unknown, &message)
}

/// Stops a call for which a test has not come out as it was proved to.
#[cold]
pub(super) fn proof_failure(machine: &mut Machine, predicate: Functor, args: &[Cell]) -> Exception {
    let goal = machine.heap.compound(predicate.name(), args);
    let message = format!(
        "a test on {} does not come out as it was proved to: either a test in one of its types \
         is not pure, or the proof is wrong, and `--prove off` does without it",
        show_value(machine, goal)
    );
    let culprit = machine.heap.indicator(predicate);
    let formal = machine.compound("audit_failure", &[culprit]);
    error(machine, formal, culprit, &message)
}

/// Throws `error(Formal, context(Source, Message))`.
fn error(machine: &mut Machine, formal: Cell, source: Cell, message: &str) -> Exception {
    let message = machine.atom(message);
    let context = machine.compound("context", &[source, message]);
    let ball = machine.heap.compound(Atom::ERROR, &[formal, context]);
    machine.throw(ball)
}

pub(crate) fn indicator(machine: &Machine, functor: Functor) -> String {
    format!(
        "{}/{}",
        Term::atom(machine.atoms.name(functor.name())),
        functor.arity()
    )
}

pub(super) fn show_value(machine: &Machine, term: Cell) -> String {
    if values_hidden() {
        return "a hidden value".to_owned();
    }
    abridge(format_args!(
        "{}",
        machine.format(term, &WriteOptions::brief())
    ))
}
