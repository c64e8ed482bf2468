//! What a wrapper must check, in terms of literals, cases and old values.

mod effect;
mod olds;
mod role;
mod usage;

use std::hash::{DefaultHasher, Hash, Hasher};

use proc_macro2::{Span, TokenStream};
use quote::ToTokens;
use syn::{BinOp, Expr, Result, Type, UnOp};

pub(super) use effect::Effect;
pub(super) use olds::{Old, Olds};
pub(super) use role::Role;
pub(super) use usage::{Place, Usage, is_comparison, is_constant, variable};

use super::parse::{Clause, Kind};
use super::signature::Function;
use super::text;
use super::tokens::{Position, bare};

pub(super) struct Contract {
    /// The `#[invariant]`s. They are checked apart, as a whole block shares their key.
    pub invariant: Layer,
    /// The function's own `#[pred]`, `#[requires]` and `#[ensures]`.
    pub own: Layer,
    /// The type of the block whose invariant applies.
    pub block: Option<Type>,
}

#[derive(Default)]
pub(super) struct Layer {
    /// Identifies these conditions to the guard against endless recursion.
    pub key: u64,
    pub entry: Phase,
    /// Empty for an invariant, whose `entry` is checked on exit as well.
    pub exit: Phase,
    pub olds: Olds,
}

/// All that is checked at one moment.
#[derive(Default)]
pub(super) struct Phase {
    pub conditions: Vec<Condition>,
    /// Each distinct literal, once.
    pub literals: Vec<Literal>,
}

pub(super) struct Condition {
    pub role: Role,
    pub formula: Formula,
    /// As a report shows it, such as `requires(n > 0)`.
    pub source: String,
    pub message: Option<String>,
    pub span: Span,
}

pub(super) enum Formula {
    Literal(usize),
    Not(Box<Formula>),
    And(Box<Formula>, Box<Formula>),
    Or(Box<Formula>, Box<Formula>),
}

pub(super) struct Literal {
    /// With each `old(..)` replaced by the name of its variable.
    pub expr: Expr,
    pub tokens: TokenStream,
    pub source: String,
    pub usage: Usage,
    pub occurrences: usize,
    /// Whether it stands directly under a `!`, which also accepts a `&bool`.
    pub negated: bool,
}

impl Contract {
    pub fn new(function: &Function, clauses: Vec<Clause>) -> Result<Self> {
        let mut contract = Contract {
            invariant: Layer::default(),
            own: Layer::default(),
            block: None,
        };
        for (number, mut clause) in clauses.into_iter().enumerate() {
            contract.block = contract.block.or(clause.block.take());
            match clause.kind {
                Kind::Invariant => contract.invariant.add(function, clause, number)?,
                _ => contract.own.add(function, clause, number)?,
            }
        }
        let name = &function.signature.ident;
        let position = Position::of(name.span());
        contract.own.key = key((&position, name.to_string()));
        contract.invariant.key = contract.own.key;
        Ok(contract)
    }

    pub fn literals(&self) -> impl Iterator<Item = &Literal> {
        let phases = [&self.invariant.entry, &self.own.entry, &self.own.exit];
        phases.into_iter().flat_map(|phase| &phase.literals)
    }
}

fn key(identity: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    identity.hash(&mut hasher);
    hasher.finish()
}

impl Layer {
    fn add(&mut self, function: &Function, clause: Clause, number: usize) -> Result<()> {
        let role = match (clause.kind, &clause.calls) {
            (Kind::Pred, Some(_)) => Role::Case(number),
            (Kind::Pred, None) => Role::Unconditional,
            _ => Role::Always,
        };
        let condition = |formula, key: &str, tokens: TokenStream| {
            let text = text::source(tokens);
            Condition {
                role,
                formula,
                source: match clause.kind {
                    Kind::Pred => format!("pred({key} = {text})"),
                    Kind::Requires => format!("requires({text})"),
                    Kind::Ensures => format!("ensures({text})"),
                    Kind::Invariant => format!("invariant({text})"),
                },
                message: clause.message.clone(),
                span: clause.span,
            }
        };
        if let Some(calls) = &clause.calls {
            let tokens = bare(calls).to_token_stream();
            olds::refuse(function, tokens.clone())?;
            let formula = self.entry.formula(calls, &self.olds, false);
            self.entry
                .conditions
                .push(condition(formula, "calls", tokens));
        }
        if let Some(success) = &clause.success {
            let tokens = bare(success).to_token_stream();
            let replaced = self.olds.extract(function, tokens.clone(), role)?;
            let success = replaced.as_ref().unwrap_or(success);
            let formula = self.exit.formula(success, &self.olds, false);
            self.exit
                .conditions
                .push(condition(formula, "success", tokens));
        }
        Ok(())
    }

    /// The cases whose `success` needs to know whether their `calls` held.
    pub fn remembered_cases(&self) -> impl Iterator<Item = usize> {
        self.exit.conditions.iter().filter_map(|c| c.role.case())
    }
}

impl Phase {
    pub fn is_empty(&self) -> bool {
        self.conditions.is_empty()
    }

    fn formula(&mut self, expr: &Expr, olds: &Olds, negated: bool) -> Formula {
        let mut part = |expr, negated| Box::new(self.formula(expr, olds, negated));
        match bare(expr) {
            Expr::Unary(unary) if matches!(unary.op, UnOp::Not(_)) => {
                Formula::Not(part(&unary.expr, true))
            }
            Expr::Binary(both) if matches!(both.op, BinOp::And(_)) => {
                Formula::And(part(&both.left, false), part(&both.right, false))
            }
            Expr::Binary(both) if matches!(both.op, BinOp::Or(_)) => {
                Formula::Or(part(&both.left, false), part(&both.right, false))
            }
            literal => Formula::Literal(self.intern(literal, olds, negated)),
        }
    }

    fn intern(&mut self, expr: &Expr, olds: &Olds, negated: bool) -> usize {
        let tokens = expr.to_token_stream();
        let source = olds.restore(text::source(tokens.clone()));
        if let Some(at) = self.literals.iter().position(|l| l.source == source) {
            self.literals[at].occurrences += 1;
            return at;
        }
        self.literals.push(Literal {
            usage: Usage::of(expr),
            expr: expr.clone(),
            tokens,
            source,
            occurrences: 1,
            negated,
        });
        self.literals.len() - 1
    }

    /// Whether this literal's being false is always a violation.
    pub fn is_decisive(&self, literal: usize, on_exit: bool) -> bool {
        let cases = self.conditions.iter().filter(|c| c.role != Role::Always);
        let cases_are_demands = on_exit || cases.count() == 1;
        let mut demanded = 0;
        for condition in &self.conditions {
            if condition.role == Role::Always || cases_are_demands {
                demanded += condition.formula.demands(literal);
            }
        }
        demanded == self.literals[literal].occurrences
    }
}

impl Formula {
    /// How often the literal stands where its being false makes the whole false.
    fn demands(&self, literal: usize) -> usize {
        match self {
            Formula::Literal(index) => usize::from(*index == literal),
            Formula::And(left, right) => left.demands(literal) + right.demands(literal),
            // It is reached only when all the rest has failed.
            Formula::Or(_, right) => right.demands(literal),
            Formula::Not(_) => 0,
        }
    }
}
