//! Runs the body so that every way out of it ends at the exit checks.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::ToTokens;
use syn::visit_mut::{self, VisitMut};
use syn::{FnArg, Pat, Token, Type};

use super::closure_hint::closure_hint;
use super::wrapper::Wrapper;
use crate::contract::body::{Exits, redirect_exits};
use crate::contract::signature::Shape;
use crate::contract::tokens::{code, is_punct, mentions};

impl Wrapper<'_> {
    /// Statements that bind `result`. They may need a change to the function's `header`.
    pub(super) fn bind_result(&self, body: &Group, header: &mut TokenStream) -> TokenStream {
        let (function, private) = (self.function, &self.private);
        let written = match function.result() {
            None => code!(()),
            Some(Type::Never(_)) => code!(::core::convert::Infallible),
            Some(ty) => without_impl_trait(ty),
        };
        let hint = function
            .result()
            .and_then(|ty| closure_hint(ty, body, private));
        let returns = || code!(let returns = #private::Returns::<#written>::NEW; #hint);
        // The `break` keeps what follows from being called unreachable after a `todo!()`.
        let labelled =
            |body: &Group| code!('body: { if false { break 'body #private::any(); } (#body) });
        let in_place = |block: TokenStream| match hint.is_some().then(returns) {
            None => code!(let result: #written = #block;),
            Some(returns) => code!(#returns let result = returns.is(#block);),
        };
        match redirect_exits(body, private) {
            Exits::None if ends_plainly(body) => in_place(code!((#body))),
            Exits::None => in_place(labelled(body)),
            Exits::Redirected(body) => in_place(code!('body: { (#body) })),
            // A closure would lose the caller's location, or could not be called at all. So the
            // body stays in place, and a copy that never runs refuses any `return` left in it.
            Exits::MaybeHidden(body) if function.is_const() || function.tracks_caller() => {
                let (returns, copy, result) =
                    (returns(), labelled(&body), in_place(labelled(&body)));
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
                let (returns, captures) = (returns(), self.capture_uniquely(body, header));
                code! {
                    #returns
                    let result = async {
                        if false { #captures return returns.any(); }
                        (#body)
                    }.await;
                }
            }
            Exits::MaybeHidden(_) => {
                let returns = returns();
                code!(#returns let result = returns.run(|| #body);)
            }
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
                Some(Shape::Unique(_)) => captures.extend(code!(let _ = &mut *#name;)),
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

/// Whether the body ends in a name, a literal or a method call, and so does not diverge.
fn ends_plainly(body: &Group) -> bool {
    let mut tokens: Vec<_> = body.stream().into_iter().collect();
    tokens.pop_if(|last| is_punct(Some(last), ';'));
    match tokens.as_slice() {
        [.., dot, TokenTree::Ident(_), TokenTree::Group(arguments)] => {
            is_punct(Some(dot), '.') && arguments.delimiter() == Delimiter::Parenthesis
        }
        [.., TokenTree::Ident(_) | TokenTree::Literal(_)] => true,
        _ => false,
    }
}

/// The type with `_` for each `impl Trait`, which a `let` cannot have.
fn without_impl_trait(ty: &Type) -> TokenStream {
    struct Infer;

    impl VisitMut for Infer {
        fn visit_type_mut(&mut self, ty: &mut Type) {
            match ty {
                Type::ImplTrait(_) => *ty = Type::Verbatim(code!(_)),
                _ => visit_mut::visit_type_mut(self, ty),
            }
        }
    }

    let mut ty = ty.clone();
    Infer.visit_type_mut(&mut ty);
    ty.into_token_stream()
}
