//! Keeps each literal's verdict, to share it between conditions and to hand it to a report.
//!
//! A literal that was not reached counts as false. The report follows the
//! same short-circuiting path as the check did, and so never looks at it.

use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;
use syn::spanned::Spanned;

use super::check::Check;
use crate::contract::model::Formula;
use crate::contract::tokens::{code, hidden};

pub(super) struct Verdicts<'a> {
    check: &'a Check<'a>,
    /// To declare before the literals run.
    pub variables: TokenStream,
    /// An expression for each literal's verdict after a failure.
    pub all: Vec<TokenStream>,
}

impl<'a> Verdicts<'a> {
    pub fn new(check: &'a Check<'a>) -> Self {
        Verdicts {
            check,
            variables: TokenStream::new(),
            all: Vec::new(),
        }
    }

    /// The expression for each occurrence of the next literal, given one that evaluates it.
    pub fn note(
        &mut self,
        at: usize,
        mark: Option<TokenStream>,
        mut evaluation: TokenStream,
    ) -> TokenStream {
        let check = self.check;
        let literal = &check.phase.literals[at];
        for old in &check.layer.olds.0 {
            let name = &old.name;
            if literal.usage.may_move(name) && check.is_taken(old) {
                evaluation = code!({ let #name = #name.take(); #evaluation });
            }
        }
        if literal.negated {
            let span = literal.tokens.span().resolved_at(Span::mixed_site());
            evaluation = quote_spanned!(span=> !!(#evaluation));
        }
        if let Some(verdict) = self.implied_by_failure(at) {
            self.all.push(code!(#verdict));
            // As a statement, one that starts with a block would end with it.
            let first = literal.source.split(' ').next().unwrap_or_default();
            if matches!(first, "{" | "if" | "match" | "unsafe" | "const" | "loop") {
                evaluation = code!((#evaluation));
            }
            // In bare parentheses, a type error would be blamed on the whole attribute.
            return code!(({ #mark #evaluation }));
        }
        let verdict = hidden(&format!("verdict_{at}"));
        self.variables.extend(code!(let mut #verdict = false;));
        self.all.push(code!(#verdict));
        if literal.occurrences == 1 {
            return code!(({ #mark #verdict = #evaluation; #verdict }));
        }
        let known = hidden(&format!("known_{at}"));
        self.variables.extend(code!(let mut #known = false;));
        code!(({ if !#known { #known = true; #mark #verdict = #evaluation; } #verdict }))
    }

    /// The very last literal needs no variable: if a failed check reached it, it was wrong.
    fn implied_by_failure(&self, at: usize) -> Option<bool> {
        let phase = self.check.phase;
        let is_one_test = phase.conditions.len() == 1
            || phase.conditions.iter().all(|c| !c.role.is_alternative());
        if !is_one_test || phase.literals[at].occurrences > 1 {
            return None;
        }
        let (mut last, mut verdict) = (&phase.conditions.last()?.formula, false);
        loop {
            last = match last {
                Formula::Literal(index) => return (*index == at).then_some(verdict),
                Formula::And(_, right) | Formula::Or(_, right) => right,
                Formula::Not(inner, _) => {
                    verdict = !verdict;
                    inner
                }
            };
        }
    }
}
