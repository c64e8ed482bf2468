//! The code that checks one layer's conditions at one moment.

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::Expr;

use super::Wrapper;
use super::evidence::Evidence;
use crate::contract::model::{Condition, Effect, Formula, Layer, Old, Phase, Role};
use crate::contract::signature::Shape;
use crate::contract::tokens::{code, group, hidden, substitute};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Moment {
    Entry,
    Exit,
}

pub(super) struct Check<'a> {
    pub wrapper: &'a Wrapper<'a>,
    pub layer: &'a Layer,
    pub phase: &'a Phase,
    pub moment: Moment,
    pub is_invariant: bool,
}

/// The variable that tells the exit whether a case's `calls` held.
pub(super) fn case_flag(case: usize) -> Ident {
    hidden(&format!("case_{case}"))
}

pub(super) fn index(at: usize) -> proc_macro2::Literal {
    proc_macro2::Literal::usize_unsuffixed(at)
}

impl<'a> Check<'a> {
    pub fn new(wrapper: &'a Wrapper<'a>, layer: &'a Layer, moment: Moment) -> Self {
        let is_invariant = std::ptr::eq(layer, &wrapper.contract.invariant);
        Check {
            wrapper,
            layer,
            phase: match moment {
                Moment::Exit if !is_invariant => &layer.exit,
                _ => &layer.entry,
            },
            moment,
            is_invariant,
        }
    }

    pub fn sees_result(&self) -> bool {
        self.moment == Moment::Exit && !self.is_invariant
    }

    /// What is known of a variable, or `None` if the name is no variable here.
    pub fn shape(&self, name: &Ident) -> Option<Shape> {
        let function = self.wrapper.function;
        if self.sees_result() && name == "ret" {
            return Some(function.result().map_or(Shape::Owned, Shape::of));
        }
        if self.is_invariant && name == "self" {
            return Some(Shape::Shared { to_scalar: false });
        }
        if let Some(old) = self.layer.olds.named(name) {
            let is_scalar = self.effect_on_entry(&old.expr) != Effect::Any;
            return Some(if is_scalar {
                Shape::Scalar
            } else {
                Shape::Owned
            });
        }
        let parameter = function.parameter(name).filter(|_| !self.is_of_block());
        parameter.map(|parameter| parameter.shape)
    }

    fn is_of_block(&self) -> bool {
        self.is_invariant && self.wrapper.contract.block.is_some()
    }

    fn effect_on_entry(&self, expr: &Expr) -> Effect {
        let function = self.wrapper.function;
        Effect::of(expr, &|name| Some(function.parameter(name)?.shape))
    }

    pub fn effect(&self) -> Effect {
        let literals = self.phase.literals.iter();
        let literals = literals.map(|l| Effect::of(&l.expr, &|name| self.shape(name)));
        let olds = self
            .layer
            .olds
            .0
            .iter()
            .filter(|_| self.moment == Moment::Entry);
        let effects = literals.chain(olds.map(|old| self.effect_on_entry(&old.expr)));
        effects.max().unwrap_or(Effect::None)
    }

