//! A violation as data, and its layout as text.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{self, Display};
use core::iter;

use crate::Mismatch;

#[doc = include_str!("violation.md")]
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Violation {
    /// The function's path, or the predicate's name and arity.
    pub function: String,
    /// Which side of the call broke the contract.
    pub kind: Kind,
    /// Whether it was found on entry.
    pub is_on_entry: bool,
    /// Where the call was made, if that is known: the function must be `#[track_caller]`, or a
    /// method of a `#[contract_trait]`, and not `async`.
    pub caller: Option<String>,
    /// The goal with its arguments, for a predicate of the logic engine.
    pub goal: Option<String>,
    /// The conditions that did not hold, in the order they were written.
    pub cases: Vec<FailedCase>,
    pub(crate) is_of_invariant: bool,
}

impl Violation {
    /// Whose fault it is.
    #[must_use]
    pub fn blame(&self) -> Blame {
        match self.is_on_entry {
            _ if self.kind == Kind::Invariant => Blame::Earlier,
            true if self.is_of_invariant => Blame::Earlier,
            true => Blame::Caller,
            false => Blame::Function,
        }
    }
}

/// Whose fault a [`Violation`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Blame {
    /// It broke a precondition.
    Caller,
    /// It broke a postcondition or an invariant.
    Function,
    /// An invariant was already broken on entry, or when `check_invariant` was called: by a
    /// function that is not checked, or through a borrow that was handed out.
    Earlier,
}

/// Which side of a call broke a contract.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// A condition failed on entry.
    Calls,
    /// A condition failed on exit, so the function is to blame.
    Success,
    /// A predicate of the logic engine broke a property of its computation, such as `not_fails`.
    Comp,
    /// No binding could give an argument the type that follows `::` in an assertion of the logic
    /// engine. [`Violation::blame`] says who is to blame.
    Compat,
    /// A value failed `check_invariant`. The violation names its type, and blames no one.
    Invariant,
}

/// One condition that did not hold.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FailedCase {
    /// The file in which the condition is written.
    pub file: String,
    /// Its line, counted from 1.
    pub line: u32,
    /// Its source, such as `requires(n > 0)`.
    pub condition: String,
    /// The message written with it.
    pub message: Option<String>,
    /// The literals that made it false.
    pub literals: Vec<FailedLiteral>,
}

/// An operand of `&&` or `||` that was false.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FailedLiteral {
    /// Its source.
    pub text: String,
    /// The source of each value in it that could be shown, and that value, cut to a readable length.
    pub values: Vec<(String, String)>,
    /// Where the value departs from the regtype, if it was a regtype that failed.
    pub mismatch: Option<Mismatch>,
    /// The elements and nodes at which it failed.
    pub culprits: Vec<Culprit>,
}

/// A part of a larger value, at which a literal failed. What is not known to have `Debug`
/// is `None`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Culprit {
    /// The element that ended an `all` or an `any`, or that broke an `every`.
    #[non_exhaustive]
    Element {
        /// Its key, or its position counted from 0.
        key: Option<String>,
        /// The element.
        value: Option<String>,
    },
    /// The innermost node for which a measure gave `None`, `Err` or `false`.
    #[non_exhaustive]
    Measure {
        /// The measure's name.
        name: String,
        /// The node.
        node: Option<String>,
        /// How many levels it lies below the node at which the check began, if that is known.
        depth: Option<usize>,
        /// For a node that is not shown, the way down to it: at each level, which of the measure's
        /// calls of itself led on, counted from 1. It is empty for a node over 64 levels down.
        way: Vec<usize>,
        /// What the measure gave there.
        result: String,
    },
    /// The part of a rule that was false, at the element before it.
    #[non_exhaustive]
    Part {
        /// As it was written.
        source: String,
    },
    /// A checker that [`passes`](crate::passes) ran.
    #[non_exhaustive]
    Checker {
        /// What it gave, or where it panicked and with what message.
        message: String,
    },
}

