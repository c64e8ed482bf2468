//! The contract's section in the function's rustdoc.

use proc_macro2::TokenStream;

use super::wrapper::Wrapper;
use crate::contract::made::spelt_in;
use crate::contract::model::Condition;
use crate::contract::tokens::code;

impl Wrapper<'_> {
    pub(super) fn docs(&self) -> TokenStream {
        let mut compiled = self.contract.compiled.iter();
        let link = compiled
            .any(|it| !it.has_conditions)
            .then(|| self.link_to_invariant());
        let text = link.flatten().unwrap_or_default() + &fenced(&self.lines());
        section("Contract", &text, self.function.item.has_attribute("doc"))
    }

    /// Otherwise only the compiler knows whether the block's invariant applies.
    fn has_self(&self) -> bool {
        let signature = &self.function.signature;
        signature.receiver().is_some()
            || spelt_in(signature, self.contract.block.as_ref()).is_some()
    }

    fn link_to_invariant(&self) -> Option<String> {
        // Rustdoc resolves `Self` only where that is a path.
        let target = match &self.contract.block.as_ref()?.ty {
            syn::Type::Path(_) => "[invariant](Self#invariant)",
            _ => "invariant",
        };
        self.has_self()
            .then(|| format!("The {target} of the type is checked.\n\n"))
    }

    pub(super) fn lines(&self) -> Vec<String> {
        let (contract, own, has_self) = (self.contract, &self.contract.own, self.has_self());
        let copies = contract.inherited.entry.conditions.iter().map(line);
        let called = contract
            .compiled
            .iter()
            .filter(|it| it.has_conditions && !self.function.is_const());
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

pub(in crate::contract) fn fenced(lines: &[String]) -> String {
    if lines.is_empty() {
        return String::new();
    }
    let lines = lines.join("\n");
    let mut fence = "```".to_owned();
    while lines.as_bytes().contains(&b'`') && lines.contains(&fence) {
        fence.push('`');
    }
    format!("{fence}text\n{lines}\n{fence}")
}

/// An attribute that adds a section to an item's rustdoc, if there is any text for one.
pub(in crate::contract) fn section(title: &str, text: &str, is_documented: bool) -> TokenStream {
    if text.is_empty() {
        return TokenStream::new();
    }
    let section = format!("\n\n# {title}\n\n{text}");
    if is_documented {
        code!(#[doc = #section])
    } else {
        // To the `missing_docs` lint, the item is as undocumented as it was.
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