    /// The check, followed by `then` if it passes.
    pub fn expand(&self, then: TokenStream) -> TokenStream {
        let private = &self.wrapper.private;
        let is_guarded = self.effect() == Effect::Any && !self.wrapper.function.is_const();
        let check = if self.phase.is_empty() {
            then
        } else if self.wrapper.function.is_const() {
            self.in_const_fn(then)
        } else {
            self.with_report(is_guarded, then)
        };
        if !is_guarded {
            return check;
        }
        let key = self.layer.key;
        code! {
            let evaluating = #private::enter(#key);
            if evaluating.is_some() { #check }
        }
    }

    fn with_report(&self, is_guarded: bool, then: TokenStream) -> TokenStream {
        let private = &self.wrapper.private;
        let mut evidence = Evidence::new(self);
        let literals: Vec<_> = (0..self.phase.literals.len())
            .map(|at| self.noted(at, evidence.observe(at)))
            .collect();
        let tests = self.tests(&literals).into_iter().map(|(test, _)| test);
        let (trace, description) = (self.trace(), self.description(&evidence));
        let (state, values, owner) = (&evidence.state, &evidence.values, self.owner());
        let guard = match is_guarded {
            true => code!(evaluating),
            false => code!(::core::option::Option::None),
        };
        code! {
            #trace #state
            if #(#tests)&&* { #then } else {
                #private::fail(
                    #description, ::core::module_path!(), #owner, &{ trace.0 }, &[#(#values),*], #guard,
                );
            }
        }
    }

    fn in_const_fn(&self, then: TokenStream) -> TokenStream {
        let private = &self.wrapper.private;
        let literals = self.phase.literals.iter().enumerate();
        let literals: Vec<_> = literals
            .map(|(at, literal)| self.noted(at, self.resolve(literal.expr.to_token_stream())))
            .collect();
        let tests = self.tests(&literals).into_iter().map(|(test, conditions)| {
            let report = self.constant_report(&conditions);
            code!(if !#test { #private::fail_in_const(#report); })
        });
        let trace = self.trace();
        code!(#trace #(#tests)* #then)
    }

    fn trace(&self) -> TokenStream {
        let private = &self.wrapper.private;
        let cases = self
            .phase
            .conditions
            .iter()
            .filter_map(|c| self.applied_slot(c));
        let slots = index(
            cases
                .max()
                .map_or(self.phase.literals.len(), |last| last + 1),
        );
        code!(let mut trace = #private::Trace::<#slots>::EMPTY;)
    }

    /// Where the trace notes that the case of this `success` applied.
    pub fn applied_slot(&self, condition: &Condition) -> Option<usize> {
        let case = condition
            .role
            .case()
            .filter(|_| self.moment == Moment::Exit)?;
        let position = self
            .layer
            .remembered_cases()
            .position(|other| other == case)?;
        Some(self.phase.literals.len() + position)
    }

    /// The expressions that must all be true, in order, each with the conditions that it tests.
    fn tests(&self, literals: &[TokenStream]) -> Vec<(TokenStream, Vec<&'a Condition>)> {
        let conditions = self.phase.conditions.iter();
        let (always, cases): (Vec<_>, Vec<_>) = conditions.partition(|c| c.role == Role::Always);
        let test =
            |condition: &'a Condition| (formula(&condition.formula, literals), vec![condition]);
        let mut tests: Vec<_> = always.into_iter().map(test).collect();
        if !cases.is_empty() {
            let test = match self.moment {
                Moment::Entry => self.some_case_applies(&cases, literals),
                Moment::Exit => self.applied_cases_succeed(&cases, literals),
            };
            tests.push((test, cases));
        }
        tests
    }

    /// A case with a `success` is always tried; the others only until one applies.
    fn some_case_applies(&self, cases: &[&Condition], literals: &[TokenStream]) -> TokenStream {
        let (mut remembered, mut alternatives) = (Vec::new(), Vec::new());
        for condition in cases {
            let calls = formula(&condition.formula, literals);
            let mut with_success = self.layer.remembered_cases();
            match with_success
                .find(|&case| condition.role == Role::Case(case))
                .map(case_flag)
            {
                Some(flag) => remembered.push(code!(({ #flag = #calls; #flag }))),
                None => alternatives.push(calls),
            }
        }
        if !remembered.is_empty() {
            alternatives.insert(0, code!(#(#remembered)|*));
        }
        code!((#(#alternatives)||*))
    }

    /// Goes on past a failure, so that the report has every case that failed.
    fn applied_cases_succeed(&self, cases: &[&Condition], literals: &[TokenStream]) -> TokenStream {
        let demands = cases.iter().map(|condition| {
            let success = formula(&condition.formula, literals);
            let flag = condition.role.case().map(case_flag);
            match self.applied_slot(condition).map(index) {
                Some(slot) => code!((!trace.note(#slot, #flag) || #success)),
                None => success,
            }
        });
        code!((#(#demands)&*))
    }

    /// Evaluates a literal unless the trace has its verdict already.
    fn noted(&self, at: usize, mut evaluation: TokenStream) -> TokenStream {
        let literal = &self.phase.literals[at];
        for old in self.layer.olds.0.iter().filter(|old| self.is_taken(old)) {
            let name = &old.name;
            if literal.usage.may_move(name) {
                evaluation = code!({ let #name = #name.take(); #evaluation });
            }
        }
        if literal.negated {
            evaluation = code!(!!(#evaluation));
        }
        let slot = index(at);
        if literal.occurrences == 1 || literal.is_constant() {
            return code!(trace.note(#slot, #evaluation));
        }
        code! {
            (match trace.0[#slot] {
                ::core::option::Option::Some(verdict) => verdict,
                _ => trace.note(#slot, #evaluation),
            })
        }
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

    /// Points the names in a condition at the wrapper's variables.
    pub fn resolve(&self, tokens: TokenStream) -> TokenStream {
        let (function, ret) = (self.wrapper.function, &self.wrapper.ret);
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
                _ if self.is_invariant && name == "self" => ("this".to_owned(), unseen(name)),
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

fn formula(of: &Formula, literals: &[TokenStream]) -> TokenStream {
    let part = |part| formula(part, literals);
    match of {
        Formula::Literal(at) => literals[*at].clone(),
        Formula::Not(inner) => {
            let inner = part(inner);
            code!(!#inner)
        }
        Formula::And(left, right) => {
            let (left, right) = (part(left), part(right));
            code!((#left && #right))
        }
        Formula::Or(left, right) => {
            let (left, right) = (part(left), part(right));
            code!((#left || #right))
        }
    }
}
