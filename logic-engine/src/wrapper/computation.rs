//! The properties that follow `+`, which speak of a whole computation.

use crate::term::{Term, parts};

/// One thing that a computation must do, or must not.
#[derive(Clone)]
enum Demand {
    AtMostOneSolution,
    NoFailure,
    NoSolution,
    NoChoicePoints,
    /// An exception that unifies with this term, or any.
    Exception(Option<Term>),
    NoException(Option<Term>),
}

/// What has just happened to a call.
#[derive(Clone, Copy)]
pub(crate) enum Event {
    /// Its solution of this number, counted from 1.
    Solution {
        number: usize,
        leaves_choices: bool,
    },
    /// It has no more solutions than these.
    Failure {
        solutions: usize,
    },
    Exception,
}

/// A property that can be checked.
#[derive(Clone)]
pub(crate) struct Computation {
    /// As it was written.
    pub term: Term,
    demands: Vec<Demand>,
}

impl Computation {
    pub fn of(term: &Term) -> Option<Self> {
        use Demand::*;
        let demands = match parts(term) {
            ("is_det" | "semidet", []) => vec![AtMostOneSolution],
            ("not_fails" | "multi", []) => vec![NoFailure],
            ("det", []) => vec![AtMostOneSolution, NoFailure],
            ("nondet" | "true", []) => Vec::new(),
            ("fails", []) => vec![NoSolution],
            ("no_choicepoints", []) => vec![NoChoicePoints],
            ("exception", ball @ ([] | [_])) => vec![Exception(ball.first().cloned())],
            ("no_exception", ball @ ([] | [_])) => vec![NoException(ball.first().cloned())],
            _ => return None,
        };
        let term = term.clone();
        Some(Self { term, demands })
    }

    /// Whether any computation has it.
    pub fn is_trivial(&self) -> bool {
        self.demands.is_empty()
    }

    /// How the event breaks the property, if it does. Each way is told once for a call.
    /// `is_ball` says whether a term unifies with the exception.
    pub fn broken_by(
        &self,
        event: Event,
        mut is_ball: impl FnMut(&Term) -> bool,
    ) -> Option<&'static str> {
        use Demand::*;
        self.demands
            .iter()
            .find_map(|demand| match (demand, event) {
                (AtMostOneSolution, Event::Solution { number: 2, .. }) => {
                    Some("it gave a second solution")
                }
                (NoFailure | Exception(_), Event::Failure { solutions: 0 }) => Some("it failed"),
                (NoSolution | Exception(_), Event::Solution { number: 1, .. }) => {
                    Some("it succeeded")
                }
                (
                    NoChoicePoints,
                    Event::Solution {
                        number: 1,
                        leaves_choices,
                    },
                ) => leaves_choices.then_some("it left a choice point"),
                (Exception(Some(wanted)), Event::Exception) => {
                    (!is_ball(wanted)).then_some("it threw another exception")
                }
                (NoException(unwanted), Event::Exception) => {
                    (unwanted.as_ref().is_none_or(&mut is_ball)).then_some("it threw an exception")
                }
                _ => None,
            })
    }
}
