//! Writes the wrapper.
//!
//! ```text
//! fn f(..) -> T {
//!     let mut active = false;                   // and a variable for each case and `old`
//!     if ENABLED && on(module) { entry checks; save old values; active = true }
//!     let ret: T = 'body: { the body };         // or just the body, with nothing to check on exit
//!     if ENABLED && active { exit checks }
//!     ret
//! }
//! ```

mod check;
mod closure_hint;
mod description;
mod docs;
mod elements;
mod evaluate;
mod evidence;
mod invariant;
mod mark;
mod message;
mod moved;
mod result;
mod rules;
mod secrecy;
mod verdicts;
mod wrapper;

use proc_macro2::{Delimiter, TokenStream};
use quote::ToTokens;
use syn::Type;

use super::attribute::Attribute;
use super::body::{refuse_loop_invariants, split_inner_attributes};
use super::model::{Contract, Effect, Layer, Role};
use super::parse::Builds;
use super::signature::{Function, Shape, Target};
use super::tokens::{code, group, hidden};
use check::{Check, Moment, case_flag};
pub(super) use moved::read;
use wrapper::{Parts, Wrapper};

pub(super) fn wrapper(
    function: &Function,
    contract: &Contract,
    attributes: &[Attribute],
) -> TokenStream {
    Wrapper::new(function, contract, attributes).expand()
}

/// The method of `Invariant` that evaluates a type's invariant, and the rustdoc of its impl.
pub(super) fn of_type(
    function: &Function,
    contract: &Contract,
    attributes: &[Attribute],
) -> (TokenStream, TokenStream) {
    let wrapper = Wrapper::new(function, contract, attributes);
    let check = Check::new(&wrapper, &contract.inherited, Moment::Asked);
    (check.as_method(), wrapper.docs())
}

impl Wrapper<'_> {
    fn expand(&self) -> TokenStream {
        let mut parts = Parts::default();
        self.freeze_borrows(&mut parts);
        self.invariants(&mut parts);
        self.own_conditions(&mut parts);
        let Parts { state, entry, exit } = parts;

        let (inner_attributes, body) =
            split_inner_attributes(&refuse_loop_invariants(&self.function.body));
        let mut header = self.function.header.clone();
        let statements = if exit.is_empty() {
            // Parentheses keep the braces from being called needless. A label would too, but
            // would give the block our edition, and so change when its temporaries drop.
            code!(#state #entry; (#body))
        } else {
            let result = self.bind_result(&body, &mut header);
            let ret = self.result();
            let last = match self.function.result() {
                Some(Type::Never(_)) => code!(match #ret {}),
                _ => code!(#ret),
            };
            code!(#state #entry #result #exit #last)
        };
        let mut statements = code!(#inner_attributes #statements);
        if let Some(shell) = &self.function.shell {
            statements = shell.around(statements);
        }
        // In the user's own braces, the function is linted, and drops its temporaries, as before.
        let braces = self.function.item.body.as_ref().unwrap_or(&body);
        let body = group(Delimiter::Brace, braces.span(), statements);
        let attributes = &self.function.item.attributes;
        let docs = self.docs();
        code!(#(#attributes)* #docs #header #body)
    }

    /// Tells the cache that what the shared parameters reach cannot change during the call.
    fn freeze_borrows(&self, parts: &mut Parts) {
        if self.function.is_const() || self.function.is_async() {
            return;
        }
        let private = &self.private;
        let mut loans = TokenStream::new();
        for (at, parameter) in self.function.parameters.iter().enumerate() {
            let name = &parameter.name;
            let mut places = self.contract.literals().flat_map(|l| &l.usage.places);
            if matches!(
                parameter.shape,
                Shape::Shared(Target::Slice | Target::Other) | Shape::OptionalShared
            ) && (places.any(|place| place.in_call && place.root == *name)
                || (name == "self" && self.contract.of_type.is_some()))
            {
                let loan = hidden(&format!("_loan_{at}"));
                parts.state.extend(code!(let #loan;));
                loans.extend(code!(#loan = #private::Lend(#name).freeze();));
            }
        }
        if !loans.is_empty() {
            let layers = self.contract.layers().map(Layer::builds).into_iter();
            let builds = layers
                .fold(self.contract.of_type, Option::max)
                .unwrap_or(Builds::All);
            parts
                .entry
                .extend(self.when_checking(builds, Effect::Any, loans));
        }
    }

    fn own_conditions(&self, parts: &mut Parts) {
        let (layer, private) = (&self.contract.own, &self.private);
        let Some(builds) = layer.builds() else {
            return;
        };
        let flag = hidden("admitted");
        let entry = Check::new(self, layer, Moment::Entry);
        let exit = Check::new(self, layer, Moment::Exit);
        let effect = entry.effect.max(exit.effect);
        let has_entry = !(layer.entry.is_empty() && layer.olds.0.is_empty());
        if has_entry {
            let saves = self.save_olds(layer);
            let admit = (!layer.exit.is_empty()).then(|| code!(#flag = true;));
            let entry = entry.expand(code!(#saves #admit));
            parts
                .entry
                .extend(self.when_checking(builds, effect, entry));
        }
        if layer.exit.is_empty() {
            return;
        }
        for old in &layer.olds.0 {
            let name = &old.name;
            parts
                .state
                .extend(code!(let mut #name = #private::Old::EMPTY;));
        }
        parts.state.extend(self.copies_for_messages());
        for case in layer.remembered_cases().map(case_flag) {
            parts.state.extend(code!(let mut #case = false;));
        }

        // Named only now, so that an invariant still sees a parameter called `ret`.
        parts
            .exit
            .extend(self.ret.iter().map(|ret| code!(let #ret = result;)));
        let (moved, exit) = (self.explain_moved_parameters(), exit.expand(code!()));
        let exit = code!(#moved #exit);
        parts.exit.extend(if has_entry {
            parts.state.extend(code!(let mut #flag = false;));
            self.when_active(&flag, exit)
        } else {
            self.when_checking(builds, effect, exit)
        });
    }

    fn save_olds(&self, layer: &Layer) -> TokenStream {
        let mut saves = self.explain_moving_olds();
        for old in &layer.olds.0 {
            let (name, value) = (&old.name, self.as_in_body(old.expr.to_token_stream()));
            let applies = |role: &Role| match *role {
                Role::Case(case) => Some(case_flag(case).into_token_stream()),
                Role::InDebug => Some(code!(::core::cfg!(debug_assertions))),
                Role::Always | Role::Unconditional => None,
            };
            saves.extend(
                match old.readers.iter().map(applies).collect::<Option<Vec<_>>>() {
                    Some(flags) => code!(if #(#flags)||* { #name.save(#value); }),
                    None => code!(#name.save(#value);),
                },
            );
        }
        saves
    }
}
