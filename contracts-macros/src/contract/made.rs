//! Where a function's result may hold values of the type that has an invariant.
//!
//! A macro sees only how a type is spelt. Where that settles it, the wrapper goes straight to the
//! value. Where it does not, the compiler is asked, which takes longer to compile.

use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;
use syn::{FnArg, Pat, PatIdent, Signature, Type};

use super::parse::Block;
use super::receiver::parameter_outlasts_body;
use super::signature::{self, Shape, bare_type, name_and_argument};
use super::tokens::code;

/// Where a result has such values.
pub(super) enum Made {
    Itself,
    /// Only the compiler can tell whether there are any.
    Undecided,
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

/// The values that the spelling shows.
pub(super) fn spelt_in(signature: &Signature, block: Option<&Block>) -> Option<Made> {
    Own::new(signature, block).find(signature::result(signature)?, false)
}

/// Those, and the parts that the compiler has to be asked about.
pub(super) fn anywhere_in(signature: &Signature, block: Option<&Block>) -> Option<Made> {
    Own::new(signature, block).find(signature::result(signature)?, block.is_some_and(can_ask))
}

/// The parameters, other than the receiver, that are a `&mut Self` which can be read after the body.
pub(super) fn lent_for_the_call<'a>(signature: &'a Signature, block: &Block) -> Vec<&'a PatIdent> {
    let own = Own::new(signature, Some(block));
    let lent = |input: &'a FnArg| {
        let FnArg::Typed(typed) = input else {
            return None;
        };
        let (Pat::Ident(name), Type::Reference(ty)) = (&*typed.pat, bare_type(&typed.ty)) else {
            return None;
        };
        let is_plain =
            name.by_ref.is_none() && typed.attrs.iter().all(|it| !it.path().is_ident("cfg"));
        let is_own = ty.mutability.is_some() && own.is_spelt(bare_type(&ty.elem));
        (is_plain && is_own && parameter_outlasts_body(signature, ty.lifetime.as_ref()))
            .then_some(name)
    };
    let inputs = signature
        .inputs
        .iter()
        .filter(|_| signature.constness.is_none());
    inputs.filter_map(lent).collect()
}

pub(super) fn is_undecided(signature: &Signature, block: &Block) -> bool {
    anywhere_in(signature, Some(block)).is_some_and(|made| made.is_undecided())
}

/// No trait of the runtime can be implemented for a bare type parameter, or one behind `&` or `Box`.
pub(super) fn can_ask(block: &Block) -> bool {
    let mut ty = bare_type(&block.ty);
    loop {
        ty = match (ty, name_and_argument(ty)) {
            (Type::Reference(reference), _) => bare_type(&reference.elem),
            (_, Some((name, Some(inner)))) if name == "Box" || name == "Pin" => bare_type(inner),
            _ => {
                return !names_one_of(ty, block.generics.type_params().map(|it| &it.ident))
                    && !is_self(ty);
            }
        };
    }
}

fn is_self(ty: &Type) -> bool {
    matches!(ty, Type::Path(it) if it.qself.is_none() && it.path.is_ident("Self"))
}

fn names_one_of<'a>(ty: &Type, mut names: impl Iterator<Item = &'a Ident>) -> bool {
    matches!(ty, Type::Path(it) if it.qself.is_none() && names.any(|name| it.path.is_ident(name)))
}

const POINTERS: &[&str] = &["Box", "Rc", "Arc", "Tracked", "Memoized"];

/// How the block's type is written.
struct Own<'a> {
    spelling: Option<String>,
    /// The last name in its path.
    name: Option<String>,
    /// Whether that name alone is taken for the type, as the compiler cannot be asked.
    goes_by_name: bool,
    /// Of the block and the function.
    parameters: Vec<&'a Ident>,
}

impl<'a> Own<'a> {
    fn new(signature: &'a Signature, block: Option<&'a Block>) -> Self {
        let generics = block
            .map(|it| &it.generics)
            .into_iter()
            .chain([&signature.generics]);
        let ty = block.map(|block| bare_type(&block.ty));
        Own {
            spelling: ty.map(|ty| ty.to_token_stream().to_string()),
            name: ty.and_then(name_and_argument).map(|(name, _)| name),
            goes_by_name: signature.constness.is_some(),
            parameters: generics
                .flat_map(|it| it.type_params())
                .map(|it| &it.ident)
                .collect(),
        }
    }

    fn is_spelt(&self, ty: &Type) -> bool {
        let spelling = ty.to_token_stream().to_string();
        let has_name =
            || self.name.is_some() && name_and_argument(ty).map(|(name, _)| name) == self.name;
        spelling == "Self" || Some(spelling) == self.spelling || (self.goes_by_name && has_name())
    }

