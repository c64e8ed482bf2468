//! Exceptions, and the ISO error terms.

use std::sync::atomic::{AtomicBool, Ordering};

use crate::term::{Cell, Stored};

/// Whether a goal succeeded, or another value, unless an exception was raised.
pub(crate) type Outcome<T = bool> = Result<T, Exception>;

/// Why a computation stopped short.
#[derive(Debug)]
pub(crate) enum Exception {
    /// An ISO error on its way out of a built-in. The machine adds the context and makes it a
    /// `Ball`, so running a query never returns this.
    Error(Box<Formal>),
    /// A thrown term.
    Ball(Box<Stored>),
    /// `halt/1`. Like the two below, `catch/3` does not stop it.
    Halt(i32),
    Interrupted,
    StepLimit,
}

/// The first argument of `error/2`: `name(words.., culprit)`.
#[derive(Debug)]
pub(crate) struct Formal {
    pub name: &'static str,
    pub words: Vec<&'static str>,
    pub culprit: Option<Cell>,
}

impl Exception {
    #[cold]
    fn formal(name: &'static str, words: &[&'static str], culprit: Option<Cell>) -> Self {
        Self::Error(Box::new(Formal {
            name,
            words: words.to_vec(),
            culprit,
        }))
    }

    pub(crate) fn instantiation() -> Self {
        Self::formal("instantiation_error", &[], None)
    }

    pub(crate) fn type_error(expected: &'static str, culprit: Cell) -> Self {
        Self::formal("type_error", &[expected], Some(culprit))
    }

    pub(crate) fn domain(domain: &'static str, culprit: Cell) -> Self {
        Self::formal("domain_error", &[domain], Some(culprit))
    }

    pub(crate) fn existence(kind: &'static str, culprit: Cell) -> Self {
        Self::formal("existence_error", &[kind], Some(culprit))
    }

    pub(crate) fn permission(action: &'static str, kind: &'static str, culprit: Cell) -> Self {
        Self::formal("permission_error", &[action, kind], Some(culprit))
    }

    pub(crate) fn representation(limit: &'static str) -> Self {
        Self::formal("representation_error", &[limit], None)
    }

    pub(crate) fn evaluation(what: &'static str) -> Self {
        Self::formal("evaluation_error", &[what], None)
    }

    pub(crate) fn resource(what: &'static str) -> Self {
        Self::formal("resource_error", &[what], None)
    }

    /// `syntax_error(Message)`.
    pub(crate) fn syntax(message: Cell) -> Self {
        Self::formal("syntax_error", &[], Some(message))
    }
}

/// Clears the flag with which another thread stops a query, and raises the exception if it was set.
pub(crate) fn check_interrupt(flag: &AtomicBool) -> Outcome<()> {
    if flag.load(Ordering::Relaxed) {
        flag.store(false, Ordering::Relaxed);
        return Err(Exception::Interrupted);
    }
    Ok(())
}
