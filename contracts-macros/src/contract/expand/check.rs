//! One layer's conditions at one moment, and what their names mean there.

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};

use syn::Expr;

use super::wrapper::Wrapper;
use crate::contract::model::{Effect, Layer, Literal, Old, Origin, Phase, asks_variant};
use crate::contract::signature::{Shape, Target};
use crate::contract::text;
use crate::contract::tokens::{code, group, hidden, substitute};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Moment {
    Entry,
    Exit,
    /// Whenever an invariant that is compiled once is called.
    Called,
}

pub(super) struct Check<'a> {
    pub wrapper: &'a Wrapper<'a>,
    pub layer: &'a Layer,
    pub phase: &'a Phase,
    pub moment: Moment,
    /// Whether `self` stands for a value in the result.
    pub is_on_result: bool,
    /// The most that evaluating the conditions, and on entry the old values, can do.
    pub effect: Effect,
}

/// The variable that tells the exit whether a case's `calls` held.
pub(super) fn case_flag(case: usize) -> Ident {
    hidden(&format!("case_{case}"))
}

impl Wrapper<'_> {
    /// The most that any of its checks can do.
    pub fn effect(&self) -> Effect {
        let contract = self.contract;
        let has_invariants = !(contract.compiled.is_empty()
            && contract.inherited.entry.is_empty()
            && contract.invariant.entry.is_empty());
        let of = |moment| Check::new(self, &contract.own, moment).effect;
        *self.effect.get_or_init(|| match has_invariants {
            true => Effect::Any,
            false => of(Moment::Entry).max(of(Moment::Exit)),
        })
    }
}

impl<'a> Check<'a> {
    pub fn new(wrapper: &'a Wrapper<'a>, layer: &'a Layer, moment: Moment) -> Self {
        let mut check = Check {
            wrapper,
            layer,
            phase: match moment {
                Moment::Exit => layer.on_exit(),
                _ => &layer.entry,
            },
            moment,
            is_on_result: false,
            effect: Effect::Any,
        };
        check.effect = check.greatest_effect();
        // A profile counts every check, so none may go past the runtime.
        if wrapper.is_profiled() && !check.phase.is_empty() {
            check.effect = check.effect.max(Effect::Panic);
        }
        check
    }

    pub fn on_result(wrapper: &'a Wrapper<'a>, layer: &'a Layer) -> Self {
        Check {
            is_on_result: true,
            ..Check::new(wrapper, layer, Moment::Exit)
        }
    }

    pub fn at(&self, moment: Moment) -> Self {
        Check::new(self.wrapper, self.layer, moment)
    }

    pub fn is_invariant(&self) -> bool {
        self.layer.origin != Origin::Own
    }

    pub fn sees_result(&self) -> bool {
        self.moment == Moment::Exit && !self.is_invariant()
    }

    /// What is known of a variable, or `None` if the name is no variable here.
    pub fn shape(&self, name: &Ident) -> Option<Shape> {
        let function = self.wrapper.function;
        if self.sees_result() && name == "ret" {
            return Some(function.result().map_or(Shape::Owned, Shape::of));
        }
        if self.is_invariant() && name == "self" {
            return Some(Shape::Shared(Target::Other));
        }
        if let Some(old) = self.layer.olds.named(name) {
            let is_length = matches!(&old.expr, Expr::MethodCall(call) if call.method == "len");
            let is_scalar = is_length || self.effect_on_entry(&old.expr) != Effect::Any;
            return Some(if is_scalar {
                Shape::Scalar
            } else {
                Shape::Owned
            });
        }
        let parameter = function.parameter(name).filter(|_| !self.is_of_block());
        parameter.map(|parameter| parameter.shape)
    }

    pub fn is_of_block(&self) -> bool {
        self.layer.origin == Origin::Inherited
    }

    fn effect_on_entry(&self, expr: &Expr) -> Effect {
        let function = self.wrapper.function;
        Effect::of(expr, &|name| Some(function.parameter(name)?.shape))
    }

