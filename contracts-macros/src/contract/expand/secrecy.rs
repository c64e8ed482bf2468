//! What `#[redact]` keeps out of a check's report.

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::Expr;

use super::check::{Check, Moment};
use crate::contract::model::{Origin, Usage};
use crate::contract::parse::Secret;
use crate::contract::signature::Shape;

impl Check<'_> {
    /// Whether anything that the expression reads is secret.
    pub(super) fn reads_secret(&self, expr: &Expr) -> bool {
        if self.wrapper.contract.secrets.is_empty() {
            return false;
        }
        let mut places = Usage::of(expr).places.into_iter();
        places.any(|place| self.is_secret(&place.tokens))
            || self.formats_secret(expr.to_token_stream())
    }

    /// Whether a variable, or a field of one, is a secret, holds one or is part of one.
    pub(super) fn is_secret(&self, place: &TokenStream) -> bool {
        if self.wrapper.contract.secrets.is_empty() {
            return false;
        }
        let text: String = place.to_string().replace([' ', '(', ')'], "");
        self.is_secret_path(&text.split('.').collect::<Vec<_>>())
    }

    /// Whether a report of an invariant that is compiled once must do without values here. One that
    /// has its own conditions already knows its block's secrets about `self`.
    pub(super) fn hides_self(&self, has_conditions: bool) -> bool {
        let is_known = |it: &Secret| has_conditions && it.is_of_block && it.path[0] == "self";
        let mut secrets = self.wrapper.contract.secrets.iter();
        secrets.any(|secret| !is_known(secret) && self.covers(secret, &["self"]))
    }

    fn is_secret_path(&self, path: &[&str]) -> bool {
        let root = path[0];
        if let Some(old) = self.layer.olds.0.iter().find(|old| old.name == root) {
            return self.at(Moment::Entry).reads_secret(&old.expr);
        }
        let mut secrets = self.wrapper.contract.secrets.iter();
        secrets.any(|secret| self.covers(secret, path))
    }

    fn covers(&self, secret: &Secret, path: &[&str]) -> bool {
        let root = path[0];
        let is_result = self.is_on_result || (self.sees_result() && root == "ret");
        let mut parameters = self.wrapper.function.parameters.iter();
        let is_output = is_result
            || parameters.any(|it| {
                it.name == root && (it.is_mutable || matches!(it.shape, Shape::Unique(_)))
            });
        let mut steps = secret.path.iter().zip(path);
        match secret.path[0].as_str() {
            name if name == root => steps.all(|(step, other)| step == other),
            "ret" => is_result && self.layer.origin != Origin::Own,
            // The body may have computed it from the secret.
            _ => self.moment == Moment::Exit && is_output,
        }
    }

    /// A format string reads a variable without a token for it.
    fn formats_secret(&self, tokens: TokenStream) -> bool {
        tokens.into_iter().any(|token| match token {
            TokenTree::Group(inner) => self.formats_secret(inner.stream()),
            TokenTree::Literal(text) => text.to_string().split('{').skip(1).any(|rest| {
                let name = rest.split([':', '}']).next().unwrap_or_default();
                self.is_secret_path(&[name])
            }),
            _ => false,
        })
    }
}
