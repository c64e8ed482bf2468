//! A check from its start to its end, which is a pass, a violation or a panic.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::mem;
use core::panic::Location;

use super::description::{Subject, failed_cases};
use super::switch;
use super::values::Values;
use crate::contract::evaluation::{self, Site, State, Ticket};
use crate::contract::notes::Notes;
use crate::contract::secrecy::values_hidden;
use crate::contract::seldom::seldom_called;
use crate::regcheck::hash::hash_type;
use crate::report::{Kind, Violation, add_to_panic, respond};

/// Alive while a check's conditions run. Only a panic drops it.
pub struct Evaluating(Check);

#[derive(Clone, Copy)]
struct Check {
    subject: Subject,
    description: &'static str,
    /// Conditions that run none of the user's code need none.
    ticket: Option<Ticket>,
}

/// Starts on conditions that run none of the user's code.
///
/// `owner` is the name of `Self`, or empty for a free function.
#[inline]
pub fn start(description: &'static str, module: &'static str, owner: &'static str) -> Evaluating {
    Evaluating(Check {
        subject: Subject {
            head: description,
            module,
            owner,
        },
        description,
        ticket: None,
    })
}

/// Starts on the contract with this key, unless the thread is already evaluating it.
#[inline]
pub fn enter(
    key: u64,
    description: &'static str,
    module: &'static str,
    owner: &'static str,
) -> Option<Evaluating> {
    let ticket = evaluation::enter(State::of_function(key), None)?;
    let mut evaluating = start(description, module, owner);
    evaluating.0.ticket = Some(ticket);
    Some(evaluating)
}

/// Like [`enter`], for an invariant.
#[inline]
pub fn enter_invariant(
    key: u64,
    site: &'static Site,
    has_calls: bool,
    description: &'static str,
) -> Option<Evaluating> {
    let ticket = evaluation::enter(
        State::of_invariant(key, site.is_secret),
        has_calls.then_some(site),
    );
    ticket.map(|ticket| Evaluating::entered(ticket, subject(site), description))
}

/// The key that all the invariants of a type share.
#[inline]
pub fn type_key<T: ?Sized>() -> u64 {
    hash_type(typeid::of::<T>())
}

#[inline]
pub(super) fn subject(site: &Site) -> Subject {
    Subject {
        head: site.head,
        module: site.module,
        owner: (site.owner)(),
    }
}

/// Reports a failed check whose conditions could not have panicked.
#[inline]
#[track_caller]
pub fn fail(
    description: &'static str,
    module: &'static str,
    owner: &'static str,
    verdicts: impl AsRef<[bool]>,
    values: impl Values,
) {
    start(description, module, owner).fail(verdicts, values);
}

impl Evaluating {
    #[inline]
    pub(super) fn entered(ticket: Ticket, subject: Subject, description: &'static str) -> Self {
        Evaluating(Check {
            subject,
            description,
            ticket: Some(ticket),
        })
    }

    #[inline]
    fn into_check(self) -> Check {
        mem::ManuallyDrop::new(self).0
    }

    /// Says which literal runs next.
    #[inline]
    pub fn at(&self, mark: u32) {
        if let Some(ticket) = self.0.ticket {
            ticket.mark(mark);
        }
    }

    /// Ends a check that has passed.
    #[inline]
    pub fn pass(self) {
        match self.into_check().ticket {
            Some(ticket) if !ticket.leave_quickly() => leave(ticket),
            _ => {}
        }
    }

    /// Ends a check that has failed, and leaves it to the caller to act on that.
    #[inline]
    pub(super) fn violation(self, verdicts: &[bool], values: &dyn Values) -> Box<Violation> {
        Box::new(self.into_check().violation(None, verdicts, values))
    }

    /// Ends a check that has failed. Inlined into the wrapper, so that the panic is located there.
    #[inline]
    #[track_caller]
    pub fn fail(self, verdicts: impl AsRef<[bool]>, values: impl Values) {
        let failed = (self.into_check(), Location::caller());
        if let Some(report) = report(&failed, verdicts.as_ref(), &values) {
            panic_with(report);
        }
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
fn name_the_contract(check: &Check) {
    let literal = check.ticket.map(|ticket| ticket.state().literal());
    if let Some(ticket) = check.ticket {
        leave(ticket);
    }
    add_to_panic(|| check.subject.panicked(check.description, literal));
}

seldom_called! {
    fn leave(ticket: Ticket) {
        Notes::take(ticket).write_off();
        ticket.leave();
    }
}

seldom_called! {
    /// Acts on the violation, and returns its report if the action is to panic.
    fn report(
        failed: &(Check, &'static Location<'static>),
        verdicts: &[bool],
        values: &dyn Values,
    ) -> Option<String> {
        let (check, caller) = failed;
        // Conditions that can have no effect are evaluated without asking the switch first.
        if check.ticket.is_none() && !switch::on(check.subject.module) {
            return None;
        }
        respond(check.violation(Some(caller), verdicts, values))
    }
}

impl Check {
    /// Ends the evaluation: the values' `Debug` runs as part of it, and a handler does not.
    #[cold]
    #[inline(never)]
    fn violation(
        &self,
        caller: Option<&Location<'_>>,
        verdicts: &[bool],
        values: &dyn Values,
    ) -> Violation {
        let mut violation = self.subject.violation(caller);
        let mut notes = Notes::default();
        if let Some(ticket) = self.ticket {
            notes = Notes::take(ticket);
            ticket.mark(0);
            // A method that an invariant calls did not break the value that it is given.
            let is_witness = violation.kind == Kind::Calls && ticket.state().is_invariant();
            if let Some(site) = ticket.enclosing_invariant().filter(|_| is_witness) {
                violation = subject(site).violation(None);
            }
        }
        let mut listed = Vec::new();
        values.list(&mut listed);
        let shown = (!values_hidden()).then_some(listed.as_slice());
        violation.cases = failed_cases(self.description, verdicts, shown, &notes);
        if let Some(ticket) = self.ticket {
            leave(ticket);
        }
        violation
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
