//! Applies an invariant to the receiver, and to each value of its type in the result.

use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;
use syn::GenericParam;

use super::check::{Check, Moment};
use super::wrapper::{Parts, Wrapper};
use crate::contract::made::{self, Made};
use crate::contract::model::{Effect, Layer, Origin};
use crate::contract::parse::{Block, Builds};
use crate::contract::receiver::self_outlasts_body;
use crate::contract::tokens::{code, hidden, mentions};

impl Wrapper<'_> {
    pub(super) fn invariants(&self, parts: &mut Parts) {
        let (contract, private) = (self.contract, &self.private);
        if let Some(builds) = contract.of_type {
            let check = |check: Check, then| {
                let site = check.site(check.is_secret(&code!(self)));
                code!(if #private::check_type(this, #site) { #then })
            };
            self.invariant(&contract.inherited, builds, "type_held", check, parts);
        }
        for (layer, flag) in [
            (&contract.inherited, "block_held"),
            (&contract.invariant, "held"),
        ] {
            if let Some(builds) = layer.builds() {
                self.invariant(layer, builds, flag, |check, then| check.expand(then), parts);
            }
        }
    }

    /// `expand` writes a check of `this`, followed by the given code if it passes.
    fn invariant(
        &self,
        layer: &Layer,
        builds: Builds,
        flag: &str,
        expand: impl Fn(Check, TokenStream) -> TokenStream,
        parts: &mut Parts,
    ) {
        let check = |moment, then| expand(Check::new(self, layer, moment), then);
        let signature = &self.function.signature;
        let mut literals = layer.entry.literals.iter();
        let about_self = layer.origin == Origin::Inherited
            || literals.any(|literal| literal.usage.mention("self").is_some());
        let receiver = signature.receiver().filter(|_| about_self).map(|receiver| {
            let this = self.function.name_in_body(&receiver.self_token.into());
            code!(let this: &Self = &#this;)
        });

        let mut exit = TokenStream::new();
        if !about_self || self_outlasts_body(signature) {
            let check = check(Moment::Exit, code!());
            exit.extend(code!({ #receiver #check }));
        }
        if about_self {
            exit.extend(self.on_result(layer, || expand(Check::on_result(self, layer), code!())));
        }
        if about_self && receiver.is_none() {
            if !exit.is_empty() {
                parts
                    .exit
                    .extend(self.when_checking(builds, Effect::Any, exit));
            }
            return;
        }
        let flag = hidden(flag);
        let then = (!exit.is_empty()).then(|| code!(#flag = true;));
        let entry = check(Moment::Entry, code!(#then));
        let entry = self.when_checking(builds, Effect::Any, code!(#receiver #entry));
        parts.entry.extend(entry);
        if !exit.is_empty() {
            parts.state.extend(code!(let mut #flag = false;));
            parts.exit.extend(self.when_active(&flag, exit));
        }
    }

    /// Runs `check` with `this` bound to each value of the block's type in the result.
    fn on_result(&self, layer: &Layer, check: impl Fn() -> TokenStream) -> TokenStream {
        let (signature, block) = (&self.function.signature, self.contract.block.as_ref());
        let mut statements = TokenStream::new();
        if let Some(made) = made::spelt_in(signature, block) {
            let each = for_each(&made, &check());
            statements.extend(code!({ let this = &result; #each }));
        }
        if let Some(block) = block.filter(|_| layer.origin == Origin::Inherited) {
            let paths = made::undecided(signature, block);
            statements.extend((!paths.is_empty()).then(|| self.by_type(block, &paths, &check())));
        }
        statements
    }

    /// Restates the check as an impl that is as generic as the block, so that it applies to just
    /// the types that the block does.
    fn by_type(&self, block: &Block, paths: &[Vec<usize>], check: &TokenStream) -> TokenStream {
        let (private, ty) = (&self.private, &block.ty);
        // An impl must name each of its parameters, so the marker takes those that the type lacks.
        let is_loose = |name: &Ident| !mentions(ty.to_token_stream(), name);
        let (mut declared, mut passed, mut held) = (Vec::new(), Vec::new(), Vec::new());
        for parameter in &block.generics.params {
            match parameter {
                GenericParam::Type(syn::TypeParam { ident, .. }) if is_loose(ident) => {
                    declared.push(code!(#ident: ?::core::marker::Sized));
                    held.push(code!(::core::marker::PhantomData<#ident>));
                    passed.push(ident);
                }
                GenericParam::Const(constant) if is_loose(&constant.ident) => {
                    declared.push(constant.to_token_stream());
                    passed.push(&constant.ident);
                }
                _ => {}
            }
        }
        let marker = code!(__Block<#(#passed),*>);
        let (parameters, _, bounds) = block.generics.split_for_impl();
        // In the block itself, its trait's methods are in scope.
        let import = block
            .implements
            .as_ref()
            .filter(|path| path.segments.len() > 1)
            .map(|path| {
                let (root, names) = (path.leading_colon, path.segments.iter().map(|it| &it.ident));
                code!(use #root #(#names)::* as _;)
            });
        let probes = paths.iter().map(|path| {
            let path = (path.iter()).rfold(code!(()), |rest, at| code!(#private::At<#at, #rest>));
            code!(#private::Probe::<#marker, #path, _, _>::new(&result).check();)
        });
        code!({
            #import
            use #private::Unrelated as _;
            struct __Block<#(#declared),*>(#(#held),*);
            impl #parameters #private::Holds<#marker, (), ()> for #ty #bounds {
                #[inline]
                fn __check(&self) { let this = self; #check }
            }
            #(#probes)*
        })
    }
}

/// Runs `check` with `this` bound to each `Self` in what `this` now refers to.
fn for_each(made: &Made, check: &TokenStream) -> TokenStream {
    match made {
        Made::Itself => check.clone(),
        Made::Behind(inner) => {
            let inner = for_each(inner, check);
            code!(let this = &**this; #inner)
        }
        Made::InVariant(variant, inner) => {
            let (variant, inner) = (variant.path(), for_each(inner, check));
            code!(if let #variant(this) = this { #inner })
        }
        Made::InEach(inner) => {
            // A `const fn` has no `for`.
            let inner = for_each(inner, check);
            code! {
                let mut rest = this.as_slice();
                while let [this, after @ ..] = rest { rest = after; #inner }
            }
        }
        Made::InFields(fields) => {
            let field = |(at, inner): &(usize, Made)| {
                let (at, inner) = (syn::Index::from(*at), for_each(inner, check));
                code!({ let this = &this.#at; #inner })
            };
            fields.iter().map(field).collect()
        }
    }
}
