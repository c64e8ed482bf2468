//! Runs the body so that every way out of it ends at the exit checks.

use proc_macro2::{Group, TokenStream};
use quote::ToTokens;
use syn::{FnArg, Pat, Token, Type};

use super::Wrapper;
use crate::contract::body::{Exits, redirect_exits};
use crate::contract::signature::Shape;
use crate::contract::tokens::{code, find_ident, mentions};

impl Wrapper<'_> {
    /// Statements that bind `result`. They may need a change to the function's `header`.
    pub(super) fn bind_result(&self, body: &Group, header: &mut TokenStream) -> TokenStream {
        let (function, private) = (self.function, &self.private);
        let written = match function.result() {
            None => Some(code!(())),
            Some(Type::Never(_)) => Some(code!(::core::convert::Infallible)),
            Some(ty) => Some(ty.to_token_stream())
                .filter(|ty| find_ident(ty.clone(), &|word| word == "impl").is_none()),
        };
        let returns = match &written {
            Some(ty) => code!(let returns = #private::Returns::<#ty>::INFER;),
            None => code! {
                let returns = #private::Returns::INFER;
                if false { return returns.any(); }
            },
        };
        // The `else` keeps what follows from being called unreachable after a `todo!()`.
        let labelled = |body: &Group| code!('body: { if true #body else { #private::any() } });
        let in_place = |body: &Group| match (&written, labelled(body)) {
            (Some(ty), block) => code!(let result: #ty = #block;),
            (None, block) => code!(#returns let result = returns.is(#block);),
        };
        match redirect_exits(body, private) {
            Exits::Redirected(body) => in_place(&body),
            // A closure would lose the caller's location, or could not be called at all. So the
            // body stays in place, and a copy that never runs refuses any `return` left in it.
            Exits::MaybeHidden(body) if function.is_const() || function.tracks_caller() => {
                let (copy, result) = (labelled(&body), in_place(&body));
                code! {
                    if false {
                        #returns
                        let _copy = || -> #private::NoReturnHiddenInAMacro {
                            returns.is(#copy);
                            #private::NoReturnHiddenInAMacro
                        };
                        loop {}
                    }
                    #result
                }
            }
            Exits::MaybeHidden(_) if function.is_async() => {
                let captures = self.capture_uniquely(body, header);
                code! {
                    #returns
                    let result = async {
                        if false { #captures return returns.any(); }
                        'body: #body
                    }.await;
                }
            }
            Exits::MaybeHidden(_) => code!(#returns let result = returns.run(|| #body);),
        }
    }

    /// Makes an async block borrow parameters mutably. A shared borrow
    /// would make the future `Send` only if they were also `Sync`.
    fn capture_uniquely(&self, body: &Group, header: &mut TokenStream) -> TokenStream {
        let mut signature = self.function.signature.clone();
        let mut captures = TokenStream::new();
        for input in &mut signature.inputs {
            let (name, mutability) = match input {
                FnArg::Receiver(receiver) => (receiver.self_token.into(), &mut receiver.mutability),
                FnArg::Typed(typed) => match &mut *typed.pat {
                    Pat::Ident(plain) if plain.by_ref.is_none() && typed.attrs.is_empty() => {
                        (plain.ident.clone(), &mut plain.mutability)
                    }
                    _ => continue,
                },
            };
            let parameter = self.function.parameter(&name);
            match parameter
                .filter(|_| mentions(body.stream(), &name))
                .map(|p| p.shape)
            {
                Some(Shape::Unique { .. }) => captures.extend(code!(let _ = &mut *#name;)),
                Some(Shape::Owned) => {
                    mutability.get_or_insert(Token![mut](name.span()));
                    captures.extend(code!(let _ = &mut #name;));
                }
                _ => {}
            }
        }
        *header = self.function.header_with(&signature);
        captures
    }
}
