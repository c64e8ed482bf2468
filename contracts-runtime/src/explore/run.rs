//! One run: the start, and then calls that are made up as it goes or replayed.

use std::any::type_name;
use std::fmt::{self, Display};
use std::rc::Rc;

use arbitrary::Unstructured;

use super::callee;
use super::program::{self, StepText};
use super::value::{AnyValue, Domain, Interval, Value};
use crate::contract::panic_hook::catch_quietly;
use crate::report::Violation;
use crate::report::capture::until_violation;

/// What `explore!` was given.
pub(super) struct Script {
    pub start: &'static [&'static str],
    pub steps: &'static [StepText],
    pub body: Box<dyn Fn(&mut Run<'_>)>,
}

/// Makes up a run.
pub(super) trait Source {
    /// `None` ends the run.
    fn step(&mut self) -> Option<usize>;
    /// The value at this index among the step's.
    fn value(&mut self, step: usize, index: usize, domain: Domain) -> Value;
}

#[derive(Clone)]
pub(super) struct Call {
    pub step: usize,
    pub values: Rc<[Value]>,
    /// A call that was refused stays in its run, for the step may have done something first.
    pub is_refused: bool,
}

pub(super) enum Calls<'a> {
    New(&'a mut dyn Source),
    Again(&'a [Call]),
}

/// What stopped a run.
pub(super) enum Fault {
    Violation(Violation),
    Panic {
        message: String,
        location: Option<String>,
    },
}

impl Fault {
    /// Values in the report may differ.
    pub fn is_same_as(&self, other: &Fault) -> bool {
        self.identity() == other.identity()
    }

    fn is_refusal(&self) -> bool {
        match self {
            Fault::Violation(violation) => callee::excuses(violation),
            Fault::Panic { message, .. } => callee::excuses_panic(message),
        }
    }

    fn identity(&self) -> String {
        match self {
            Fault::Violation(it) => {
                let case = it
                    .cases
                    .first()
                    .map(|it| (&it.file, it.line, &it.condition));
                format!("{} {:?} {case:?}", it.function, it.blame())
            }
            Fault::Panic { message, location } => location.as_ref().unwrap_or(message).clone(),
        }
    }
}

impl Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Fault::Violation(violation) => violation.fmt(f),
            Fault::Panic { message, location } => {
                let location = location.as_deref().unwrap_or("an unknown place");
                write!(f, "panicked at {location}:\n{message}")
            }
        }
    }
}

fn attempt<R>(body: impl FnOnce() -> R) -> Result<R, Fault> {
    match catch_quietly(|| until_violation(body)) {
        Ok(outcome) => outcome.map_err(Fault::Violation),
        Err(panic) => Err(Fault::Panic {
            message: panic.message().to_owned(),
            location: panic.location,
        }),
    }
}

/// What generated code asks for its steps and their values.
pub struct Run<'a> {
    steps: &'static [StepText],
    calls: Calls<'a>,
    /// The call that is being prepared: its step, and its values so far.
    step: Option<usize>,
    values: Vec<Value>,
    /// Those as Rust, if the run is being written down.
    shown: Option<Vec<String>>,
    outcome: Outcome,
}

#[derive(Default)]
pub(super) struct Outcome {
    /// How many calls were begun, including those that an empty range passed over.
    pub begun: usize,
    pub made: Vec<Call>,
    /// Those as Rust, if the run was written down.
    pub statements: Vec<String>,
    pub fault: Option<Fault>,
}

impl Script {
    pub fn run(&self, calls: Calls<'_>, is_written: bool) -> Outcome {
        let mut run = Run {
            steps: self.steps,
            calls,
            step: None,
            values: Vec::new(),
            shown: is_written.then(Vec::new),
            outcome: Outcome::default(),
        };
        // The start, a range or a destructor may fail too.
        let outer = callee::begin_step();
        let fault = callee::returned(outer, attempt(|| (self.body)(&mut run))).err();
        if run.outcome.fault.is_none() {
            run.record(fault, false);
        }
        run.outcome
    }
}

impl Run<'_> {
    /// `None` at the end of the run.
    pub fn next_step(&mut self) -> Option<usize> {
        self.step = match &mut self.calls {
            _ if self.outcome.fault.is_some() => None,
            Calls::New(source) => source.step(),
            Calls::Again(calls) => calls.get(self.outcome.begun).map(|it| it.step),
        };
        self.outcome.begun += usize::from(self.step.is_some());
        self.values.clear();
        self.shown.iter_mut().for_each(Vec::clear);
        self.step
    }

    fn draw(&mut self, domain: Domain) -> Option<Value> {
        let index = self.values.len();
        match &mut self.calls {
            Calls::New(source) => Some(source.value(self.step?, index, domain)),
            Calls::Again(calls) => calls[self.outcome.begun - 1].values.get(index).cloned(),
        }
    }

    /// A value of a type, which may borrow from `bytes`. `None` passes over the call.
    pub fn any<'b, T: AnyValue<'b>>(&mut self, bytes: &'b mut Vec<u8>) -> Option<T> {
        let drawn = self.draw(Domain::Type(type_name::<T>()))?;
        drawn.write(bytes);
        self.values.push(drawn);
        let value = T::arbitrary_take_rest(Unstructured::new(bytes)).ok()?;
        if let Some(shown) = &mut self.shown {
            let value = program::expression(type_name::<T>(), &format!("{value:?}"), bytes);
            shown.push(format!(" = {value}"));
        }
        Some(value)
    }

    /// A value in a range. `None` passes over the call.
    pub fn within<T, R: Interval<T>>(&mut self, range: R) -> Option<T> {
        let (first, extent) = range.extent()?;
        // Once calls are removed the range may be shorter, and then its last value stays the last.
        let offset = self.draw(Domain::Range(extent))?.bits().min(extent);
        self.values.push(Value::number(offset));
        let value = R::value(first.wrapping_add(offset))?;
        if let Some(shown) = &mut self.shown {
            shown.push(R::show(&value));
        }
        Some(value)
    }

    /// Makes the call. `None` if it was refused, or failed.
    pub fn call<R>(&mut self, call: impl FnOnce() -> R) -> Option<R> {
        let outer = callee::begin_step();
        let (result, fault) = match attempt(call) {
            Ok(result) => (Some(result), None),
            Err(fault) => (None, Some(fault)),
        };
        let is_refused = fault.as_ref().is_some_and(Fault::is_refusal);
        self.record(fault.filter(|_| !is_refused), is_refused);
        callee::returned(outer, result)
    }

    fn record(&mut self, fault: Option<Fault>, is_refused: bool) {
        self.outcome.fault = fault;
        let Some(step) = self.step.take() else { return };
        self.outcome.made.push(Call {
            step,
            values: self.values.as_slice().into(),
            is_refused,
        });
        if let Some(shown) = &self.shown {
            let statement = self.steps[step].statement(shown, is_refused);
            self.outcome.statements.push(statement);
        }
    }
}
