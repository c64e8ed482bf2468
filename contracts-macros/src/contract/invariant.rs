//! Which methods an `#[invariant]` applies to, and to which of their values.

use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;
use syn::visit::{self, Visit};
use syn::{Error, FnArg, ImplItem, Item, Lifetime, ReceiverKind, Result};
use syn::{Signature, TraitItem, Type};

use super::model::Usage;
use super::parse::{Attribute, BLOCK_INVARIANT};
use super::signature::{self, BODY_PREFIX, Shape, bare_type, name_and_argument};
use super::tokens::code;
use super::{stack, valid};

/// Hands the invariant of an impl block or trait to each method that takes or makes a `Self`.
pub(super) fn distribute(attribute: &Attribute, input: TokenStream) -> Result<TokenStream> {
    let span = attribute.name.span();
    let mut item: Item = syn::parse2(input)?;
    let (block, methods): (Type, Vec<_>) = match &mut item {
        Item::Impl(block) => {
            valid::writes_out_its_methods(block, "move it to an impl block of its own")?;
            let methods = block.items.iter_mut().filter_map(|item| match item {
                ImplItem::Fn(method) => Some((&method.sig, &mut method.attrs)),
                _ => None,
            });
            ((*block.self_ty).clone(), methods.collect())
        }
        Item::Trait(definition) => {
            let methods = definition.items.iter_mut().filter_map(|item| match item {
                TraitItem::Fn(method) if !method.sig.ident.to_string().starts_with(BODY_PREFIX) => {
                    Some((&method.sig, &mut method.attrs))
                }
                _ => None,
            });
            (syn::parse_quote!(Self), methods.collect())
        }
        _ => {
            let message = "`#[invariant]` goes on an impl block, a trait or a method; \
                           for a type, put it on the type's impl blocks";
            return Err(Error::new(span, message));
        }
    };
    check_once(attribute)?;

    let (path, arguments) = attribute.split_crate();
    let path = path.map(|path| code!(crate = #path,));
    let inherited = Attribute::new(
        Ident::new(BLOCK_INVARIANT, span),
        code!(#path #block; #arguments),
    );
    let mut applies = false;
    for (signature, attributes) in methods {
        if signature.receiver().is_some() || made_by(signature, Some(&block)).is_some() {
            stack::defer(inherited.clone(), attributes)?;
            applies = true;
        }
    }
    if !applies {
        let message = "this invariant would never be checked: \
                       no function written in the block takes `self` or returns `Self`";
        return Err(Error::new(span, message));
    }
    Ok(item.into_token_stream())
}

/// Finds here the mistakes that would otherwise be reported for each method.
fn check_once(attribute: &Attribute) -> Result<()> {
    let Some(condition) = attribute.parse()?.calls else {
        return Ok(());
    };
    let usage = Usage::of(&condition);
    match usage.mention("ret") {
        Some(ret) => Err(valid::result_on_entry(ret)),
        None => valid::stays_inside(&usage),
    }
}

/// Where a result holds values of the type that has the invariant.
pub(super) enum Made {
    Itself,
    /// Behind a reference or smart pointer.
    Behind(Box<Made>),
    /// In a `Some` or an `Ok`.
    InVariant(Variant, Box<Made>),
    /// In each element of an array or `Vec`.
    InEach(Box<Made>),
    /// In these positions of a tuple.
    InFields(Vec<(usize, Made)>),
}

pub(super) enum Variant {
    Some,
    Ok,
}

impl Variant {
    pub fn path(&self) -> TokenStream {
        match self {
            Variant::Some => code!(::core::option::Option::Some),
            Variant::Ok => code!(::core::result::Result::Ok),
        }
    }
}

pub(super) fn made_by(signature: &Signature, block: Option<&Type>) -> Option<Made> {
    let block = block.map(|ty| bare_type(ty).to_token_stream().to_string());
    Made::within(signature::result(signature)?, block.as_deref())
}

impl Made {
    fn within(ty: &Type, block: Option<&str>) -> Option<Self> {
        let ty = bare_type(ty);
        let spelling = ty.to_token_stream().to_string();
        if spelling == "Self" || Some(spelling.as_str()) == block {
            return Some(Made::Itself);
        }
        let inner = |ty| Made::within(ty, block).map(Box::new);
        match ty {
            Type::Reference(reference) if reference.mutability.is_some() => {
                inner(&reference.elem).map(Made::Behind)
            }
            Type::Array(array) => inner(&array.elem).map(Made::InEach),
            Type::Tuple(tuple) => {
                let field = |(at, ty)| Some((at, Made::within(ty, block)?));
                let fields: Vec<_> = tuple.elems.iter().enumerate().filter_map(field).collect();
                (!fields.is_empty()).then_some(Made::InFields(fields))
            }
            _ => {
                let (name, argument) = name_and_argument(ty)?;
                let inner = inner(argument?)?;
                match name.as_str() {
                    "Box" | "Rc" | "Arc" | "Tracked" => Some(Made::Behind(inner)),
                    // A `Pin` dereferences straight to what its pointer does.
                    "Pin" => matches!(*inner, Made::Behind(_)).then_some(*inner),
                    "Vec" => Some(Made::InEach(inner)),
                    "Option" => Some(Made::InVariant(Variant::Some, inner)),
                    _ if name.ends_with("Result") => Some(Made::InVariant(Variant::Ok, inner)),
                    _ => None,
                }
            }
        }
    }
}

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
    let mut borrows = Borrows {
        lifetime: lifetime.as_ref(),
        found: false,
    };
    borrows.visit_return_type(&signature.output);
    !borrows.found
}

/// Looks in a result type for a sign that it keeps `self` borrowed.
struct Borrows<'a> {
    lifetime: Option<&'a Lifetime>,
    found: bool,
}

impl Visit<'_> for Borrows<'_> {
    fn visit_lifetime(&mut self, lifetime: &Lifetime) {
        let may_be_selfs = self.lifetime.is_some() && lifetime.ident != "static";
        self.found |= lifetime.ident == "_" || may_be_selfs;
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
