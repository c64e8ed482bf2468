//! Rust functions as predicates.

use std::any::TypeId;
use std::rc::Rc;

use super::call::{Arguments, Goal};
use super::conversion::{Cause, ConversionError};
use super::function::{Function, Returned};
use super::layout::{Form, Layout};
use super::std_types::split_tuple;
use super::value::TermValue;
use crate::api::Engine;
use crate::error::Error;
use crate::machine::{Exception, Machine, Outcome};
use crate::term::Term;

impl Engine {
    #[doc = include_str!("../../docs/register.md")]
    pub fn register<F, P, R>(&mut self, name: &str, function: F) -> Result<(), Error>
    where
        F: Function<P, Output: Returned<R>>,
    {
        let outputs = Outputs::of(Layout::of::<<F::Output as Returned<R>>::Value>());
        let predicate = self.machine.functor(name, F::ARITY + outputs.count());
        let run = move |machine: &mut Machine, args: &[_]| {
            call(machine, Goal { predicate, args }, &function, outputs)
        };
        let defined = self.machine.define_foreign(predicate, Rc::new(run));
        defined.map_err(|exception| Error::from_exception(&mut self.machine, exception))
    }
}

/// How a function's result becomes success or failure, and how many arguments it fills.
#[derive(Clone, Copy)]
enum Outputs {
    Truth,
    Always(usize),
    IfSome(usize),
}

/// How many arguments a result of this type fills: one, or one for each part of a tuple.
pub(super) fn argument_count(result: Layout) -> usize {
    match (result.form)() {
        Form::Tuple(parts) => parts.len(),
        _ => 1,
    }
}

impl Outputs {
    fn of(layout: Layout) -> Self {
        match (layout.form)() {
            _ if layout.id == TypeId::of::<bool>() => Self::Truth,
            Form::Optional(content) => Self::IfSome(argument_count(content)),
            _ => Self::Always(argument_count(layout)),
        }
    }

    fn count(self) -> usize {
        match self {
            Self::Truth => 0,
            Self::Always(count) | Self::IfSome(count) => count,
        }
    }

    /// The arguments that the result's term stands for, or `None` for failure.
    fn split(self, result: &Term) -> Option<Vec<&Term>> {
        match self {
            Self::Truth => (result.name() == Some("true")).then(Vec::new),
            Self::Always(count) => split_tuple(result, count).ok(),
            Self::IfSome(count) => split_tuple(result.args().first()?, count).ok(),
        }
    }
}

fn call<F, P, R>(machine: &mut Machine, goal: Goal, function: &F, outputs: Outputs) -> Outcome
where
    F: Function<P, Output: Returned<R>>,
{
    let (inputs, wanted) = goal.args.split_at(F::ARITY);
    let Some(arguments) = Arguments::export(machine, inputs) else {
        let culprit = inputs
            .iter()
            .find(|&&input| !machine.heap.is_acyclic(input));
        return Err(Exception::type_error(
            "acyclic_term",
            *culprit.unwrap_or(&inputs[0]),
        ));
    };
    let (result, _) = goal.run_checked(machine, &arguments, |terms, conversion| {
        let returned = function.call(terms, conversion)?.into_result();
        returned.map_or_else(|message| Ok(Err(message)), |value| value.to_term().map(Ok))
    })?;
    let result = match result {
        None => return Ok(false),
        Some(Err(error)) => return Err(iso_error(machine, error)?),
        Some(Ok(Err(message))) => return Err(goal.error(machine, "rust_error", &message)),
        Some(Ok(Ok(result))) => result,
    };
    let Some(parts) = outputs.split(&result) else {
        return Ok(false);
    };
    let mut variables = Arguments::variables(machine, inputs);
    for (part, &argument) in parts.into_iter().zip(wanted) {
        let value = machine.import(part, &mut variables)?;
        if !machine.unify(argument, value) {
            return Ok(false);
        }
    }
    Ok(true)
}

fn iso_error(machine: &mut Machine, error: ConversionError) -> Outcome<Exception> {
    Ok(match error.0 {
        Cause::Mismatch { expected, found } => {
            let culprit = machine.import(&found, &mut Default::default())?;
            machine.expected(expected, culprit)
        }
        Cause::NoTerm(_) => Exception::representation("number"),
        Cause::TooLarge => Exception::resource("memory"),
    })
}
