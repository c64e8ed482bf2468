//! A check from its start to its end, which is a pass, a violation or a panic.
//!
//! Generated code names the function's `Self` as `T`, or `()` if it has none.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::mem::ManuallyDrop;
use core::panic::Location;

use super::cold::cold_fn;
use super::description::Findings;
use super::descriptor::{Contract, Function};
use super::evaluation::{self, Evaluation, Note, Reason, Ticket};
use super::mark::Mark;
use super::secrecy::values_hidden;
use super::thinning;
use super::waste::Source;
use crate::report::text::Evidence;
use crate::report::violation::{FailedLiteral, Kind, Violation, violation};
use crate::report::{add_to_panic, respond};

impl Contract {
    /// Whether this call is to be checked.
    #[inline]
    pub fn on<T: ?Sized>(&'static self) -> bool {
        Function::of::<T>(self).is_on::<true>()
    }

    /// The same, for conditions whose only effect is a panic on overflow. Without debug assertions
    /// arithmetic wraps, so they run regardless. Either way it is a failure that is sampled.
    #[inline]
    pub fn on_or_wrapping<T: ?Sized>(&'static self) -> bool {
        !cfg!(debug_assertions) || Function::of::<T>(self).is_on::<false>()
    }

    /// Starts on conditions that run none of the user's code.
    #[inline]
    pub fn start<T: ?Sized>(&'static self, mark: u32) -> Evaluating {
        Evaluating::new(Evaluation::of::<T>(self, mark), None)
    }

    /// Starts on any others, unless the thread is already evaluating them.
    #[inline]
    pub fn enter<T: ?Sized>(&'static self, mark: u32) -> Option<Evaluating> {
        Evaluating::enter(Evaluation::of::<T>(self, mark))
    }
}

/// Reports a failed check whose conditions could not have panicked.
#[inline]
#[track_caller]
pub fn fail<T: ?Sized>(
    contract: &'static Contract,
    mark: u32,
    verdicts: impl AsRef<[bool]>,
    values: impl Evidence,
) {
    contract.start::<T>(mark).fail(verdicts, values);
}

/// Alive while a check's conditions run. Only a panic drops it.
pub struct Evaluating(RunningCheck);

#[derive(Clone, Copy)]
pub(super) struct RunningCheck {
    evaluation: Evaluation,
    /// The thread need not know of conditions that run none of the user's code.
    ticket: Option<Ticket>,
    #[cfg(feature = "profile")]
    stopwatch: super::usage::Stopwatch,
}

impl Evaluating {
    #[inline]
    fn new(evaluation: Evaluation, ticket: Option<Ticket>) -> Self {
        Evaluating(RunningCheck {
            evaluation,
            ticket,
            #[cfg(feature = "profile")]
            stopwatch: {
                evaluation.contract.state.has_run.set();
                evaluation.function.contract.state.has_run.set();
                super::usage::Stopwatch::start(evaluation.function.usage())
            },
        })
    }

    #[inline]
    pub(super) fn enter(evaluation: Evaluation) -> Option<Self> {
        watch_for_traps();
        Some(Self::new(evaluation, Some(evaluation::enter(evaluation)?)))
    }

    #[inline]
    pub(super) fn end(self) -> RunningCheck {
        ManuallyDrop::new(self).0
    }

    /// Says which literal runs next.
    #[inline]
    pub fn at(&self, literal: u32) {
        if let Some(ticket) = self.0.ticket {
            ticket.at_literal(literal);
        }
    }

    /// Ends a check that has passed.
    #[inline]
    pub fn pass(self) {
        #[cfg(feature = "profile")]
        self.0.stopwatch.stop(false);
        match self.end().ticket {
            Some(ticket) if !ticket.leave_quickly() => leave(ticket),
            _ => {}
        }
    }

    /// Ends a check that has failed. Inlined into the wrapper, so that the panic is located there.
    #[inline]
    #[track_caller]
    pub fn fail(self, verdicts: impl AsRef<[bool]>, values: impl Evidence) {
        let failed = (self.end(), Location::caller());
        if let Some(report) = report(&failed, verdicts.as_ref(), &values) {
            panic_with(report);
        }
    }
}

#[inline]
fn watch_for_traps() {
    #[cfg(not(contracts_no_std))]
    if super::panic_hook::PANICS_TRAP {
        super::panic_hook::install();
    }
}

impl Drop for Evaluating {
    /// Passes on a copy, so that the check need not be in memory unless there is a panic.
    #[inline(always)]
    fn drop(&mut self) {
        name_the_contract(&{ self.0 });
    }
}

#[cold]
#[inline(never)]
fn name_the_contract(check: &RunningCheck) {
    #[cfg(feature = "profile")]
    check.stopwatch.stop(false);
    let (evaluation, ticket) = (check.evaluation, check.ticket);
    let literal = ticket.map(|ticket| ticket.mark().position().1);
    if let Some(ticket) = ticket {
        leave(ticket);
    }
    #[cfg(not(contracts_no_std))]
    if super::panic_hook::is_quiet() {
        return;
    }
    add_to_panic(|| {
        let Violation { function, kind, .. } = heading(&evaluation);
        let moment = match kind {
            Kind::Calls => " on entry",
            Kind::Success => " on exit",
            _ => "",
        };
        let description = evaluation.contract.identity.description;
        let conditions = description.conditions(evaluation.mark.position().0);
        let conditions = conditions.with_literal(literal);
        format!("a condition panicked while `{function}` was checked{moment}{conditions}")
    });
}