    /// Whether it is not plain to see that the type holds none.
    fn may_be_in(&self, ty: &Type) -> bool {
        match bare_type(ty) {
            Type::Reference(it) => it.mutability.is_some() && self.may_be_in(&it.elem),
            Type::Array(it) => self.may_be_in(&it.elem),
            Type::Slice(it) => self.may_be_in(&it.elem),
            Type::Tuple(it) => it.elems.iter().any(|ty| self.may_be_in(ty)),
            Type::ImplTrait(_) | Type::Macro(_) => true,
            ty => match name_and_argument(ty) {
                Some((name, _)) if self.name.as_ref() == Some(&name) => true,
                Some((name, Some(inner))) if is_standard(&name) => self.may_be_in(inner),
                Some((name, _)) => {
                    !(name == "String"
                        || Shape::of(ty) == Shape::Scalar
                        || names_one_of(ty, self.parameters.iter().copied()))
                }
                None => false,
            },
        }
    }

    fn find(&self, ty: &Type, can_ask: bool) -> Option<Made> {
        let ty = bare_type(ty);
        if self.is_spelt(ty) {
            return Some(Made::Itself);
        }
        // A wrapper may be the user's namesake of a standard one, so it is taken apart only where
        // asking would not do. The compiler finds no two values in a tuple within a tuple.
        let takes_apart = !can_ask
            || matches!(ty, Type::Tuple(_))
            || tuple_depth(ty) > 1
            || self.find(ty, false).is_some();
        let parts = takes_apart.then(|| self.parts(ty, can_ask)).flatten();
        parts.or_else(|| (can_ask && self.may_be_in(ty)).then_some(Made::Undecided))
    }

    fn parts(&self, ty: &Type, can_ask: bool) -> Option<Made> {
        let inner = |ty| self.find(ty, can_ask).map(Box::new);
        match ty {
            Type::Reference(it)
                if it.mutability.is_some() && !matches!(*it.elem, Type::Slice(_)) =>
            {
                inner(&it.elem).map(Made::Behind)
            }
            Type::Array(array) => inner(&array.elem).map(Made::InEach),
            Type::Tuple(tuple) => {
                let field = |(at, ty)| Some((at, self.find(ty, can_ask)?));
                let fields: Vec<_> = tuple.elems.iter().enumerate().filter_map(field).collect();
                (!fields.is_empty()).then_some(Made::InFields(fields))
            }
            _ => {
                let (name, argument) = name_and_argument(ty)?;
                // A slice has no size, so it cannot be asked about by itself.
                let argument = argument.filter(|it| !matches!(it, Type::Slice(_)))?;
                let inner = inner(argument)?;
                match name.as_str() {
                    _ if POINTERS.contains(&&*name) => Some(Made::Behind(inner)),
                    // A `Pin` dereferences straight to what its pointer does.
                    "Pin" => matches!(*inner, Made::Behind(_)).then_some(*inner),
                    "Vec" => Some(Made::InEach(inner)),
                    "Option" => Some(Made::InVariant(Variant::Some, inner)),
                    "Result" => Some(Made::InVariant(Variant::Ok, inner)),
                    _ if name.ends_with("Result") && self.find(argument, false).is_some() => {
                        Some(Made::InVariant(Variant::Ok, inner))
                    }
                    _ => None,
                }
            }
        }
    }
}

fn is_standard(name: &str) -> bool {
    POINTERS.contains(&name) || ["Option", "Result", "Vec", "Pin"].contains(&name)
}

/// How many tuples lie within one another.
fn tuple_depth(ty: &Type) -> usize {
    match bare_type(ty) {
        Type::Tuple(it) => it
            .elems
            .iter()
            .map(|ty| 1 + tuple_depth(ty))
            .max()
            .unwrap_or(0),
        Type::Reference(it) => tuple_depth(&it.elem),
        Type::Array(it) => tuple_depth(&it.elem),
        ty => name_and_argument(ty)
            .and_then(|it| it.1)
            .map_or(0, tuple_depth),
    }
}

impl Made {
    fn is_undecided(&self) -> bool {
        match self {
            Made::Itself => false,
            Made::Undecided => true,
            Made::Behind(inner) | Made::InVariant(_, inner) | Made::InEach(inner) => {
                inner.is_undecided()
            }
            Made::InFields(fields) => fields.iter().any(|(_, inner)| inner.is_undecided()),
        }
    }
}
