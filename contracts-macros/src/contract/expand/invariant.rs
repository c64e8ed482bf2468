//! Applies invariants to the receiver, and to each value of their type in the result.

use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;

use super::check::{Check, Moment};
use super::mark::{ALL_SECRET, ON_EXIT, of_check};
use super::wrapper::Wrapper;
use crate::contract::made::{self, Made};
use crate::contract::model::{Layer, Origin};
use crate::contract::parse::{Builds, Compiled};
use crate::contract::receiver::self_outlasts_body;
use crate::contract::tokens::{code, mentions_word};

/// As many as the standard library implements its traits for.
const TUPLE_FIELDS: usize = 12;

/// Expressions that check invariants, and tell whether they held.
#[derive(Default)]
pub(super) struct Invariants {
    pub entry: Vec<TokenStream>,
    pub exit: Vec<TokenStream>,
}

impl Invariants {
    fn add(&mut self, builds: Builds, entry: Option<TokenStream>, exit: [Option<TokenStream>; 2]) {
        let in_builds = |test| match builds {
            Builds::Debug => code!((!::core::cfg!(debug_assertions) || #test)),
            Builds::All => test,
        };
        self.entry.extend(entry.map(in_builds));
        self.exit.extend(exit.into_iter().flatten().map(in_builds));
    }
}

impl Wrapper<'_> {
    pub(super) fn invariants(&self) -> Invariants {
        let (contract, mut all) = (self.contract, Invariants::default());
        for compiled in &contract.compiled {
            self.call(compiled, &mut all);
        }
        for layer in [&contract.inherited, &contract.invariant] {
            if let Some(builds) = layer.builds() {
                self.in_place(layer, builds, &mut all);
            }
        }
        all
    }

    /// The receiver as a reference, if there is one.
    fn receiver(&self) -> Option<TokenStream> {
        let receiver = self.function.signature.receiver()?;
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
            let receiver = self.receiver().filter(|_| !is_const)?;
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
        all.add(
            compiled.builds,
            on_self(Moment::Entry),
            [on_exit, on_result],
        );
    }

    /// Evaluates an invariant in the function itself.
    fn in_place(&self, layer: &Layer, builds: Builds, all: &mut Invariants) {
        let signature = &self.function.signature;
        let at = |moment| Check::new(self, layer, moment);
        let mut literals = layer.entry.literals.iter();
        let is_about_self = layer.origin == Origin::Inherited
            || literals.any(|literal| literal.usage.mention("self").is_some());
        if !is_about_self {
            let [entry, exit] = [Moment::Entry, Moment::Exit].map(|it| at(it).as_test(code!()));
            return all.add(builds, Some(entry), [Some(exit), None]);
        }
        let on = |check: Check, value| {
            let name = check.name_of_self();
            check.as_test(code!(let #name: &Self = #value;))
        };
        let entry = self.receiver().map(|it| on(at(Moment::Entry), it));
        let on_exit = self.receiver().filter(|_| self_outlasts_body(signature));
        let on_exit = on_exit.map(|it| on(at(Moment::Exit), it));
        let on_result = made::spelt_in(signature, self.contract.block.as_ref()).map(|made| {
            let test = on(Check::on_result(self, layer), code!(this));
            on_result(&made, &|_| test.clone())
        });
        all.add(builds, entry, [on_exit, on_result]);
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
