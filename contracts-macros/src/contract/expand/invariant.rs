//! Applies invariants to the receiver, and to each value of their type in the result.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident};
use syn::PatIdent;

use super::check::{Check, Moment};
use super::mark::{ALL_SECRET, ON_EXIT, SILENT, of_check};
use super::wrapper::Wrapper;
use crate::contract::made::{self, Made};
use crate::contract::model::{Layer, Origin};
use crate::contract::only::Only;
use crate::contract::parse::{Builds, Compiled};
use crate::contract::receiver::{self_outlasts_body, takes_shared_self};
use crate::contract::tokens::{code, hidden, mentions_word};

/// As many as the standard library implements its traits for.
const TUPLE_FIELDS: usize = 12;

/// Expressions that check invariants, and tell whether they held.
#[derive(Default)]
pub(super) struct Invariants {
    /// Statements to go first in the function.
    pub state: TokenStream,
    pub entry: Vec<TokenStream>,
    pub exit: Vec<TokenStream>,
}

impl Invariants {
    fn add(
        &mut self,
        builds: Builds,
        is_outermost: bool,
        entry: Vec<TokenStream>,
        exit: Vec<TokenStream>,
    ) {
        let debug = (builds == Builds::Debug).then(|| code!(!::core::cfg!(debug_assertions) ||));
        let nested = is_outermost.then(|| code!(_running.is_nested() ||));
        let where_due = |test| code!((#debug #nested #test));
        self.entry.extend(entry.into_iter().map(where_due));
        self.exit.extend(exit.into_iter().map(where_due));
    }
}

impl Wrapper<'_> {
    pub(super) fn invariants(&self) -> Invariants {
        let (contract, mut all) = (self.contract, Invariants::default());
        if let Some(receiver) = self
            .receiver(Only::default())
            .filter(|_| contract.is_counted_as_running)
        {
            let (private, is_async) = (&self.private, self.function.is_async());
            let start = hidden(if is_async { "peek" } else { "enter" });
            all.state = code!(let _running = #private::Running::#start::<Self>(#receiver););
        }
        for compiled in &contract.compiled {
            self.call(compiled, &mut all);
        }
        for (layer, only) in [
            (&contract.inherited, contract.only),
            (&contract.invariant, Only::default()),
        ] {
            if let Some(builds) = layer.builds() {
                self.in_place(layer, builds, only, &mut all);
            }
        }
        all
    }

    /// The receiver as a reference, if there is one to check.
    fn receiver(&self, only: Only) -> Option<TokenStream> {
        let signature = &self.function.signature;
        let receiver = signature
            .receiver()
            .filter(|_| !(only.mutators && takes_shared_self(signature)))?;
        let name = self.function.name_in_body(&receiver.self_token.into());
        Some(code!(&#name))
    }

    /// Calls an invariant that its type or block has compiled.
    fn call(&self, compiled: &Compiled, all: &mut Invariants) {
        let (signature, private) = (&self.function.signature, &self.private);
        let (evaluate, layer) = (&compiled.evaluate, &self.contract.inherited);
        let site = |check: Check| {
            let is_secret = check.hides_self(compiled.has_conditions);
            let on_exit = check.moment == Moment::Exit;
            let mark = of_check(0, &[(ON_EXIT, on_exit), (ALL_SECRET, is_secret)]);
            code!(__CONTRACT.site::<Self>(#mark))
        };
        let is_const = self.function.is_const();
        let on_self = |moment| {
            let receiver = self.receiver(compiled.only).filter(|_| !is_const)?;
            let site = site(Check::new(self, layer, moment));
            Some(code!(#evaluate(#receiver, #site).held()))
        };
        let on_part = |part: &Made| {
            let (marker, site) = (&compiled.marker, site(Check::on_result(self, layer)));
            let probe = code!(use #private::Unrelated as _; #private::Probe);
            let refuse = Ident::new("unchecked_result", signature.ident.span());
            let fields = [(); TUPLE_FIELDS].map(|()| code!(.next()));
            match part {
                Made::Itself if is_const => code!(true),
                Made::Itself => code!(#evaluate(this, #site).held()),
                // A closure may call what is not `const`, and this one is never called itself.
                _ if is_const => code!({
                    #[deny(deprecated)]
                    let _ = |site| { #probe::<#marker, _, _, _>::new(this, site).#refuse() };
                    true
                }),
                _ => code!(({
                    #probe::<#marker, (), _, _>::new(this, #site)
                        .next().fields() #(#fields)* .outcome().held()
                })),
            }
        };
        let block = self.contract.block.as_ref();
        let made = match compiled.marker.is_some() && !self.function.never_returns() {
            true => made::anywhere_in(signature, block),
            false => made::spelt_in(signature, block),
        };
        let on_exit = on_self(Moment::Exit).filter(|_| self_outlasts_body(signature));
        let on_result = made.map(|made| {
            let test = on_result(&made, &on_part);
            // Part of the result's type may be known only from the bounds of an `impl Trait`.
            match mentions_word(signature.output.to_token_stream(), "impl") {
                true => code!(({ if false { return result; } #test })),
                false => test,
            }
        });
        let (entry, exit) = (
            Vec::from_iter(on_self(Moment::Entry)),
            on_exit.into_iter().chain(on_result),
        );
        all.add(
            compiled.builds,
            self.is_outermost(compiled.only),
            entry,
            exit.collect(),
        );
        if let Some(block) = block.filter(|_| !compiled.has_conditions) {
            let others = made::lent_for_the_call(signature, block).into_iter();
            others.for_each(|other| self.on_other(compiled, other, all));
        }
    }

    fn is_outermost(&self, only: Only) -> bool {
        only.outermost && self.contract.is_counted_as_running
    }

    /// Checks on exit a `&mut Self` that was sound on entry. One that was not may be there to be mended.
    fn on_other(&self, compiled: &Compiled, other: &PatIdent, all: &mut Invariants) {
        let (evaluate, name, mutability) = (&compiled.evaluate, &other.ident, other.mutability);
        let [was_sound, mut kept] = ["was_sound", "kept"]
            .map(|it| format_ident!("{it}_{}", all.entry.len(), span = Span::mixed_site()));
        all.state.extend(code!(let mut #was_sound = false;));
        if self.reads_on_exit(name) {
            kept = name.clone();
        } else {
            // The body gets a reborrow, which it is free to move.
            let uses_mut = mutability.map(|_| code!(let _ = &mut #name;));
            let mut inner = name.clone();
            inner.set_span(name.span().located_at(Span::mixed_site()));
            all.state.extend(code!(#uses_mut let #kept = #name; #[allow(unused)] let #mutability #inner = &mut *#kept;));
        }
        let is_secret = !self.contract.secrets.is_empty();
        let [silent, on_exit] =
            [SILENT, ON_EXIT].map(|flag| of_check(0, &[(flag, true), (ALL_SECRET, is_secret)]));
        let entry = code!(({ #was_sound = #evaluate(#name, __CONTRACT.site::<Self>(#silent)).is_held(); true }));
        let exit = code!(!#was_sound || #evaluate(#kept, __CONTRACT.site::<Self>(#on_exit)).held());
        all.add(
            compiled.builds,
            self.is_outermost(compiled.only),
            vec![entry],
            vec![exit],
        );
    }

    /// Evaluates an invariant in the function itself.
    fn in_place(&self, layer: &Layer, builds: Builds, only: Only, all: &mut Invariants) {
        let signature = &self.function.signature;
        let at = |moment| Check::new(self, layer, moment);
        let mut literals = layer.entry.literals.iter();
        let is_about_self = layer.origin == Origin::Inherited
            || literals.any(|literal| literal.usage.mention("self").is_some());
        if !is_about_self {
            let [entry, exit] = [Moment::Entry, Moment::Exit].map(|it| at(it).as_test(code!()));
            return all.add(builds, false, vec![entry], vec![exit]);
        }
        let on = |check: Check, value| {
            let name = check.name_of_self();
            check.as_test(code!(let #name: &Self = #value;))
        };
        let entry = self.receiver(only).map(|it| on(at(Moment::Entry), it));
        let on_exit = self
            .receiver(only)
            .filter(|_| self_outlasts_body(signature));
        let on_exit = on_exit.map(|it| on(at(Moment::Exit), it));
        let on_result = made::spelt_in(signature, self.contract.block.as_ref()).map(|made| {
            let test = on(Check::on_result(self, layer), code!(this));
            on_result(&made, &|_| test.clone())
        });
        let exit = on_exit.into_iter().chain(on_result).collect();
        all.add(builds, self.is_outermost(only), Vec::from_iter(entry), exit);
    }
}

/// Whether `test` holds of each part of the result, which it knows as `this`.
fn on_result(made: &Made, test: &dyn Fn(&Made) -> TokenStream) -> TokenStream {
    within(code!(&result), made, test)
}

fn within(value: TokenStream, made: &Made, test: &dyn Fn(&Made) -> TokenStream) -> TokenStream {
    let holds = match made {
        Made::Itself | Made::Undecided => test(made),
        Made::Behind(inner) => within(code!(&**this), inner, test),
        Made::InVariant(variant, inner) => {
            let (variant, inner) = (variant.path(), within(code!(this), inner, test));
            code!(if let #variant(this) = this { #inner } else { true })
        }
        // A `const fn` has no `for`.
        Made::InEach(inner) => {
            let inner = within(code!(this), inner, test);
            code! {
                let (mut rest, mut held) = (this.as_slice(), true);
                while let (true, [this, after @ ..]) = (held, rest) { (rest, held) = (after, #inner); }
                held
            }
        }
        Made::InFields(fields) => {
            let fields = fields.iter().map(|(at, inner)| {
                let at = syn::Index::from(*at);
                within(code!(&this.#at), inner, test)
            });
            code!(#(#fields)&&*)
        }
    };
    code!(({ let this = #value; #holds }))
}
