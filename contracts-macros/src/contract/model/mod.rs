//! What a wrapper must check, in terms of literals, cases and old values.

mod effect;
mod olds;
mod role;
mod usage;

use proc_macro2::{Span, TokenStream};
use quote::ToTokens;
use syn::spanned::Spanned;
use syn::{BinOp, Expr, Result, UnOp};

pub(super) use effect::{Effect, asks_variant};
pub(super) use olds::{Old, Olds};
pub(super) use role::Role;
pub(super) use usage::{Place, Usage, is_comparison, is_constant, variable};

use super::implication::is_premise;
use super::only::Only;
use super::parse::{Block, Builds, Clause, Compiled, Demand, Kind, Secret, Written};
use super::signature::Function;
use super::text;
use super::tokens::bare;

pub(super) struct Contract {
    /// Copies of the block's invariants, which know nothing of the function's parameters.
    pub inherited: Layer,
    /// The function's own `#[invariant]`s.
    pub invariant: Layer,
    /// Its `#[pred]`, `#[requires]` and `#[ensures]`.
    pub own: Layer,
    /// The invariants that it calls.
    pub compiled: Vec<Compiled>,
    /// That of `inherited`.
    pub only: Only,
    /// Whether calls that it makes on its receiver are not the outermost.
    pub is_counted_as_running: bool,
    pub block: Option<Block>,
    pub secrets: Vec<Secret>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Origin {
    Inherited,
    Invariant,
    #[default]
    Own,
}

/// Conditions that are checked together.
#[derive(Default)]
pub(super) struct Layer {
    pub origin: Origin,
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
    /// With the place and source of its operand, if that is the left side of a `->`.
    Not(Box<Formula>, Option<(Span, String)>),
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
    pub fn new(function: &Function, written: Written) -> Result<Self> {
        let layer = |origin| Layer {
            origin,
            ..Layer::default()
        };
        let mut contract = Contract {
            inherited: layer(Origin::Inherited),
            invariant: layer(Origin::Invariant),
            own: layer(Origin::Own),
            compiled: written.compiled,
            only: written.only.unwrap_or_default(),
            is_counted_as_running: written.is_counted_as_running,
            block: written.block,
            secrets: written.secrets,
        };
        for (number, clause) in written.clauses.into_iter().enumerate() {
            let layer = match clause.kind {
                Kind::BlockInvariant => &mut contract.inherited,
                Kind::Invariant => &mut contract.invariant,
                _ => &mut contract.own,
            };
            layer.add(function, clause, number)?;
        }
        Ok(contract)
    }

    pub fn layers(&self) -> [&Layer; 3] {
        [&self.inherited, &self.invariant, &self.own]
    }

    pub fn literals(&self) -> impl Iterator<Item = &Literal> {
        let phases = self
            .layers()
            .into_iter()
            .flat_map(|it| [&it.entry, &it.exit]);
        phases.flat_map(|phase| &phase.literals)
    }
}

impl Layer {
    fn add(&mut self, function: &Function, clause: Clause, number: usize) -> Result<()> {
        let role = match (clause.kind, &clause.calls) {
            (Kind::Pred, Some(_)) => Role::Case(number),
            (Kind::Pred, None) => Role::Unconditional,
            _ if clause.builds == Builds::Debug => Role::InDebug,
            _ => Role::Always,
        };
        let prefix = if role == Role::InDebug { "debug_" } else { "" };
        let condition = |formula, key: &str, text: &str| Condition {
            role,
            formula,
            source: match clause.kind {
                Kind::Pred => format!("pred({key} = {text})"),
                Kind::Requires => format!("{prefix}requires({text})"),
                Kind::Ensures => format!("{prefix}ensures({text})"),
                Kind::Invariant | Kind::BlockInvariant => format!("{prefix}invariant({text})"),
            },
            message: clause.message.clone(),
            span: clause.span,
        };
        if let Some(Demand { expr, source }) = &clause.calls {
            if source.contains("old") {
                olds::refuse(function, expr.to_token_stream())?;
            }
            let formula = self.entry.formula(expr, Some(source), &self.olds, false);
            (self.entry.conditions).push(condition(formula, "calls", source));
        }
        if let Some(Demand { expr, source }) = &clause.success {
            let extract = || self.olds.extract(bare(expr).to_token_stream(), role);
            let replaced = source.contains("old").then(extract).transpose()?;
            let formula = self.exit.formula(
                replaced.as_ref().unwrap_or(expr),
                Some(source),
                &self.olds,
                false,
            );
            (self.exit.conditions).push(condition(formula, "success", source));
        }
        Ok(())
    }

    pub fn on_exit(&self) -> &Phase {
        match self.origin {
            Origin::Own => &self.exit,
            _ => &self.entry,
        }
    }

    /// The builds in which any of it is checked.
    pub fn builds(&self) -> Option<Builds> {
        let conditions = self.entry.conditions.iter().chain(&self.exit.conditions);
        let builds = conditions.map(|condition| match condition.role {
            Role::InDebug => Builds::Debug,
            _ => Builds::All,
        });
        builds.max()
    }

    /// The cases whose `success` needs to know whether their `calls` held.
    pub fn remembered_cases(&self) -> impl Iterator<Item = usize> {
        self.exit.conditions.iter().filter_map(|c| c.role.case())
    }
}

impl Literal {
    /// Whether it passes a variable to some function, method or macro.
    pub fn has_call(&self) -> bool {
        self.usage.places.iter().any(|place| place.in_call)
    }
}

impl Phase {
    pub fn is_empty(&self) -> bool {
        self.conditions.is_empty()
    }

    /// `source` is the text of `expr`, if that is at hand.
    fn formula(
        &mut self,
        expr: &Expr,
        source: Option<&str>,
        olds: &Olds,
        negated: bool,
    ) -> Formula {
        let mut part = |expr, negated| Box::new(self.formula(expr, None, olds, negated));
        match bare(expr) {
            Expr::Unary(unary) if matches!(unary.op, UnOp::Not(_)) => {
                let source = || olds.restore(text::source(bare(&unary.expr).to_token_stream()));
                let premise = is_premise(unary).then(|| (unary.op.span(), source()));
                Formula::Not(part(&unary.expr, true), premise)
            }
            Expr::Binary(both) if matches!(both.op, BinOp::And(_)) => {
                Formula::And(part(&both.left, false), part(&both.right, false))
            }
            Expr::Binary(both) if matches!(both.op, BinOp::Or(_)) => {
                Formula::Or(part(&both.left, false), part(&both.right, false))
            }
            literal => Formula::Literal(self.intern(literal, source, olds, negated)),
        }
    }

    fn intern(&mut self, expr: &Expr, source: Option<&str>, olds: &Olds, negated: bool) -> usize {
        let tokens = expr.to_token_stream();
        let source =
            source.map_or_else(|| olds.restore(text::source(tokens.clone())), str::to_owned);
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
        let cases = self.conditions.iter().filter(|c| c.role.is_alternative());
        let cases_are_demands = on_exit || cases.count() == 1;
        let mut demanded = 0;
        for condition in &self.conditions {
            if !condition.role.is_alternative() || cases_are_demands {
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
            Formula::Not(..) => 0,
        }
    }
}
