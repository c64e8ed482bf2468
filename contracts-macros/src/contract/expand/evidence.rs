//! Arranges for a report to show the values in each literal.
//!
//! No literal is evaluated again for this, and nothing is formatted unless the check fails.

use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;
use syn::{Expr, UnOp};

use super::check::{Check, Moment};
use super::elements::{showing_entry, with_trail};
use super::mark::{DECISIVE, NEGATED, SECRET, WATCHED, mark};
use crate::contract::model::{Effect, Literal, Place, is_comparison};
use crate::contract::signature::{Shape, Target};
use crate::contract::tokens::{bare, code, hidden, mentions_word};

pub(super) struct Evidence<'a> {
    pub check: &'a Check<'a>,
    /// Variables to declare before the literals run.
    pub state: TokenStream,
    /// Expressions for the report to evaluate, and their sources.
    pub values: Vec<TokenStream>,
    pub names: Vec<String>,
    /// The indices of each literal's values.
    pub shown: Vec<Vec<usize>>,
    /// Statements that ask failed regtypes for their reasons, once the check has failed.
    pub inquiries: TokenStream,
}

impl<'a> Evidence<'a> {
    pub fn new(check: &'a Check<'a>) -> Self {
        Evidence {
            check,
            state: TokenStream::new(),
            values: Vec::new(),
            names: Vec::new(),
            shown: Vec::new(),
            inquiries: TokenStream::new(),
        }
    }

    /// The expression that evaluates the next literal and leaves its evidence behind.
    pub fn observe(&mut self, at: usize) -> TokenStream {
        let check = self.check;
        let literal = &check.phase.literals[at];
        self.shown.push(Vec::new());
        let evaluation = match &literal.expr {
            Expr::Binary(both) if is_comparison(&both.op) => self.comparison(at, both),
            _ if check.reads_secret(&literal.expr) => check.resolve(literal.tokens.clone()),
            _ => self.test(at, literal),
        };
        for place in &literal.usage.places {
            self.place(place);
        }
        evaluation
    }

    /// Only the evaluations that the thread knows of have marks.
    pub fn mark(&self, at: usize) -> Option<TokenStream> {
        let literal = &self.check.phase.literals[at];
        if self.check.effect != Effect::Any {
            return None;
        }
        let may_use_regtype = || {
            let names_one = || mentions_word(literal.tokens.clone(), "holds");
            let is_comparison =
                matches!(&literal.expr, Expr::Binary(both) if is_comparison(&both.op));
            !is_comparison && (literal.usage.calls_out || names_one())
        };
        let flags = match self.check.effect_of(literal) {
            Effect::None => return None,
            Effect::Overflow | Effect::Panic => 0,
            Effect::Any if self.check.reads_secret(&literal.expr) => SECRET,
            Effect::Any if literal.negated => WATCHED | NEGATED,
            Effect::Any if self.is_decisive(at) && may_use_regtype() => WATCHED | DECISIVE,
            Effect::Any => WATCHED,
        };
        Some(mark(at, flags))
    }

    pub fn show(&mut self, name: String, value: TokenStream) {
        self.shown
            .last_mut()
            .into_iter()
            .for_each(|shown| shown.push(self.values.len()));
        self.names.push(name);
        self.values.push(value);
    }