cold_fn! {
    /// Notes that are still there were made in vain. A regtype's is always worth its cost.
    fn leave(ticket: Ticket) {
        let notes = ticket.take_notes().into_iter();
        let wasted = notes.filter(|note| note.account.source != Source::Regtype);
        wasted.for_each(|note| note.account.charge(note.work));
        ticket.leave();
    }
}

cold_fn! {
    /// Acts on the violation, and returns its report if the action is to panic.
    fn report(
        failed: &(RunningCheck, &'static Location<'static>),
        verdicts: &[bool],
        values: &dyn Evidence,
    ) -> Option<String> {
        let (check, caller) = failed;
        if check.evaluation.mark.has(Mark::PURE) && !check.evaluation.function.is_on::<true>() {
            return None;
        }
        check.violation(verdicts, values).act_on(caller)
    }
}

/// A violation that nothing has been done about yet.
pub(super) struct Pending {
    /// `None` if nobody would see it.
    pub violation: Option<Violation>,
    /// How many such warnings there have been, if this one is to say that.
    count: Option<u64>,
    /// Whether the wrapper's caller, which is not known here, belongs in the report.
    names_caller: bool,
}

impl Pending {
    /// Returns the report if the action is to panic.
    pub fn act_on(self, caller: &Location<'_>) -> Option<String> {
        watch_for_traps();
        #[cfg(feature = "explore")]
        super::nesting::note_violation();
        let mut violation = self.violation?;
        violation.caller = self.names_caller.then(|| caller.to_string());
        respond(violation, self.count)
    }
}

impl RunningCheck {
    /// Ends the evaluation: the values' `Debug` runs as part of it, and a handler does not.
    #[cold]
    pub fn violation(&self, verdicts: &[bool], values: &dyn Evidence) -> Pending {
        let Evaluation { contract, mark, .. } = self.evaluation;
        #[cfg(feature = "profile")]
        self.stopwatch.stop(!mark.has(Mark::SILENT));
        let is_reported = !mark.has(Mark::SILENT);
        let pending = match is_reported
            .then(|| thinning::admit(contract, mark))
            .flatten()
        {
            Some(count) => Pending {
                count,
                ..self.describe(verdicts, values)
            },
            None => Pending {
                violation: None,
                count: None,
                names_caller: false,
            },
        };
        if let Some(ticket) = self.ticket {
            // They were not made in vain.
            ticket.take_notes();
            leave(ticket);
        }
        pending
    }

    fn describe(&self, verdicts: &[bool], values: &dyn Evidence) -> Pending {
        let Evaluation { contract, mark, .. } = self.evaluation;
        let is_on_entry = !mark.has(Mark::ON_EXIT | Mark::ASKED);
        let notes = self.ticket.map_or_else(Vec::new, |ticket| {
            // What fails inside a `Debug` is no part of the last literal.
            ticket.at_literal(0);
            ticket.take_notes()
        });
        // A method that an invariant calls did not break the value that it is given.
        let witness = self
            .ticket
            .filter(|_| is_on_entry && mark.has(Mark::INVARIANT));
        let enclosing = witness.and_then(|ticket| ticket.enclosing(Mark::HAS_CALLS));
        let mut violation = heading(enclosing.as_ref().unwrap_or(&self.evaluation));

        let value = |index| values.text_at(index).or_else(|| operand(&notes, index));
        let conditions = contract.identity.description.conditions(mark.position().0);
        violation.cases = conditions.failed(&Findings {
            verdicts,
            value: (!values_hidden()).then_some(&value),
            explain: &|index, literal| explain(&notes, index, literal),
        });
        let head = self
            .evaluation
            .function
            .contract
            .identity
            .description
            .head();
        Pending {
            violation: Some(violation),
            count: None,
            names_caller: head.tracks_caller && is_on_entry && enclosing.is_none(),
        }
    }
}

/// A violation with no cases yet.
fn heading(evaluation: &Evaluation) -> Violation {
    let kind = match evaluation.mark {
        mark if mark.has(Mark::ASKED) => Kind::Invariant,
        mark if mark.has(Mark::ON_EXIT) => Kind::Success,
        _ => Kind::Calls,
    };
    let mut violation = violation(evaluation.function.path(), kind);
    violation.is_of_invariant = evaluation.mark.has(Mark::INVARIANT);
    violation
}

fn operand(notes: &[Note], index: usize) -> Option<String> {
    notes.iter().find_map(|note| match &note.reason {
        Reason::Operand(text) if note.account.source == Source::Operand(index) => text.clone(),
        _ => None,
    })
}

/// The innermost failure is noted first, and is listed last.
fn explain(notes: &[Note], index: usize, literal: &mut FailedLiteral) {
    for note in (notes.iter().rev()).filter(|note| note.account.position.1 == index) {
        match &note.reason {
            Reason::Mismatch(mismatch) => literal.mismatch = Some(mismatch.clone()),
            Reason::Culprit(culprit) => literal.culprits.push(culprit.clone()),
            Reason::Operand(_) => {}
        }
    }
}

#[cold]
#[inline(never)]
#[track_caller]
pub(super) fn panic_with(report: String) -> ! {
    panic!("{report}")
}

/// Reports a failed check in a `const fn`, which can do nothing but panic.
#[cold]
#[track_caller]
pub const fn fail_in_const(report: &'static str) {
    panic!("{}", report)
}