    pub fn effect_of(&self, literal: &Literal) -> Effect {
        let function = self.wrapper.function;
        let ty = |name: &Ident| match self.sees_result() && name == "ret" {
            true => function.result(),
            false => function.type_of(name).filter(|_| !self.is_of_block()),
        };
        match asks_variant(&literal.expr, ty) {
            true => Effect::None,
            false => Effect::of(&literal.expr, &|name| self.shape(name)),
        }
    }

    fn greatest_effect(&self) -> Effect {
        let literals = self.phase.literals.iter();
        let literals = literals.map(|literal| self.effect_of(literal));
        let olds = self
            .layer
            .olds
            .0
            .iter()
            .filter(|_| self.moment == Moment::Entry);
        let effects = literals.chain(olds.map(|old| self.effect_on_entry(&old.expr)));
        effects.max().unwrap_or(Effect::None)
    }

    /// Whether an old value is given, rather than lent, to the only literal that reads it.
    pub fn is_taken(&self, old: &Old) -> bool {
        let name = old.name.to_string();
        let literals = self.phase.literals.iter();
        let mut readers = literals.filter(|literal| literal.usage.mention(&name).is_some());
        let may_move = readers
            .next()
            .is_some_and(|first| first.usage.may_move(&old.name));
        may_move && readers.next().is_none() && self.shape(&old.name) != Some(Shape::Scalar)
    }

    /// What an invariant's `self` is called. It has the span of the user's, so that the compiler's
    /// errors read as they would outside a contract.
    pub fn name_of_self(&self) -> Ident {
        let mut literals = self.phase.literals.iter();
        let first = literals.find_map(|it| it.usage.mention("self"));
        // There the whole condition may be passed off as generated.
        let first = first.filter(|_| !self.wrapper.function.is_const());
        let span = first.map_or_else(Span::mixed_site, Ident::span);
        match self.moment {
            Moment::Called => Ident::new("self", span),
            _ => Ident::new("checked_self", span),
        }
    }

    /// Part of a condition as it was written.
    pub fn source(&self, tokens: TokenStream) -> String {
        self.layer.olds.restore(text::source(tokens))
    }

    /// Points the names in a condition at the wrapper's variables.
    pub fn resolve(&self, tokens: TokenStream) -> TokenStream {
        let tokens = match self.wrapper.may_have_rules {
            true => super::rules::prepare(tokens, &self.wrapper.private),
            false => tokens,
        };
        self.wrapper
            .as_in_body(self.rename(self.with_premises(tokens)))
    }

    fn rename(&self, tokens: TokenStream) -> TokenStream {
        let (function, ret) = (self.wrapper.function, &self.wrapper.ret);
        if !self.is_invariant() && self.layer.olds.0.is_empty() && !self.wrapper.ret_varies {
            return tokens;
        }
        let unseen = |name: &Ident| name.span().resolved_at(Span::mixed_site());
        substitute(tokens, &|name| -> Option<TokenTree> {
            if let Some(old) = self.layer.olds.named(name) {
                let lent = group(Delimiter::Parenthesis, name.span(), code!(*#name.get()));
                return (!self.is_taken(old)).then(|| lent.into());
            }
            let (name, span) = match ret {
                Some(ret) if self.sees_result() && name == ret => {
                    ("ret".to_owned(), name.span().resolved_at(ret.span()))
                }
                _ if self.is_invariant() && name == "self" => {
                    let this = self.name_of_self();
                    (this.to_string(), name.span().resolved_at(this.span()))
                }
                // One method's parameter must not capture a name in the whole block's invariant.
                _ if self.is_of_block() && function.parameter(name).is_some() => {
                    let mut name = name.clone();
                    name.set_span(unseen(&name));
                    return Some(name.into());
                }
                _ => return None,
            };
            Some(Ident::new(&name, span).into())
        })
    }
}
