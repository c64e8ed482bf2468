//! A violation as data, and its layout as text.

use std::fmt::{self, Display, Write};

use crate::Mismatch;

/// A broken contract. Its [`Display`] form is the report.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Violation {
    /// The function's path, or the predicate's name and arity.
    pub function: String,
    /// Which side of the call broke the contract.
    pub kind: Kind,
    /// Whether it was found on entry, so that the caller is to blame.
    pub is_on_entry: bool,
    /// Where the call was made, if that is known: the function must be `#[track_caller]`.
    pub caller: Option<String>,
    /// The goal with its arguments, for a predicate of the logic engine.
    pub goal: Option<String>,
    /// The conditions that did not hold, in the order they were written.
    pub cases: Vec<FailedCase>,
}

/// Which side of a call broke a contract.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// A condition failed on entry, so the caller is to blame.
    Calls,
    /// A condition failed on exit, so the function is to blame.
    Success,
    /// A predicate of the logic engine broke a property of its computation, such as `not_fails`.
    Comp,
    /// No binding could give an argument the type that follows `::` in an assertion of the logic
    /// engine. [`Violation::is_on_entry`] says who is to blame.
    Compat,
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
    }
}

impl Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Kind::Calls => "calls",
            Kind::Success => "success",
            Kind::Comp => "comp",
            Kind::Compat => "compat",
        })
    }
}

impl Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} violation in `{}`", self.kind, self.function)?;
        match (self.is_on_entry, &self.caller) {
            (true, Some(caller)) => write!(f, "\n  blame: the caller, at {caller}")?,
            (true, None) => write!(f, "\n  blame: the caller")?,
            (false, _) if self.goal.is_some() => write!(f, "\n  blame: the predicate")?,
            (false, _) => write!(f, "\n  blame: the function")?,
        }
        if let Some(goal) = &self.goal {
            indented(f, 2, &format!("goal: {goal}"))?;
        }
        self.cases.iter().try_for_each(|case| case.write(f))
    }
}

impl std::error::Error for Violation {}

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
            if let Some(mismatch) = &literal.mismatch {
                indented(f, 6, &mismatch.to_string())?;
            }
        }
        Ok(())
    }
}

fn indented(f: &mut fmt::Formatter<'_>, width: usize, text: &str) -> fmt::Result {
    text.lines()
        .try_for_each(|line| write!(f, "\n{:width$}{line}", ""))
}

/// How many characters of a value a report shows.
const VALUE_WIDTH: usize = 120;

/// Formats a value, and stops the formatting itself at a readable length, so
/// that a huge, deep or cyclic value costs no more than a small one.
pub fn abridge(value: fmt::Arguments<'_>) -> String {
    struct Bounded {
        text: String,
        room: usize,
    }

    impl Write for Bounded {
        fn write_str(&mut self, piece: &str) -> fmt::Result {
            for character in piece.chars() {
                self.room = self.room.checked_sub(1).ok_or(fmt::Error)?;
                self.text.push(character);
            }
            Ok(())
        }
    }

    let mut out = Bounded {
        text: String::new(),
        room: VALUE_WIDTH,
    };
    if out.write_fmt(value).is_err() {
        out.text.push_str("...");
    }
    out.text
}
