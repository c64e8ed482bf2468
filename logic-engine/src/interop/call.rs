//! Runs Rust code on terms, so that its violations and panics become the engine's.

use std::any::Any;
use std::panic::{self, AssertUnwindSafe};

use contracts_runtime::__private::until_violation;
use contracts_runtime::record_violations;
use hashbrown::HashMap;

use super::conversion::Conversion;
use crate::machine::checks::{OnViolation, raise};
use crate::machine::{Exception, Machine, Outcome};
use crate::term::{Cell, Exporter, Functor, Term};

/// Native stack for each level of a value, which Rust drops, and a function may walk, by recursion.
const STACK_PER_LEVEL: usize = 1 << 10;
const BASE_STACK: usize = 128 << 10;

/// Terms that have been copied off the heap for Rust.
pub(super) struct Arguments {
    /// A variable's number is its address.
    pub terms: Vec<Term>,
    /// No value made from them is deeper than this.
    structure_count: usize,
    memory_limit: usize,
}

impl Arguments {
    /// `None` if one of them is cyclic.
    pub fn export(machine: &Machine, cells: &[Cell]) -> Option<Self> {
        let exporter = Exporter::by_address(&machine.heap, &machine.atoms);
        Self::export_within(exporter, cells, machine.limits.memory)
    }

    pub fn export_within(
        mut exporter: Exporter,
        cells: &[Cell],
        memory_limit: usize,
    ) -> Option<Self> {
        let terms = cells.iter().map(|&cell| exporter.export(cell)).collect();
        let structure_count = exporter.structure_count();
        (!exporter.met_cycle).then_some(Self {
            terms,
            structure_count,
            memory_limit,
        })
    }

    /// Runs `work` with stack enough for values this deep. A panic is returned as its payload.
    pub fn run<T>(&self, work: impl FnOnce(&[Term], Conversion) -> T) -> std::thread::Result<T> {
        let stack = BASE_STACK + (self.structure_count * STACK_PER_LEVEL).min(self.memory_limit);
        let work = || work(&self.terms, Conversion::within(self.memory_limit));
        crate::stack::with_room(stack, || panic::catch_unwind(AssertUnwindSafe(work)))
    }

    /// The heap's variables that these terms hold, by their numbers.
    pub fn variables(machine: &mut Machine, cells: &[Cell]) -> HashMap<usize, Cell> {
        let variables = cells.iter().flat_map(|&cell| machine.heap.variables(cell));
        variables.map(|cell| (cell.address(), cell)).collect()
    }
}

/// A call of a predicate, on whose behalf Rust code runs.
#[derive(Clone, Copy)]
pub(super) struct Goal<'a> {
    pub predicate: Functor,
    pub args: &'a [Cell],
}

impl Goal<'_> {
    /// Runs `work`, and acts on the contracts that it breaks as the engine's settings say.
    /// Gives its result, and whether it broke none.
    pub fn run_checked<T>(
        self,
        machine: &mut Machine,
        arguments: &Arguments,
        work: impl FnOnce(&[Term], Conversion) -> T,
    ) -> Outcome<(Option<T>, bool)> {
        let settings = machine.checks.settings;
        let outcome = arguments.run(|terms, conversion| {
            let work = || work(terms, conversion);
            if settings.checks && settings.on_violation == OnViolation::Throw {
                until_violation(work).map_or_else(
                    |violation| (None, vec![violation]),
                    |it| (Some(it), Vec::new()),
                )
            } else {
                let (result, violations) = record_violations(work);
                (Some(result), violations)
            }
        });
        let (result, violations) = outcome
            .map_err(|payload| self.error(machine, "rust_panic", panic_message(&*payload)))?;
        let is_sound = violations.is_empty();
        for violation in violations.into_iter().filter(|_| settings.checks) {
            raise(machine, self.predicate, self.args, violation)?;
        }
        Ok((result, is_sound))
    }

    /// Throws `error(kind(Message), context(Name/Arity, _))`.
    pub fn error(self, machine: &mut Machine, kind: &str, message: &str) -> Exception {
        let message = machine.atom(message);
        let context = [machine.heap.indicator(self.predicate), machine.heap.var()];
        let parts = [
            machine.compound(kind, &[message]),
            machine.compound("context", &context),
        ];
        let ball = machine.compound("error", &parts);
        machine.throw(ball)
    }
}

fn panic_message(payload: &(dyn Any + Send)) -> &str {
    let owned = || payload.downcast_ref::<String>().map(String::as_str);
    payload
        .downcast_ref::<&str>()
        .copied()
        .or_else(owned)
        .unwrap_or("no message")
}
