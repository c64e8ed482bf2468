//! Where a function's result may hold values of the type that has an invariant.
//!
//! A macro sees only how a type is spelt. Where that settles it, the wrapper goes straight to the
//! value. Where it does not, the compiler is asked, which takes longer to compile.

use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::{Signature, Type};

use super::parse::Block;
use super::signature::{self, Shape, bare_type, name_and_argument};
use super::tokens::code;

/// Where the spelling of a result shows such values.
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

pub(super) fn spelt_in(signature: &Signature, block: Option<&Block>) -> Option<Made> {
    Made::within(signature::result(signature)?, &Own::new(signature, block))
}

/// The parts of the result that only the compiler can tell about. Each is given by the positions
/// to take in the tuples on the way to it.
pub(super) fn undecided(signature: &Signature, block: &Block) -> Vec<Vec<usize>> {
    let is_parameter = |name: &str| {
        let mut parameters = (block.generics.type_params()).chain(signature.generics.type_params());
        parameters.any(|parameter| parameter.ident == name)
    };
    // No trait of the runtime can be implemented for these, and a `const fn` can call none.
    let can_ask = name_and_argument(&block.ty).is_some_and(|(name, _)| {
        !(["Self", "Box", "Pin"].contains(&&*name) || is_parameter(&name))
    });
    let mut paths = Vec::new();
    if let Some(result) =
        signature::result(signature).filter(|_| can_ask && signature.constness.is_none())
    {
        let own = Own::new(signature, Some(block));
        find_undecided(result, &own, &is_parameter, &[], &mut paths);
    }
    paths
}

/// How many positions are tried in what may be an alias of a tuple.
const GUESSED_POSITIONS: usize = 3;

fn find_undecided(
    ty: &Type,
    own: &Own,
    is_parameter: &impl Fn(&str) -> bool,
    path: &[usize],
    paths: &mut Vec<Vec<usize>>,
) {
    let mut descend = |ty, path: &[usize]| find_undecided(ty, own, is_parameter, path, paths);
    let ty = bare_type(ty);
    match ty {
        _ if own.is_spelt(ty) => {}
        Type::Reference(reference) if reference.mutability.is_some() => {
            descend(&reference.elem, path)
        }
        Type::Array(array) => descend(&array.elem, path),
        Type::Slice(slice) => descend(&slice.elem, path),
        Type::Tuple(tuple) => {
            let fields = tuple.elems.iter().enumerate();
            fields.for_each(|(at, ty)| descend(ty, &[path, &[at]].concat()));
        }
        Type::Path(_) | Type::Macro(_) => {
            let (name, argument) = name_and_argument(ty).unwrap_or_default();
            let is_wrapper =
                POINTERS.contains(&&*name) || ["Option", "Vec", "Pin"].contains(&&*name);
            let is_plain =
                |ty: &Type| matches!(ty, Type::Path(it) if it.path.get_ident().is_some());
            let is_other = Shape::of(ty) == Shape::Scalar
                || name == "String"
                || (is_plain(ty) && is_parameter(&name));
            match argument {
                _ if own.name.as_ref() == Some(&name) => paths.push(path.to_vec()),
                Some(inner) if is_wrapper || name == "Result" => descend(inner, path),
                Some(inner) if name.ends_with("Result") && Made::within(inner, own).is_some() => {
                    descend(inner, path);
                }
                _ if is_other => {}
                _ => {
                    paths.push(path.to_vec());
                    paths.extend((0..GUESSED_POSITIONS).map(|at| [path, &[at]].concat()));
                }
            }
        }
        _ => {}
    }
}

const POINTERS: &[&str] = &["Box", "Rc", "Arc", "Tracked", "Memoized"];

/// How the block's type is written.
struct Own {
    spelling: Option<String>,
    /// The last name in its path.
    name: Option<String>,
    /// Whether that name alone is taken for the type, as the compiler cannot be asked.
    goes_by_name: bool,
}

impl Own {
    fn new(signature: &Signature, block: Option<&Block>) -> Self {
        let ty = block.map(|block| bare_type(&block.ty));
        Own {
            spelling: ty.map(|ty| ty.to_token_stream().to_string()),
            name: ty.and_then(name_and_argument).map(|(name, _)| name),
            goes_by_name: signature.constness.is_some(),
        }
    }

    fn is_spelt(&self, ty: &Type) -> bool {
        let spelling = ty.to_token_stream().to_string();
        let has_name =
            || self.name.is_some() && name_and_argument(ty).map(|(name, _)| name) == self.name;
        spelling == "Self" || Some(spelling) == self.spelling || (self.goes_by_name && has_name())
    }
}

impl Made {
    fn within(ty: &Type, own: &Own) -> Option<Self> {
        let ty = bare_type(ty);
        if own.is_spelt(ty) {
            return Some(Made::Itself);
        }
        let inner = |ty| Made::within(ty, own).map(Box::new);
        match ty {
            Type::Reference(reference) if reference.mutability.is_some() => {
                inner(&reference.elem).map(Made::Behind)
            }
            Type::Array(array) => inner(&array.elem).map(Made::InEach),
            Type::Tuple(tuple) => {
                let field = |(at, ty)| Some((at, Made::within(ty, own)?));
                let fields: Vec<_> = tuple.elems.iter().enumerate().filter_map(field).collect();
                (!fields.is_empty()).then_some(Made::InFields(fields))
            }
            _ => {
                let (name, argument) = name_and_argument(ty)?;
                let inner = inner(argument?)?;
                match name.as_str() {
                    _ if POINTERS.contains(&&*name) => Some(Made::Behind(inner)),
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
