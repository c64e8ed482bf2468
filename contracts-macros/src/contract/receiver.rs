//! Whether a result keeps a `&mut` parameter borrowed, as far as the signature tells.

use quote::ToTokens;
use syn::visit::{self, Visit};
use syn::{FnArg, Lifetime, ReceiverKind, Signature, Type};

use super::signature::{Shape, bare_type, parameters};
use super::tokens::{mentions, mentions_word};

/// Whether `self` can still be read when the body is done.
pub(super) fn self_outlasts_body(signature: &Signature) -> bool {
    let Some(FnArg::Receiver(receiver)) = signature.inputs.first() else {
        return false;
    };
    let lifetime = match &receiver.kind {
        ReceiverKind::Reference(_, _, None) => return true,
        ReceiverKind::Reference(_, lifetime, _) => lifetime,
        ReceiverKind::Typed(_, ty) => match bare_type(ty) {
            Type::Reference(reference) if reference.mutability.is_some() => &reference.lifetime,
            _ => return matches!(Shape::of(ty), Shape::Shared(_)),
        },
        _ => return false,
    };
    !result_borrows(signature, lifetime.is_some())
        && !lifetime
            .as_ref()
            .is_some_and(|name| lends_through_parameter(signature, name))
}

pub(super) fn takes_shared_self(signature: &Signature) -> bool {
    let first = parameters(signature).into_iter().next();
    first.is_some_and(|it| it.name == "self" && matches!(it.shape, Shape::Shared(_)))
}

/// The same for another `&mut` parameter, with this lifetime.
pub(super) fn parameter_outlasts_body(signature: &Signature, lifetime: Option<&Lifetime>) -> bool {
    let output = signature.output.to_token_stream();
    let Some(name) = lifetime.filter(|it| it.ident != "_") else {
        // A lifetime that is left out of the result is the receiver's, if that is a reference.
        let first = parameters(signature).into_iter().next();
        let is_receivers = first.is_some_and(|it| it.name == "self" && it.shape != Shape::Owned);
        return !result_borrows(signature, false)
            || (is_receivers && !mentions_word(output, "impl"));
    };
    // It must be the function's own, and tie the parameter to nothing else.
    let mentioning =
        (signature.inputs.iter()).filter(|it| mentions(it.to_token_stream(), &name.ident));
    signature
        .generics
        .lifetimes()
        .any(|it| it.lifetime.ident == name.ident && it.bounds.is_empty())
        && mentioning.count() == 1
        && !result_borrows(signature, true)
        && !lends_through_parameter(signature, name)
}

/// Whether the body can hand a borrow for this lifetime to a callback, or store one behind a
/// `&mut`. A parameter that merely lives as long takes nothing from `self`.
fn lends_through_parameter(signature: &Signature, lifetime: &Lifetime) -> bool {
    struct Search<'a> {
        lifetime: &'a Lifetime,
        can_receive: bool,
        found: bool,
    }

    impl Search<'_> {
        fn receiving(&mut self, visit: impl FnOnce(&mut Self)) {
            let outer = std::mem::replace(&mut self.can_receive, true);
            visit(self);
            self.can_receive = outer;
        }
    }

    impl Visit<'_> for Search<'_> {
        fn visit_lifetime(&mut self, lifetime: &Lifetime) {
            self.found |= self.can_receive && lifetime.ident == self.lifetime.ident;
        }

        fn visit_trait_bound(&mut self, bound: &syn::TraitBound) {
            self.receiving(|search| visit::visit_trait_bound(search, bound));
        }

        fn visit_type(&mut self, ty: &Type) {
            match ty {
                Type::FnPtr(_) => self.receiving(|search| visit::visit_type(search, ty)),
                Type::Reference(it) if it.mutability.is_some() && !self.can_receive => {
                    self.receiving(|search| search.visit_type(&it.elem));
                }
                _ => visit::visit_type(self, ty),
            }
        }
    }

    let mut search = Search {
        lifetime,
        can_receive: false,
        found: false,
    };
    search.visit_generics(&signature.generics);
    (signature.inputs.iter().skip(1)).for_each(|input| search.visit_fn_arg(input));
    search.found
}

/// Whether the result may borrow from a parameter, whose lifetime may have a name.
pub(super) fn result_borrows(signature: &Signature, is_named: bool) -> bool {
    let mut borrows = Borrows {
        is_named,
        found: false,
    };
    borrows.visit_return_type(&signature.output);
    borrows.found
}

/// Looks in a result type for a sign that it keeps a parameter borrowed.
struct Borrows {
    is_named: bool,
    found: bool,
}

impl Visit<'_> for Borrows {
    fn visit_lifetime(&mut self, lifetime: &Lifetime) {
        let may_be_its = self.is_named && lifetime.ident != "static";
        self.found |= lifetime.ident == "_" || may_be_its;
    }

    fn visit_type(&mut self, ty: &Type) {
        match ty {
            Type::Reference(reference) if reference.lifetime.is_none() => self.found = true,
            Type::ImplTrait(opaque) if !names_its_captures(opaque) => self.found = true,
            Type::FnPtr(_) => {}
            _ => visit::visit_type(self, ty),
        }
    }

    // The references in `Fn(&T) -> &U` are the closure's own.
    fn visit_parenthesized_generic_arguments(&mut self, _: &syn::ParenthesizedGenericArguments) {}
}

fn names_its_captures(opaque: &syn::TypeImplTrait) -> bool {
    let mut bounds = opaque.bounds.iter();
    bounds.any(|bound| matches!(bound, syn::TypeParamBound::PreciseCapture(_)))
}
