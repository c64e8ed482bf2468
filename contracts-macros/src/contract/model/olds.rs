//! The `old(..)` expressions of a function's exit conditions.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use syn::{Error, Expr, Result};

use super::role::Role;
use super::usage::Usage;
use crate::contract::signature::Function;
use crate::contract::text;
use crate::contract::tokens::{group, is_punct};

/// Each distinct `old(..)`, once.
#[derive(Default)]
pub(in crate::contract) struct Olds(pub Vec<Old>);

pub(in crate::contract) struct Old {
    /// The variable that stands for it in literals.
    pub name: Ident,
    pub expr: Expr,
    pub usage: Usage,
    pub source: String,
    /// The roles of the conditions that read it.
    pub readers: Vec<Role>,
}

impl Olds {
    pub fn named(&self, name: &Ident) -> Option<&Old> {
        self.0.iter().find(|old| old.name == *name)
    }

    /// The condition with a variable in place of each `old(..)`.
    pub(super) fn extract(&mut self, condition: TokenStream, reader: Role) -> Result<Expr> {
        let replaced = replace_calls(condition, &mut |old, argument| {
            let argument = &without_olds(argument)?;
            let expr = syn::parse2(argument.stream()).map_err(|_| {
                Error::new(
                    argument.span(),
                    "`old` takes one expression, as in `old(v.len())`",
                )
            })?;
            let source = format!("old({})", text::source(argument.stream()));
            let mut name = self.intern(expr, source, reader);
            name.set_span(old.span().resolved_at(Span::mixed_site()));
            Ok(Some(name.into()))
        })?;
        let condition = syn::parse2(replaced)?;
        self.0
            .iter()
            .try_for_each(|old| reads_nothing_bound(old, &condition))?;
        Ok(condition)
    }

    fn intern(&mut self, expr: Expr, source: String, reader: Role) -> Ident {
        let known = self.0.iter().position(|old| old.source == source);
        let at = known.unwrap_or(self.0.len());
        if known.is_none() {
            self.0.push(Old {
                name: Ident::new(&format!("__old_{at}_"), Span::mixed_site()),
                usage: Usage::of(&expr),
                expr,
                source,
                readers: Vec::new(),
            });
        }
        self.0[at].readers.push(reader);
        self.0[at].name.clone()
    }

    /// Printed source, with `old(..)` back in place of the variables.
    pub fn restore(&self, source: String) -> String {
        let restore = |text: String, old: &Old| text.replace(&old.name.to_string(), &old.source);
        self.0.iter().fold(source, restore)
    }
}

/// On entry, a name that the condition binds would mean some other variable, or none.
fn reads_nothing_bound(old: &Old, condition: &Expr) -> Result<()> {
    let bound = Usage::bound_around(condition, &old.name);
    let formatted = |name: &&Ident| {
        old.source.contains(&format!("{{{name}}}")) || old.source.contains(&format!("{{{name}:"))
    };
    let mut roots = old.usage.places.iter().map(|place| &place.root);
    let read = roots.find(|root| bound.contains(root));
    let Some(name) = read.or_else(|| bound.iter().find(formatted)) else {
        return Ok(());
    };
    let message = format!(
        "`old()` is evaluated once, on entry, where this `{name}` does not exist yet: \
         keep the whole value and look into it afterwards, as in `old(items.to_vec())[{name}]`"
    );
    Err(Error::new(name.span(), message))
}

/// Refuses `old(..)` in something that is itself evaluated on entry.
pub(super) fn refuse(function: &Function, tokens: TokenStream) -> Result<()> {
    let message = "this is evaluated on entry, where nothing is old yet: \
                   `old()` belongs in `success` or `#[ensures]`";
    let refusal = &mut |old: &Ident, _: &Group| match function.parameter(old) {
        Some(_) => Ok(None),
        None => Err(Error::new(old.span(), message)),
    };
    replace_calls(tokens, refusal).map(drop)
}

/// On entry, `old(e)` is `e`.
fn without_olds(argument: &Group) -> Result<Group> {
    let stream = replace_calls(argument.stream(), &mut |_, inner| {
        let mut inner = without_olds(inner)?;
        inner.set_span(inner.span().resolved_at(Span::mixed_site()));
        Ok(Some(inner.into()))
    })?;
    Ok(group(Delimiter::Parenthesis, argument.span(), stream))
}

/// Works on tokens, so that it reaches into macros such as `matches!`.
fn replace_calls(
    stream: TokenStream,
    replacement: &mut dyn FnMut(&Ident, &Group) -> Result<Option<TokenTree>>,
) -> Result<TokenStream> {
    let mut out: Vec<TokenTree> = Vec::new();
    for token in stream {
        let TokenTree::Group(inner) = token else {
            out.push(token);
            continue;
        };
        let replaced = match out.as_slice() {
            [before @ .., TokenTree::Ident(old)]
                if inner.delimiter() == Delimiter::Parenthesis
                    && old == "old"
                    && !continues_path(before) =>
            {
                replacement(old, &inner)?
            }
            _ => None,
        };
        if let Some(replaced) = replaced {
            out.pop();
            out.push(replaced);
            continue;
        }
        let stream = replace_calls(inner.stream(), replacement)?;
        out.push(group(inner.delimiter(), inner.span(), stream).into());
    }
    Ok(out.into_iter().collect())
}

/// Whether the tokens end in `.` or `::`, rather than in `..` or `:`.
fn continues_path(before: &[TokenTree]) -> bool {
    let run = |symbol| {
        let tokens = before.iter().rev();
        tokens.take_while(|t| is_punct(Some(t), symbol)).count()
    };
    run('.') == 1 || run(':') == 2
}