    pub fn new_variable(&mut self, initial: TokenStream) -> Ident {
        let name = hidden(&format!("seen_{}", self.values.len()));
        self.state.extend(code!(let mut #name = #initial;));
        name
    }

    pub fn is_decisive(&self, at: usize) -> bool {
        self.check
            .phase
            .is_decisive(at, self.check.moment == Moment::Exit)
    }

    /// A literal that is no comparison, made to leave behind the part at which it failed.
    fn test(&mut self, at: usize, literal: &Literal) -> TokenStream {
        let (check, private) = (self.check, &self.check.wrapper.private);
        if let Some(trailed) = with_trail(&literal.expr, literal.negated, private) {
            return check.resolve(trailed.into_token_stream());
        }
        let test = check.resolve(literal.tokens.clone());
        if literal.negated {
            return test;
        }
        if let Some(collection) = self.collection_of_every(literal) {
            let collection = check.resolve(collection.to_token_stream());
            return showing_entry(test, collection, private);
        }
        if self.is_repeatable_holds(literal) && !self.is_decisive(at) {
            let suspect = hidden(&format!("suspect_{at}"));
            let mark = mark(at, WATCHED | DECISIVE);
            self.state
                .extend(code!(let mut #suspect = #private::Suspect(false);));
            self.inquiries
                .extend(code!(if #suspect.0 { #mark let _ = #test; }));
            return code!(#suspect.watch(#private::failures(), #test));
        }
        test
    }

    /// The `x` of `x.every(..)`, if it can be looked at afterwards.
    fn collection_of_every<'e>(&self, literal: &'e Literal) -> Option<&'e Expr> {
        let Expr::MethodCall(call) = &literal.expr else {
            return None;
        };
        let root = &literal.usage.places.first()?.root;
        let is_every = call.method == "every" || call.method == "every_with";
        let stays = || self.is_copied_by_use(root) || !self.may_be_moved(root);
        (is_every && is_place_or_borrow(&call.receiver) && stays()).then_some(&call.receiver)
    }

    /// `Name::holds(x)`, where getting `x` again does nothing.
    fn is_repeatable_holds(&self, literal: &Literal) -> bool {
        let Expr::Call(call) = &literal.expr else {
            return false;
        };
        let Expr::Path(callee) = bare(&call.func) else {
            return false;
        };
        let mut places = literal.usage.places.iter();
        callee
            .path
            .segments
            .last()
            .is_some_and(|last| last.ident == "holds")
            && call.args.iter().all(is_place_or_borrow)
            && places.all(|place| !place.may_move || self.is_copied_by_use(&place.root))
    }

    fn is_copied_by_use(&self, name: &Ident) -> bool {
        self.check
            .shape(name)
            .is_some_and(|shape| shape != Shape::Owned)
    }

    fn place(&mut self, place: &Place) {
        let (check, private) = (self.check, &self.check.wrapper.private);
        let Some(shape) = check.shape(&place.root) else {
            return;
        };
        // Another field of it may have been moved.
        if (place.is_cut_short && shape == Shape::Owned) || check.is_secret(&place.tokens) {
            return;
        }
        let text = place.tokens.to_string();
        let is_whole = place.root == text;
        let name = match is_whole {
            true => check.layer.olds.restore(text),
            false => check.source(place.tokens.clone()),
        };
        if let Some(known) = self.names.iter().position(|other| *other == name) {
            let shown = self
                .shown
                .last_mut()
                .filter(|shown| !shown.contains(&known));
            return shown.into_iter().for_each(|shown| shown.push(known));
        }
        let taken = check
            .layer
            .olds
            .named(&place.root)
            .filter(|old| check.is_taken(old));
        let value = match (taken, check.resolve(place.tokens.clone())) {
            // Once taken it is gone, and until its case applies it is not there.
            (Some(_), _) if !is_whole => return,
            (Some(old), _) => self.copy_of(old.name.to_token_stream()),
            (None, _) if check.layer.olds.named(&place.root).is_some() => match is_whole {
                true => place.root.to_token_stream(),
                false => return,
            },
            // Showing a copy or a reborrow lets the variable itself stay in a register.
            (None, value) => match shape {
                Shape::Scalar if is_whole => return self.show(name, value),
                Shape::Shared(target) | Shape::Unique(target)
                    if is_whole && matches!(target, Target::Scalar | Target::Scalars) =>
                {
                    return self.show(name, code!(#private::Show(&*#value)));
                }
                Shape::OptionalShared if is_whole => code!({ #value }),
                Shape::Shared(_) | Shape::Unique(_) if is_whole => code!(*#value),
                Shape::Owned if self.may_be_moved(&place.root) => self.copy_of(value),
                _ => value,
            },
        };
        self.show(name, code!(#private::Show(&#value).value()));
    }

    pub fn copy_of(&mut self, value: TokenStream) -> TokenStream {
        let private = &self.check.wrapper.private;
        let copy = self.new_variable(code!(#private::Show(&#value).copied()));
        copy.into_token_stream()
    }

    /// Whether the conditions might move this variable and the function still compile.
    pub fn may_be_moved(&self, name: &Ident) -> bool {
        let check = self.check;
        let needed_later = match check.moment {
            Moment::Entry | Moment::Called => check.wrapper.function.body_mentions(name),
            Moment::Exit => check.sees_result() && name == "ret",
        };
        !needed_later && check.phase.literals.iter().any(|l| l.usage.may_move(name))
    }
}

fn is_place_or_borrow(expr: &Expr) -> bool {
    match bare(expr) {
        Expr::Path(_) => true,
        Expr::Field(field) => is_place_or_borrow(&field.base),
        Expr::Reference(borrow) => borrow.mutability.is_none() && is_place_or_borrow(&borrow.expr),
        Expr::Unary(unary) => matches!(unary.op, UnOp::Deref(_)) && is_place_or_borrow(&unary.expr),
        _ => false,
    }
}

/// The values as a balanced tree of pairs, so that no number of them nests deeply.
pub(super) fn paired(values: &[TokenStream]) -> TokenStream {
    match values {
        [] => code!(()),
        [only] => only.clone(),
        _ => {
            let (first, second) = values.split_at(values.len() / 2);
            let (first, second) = (paired(first), paired(second));
            code!((#first, #second))
        }
    }
}
