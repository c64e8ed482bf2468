//! Reads what a contract says about its conditions, to make a report of it.
//!
//! All that is known at compile time is one string, which is far cheaper to compile than a
//! constant structure. `contracts-macros` writes it, in `contract/expand/description.rs`:
//!
//! ```text
//! description = head (SUB check)*
//! head        = ("Self" | "") US ("tracked" | "") US function
//! check       = clauses GS literals GS names             lists are joined by RS
//! clause      = ("all" | "case") US file US line US source US message US formula
//! message     = text, with FS index FS in place of each value
//! formula     = "& " formula formula | "| " formula formula | "! " formula | literal's index " "
//! literal     = source US indices of its values, joined by " "
//! ```

use alloc::borrow::ToOwned;
use alloc::format;
use alloc::string::String;
use alloc::{vec, vec::Vec};
use core::str::SplitWhitespace;

use crate::report::violation::{FailedCase, FailedLiteral, failed_case, failed_literal};

const CHECK: char = '\x1a';
const VALUE: char = '\x1c';
const GROUP: char = '\x1d';
const RECORD: char = '\x1e';
const UNIT: char = '\x1f';

#[derive(Clone, Copy)]
pub(super) struct Description(pub &'static str);

/// What is known of the function.
pub(super) struct Head {
    pub is_associated: bool,
    pub tracks_caller: bool,
    pub name: &'static str,
}

impl Description {
    pub fn head(self) -> Head {
        let [head] = split(self.0, CHECK);
        let [scope, tracked, name] = split(head, UNIT);
        Head {
            is_associated: !scope.is_empty(),
            tracks_caller: !tracked.is_empty(),
            name,
        }
    }

    /// What is checked at one moment.
    pub fn conditions(self, check: usize) -> Conditions {
        let text = self.0.split(CHECK).nth(check + 1).unwrap_or_default();
        let list = |text: &'static str| text.split(RECORD).collect::<Vec<_>>();
        let [clauses, literals, names] = split(text, GROUP);
        let clauses = clauses.split_terminator(RECORD);
        Conditions {
            clauses: clauses.map(|clause| split(clause, UNIT)).collect(),
            literals: list(literals),
            names: list(names),
        }
    }
}

fn split<const N: usize>(text: &str, separator: char) -> [&str; N] {
    let mut parts = text.split(separator);
    core::array::from_fn(|_| parts.next().unwrap_or_default())
}

pub(super) struct Conditions {
    clauses: Vec<[&'static str; 6]>,
    literals: Vec<&'static str>,
    names: Vec<&'static str>,
}

/// What a failed check has left behind. `value` and `explain` go by the indices in its description.
pub(super) struct Findings<'a> {
    pub verdicts: &'a [bool],
    /// `None` if values are to be hidden.
    pub value: Option<&'a dyn Fn(usize) -> Option<String>>,
    pub explain: &'a dyn Fn(usize, &mut FailedLiteral),
}

impl Conditions {
    /// The places and sources of those that have this literal, or of all if it is not known.
    pub fn with_literal(&self, literal: Option<usize>) -> String {
        if self.clauses.is_empty() || literal.is_some_and(|at| at >= self.literals.len()) {
            return "\n  in an `old(..)`".into();
        }
        let mut text = String::new();
        for [_, file, line, source, _, formula] in &self.clauses {
            let mut indices = formula.split(' ').map(str::parse);
            if literal.is_none_or(|at| indices.any(|index| index == Ok(at))) {
                text += &format!("\n  {file}:{line}: {source}");
            }
        }
        text
    }

    /// Those that did not hold.
    pub fn failed(&self, found: &Findings<'_>) -> Vec<FailedCase> {
        let mut cases = Vec::new();
        for &[role, file, line, source, message, formula] in &self.clauses {
            let Some((false, deciding)) = replay(&mut formula.split_whitespace(), found.verdicts)
            else {
                continue;
            };
            let mut case = failed_case(file, line.parse().unwrap_or_default(), source);
            case.message = (!message.is_empty()).then(|| self.message(message, found));
            let literals = deciding.iter().filter_map(|&at| self.literal(at, found));
            case.literals = literals.collect();
            cases.push(case);
            // Nothing is evaluated after a condition that must hold in all cases has failed.
            if role == "all" {
                break;
            }
        }
        cases
    }

    /// A value that cannot be shown leaves its braces as they were written.
    fn message(&self, template: &str, found: &Findings<'_>) -> String {
        let piece = |(at, piece): (usize, &str)| match (piece.parse(), found.value) {
            _ if at % 2 == 0 => piece.to_owned(),
            (Ok(index), Some(value)) => value(index).unwrap_or_else(|| self.names[index].into()),
            _ => "<redacted>".to_owned(),
        };
        template.split(VALUE).enumerate().map(piece).collect()
    }

    /// `None` for the literals past the list's end, which record that a case applied.
    fn literal(&self, index: usize, found: &Findings<'_>) -> Option<FailedLiteral> {
        let [source, shown] = split(self.literals.get(index)?, UNIT);
        let mut literal = failed_literal(match found.verdicts[index] {
            true if source.contains(' ') => format!("!({source})"),
            true => format!("!{source}"),
            false => source.to_owned(),
        });
        if let Some(value) = found.value {
            let shown = shown.split(' ').filter_map(|at| at.parse::<usize>().ok());
            let values = shown.filter_map(|at| Some((self.names[at].to_owned(), value(at)?)));
            literal.values = values.collect();
            (found.explain)(index, &mut literal);
        }
        Some(literal)
    }
}

/// A formula's value and the literals that decided it; `None` if the formula is malformed.
fn replay(formula: &mut SplitWhitespace<'_>, verdicts: &[bool]) -> Option<(bool, Vec<usize>)> {
    match formula.next()? {
        "!" => replay(formula, verdicts).map(|(value, by)| (!value, by)),
        operator @ ("&" | "|") => {
            let (mut left, mut right) = (replay(formula, verdicts)?, replay(formula, verdicts)?);
            if left.0 == (operator == "|") {
                return Some(left);
            }
            if left.0 == right.0 {
                right.1.retain(|literal| !left.1.contains(literal));
                left.1.append(&mut right.1);
                return Some(left);
            }
            Some(right)
        }
        index => {
            let index: usize = index.parse().ok()?;
            Some((verdicts[index], vec![index]))
        }
    }
}
