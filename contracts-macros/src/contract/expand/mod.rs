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
mod mark;
mod moved;
mod result;
mod verdicts;
mod wrapper;

use proc_macro2::{Delimiter, Ident, TokenStream};
use syn::Type;

use super::body::split_inner_attributes;
use super::invariant::{self, Made};
use super::model::{Contract, Effect, Layer, Role};
use super::parse::{self, Attribute};
use super::signature::{Function, Shape, Target};
use super::tokens::{code, group, hidden};
use check::{Check, Moment, case_flag};
pub(super) use moved::read;
use wrapper::Wrapper;

/// The code around the body.
#[derive(Default)]
struct Parts {
    state: TokenStream,
    entry: TokenStream,
    exit: TokenStream,
}

pub(super) fn wrapper(
    function: &Function,
    contract: &Contract,
    attributes: &[Attribute],
) -> TokenStream {
    let places = contract
        .own
        .exit
        .literals
        .iter()
        .flat_map(|l| &l.usage.places);
    let mut rets = places
        .map(|place| &place.root)
        .filter(|root| *root == "ret");
    let wrapper = Wrapper {
        function,
        contract,
        private: parse::private_module(attributes),
        ret: rets.next().cloned(),
        ret_varies: rets.next().is_some(),
    };
    wrapper.expand()
}

impl Wrapper<'_> {
    fn expand(&self) -> TokenStream {
        let mut parts = Parts::default();
        self.freeze_borrows(&mut parts);
        self.invariant(&mut parts);
        self.own_conditions(&mut parts);
        let Parts { state, entry, exit } = parts;

        let (inner_attributes, body) = split_inner_attributes(self.function.body);
        let mut header = self.function.header();
        let statements = if exit.is_empty() {
            // Parentheses keep the braces from being called needless. A label would too, but
            // would give the block our edition, and so change when its temporaries drop.
            code!(#state #entry; (#body))
        } else {
            let result = self.bind_result(&body, &mut header);
            let ret = self.ret.clone().unwrap_or_else(|| hidden("result"));
            let last = match self.function.result() {
                Some(Type::Never(_)) => code!(match #ret {}),
                _ => code!(#ret),
            };
            code!(#state #entry #result #exit #last)
        };
        // In the user's own braces, the function is linted, and drops its temporaries, as before.
        let statements = code!(#inner_attributes #statements);
        let body = group(Delimiter::Brace, self.function.body.span(), statements);
        let attributes = &self.function.item.attributes;
        let docs = self.docs();
        code!(#(#attributes)* #docs #header #body)
    }

    /// Runs `code` if checks are compiled in and, where running it could be noticed, switched on.
    fn when_checking(&self, effect: Effect, code: TokenStream) -> TokenStream {
        let private = &self.private;
        if effect == Effect::None || self.function.is_const() {
            return code!(if #private::ENABLED { #code });
        }
        let on = match effect {
            Effect::Overflow => code!(on_or_wrapping),
            _ => code!(on),
        };
        code!(if #private::ENABLED && #private::#on(::core::module_path!()) { #code })
    }

    fn when_active(&self, flag: &Ident, code: TokenStream) -> TokenStream {
        let private = &self.private;
        code!(if #private::ENABLED && #flag { #code })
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
            ) && places.any(|place| place.in_call && place.root == *name)
            {
                let loan = hidden(&format!("_loan_{at}"));
                parts.state.extend(code!(let #loan;));
                loans.extend(code!(#loan = #private::Lend(#name).freeze();));
            }
        }
        if !loans.is_empty() {
            parts.entry.extend(self.when_checking(Effect::Any, loans));
        }
    }

    fn invariant(&self, parts: &mut Parts) {
        let layer = &self.contract.invariant;
        if layer.entry.is_empty() {
            return;
        }
        let check = |moment, then| Check::new(self, layer, moment).expand(then);
        let signature = &self.function.signature;
        let mut literals = layer.entry.literals.iter();
        let about_self =
            self.contract.block.is_some() || literals.any(|l| l.usage.mention("self").is_some());
        let receiver = signature.receiver().filter(|_| about_self).map(|receiver| {
            let this = receiver.self_token;
            code!(let this: &Self = &#this;)
        });

        let mut exit = TokenStream::new();
        if !about_self || invariant::self_outlasts_body(signature) {
            let check = check(Moment::Exit, code!());
            exit.extend(code!({ #receiver #check }));
        }
        if about_self && let Some(made) = self.made() {
            let each = self.for_each_made(&made, &check(Moment::Exit, code!()));
            exit.extend(code!({ let this = &result; #each }));
        }

        if about_self && receiver.is_none() {
            return parts.exit.extend(self.when_checking(Effect::Any, exit));
        }
        let flag = hidden("invariant_held");
        let then = (!exit.is_empty()).then(|| code!(#flag = true;));
        let entry = check(Moment::Entry, code!(#then));
        parts
            .entry
            .extend(self.when_checking(Effect::Any, code!(#receiver #entry)));
        if !exit.is_empty() {
            parts.state.extend(code!(let mut #flag = false;));
            parts.exit.extend(self.when_active(&flag, exit));
        }
    }

    fn made(&self) -> Option<Made> {
        invariant::made_by(&self.function.signature, self.contract.block.as_ref())
    }

    /// Runs `check` with `this` bound to each `Self` in what `this` now refers to.
    fn for_each_made(&self, made: &Made, check: &TokenStream) -> TokenStream {
        match made {
            Made::Itself => check.clone(),
            Made::Behind(inner) => {
                let inner = self.for_each_made(inner, check);
                code!(let this = &**this; #inner)
            }
            Made::InVariant(variant, inner) => {
                let (variant, inner) = (variant.path(), self.for_each_made(inner, check));
                code!(if let #variant(this) = this { #inner })
            }
            Made::InEach(inner) => {
                // A `const fn` has no `for`.
                let inner = self.for_each_made(inner, check);
                code! {
                    let mut rest = this.as_slice();
                    while let [this, after @ ..] = rest { rest = after; #inner }
                }
            }
            Made::InFields(fields) => {
                let field = |(at, inner): &(usize, Made)| {
                    let (at, inner) = (syn::Index::from(*at), self.for_each_made(inner, check));
                    code!({ let this = &this.#at; #inner })
                };
                fields.iter().map(field).collect()
            }
        }
    }

    fn own_conditions(&self, parts: &mut Parts) {
        let (layer, private) = (&self.contract.own, &self.private);
        let flag = hidden("admitted");
        let entry = Check::new(self, layer, Moment::Entry);
        let exit = Check::new(self, layer, Moment::Exit);
        let effect = entry.effect.max(exit.effect);
        let has_entry = !(layer.entry.is_empty() && layer.olds.0.is_empty());
        if has_entry {
            let saves = self.save_olds(layer);
            let admit = (!layer.exit.is_empty()).then(|| code!(#flag = true;));
            let entry = entry.expand(code!(#saves #admit));
            parts.entry.extend(self.when_checking(effect, entry));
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
            self.when_checking(effect, exit)
        });
    }

    fn save_olds(&self, layer: &Layer) -> TokenStream {
        let mut saves = TokenStream::new();
        for old in &layer.olds.0 {
            let (name, value) = (&old.name, &old.expr);
            let cases: Option<Vec<_>> = old.readers.iter().copied().map(Role::case).collect();
            saves.extend(match cases {
                Some(cases) => {
                    let flags = cases.into_iter().map(case_flag);
                    code!(if #(#flags)||* { #name.save(#value); })
                }
                None => code!(#name.save(#value);),
            });
        }
        saves
    }
}
