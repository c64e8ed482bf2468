//! The contract's section in the function's rustdoc.

use proc_macro2::TokenStream;

use super::wrapper::Wrapper;
use crate::contract::made::spelt_in;
use crate::contract::model::Condition;
use crate::contract::tokens::code;

impl Wrapper<'_> {
    pub(super) fn docs(&self) -> TokenStream {
        section(&self.lines(), self.function.item.has_attribute("doc"))
    }

    pub(super) fn lines(&self) -> Vec<String> {
        let (contract, own) = (self.contract, &self.contract.own);
        let signature = &self.function.signature;
        // Otherwise only the compiler knows whether the block's invariant applies.
        let has_self = signature.receiver().is_some()
            || spelt_in(signature, contract.block.as_ref()).is_some();
        let copies = contract.inherited.entry.conditions.iter().map(line);
        let called = contract
            .compiled
            .iter()
            .filter(|_| !self.function.is_const());
        let inherited = called.map(|it| it.docs.clone()).chain(copies);
        let mut lines: Vec<_> = inherited.filter(|_| has_self).collect();
        lines.extend(contract.invariant.entry.conditions.iter().map(line));
        for calls in &own.entry.conditions {
            let same_case = |c: &&Condition| c.role == calls.role && c.role.case().is_some();
            lines.push(match own.exit.conditions.iter().find(same_case) {
                Some(success) => case_line(calls, success),
                None => line(calls),
            });
        }
        let exit = own.exit.conditions.iter();
        lines.extend(exit.filter(|c| c.role.case().is_none()).map(line));
        lines
    }
}

/// An attribute that adds the lines to an item's rustdoc.
pub(in crate::contract) fn section(lines: &[String], is_documented: bool) -> TokenStream {
    if lines.is_empty() {
        return TokenStream::new();
    }
    let lines = lines.join("\n");
    let mut fence = "```".to_owned();
    while lines.as_bytes().contains(&b'`') && lines.contains(&fence) {
        fence.push('`');
    }
    let section = format!("\n\n# Contract\n\n{fence}text\n{lines}\n{fence}");
    if is_documented {
        code!(#[doc = #section])
    } else {
        // To the `missing_docs` lint, the function is as undocumented as it was.
        code!(#[cfg_attr(doc, doc = #section)])
    }
}

fn line(condition: &Condition) -> String {
    commented(condition.source.clone(), condition)
}

/// Joins `pred(calls = ..)` and `pred(success = ..)`.
fn case_line(calls: &Condition, success: &Condition) -> String {
    let first = calls.source.strip_suffix(')').unwrap_or_default();
    let second = success.source.strip_prefix("pred(").unwrap_or_default();
    commented(format!("{first}, {second}"), calls)
}

fn commented(source: String, condition: &Condition) -> String {
    match &condition.message {
        Some(message) => format!("{source}  // {}", message.replace('\n', " ")),
        None => source,
    }
}
