//! Lets a returned closure learn its signature from `-> impl Fn(..)`, as it would unwrapped.
//!
//! The compiler does that only for a closure that is returned directly, or passed to a function
//! with such a bound. A nested function cannot name the generics around it, so the bound is
//! restated with a parameter for each type: `Fn(&str) -> T` becomes `Fn(&A) -> B`.

use proc_macro2::{Group, Ident, TokenStream};
use quote::ToTokens;
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, Pat, PathArguments, Stmt, Type, TypeParamBound};

use crate::contract::tokens::{bare, code, find_ident, hidden};

/// Statements that give the bound to the variable `returns`, if the body needs it.
pub(super) fn closure_hint(
    result: &Type,
    body: &Group,
    private: &TokenStream,
) -> Option<TokenStream> {
    let Type::ImplTrait(opaque) = result else {
        return None;
    };
    let mut bound = opaque.bounds.iter().find_map(|bound| match bound {
        TypeParamBound::Trait(bound) if bound.lifetimes.is_none() => {
            let last = bound.path.segments.last()?;
            matches!(last.arguments, PathArguments::Parenthesized(_)).then(|| bound.path.clone())
        }
        _ => None,
    })?;
    let unnameable = |word: &Ident| word == "dyn" || word == "impl";
    if find_ident(bound.to_token_stream(), &unnameable).is_some() || !needs_hint(body, &bound) {
        return None;
    }
    let mut abstracted = Abstracted::default();
    abstracted.visit_path_mut(&mut bound);
    let (parameters, types) = (abstracted.parameters, abstracted.types);
    Some(code! {{
        const fn __hint<#(#parameters,)* F: #bound>(_: #private::Returns<F>) {}
        __hint::<#(#types,)* _>(returns);
    }})
}

/// Whether the body ends in a closure that does not, or cannot, write out its own signature.
fn needs_hint(body: &Group, bound: &syn::Path) -> bool {
    let Ok(block) = syn::parse2::<syn::Block>(body.to_token_stream()) else {
        return false;
    };
    let Some(Stmt::Expr(last, _)) = block.stmts.last() else {
        return false;
    };
    let last = match last {
        Expr::Return(exit) => exit.expr.as_deref(),
        _ => Some(last),
    };
    let Some(Expr::Closure(closure)) = last.map(bare) else {
        return false;
    };
    let lends = bound.segments.iter().any(|segment| {
        matches!(&segment.arguments, PathArguments::Parenthesized(signature)
            if has_elided_lifetime(&signature.output))
    });
    lends
        || closure
            .inputs
            .iter()
            .any(|input| !matches!(input, Pat::Type(_)))
}

fn has_elided_lifetime(tokens: &impl ToTokens) -> bool {
    let text = tokens.to_token_stream().to_string().replace(' ', "");
    text.contains("'_") || text.split('&').skip(1).any(|rest| !rest.starts_with('\''))
}

#[derive(Default)]
struct Abstracted {
    parameters: Vec<TokenStream>,
    types: Vec<Type>,
}

impl Abstracted {
    /// Elided lifetimes are the bound's own, so the types around them must stay.
    fn replace(&mut self, ty: &mut Type, relaxation: Option<TokenStream>) {
        match ty {
            Type::Reference(borrow) if borrow.lifetime.is_none() => {
                self.replace(&mut borrow.elem, Some(code!(: ?::core::marker::Sized)));
            }
            _ if has_elided_lifetime(ty) => visit_mut::visit_type_mut(self, ty),
            _ => {
                let name = hidden(&format!("Type{}", self.types.len()));
                self.parameters.push(code!(#name #relaxation));
                self.types
                    .push(std::mem::replace(ty, Type::Verbatim(code!(#name))));
            }
        }
    }
}

impl VisitMut for Abstracted {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        self.replace(ty, None);
    }
}
