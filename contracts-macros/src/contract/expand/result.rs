//! Runs the body so that every way out of it ends at the exit checks.

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::visit_mut::{self, VisitMut};
use syn::{FnArg, Pat, Token, Type};

use super::closure_hint::closure_hint;
use super::message;
use super::wrapper::Wrapper;
use crate::contract::body::{Exits, redirect_exits};
use crate::contract::signature::Shape;
use crate::contract::tokens::{code, is_punct};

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
        // The `break` keeps what follows from being called unreachable after a `todo!()`. Without its
        // parentheses, an attribute that parses this with syn 2 takes `'body :` for a new label.
        let labelled =
            |body: &Group| code!('body: { if false { break 'body (#private::any()); } (#body) });
        let in_place = |block: TokenStream| match hint.is_some().then(returns) {
            None => code!(let result: #written = #block;),
            Some(returns) => code!(#returns let result = returns.is(#block);),
        };
        match redirect_exits(body, private) {
            // After a statement, clippy does not call a body that diverges a sub-expression.
            Exits::None if ends_plainly(body) => in_place(code!({ {} (#body) })),
            Exits::None => in_place(labelled(body)),
            Exits::Redirected(body) => in_place(code!('body: { {} (#body) })),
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
                let returns = returns();
                let Captures {
                    before,
                    unique,
                    moved,
                } = self.captures(header);
                code! {
                    #returns #before
                    let result = async {
                        if false { #unique return returns.any(); }
                        #moved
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

    fn captures(&self, header: &mut TokenStream) -> Captures {
        let function = self.function;
        let mut signature = function.signature.clone();
        let mut captures = Captures::default();
        for input in &mut signature.inputs {
            let (name, mutability, borrows) = match input {
                FnArg::Receiver(receiver) => {
                    (receiver.self_token.into(), &mut receiver.mutability, false)
                }
                FnArg::Typed(typed) => match &mut *typed.pat {
                    Pat::Ident(plain) if plain.by_ref.is_none() && typed.attrs.is_empty() => {
                        let borrows = typed.ty.to_token_stream().to_string().contains(['&', '\'']);
                        (plain.ident.clone(), &mut plain.mutability, borrows)
                    }
                    _ => continue,
                },
            };
            let Some(parameter) = function
                .parameter(&name)
                .filter(|_| function.body_mentions(&name))
            else {
                continue;
            };
            let is_repointed =
                || is_assigned(function.body.stream(), &name) && !self.reads_on_exit(&name);
            if borrows && parameter.is_mutable && function.shell.is_none() && is_repointed() {
                let keyword = mutability.take();
                captures.moved.extend(code!(let #keyword #name = #name;));
                continue;
            }
            let name = function.name_in_body(&name);
            match parameter.shape {
                Shape::Unique(_) => captures.unique.extend(code!(let _ = &mut *#name;)),
                Shape::Owned => {
                    if function.shell.is_some() && !parameter.is_mutable {
                        if name == "self" {
                            continue;
                        }
                        captures.before.extend(code!(let mut #name = #name;));
                    }
                    mutability.get_or_insert(Token![mut](name.span()));
                    captures.unique.extend(code!(let _ = &mut #name;));
                }
                _ => {}
            }
        }
        if function.shell.is_none() {
            *header = function.header_with(&signature);
        }
        captures
    }

    pub(super) fn reads_on_exit(&self, name: &Ident) -> bool {
        let phases = [&self.contract.invariant.entry, &self.contract.own.exit];
        phases.into_iter().any(|phase| {
            let mut places = phase.literals.iter().flat_map(|it| &it.usage.places);
            places.any(|place| place.root == *name) || message::shows(phase, name)
        })
    }
}

/// Statements by which an async block takes the parameters as the function had them.
#[derive(Default)]
struct Captures {
    before: TokenStream,
    /// A shared borrow would make the future `Send` only if they were also `Sync`.
    unique: TokenStream,
    /// Only a variable inside the block can be pointed at one of its locals.
    moved: TokenStream,
}

fn is_assigned(stream: TokenStream, name: &Ident) -> bool {
    let tokens: Vec<_> = stream.into_iter().collect();
    (0..tokens.len()).any(|at| match &tokens[at..] {
        [TokenTree::Group(inner), ..] => is_assigned(inner.stream(), name),
        [TokenTree::Ident(word), first, second, ..] => {
            word == name && is_punct(Some(first), '=') && !is_punct(Some(second), '=')
        }
        _ => false,
    })
}

/// Whether the body ends in a name, a literal or a method call, and so does not diverge.
fn ends_plainly(body: &Group) -> bool {
    let mut tokens: Vec<_> = body.stream().into_iter().collect();
    tokens.truncate(tokens.len() - usize::from(is_punct(tokens.last(), ';')));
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