/// A violation with no cases yet.
pub fn violation(function: impl Into<String>, kind: Kind) -> Violation {
    Violation {
        function: function.into(),
        kind,
        is_on_entry: kind == Kind::Calls,
        caller: None,
        goal: None,
        cases: Vec::new(),
        is_of_invariant: false,
    }
}

/// A failed case with no literals yet.
pub fn failed_case(file: impl Into<String>, line: u32, condition: impl Into<String>) -> FailedCase {
    FailedCase {
        file: file.into(),
        line,
        condition: condition.into(),
        message: None,
        literals: Vec::new(),
    }
}

/// A failed literal with no values yet.
pub fn failed_literal(text: impl Into<String>) -> FailedLiteral {
    FailedLiteral {
        text: text.into(),
        values: Vec::new(),
        mismatch: None,
        culprits: Vec::new(),
    }
}

impl Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Kind::Calls => "calls",
            Kind::Success => "success",
            Kind::Comp => "comp",
            Kind::Compat => "compat",
            Kind::Invariant => "invariant",
        })
    }
}

impl Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} violation in `{}`", self.kind, self.function)?;
        let (culprit, before_caller) = match self.blame() {
            Blame::Caller => ("the caller", ", at"),
            Blame::Function if self.goal.is_some() => ("the predicate", ""),
            Blame::Function => ("the function", ""),
            Blame::Earlier => ("earlier code, as this was broken on entry", " from"),
        };
        if self.kind != Kind::Invariant {
            write!(f, "\n  blame: {culprit}")?;
            if let Some(caller) = self.caller.as_ref().filter(|_| self.is_on_entry) {
                write!(f, "{before_caller} {caller}")?;
            }
        }
        if let Some(goal) = &self.goal {
            indented(f, 2, &format!("goal: {goal}"))?;
        }
        self.cases.iter().try_for_each(|case| case.write(f))
    }
}

impl core::error::Error for Violation {}

impl FailedCase {
    fn write(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let place = format!("{}:{}: {}", self.file, self.line, self.condition);
        indented(f, 2, &place)?;
        if let Some(message) = &self.message {
            indented(f, 4, message)?;
        }
        for literal in &self.literals {
            indented(f, 4, &format!("failed: {}", literal.text))?;
            for (name, value) in &literal.values {
                indented(f, 6, &format!("{name} = {value}"))?;
            }
            if let Some(words) = super::contents::difference(&literal.text, &literal.values) {
                indented(f, 6, &words)?;
            }
            for culprit in &literal.culprits {
                indented(f, 6, &culprit.to_string())?;
            }
            if let Some(mismatch) = &literal.mismatch {
                indented(f, 6, &mismatch.to_string())?;
            }
        }
        Ok(())
    }
}

impl Display for Culprit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Culprit::Element { key, value } => {
                write!(f, "element [{}]", key.as_deref().unwrap_or(".."))?;
                value.iter().try_for_each(|value| write!(f, " = {value}"))
            }
            Culprit::Measure {
                name,
                node,
                depth,
                way,
                result,
            } => {
                write!(f, "`{name}` gave {result} at ")?;
                match (node, depth) {
                    (Some(node), _) => return f.write_str(node),
                    (None, None) => f.write_str("a node")?,
                    (None, Some(0)) => f.write_str("the top node")?,
                    (None, Some(1)) => f.write_str("a node 1 level down")?,
                    (None, Some(depth)) => write!(f, "a node {depth} levels down")?,
                }
                write!(
                    f,
                    " (not shown: inside `{name}`, it is not known to be `Debug`)"
                )?;
                let joints = iter::once("\nthe way down: call ").chain(iter::repeat(", then "));
                way.iter()
                    .zip(joints)
                    .try_for_each(|(call, joint)| write!(f, "{joint}{call}"))
            }
            Culprit::Part { source } => write!(f, "failed there: {source}"),
            Culprit::Checker { message } => write!(f, "the checker {message}"),
        }
    }
}

fn indented(f: &mut fmt::Formatter<'_>, width: usize, text: &str) -> fmt::Result {
    text.lines()
        .try_for_each(|line| write!(f, "\n{:width$}{line}", ""))
}
