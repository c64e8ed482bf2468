//! The code that checks one layer's conditions at one moment.

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};

use syn::Expr;

use super::Wrapper;
use super::evidence::{Evidence, paired};
use super::verdicts::Verdicts;
use crate::contract::model::{Condition, Effect, Formula, Layer, Old, Phase, Role};
use crate::contract::signature::{Shape, Target};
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
    /// The most that evaluating the conditions, and on entry the old values, can do.
    pub effect: Effect,
}

/// The variable that tells the exit whether a case's `calls` held.
pub(super) fn case_flag(case: usize) -> Ident {
    hidden(&format!("case_{case}"))
}

impl<'a> Check<'a> {
    pub fn new(wrapper: &'a Wrapper<'a>, layer: &'a Layer, moment: Moment) -> Self {
        let is_invariant = std::ptr::eq(layer, &wrapper.contract.invariant);
        let mut check = Check {
            wrapper,
            layer,
            phase: match moment {
                Moment::Exit if !is_invariant => &layer.exit,
                _ => &layer.entry,
            },
            moment,
            is_invariant,
            effect: Effect::Any,
        };
        check.effect = check.greatest_effect();
        check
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

    fn is_of_block(&self) -> bool {
        self.is_invariant && self.wrapper.contract.block.is_some()
    }

    fn effect_on_entry(&self, expr: &Expr) -> Effect {
        let function = self.wrapper.function;
        Effect::of(expr, &|name| Some(function.parameter(name)?.shape))
    }

    fn greatest_effect(&self) -> Effect {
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
        if self.wrapper.function.is_const() {
            return self.in_const_fn(then);
        }
        let is_guarded = self.effect == Effect::Any;
        let check = match self.phase.is_empty() {
            true => then,
            false => self.with_report(is_guarded, then),
        };
        if !is_guarded {
            return check;
        }
        let key = self.layer.key;
        code!(if let #private::Some(evaluating) = #private::enter(#key) { #check })
    }

    fn with_report(&self, is_guarded: bool, then: TokenStream) -> TokenStream {
        let private = &self.wrapper.private;
        let mut evidence = Evidence::new(self);
        let mut verdicts = Verdicts::new(self);
        let literals: Vec<_> = (0..self.phase.literals.len())
            .map(|at| verdicts.note(at, evidence.observe(at)))
            .collect();
        let tests = self.tests(&literals).into_iter().map(|(test, _)| test);
        let (description, owner) = (self.description(&evidence), self.owner());
        let (Evidence { state, values, .. }, Verdicts { variables, all, .. }) =
            (evidence, verdicts);
        let cases = self
            .layer
            .remembered_cases()
            .filter(|_| self.sees_result())
            .map(case_flag);
        let values = paired(&values);
        let fail = match is_guarded {
            true => code!(evaluating.fail),
            false => code!(#private::fail),
        };
        code! {
            #variables #state
            if #(#tests)&&* { #then } else {
                #fail(#description, ::core::module_path!(), #owner, [#(#all,)* #(#cases),*], #values);
            }
        }
    }

    fn in_const_fn(&self, then: TokenStream) -> TokenStream {
        let private = &self.wrapper.private;
        let mut verdicts = Verdicts::new(self);
        let literals = self.phase.literals.iter().enumerate();
        let literals: Vec<_> = literals
            .map(|(at, literal)| verdicts.note(at, self.resolve(literal.tokens.clone())))
            .collect();
        let tests = self.tests(&literals).into_iter().map(|(test, conditions)| {
            let report = self.constant_report(&conditions);
            code!(if !#test { #private::fail_in_const(#report); })
        });
        let variables = verdicts.variables;
        code!(#variables #(#tests)* #then)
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
            match condition.role.case().map(case_flag) {
                Some(applied) => code!((!#applied || #success)),
                None => success,
            }
        });
        code!((#(#demands)&*))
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
        if !self.is_invariant && self.layer.olds.0.is_empty() && !self.wrapper.ret_varies {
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
