//! Turns a failed check into a [`Violation`].
//!
//! All that is known at compile time arrives as one string, which is far cheaper to compile
//! than a constant structure. `contracts-macros` writes it, in `contract/expand/description.rs`:
//!
//! ```text
//! description = head GS clauses GS literals GS names    lists are joined by RS
//! head        = ("calls" | "tracked calls" | "success") US function
//! clause      = ("all" | "case") US file US line US source US message US formula
//! formula     = "& " formula formula | "| " formula formula | "! " formula | literal's index " "
//! literal     = source US indices of its values, joined by " "
//! ```

use std::panic::Location;
use std::str::SplitWhitespace;

use super::reentry::Evaluating;
use super::values::{Evidence, Values};

use crate::violation::report::{failed_case, failed_literal, violation};
use crate::violation::{FailedCase, FailedLiteral, Kind, Violation, respond};

const GROUP: char = '\x1d';
const RECORD: char = '\x1e';
const UNIT: char = '\x1f';

/// Reports a failed check. `owner` is the name of `Self`, or empty for a free function.
#[inline]
#[track_caller]
pub fn fail(
    description: &'static str,
    module: &'static str,
    owner: &'static str,
    verdicts: impl AsRef<[bool]>,
    values: impl Values,
) {
    Site::new(description, module, owner).fail(verdicts, values, None);
}

impl Evaluating {
    /// Like [`fail`], for conditions that run under this guard.
    #[inline]
    #[track_caller]
    pub fn fail(
        self,
        description: &'static str,
        module: &'static str,
        owner: &'static str,
        verdicts: impl AsRef<[bool]>,
        values: impl Values,
    ) {
        Site::new(description, module, owner).fail(verdicts, values, Some(self));
    }
}

struct Site {
    description: &'static str,
    module: &'static str,
    owner: &'static str,
    /// The function's caller if it is `#[track_caller]`, else the contract.
    caller: &'static Location<'static>,
}

impl Site {
    #[inline]
    #[track_caller]
    fn new(description: &'static str, module: &'static str, owner: &'static str) -> Self {
        Site {
            description,
            module,
            owner,
            caller: Location::caller(),
        }
    }

    /// Inlined into the wrapper, so that the panic is located there.
    #[inline]
    #[track_caller]
    fn fail(&self, verdicts: impl AsRef<[bool]>, values: impl Values, guard: Option<Evaluating>) {
        if let Some(report) = report(self, verdicts.as_ref(), &values, guard) {
            panic_with(report);
        }
    }
}

seldom_called! {
    /// Acts on the violation, and returns its report if the action is to panic.
    fn report(
        site: &Site,
        verdicts: &[bool],
        values: &dyn Values,
        guard: Option<Evaluating>,
    ) -> Option<String> {
        // Conditions that can have no effect are evaluated without asking the switch first.
        if !super::switch::on(site.module) {
            return None;
        }
        let [head, clauses, literals, names] = split(site.description, GROUP);
        let mut listed = Vec::new();
        values.list(&mut listed);
        let check = Check {
            literals: literals.split(RECORD).collect(),
            names: names.split(RECORD).collect(),
            verdicts,
            values: &listed,
        };
        let mut violation = headline(head, site);
        violation.cases = check.failed_cases(clauses);
        // The values' `Debug` ran as part of the condition; the handler does not.
        drop(guard);
        respond(violation)
    }
}

#[cold]
#[inline(never)]
#[track_caller]
fn panic_with(report: String) -> ! {
    std::panic::panic_any(report)
}

/// Reports a failed check in a `const fn`, which can do nothing but panic.
#[cold]
#[track_caller]
pub const fn fail_in_const(report: &'static str) {
    panic!("{}", report)
}

fn headline(head: &str, site: &Site) -> Violation {
    let [side, name] = split(head, UNIT);
    let scope = match site.owner.split('<').next() {
        Some("") | None => site.module,
        Some(without_arguments) => without_arguments,
    };
    let kind = match side {
        "success" => Kind::Success,
        _ => Kind::Calls,
    };
    let mut violation = violation(format!("{scope}::{name}"), kind);
    if side == "tracked calls" {
        violation.caller = Some(site.caller.to_string());
    }
    violation
}

fn split<const N: usize>(text: &str, separator: char) -> [&str; N] {
    let mut parts = text.split(separator);
    std::array::from_fn(|_| parts.next().unwrap_or_default())
}

struct Check<'a> {
    literals: Vec<&'a str>,
    names: Vec<&'a str>,
    verdicts: &'a [bool],
    values: &'a [&'a dyn Evidence],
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
            case.message = (!message.is_empty()).then(|| message.to_owned());
            case.literals = deciding.iter().filter_map(|&at| self.literal(at)).collect();
            cases.push(case);
            // Nothing is evaluated after a condition that must hold in all cases has failed.
            if role == "all" {
                break;
            }
        }
        cases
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
        let [source, values] = split(self.literals.get(index)?, UNIT);
        let mut literal = failed_literal(match self.verdicts[index] {
            true if source.contains(' ') => format!("!({source})"),
            true => format!("!{source}"),
            false => source.to_owned(),
        });
        for at in values.split(' ').filter_map(|at| at.parse::<usize>().ok()) {
            if let Some(mismatch) = self.values[at].mismatch() {
                literal.mismatch = Some(mismatch.clone());
            } else if let Some(text) = self.values[at].text() {
                literal.values.push((self.names[at].to_owned(), text));
            }
        }
        Some(literal)
    }
}
