//! Why a load or a query did not finish.

mod explain;

use std::fmt;

use contracts_runtime::Violation;

use crate::machine::{Exception, Machine, checks};
use crate::syntax::Diagnostic;
use crate::term::{Exporter, Term};

/// Why a load or a query did not finish. The engine can be used again after any of these.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Error {
    /// Everything that is wrong with a program, or the syntax error in a query.
    Source(Vec<Diagnostic>),
    /// A term was thrown and not caught. Built-ins throw `error(Formal, Context)`.
    Uncaught(Term),
    /// An assertion or a contract was broken, and the program did not catch it.
    Violation(Box<Violation>),
    /// A solution holds a cyclic term, which a [`Term`] cannot.
    CyclicTerm,
    /// The program called `halt/0` or `halt/1`, with this status. The process goes on.
    Halted(i32),
    /// An [`Interrupter`](crate::Interrupter) stopped the query.
    Interrupted,
    /// The query made more calls than [`Engine::set_step_limit`](crate::Engine::set_step_limit) allows.
    StepLimit,
}

impl Error {
    pub(crate) fn from_exception(machine: &mut Machine, exception: Exception) -> Self {
        match exception {
            Exception::Error(_) => {
                let ball = machine.with_context(exception, None);
                Self::from_exception(machine, ball)
            }
            Exception::Ball(ball) => {
                let ball = machine.scoped(|machine| {
                    let ball = machine.heap.load(&ball);
                    Exporter::new(&machine.heap, &machine.atoms).export(ball)
                });
                match checks::report_of(machine, &ball) {
                    Some(violation) => Self::Violation(Box::new(violation)),
                    None => Self::Uncaught(ball),
                }
            }
            Exception::Halt(status) => Self::Halted(status),
            Exception::Interrupted => Self::Interrupted,
            Exception::StepLimit => Self::StepLimit,
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Source(diagnostics) => {
                let reports: Vec<_> = diagnostics.iter().map(Diagnostic::to_string).collect();
                f.write_str(&reports.join("\n"))
            }
            Self::Uncaught(ball) => f.write_str(&explain::explain(ball)),
            Self::Violation(violation) => violation.fmt(f),
            Self::CyclicTerm => f.write_str("the solution holds a cyclic term"),
            Self::Halted(status) => write!(f, "the program halted with status {status}"),
            Self::Interrupted => f.write_str("the query was interrupted"),
            Self::StepLimit => f.write_str("the query reached the step limit"),
        }
    }
}

impl std::error::Error for Error {}
