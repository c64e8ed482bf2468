//! Contracts written in Rust, on predicates written in Prolog.
//!
//! A predicate exits apart from its call, and perhaps many times. So `#[prolog]` makes two
//! functions of a declaration: one with its preconditions, and one with the whole contract, which
//! is handed the result. Both are wrapped by the ordinary `#[pred]`.

use std::fmt;
use std::panic::Location;
use std::rc::Rc;

use contracts_runtime::__private::{ENABLED, failed_case, values_hidden, violation};
use contracts_runtime::Kind;

use super::call::{Arguments, Goal};
use super::conversion::{Cause, Conversion, ConversionError};
use super::function::Function;
use super::layout::Layout;
use super::predicate::argument_count;
use super::std_types::join_tuple;
use super::value::TermValue;
use crate::api::Engine;
use crate::assertions;
use crate::database::{Module, Name};
use crate::error::Error;
use crate::machine::{Exception, Machine, Origin, Outcome, checks};
use crate::term::{Cell, Functor, Term};

/// Converts the arguments and calls one of the two functions.
type Check = Box<dyn Fn(&[Term], Conversion) -> Result<(), ConversionError>>;

/// A contract for a Prolog predicate. [`#[prolog]`](crate::prolog) declares one, and
/// [`Engine::add_contract`] puts it to work.
pub struct PredicateContract {
    name: &'static str,
    input_count: usize,
    output_count: usize,
    declared_at: &'static Location<'static>,
    on_call: Check,
    on_exit: Option<Check>,
}

impl fmt::Debug for PredicateContract {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "PredicateContract({}/{})",
            self.name,
            self.input_count + self.output_count
        )
    }
}

fn erased<P>(function: impl Function<P>) -> Check {
    Box::new(move |terms, conversion| function.call(terms, conversion).map(drop))
}

/// A contract with nothing to check on exit.
#[track_caller]
pub fn entry_contract<F: Function<P>, P>(name: &'static str, on_call: F) -> PredicateContract {
    PredicateContract {
        name,
        input_count: F::ARITY,
        output_count: 0,
        declared_at: Location::caller(),
        on_call: erased(on_call),
        on_exit: None,
    }
}

/// Adds a function that takes the inputs and then the result, and returns the result.
pub fn full_contract<F: Function<P, Output: TermValue>, P>(
    entry: PredicateContract,
    on_exit: F,
) -> PredicateContract {
    let output_count = argument_count(Layout::of::<F::Output>());
    PredicateContract {
        output_count,
        on_exit: Some(erased(on_exit)),
        ..entry
    }
}

impl Engine {
    #[doc = include_str!("../../docs/add_contract.md")]
    pub fn add_contract(&mut self, contract: PredicateContract) -> Result<(), Error> {
        let machine = &mut *self.machine;
        let predicate =
            machine.functor(contract.name, contract.input_count + contract.output_count);
        let id = machine.scoped(|machine| {
            let culprit = machine.heap.indicator(predicate);
            let refusal = match machine.resolve(Name::new(Module::USER, predicate)) {
                Ok(Some(id)) if machine.database.origin(id) == Origin::User => return Ok(id),
                Ok(Some(_)) => Exception::permission("modify", "static_procedure", culprit),
                Ok(None) => Exception::existence("procedure", culprit),
                Err(ambiguity) => ambiguity,
            };
            Err(Error::from_exception(machine, refusal))
        })?;
        if ENABLED {
            assertions::attach(
                machine,
                id,
                Rc::new(Attached {
                    predicate,
                    contract,
                }),
            );
        }
        Ok(())
    }
}

struct Attached {
    predicate: Functor,
    contract: PredicateContract,
}

impl Attached {
    /// Runs one of the two functions, and says whether all held. The declared types are part of
    /// the contract, so a term of another type is a violation.
    fn check(
        &self,
        machine: &mut Machine,
        args: &[Cell],
        values: &[Cell],
        kind: Kind,
        check: impl FnOnce(&[Term], Conversion) -> Result<(), ConversionError>,
    ) -> Outcome {
        let goal = Goal {
            predicate: self.predicate,
            args,
        };
        let mismatch = match Arguments::export(machine, values) {
            None => "an argument is a cyclic term".to_owned(),
            Some(arguments) => match goal.run_checked(machine, &arguments, check)? {
                (Some(Err(ConversionError(Cause::TooLarge))), _) => {
                    return Err(Exception::resource("memory"));
                }
                (Some(Err(error)), _) => error.to_string(),
                (_, is_sound) => return Ok(is_sound),
            },
        };
        let at = self.contract.declared_at;
        let mut case = failed_case(at.file(), at.line(), "the declared types");
        case.message = (!values_hidden()).then_some(mismatch);
        let mut report = violation(self.contract.name, kind);
        report.cases.push(case);
        checks::raise(machine, self.predicate, args, report).map(|()| false)
    }
}

impl checks::Contract for Attached {
    fn calls(&self, machine: &mut Machine, args: &[Cell]) -> Outcome<Option<Cell>> {
        let inputs = &args[..self.contract.input_count];
        let is_admitted = self.check(machine, args, inputs, Kind::Calls, &self.contract.on_call)?;
        // A copy, as binding or `setarg/3` may change the inputs before the exit.
        Ok((is_admitted && self.contract.on_exit.is_some()).then(|| {
            let inputs = machine.heap.list(inputs);
            machine.heap.copy(inputs)
        }))
    }

    fn success(&self, machine: &mut Machine, args: &[Cell], kept: Cell) -> Outcome<()> {
        let Some(on_exit) = &self.contract.on_exit else {
            return Ok(());
        };
        let input_count = self.contract.input_count;
        let mut values = machine.expect_list(kept)?;
        values.extend(&args[input_count..]);
        let check = |terms: &[Term], conversion| {
            let (inputs, outputs) = terms.split_at(input_count);
            on_exit(
                &[inputs, &[join_tuple(outputs.iter().cloned())]].concat(),
                conversion,
            )
        };
        self.check(machine, args, &values, Kind::Success, check)
            .map(drop)
    }
}
