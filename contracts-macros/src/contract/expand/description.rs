//! What a report needs that is known at compile time.
//!
//! The string's grammar is given where it is read, in the runtime's `contract/description.rs`.

use proc_macro2::TokenStream;

use super::check::{Check, Moment};
use super::evidence::Evidence;
use super::wrapper::Wrapper;
use crate::contract::model::{Condition, Formula, Role};
use crate::contract::position::{self, BLANK, fill_in};
use crate::contract::tokens::{code, hidden};

const CHECK: &str = "\x1a";
const GROUP: &str = "\x1d";
const RECORD: &str = "\x1e";
const UNIT: &str = "\x1f";

impl Wrapper<'_> {
    /// The contract's `static`, made by this constructor, once all its checks have been written.
    pub(super) fn descriptor(&self, constructor: &str) -> TokenStream {
        let (function, private, constructor) = (self.function, &self.private, hidden(constructor));
        let scope = if self.is_associated() { "Self" } else { "" };
        let tracked = if function.tracks_caller() {
            "tracked"
        } else {
            ""
        };
        let (mut text, mut spans) = ([scope, tracked, &function.name()].join(UNIT), Vec::new());
        for (check, places) in self.checks.borrow().iter() {
            text.extend([CHECK, check]);
            spans.extend(places);
        }
        let text = fill_in(&text, &spans);
        let declaration = self.declaration();
        code!(static __CONTRACT: #private::Contract = #private::Contract::#constructor(#text, ::core::module_path!()); #declaration)
    }
}

impl Check<'_> {
    /// Adds this check to the contract's description, and gives its index there.
    pub(super) fn describe(&self, evidence: &mut Evidence) -> usize {
        // In the order of evaluation, in which those that hold in every case come first.
        let mut conditions: Vec<_> = self.phase.conditions.iter().collect();
        conditions.sort_by_key(|condition| condition.role.is_alternative());
        let spans: Vec<_> = conditions.iter().map(|condition| condition.span).collect();
        let clauses = list(conditions.into_iter().map(|it| self.clause(it, evidence)));
        let literals = self.phase.literals.iter().zip(&evidence.shown);
        let literals = literals.map(|(literal, shown)| {
            let indices: Vec<_> = shown.iter().map(usize::to_string).collect();
            [quoted(&literal.source), indices.join(" ")].join(UNIT)
        });
        let groups = [
            clauses,
            list(literals),
            list(evidence.names.iter().map(|name| quoted(name))),
        ];
        let mut checks = self.wrapper.checks.borrow_mut();
        checks.push((groups.join(GROUP), spans));
        checks.len() - 1
    }

    fn clause(&self, condition: &Condition, evidence: &mut Evidence) -> String {
        let role = match condition.role {
            Role::Always | Role::InDebug => "all",
            Role::Case(_) | Role::Unconditional => "case",
        };
        let mut formula = match self.applied_slot(condition) {
            Some(applied) => format!("| ! {applied} "),
            None => String::new(),
        };
        write_prefix(&condition.formula, &mut formula);
        let message = condition.message.as_deref().map(without_separators);
        let message = &message.map(|it| evidence.message(&it)).unwrap_or_default();
        let [file, line] = position::of(condition.span);
        [
            role,
            &file,
            &line,
            &quoted(&condition.source),
            message,
            &formula,
        ]
        .join(UNIT)
    }

    /// Where, after those of the literals, a report finds whether this condition applied.
    fn applied_slot(&self, condition: &Condition) -> Option<usize> {
        if condition.role == Role::InDebug {
            let cases = self.layer.remembered_cases().filter(|_| self.sees_result());
            return Some(self.phase.literals.len() + cases.count());
        }
        let case = condition.role.case().filter(|_| self.sees_result())?;
        let position = self
            .layer
            .remembered_cases()
            .position(|other| other == case)?;
        Some(self.phase.literals.len() + position)
    }

    /// The whole report, for a `const fn`, which cannot build one.
    pub(super) fn constant_report(&self, conditions: &[&Condition]) -> TokenStream {
        let (kind, culprit) = match self.moment {
            Moment::Exit => ("success", "the function"),
            _ if self.is_invariant() => ("calls", "earlier code, as this was broken on entry"),
            _ => ("calls", "the caller"),
        };
        let before_module = format!("{kind} violation in `");
        let mut rest = format!("::{}`\n  blame: {culprit}", self.wrapper.function.name());
        for condition in conditions {
            let message = condition.message.iter().map(|text| format!("\n    {text}"));
            let text = message.fold(condition.source.clone(), |text, line| text + &line);
            let [file, line] = position::of(condition.span);
            rest += &format!("\n  {file}:{line}: {}", text.replace(BLANK, " "));
        }
        let spans: Vec<_> = conditions.iter().map(|condition| condition.span).collect();
        let rest = fill_in(&rest, &spans);
        code!(::core::concat!(#before_module, ::core::module_path!(), #rest))
    }
}

fn write_prefix(formula: &Formula, out: &mut String) {
    let (operator, operands) = match formula {
        Formula::Literal(at) => return *out += &format!("{at} "),
        Formula::Not(inner, _) => ("! ", vec![inner]),
        Formula::And(left, right) => ("& ", vec![left, right]),
        Formula::Or(left, right) => ("| ", vec![left, right]),
    };
    *out += operator;
    operands
        .into_iter()
        .for_each(|operand| write_prefix(operand, out));
}

fn without_separators(text: &str) -> String {
    text.replace([BLANK, '\x1a', '\x1c', '\x1d', '\x1e', '\x1f'], " ")
}

/// Source text, which can have a separator only between quotes.
fn quoted(source: &str) -> String {
    match source.as_bytes().contains(&b'"') || source.as_bytes().contains(&b'\'') {
        true => without_separators(source),
        false => source.to_owned(),
    }
}

fn list(records: impl Iterator<Item = String>) -> String {
    records.collect::<Vec<_>>().join(RECORD)
}
