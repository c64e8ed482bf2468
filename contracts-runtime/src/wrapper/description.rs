//! Reads what a wrapper says about its conditions, to make a report of it.
//!
//! All that is known at compile time arrives as one string, which is far cheaper to compile
//! than a constant structure. `contracts-macros` writes it, in `contract/expand/description.rs`:
//!
//! ```text
//! description = head GS clauses GS literals GS names    lists are joined by RS
//! head        = ("calls" | "tracked calls" | "success" | "invariant") US function
//! clause      = ("all" | "case") US file US line US source US message US formula
//! message     = text, with FS index FS in place of each value
//! formula     = "& " formula formula | "| " formula formula | "! " formula | literal's index " "
//! literal     = source US indices of its values, joined by " "
//! ```

use alloc::borrow::ToOwned;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::{vec, vec::Vec};
use core::panic::Location;
use core::str::SplitWhitespace;

use super::values::Evidence;
use crate::contract::notes::Notes;
use crate::report::violation::{failed_case, failed_literal, violation};
use crate::report::{FailedCase, FailedLiteral, Kind, Violation};

const VALUE: char = '\x1c';
const GROUP: char = '\x1d';
const RECORD: char = '\x1e';
const UNIT: char = '\x1f';

/// The function that a check belongs to.
#[derive(Clone, Copy)]
pub(super) struct Subject {
    /// A description, or only its head.
    pub head: &'static str,
    pub module: &'static str,
    /// The name of `Self`, or empty for a free function.
    pub owner: &'static str,
}

impl Subject {
    /// A violation with no cases yet. `caller` counts only if the function is `#[track_caller]`.
    pub fn violation(&self, caller: Option<&Location<'_>>) -> Violation {
        let [head] = split(self.head, GROUP);
        let [side, name] = split(head, UNIT);
        let scope = match self.owner.split('<').next() {
            Some("") | None => self.module,
            Some(without_arguments) => without_arguments,
        };
        let mut violation = match side {
            "invariant" => violation(scope, Kind::Invariant),
            "success" => violation(format!("{scope}::{name}"), Kind::Success),
            _ => violation(format!("{scope}::{name}"), Kind::Calls),
        };
        if side == "tracked calls" {
            violation.caller = caller.map(ToString::to_string);
        }
        violation
    }

    /// Says which conditions a panic came out of: those with this literal, if that is known.
    pub fn panicked(&self, description: &str, literal: Option<usize>) -> String {
        let Violation { function, kind, .. } = self.violation(None);
        let moment = match kind {
            Kind::Calls => " on entry",
            Kind::Success => " on exit",
            _ => "",
        };
        let mut text = format!("a condition panicked while `{function}` was checked{moment}");
        let [_, clauses, literals] = split(description, GROUP);
        if clauses.is_empty() || literal.is_some_and(|at| at >= literals.split(RECORD).count()) {
            return text + "\n  in an `old(..)`";
        }
        for clause in clauses.split(RECORD) {
            let [_, file, line, source, _, formula] = split(clause, UNIT);
            let mut indices = formula.split(' ').map(str::parse);
            if literal.is_none_or(|at| indices.any(|index| index == Ok(at))) {
                text += &format!("\n  {file}:{line}: {source}");
            }
        }
        text
    }
}

/// The conditions that did not hold. `values` is `None` if they are to be hidden.
pub(super) fn failed_cases(
    description: &str,
    verdicts: &[bool],
    values: Option<&[&dyn Evidence]>,
    notes: &Notes,
) -> Vec<FailedCase> {
    let [_, clauses, literals, names] = split(description, GROUP);
    let check = Check {
        literals: literals.split(RECORD).collect(),
        names: names.split(RECORD).collect(),
        verdicts,
        values,
        notes,
    };
    check.failed_cases(clauses)
}

fn split<const N: usize>(text: &str, separator: char) -> [&str; N] {
    let mut parts = text.split(separator);
    core::array::from_fn(|_| parts.next().unwrap_or_default())
}

struct Check<'a> {
    literals: Vec<&'a str>,
    names: Vec<&'a str>,
    verdicts: &'a [bool],
    values: Option<&'a [&'a dyn Evidence]>,
    notes: &'a Notes,
}

/// A formula's value and the literals that decided it; `None` if the formula is malformed.
type Outcome = Option<(bool, Vec<usize>)>;

impl Check<'_> {
    fn failed_cases(&self, clauses: &str) -> Vec<FailedCase> {
        let mut cases = Vec::new();
        for clause in clauses.split(RECORD) {
            let [role, file, line, source, message, formula] = split(clause, UNIT);
            let Some((false, deciding)) = self.replay(&mut formula.split_whitespace()) else {
                continue;
            };
            let mut case = failed_case(file, line.parse().unwrap_or_default(), source);
            case.message = (!message.is_empty()).then(|| self.message(message));
            case.literals = deciding.iter().filter_map(|&at| self.literal(at)).collect();
            cases.push(case);
            // Nothing is evaluated after a condition that must hold in all cases has failed.
            if role == "all" {
                break;
            }
        }
        cases
    }

    /// A value that cannot be shown leaves its braces as they were written.
    fn message(&self, template: &str) -> String {
        let piece = |(at, piece): (usize, &str)| match (piece.parse::<usize>(), self.values) {
            (Ok(index), Some(values)) if at % 2 == 1 => {
                (values[index].text()).unwrap_or_else(|| self.names[index].to_owned())
            }
            _ if at % 2 == 1 => "<redacted>".to_owned(),
            _ => piece.to_owned(),
        };
        template.split(VALUE).enumerate().map(piece).collect()
    }

    fn replay(&self, formula: &mut SplitWhitespace<'_>) -> Outcome {
        match formula.next()? {
            "!" => self.replay(formula).map(|(value, by)| (!value, by)),
            operator @ ("&" | "|") => {
                let (left, right) = (self.replay(formula), self.replay(formula));
                let (left, right) = match (left?, operator == "|") {
                    (left, decisive) if left.0 == decisive => return Some(left),
                    (left, _) => (left, right?),
                };
                if left.0 != right.0 {
                    return Some(right);
                }
                let mut both = left.1;
                for literal in right.1 {
                    if !both.contains(&literal) {
                        both.push(literal);
                    }
                }
                Some((right.0, both))
            }
            index => {
                let index: usize = index.parse().ok()?;
                Some((self.verdicts[index], vec![index]))
            }
        }
    }

    /// `None` for the literals past the list's end, which record that a case applied.
    fn literal(&self, index: usize) -> Option<FailedLiteral> {
        let [source, shown] = split(self.literals.get(index)?, UNIT);
        let mut literal = failed_literal(match self.verdicts[index] {
            true if source.contains(' ') => format!("!({source})"),
            true => format!("!{source}"),
            false => source.to_owned(),
        });
        if let Some(values) = self.values {
            for at in shown.split(' ').filter_map(|at| at.parse::<usize>().ok()) {
                let value = values[at]
                    .text()
                    .map(|text| (self.names[at].to_owned(), text));
                literal.values.extend(value);
            }
            self.notes.add_to(&mut literal, index);
        }
        Some(literal)
    }
}
