//! The type of the value at a position of a pattern.
//!
//! Aliases hide what a field is, so each position has a type that the compiler works out, and,
//! where the field spells it out, also one that the macro can read.

use super::data::{Data, Field};
use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::visit::{self, Visit};
use syn::visit_mut::{self, VisitMut};
use syn::{GenericArgument, Ident, Path, PathArguments, PathSegment, Type, TypePath};

const POINTERS: &[&str] = &["Box", "Rc", "Arc", "Tracked", "Memoized"];
const SEQUENCES: &[&str] = &[
    "Vec",
    "TrackedVec",
    "VecDeque",
    "TrackedVecDeque",
    "LinkedList",
    "BinaryHeap",
    "BTreeSet",
    "HashSet",
    "TrackedBTreeSet",
    "TrackedHashSet",
];
const MAPS: &[&str] = &["BTreeMap", "HashMap", "TrackedBTreeMap", "TrackedHashMap"];
const OTHER_STD: &[&str] = &[
    "Option",
    "Result",
    "Cow",
    "Range",
    "RangeInclusive",
    "Bound",
    "Reverse",
    "String",
    "str",
    "bool",
    "char",
    "f32",
    "f64",
    "u8",
    "u16",
    "u32",
    "u64",
    "u128",
    "usize",
    "i8",
    "i16",
    "i32",
    "i64",
    "i128",
    "isize",
];

#[derive(Clone)]
pub(super) struct Subject {
    /// The type as the compiler can work it out.
    pub(super) exact: TokenStream,
    /// The type as it stands in the field, if it does.
    pub(super) written: Option<Type>,
    pub(super) origin: Origin,
}

/// Whether the types of a subject are those of the value, or of its model in a `like` attribute.
#[derive(Clone)]
pub(super) enum Origin {
    Real,
    /// The whole field, with its real type.
    Model(Box<Type>),
    InsideModel,
}

impl Subject {
    pub(super) fn new(ty: &Type) -> Self {
        Self {
            exact: ty.to_token_stream(),
            written: Some(ty.clone()),
            origin: Origin::Real,
        }
    }

    pub(super) fn of_field(field: &Field) -> Self {
        let mut subject = Self::new(field.standard_type());
        if field.model.is_some() {
            subject.origin = Origin::Model(Box::new(field.ty.clone()));
        }
        subject
    }

    /// The model that leads through the value's pointers, if it is under `like`.
    pub(super) fn model(&self, data: &Data, runtime: &TokenStream) -> Option<TokenStream> {
        struct Mark<'a>(&'a Type, Type);
        impl VisitMut for Mark<'_> {
            fn visit_type_mut(&mut self, ty: &mut Type) {
                match ty.to_token_stream().to_string() == self.0.to_token_stream().to_string() {
                    true => *ty = self.1.clone(),
                    false => visit_mut::visit_type_mut(self, ty),
                }
            }
        }
        if matches!(self.origin, Origin::Real) {
            return None;
        }
        let (Some(mut model), Some(target)) = (self.written.clone(), self.target()) else {
            return Some(self.exact.clone());
        };
        if is_generic_type(target, data) {
            Mark(target, syn::parse_quote!(#runtime::Same<#target>)).visit_type_mut(&mut model);
        }
        Some(model.into_token_stream())
    }

    /// The type that a name here is asked about, if the macro can tell. Under `like` that is the one
    /// behind the pointers, and a collection is not the model's.
    pub(super) fn asked_type(&self, data: &Data, runtime: &TokenStream) -> Option<TokenStream> {
        let Some(model) = self.model(data, runtime) else {
            return Some(self.tokens());
        };
        match (self.target(), &self.origin) {
            (Some(target), _) if is_generic_type(target, data) || self.is_own(data) => {
                Some(target.to_token_stream())
            }
            (_, Origin::Model(real)) => Some(quote!(<#model as #runtime::Like<#real>>::Target)),
            (Some(target), _) if is_collection(target) => None,
            (Some(target), _) if self.is_plain(data) => Some(target.to_token_stream()),
            _ => Some(quote!(<#model as #runtime::Like<#model>>::Target)),
        }
    }

    /// The written type behind any pointers.
    fn target(&self) -> Option<&Type> {
        self.written.as_ref().map(behind_pointers)
    }

    fn project(&self, runtime: &TokenStream, item: TokenStream, written: Option<&Type>) -> Self {
        let ty = &self.exact;
        Self {
            exact: quote!(<<#ty as #runtime::Through>::Target as #runtime::#item),
            written: written.cloned(),
            origin: match self.origin {
                Origin::Real => Origin::Real,
                _ => Origin::InsideModel,
            },
        }
    }

    pub(super) fn is_option(&self) -> bool {
        (self.target()).is_some_and(|ty| argument(ty, &["Option"], 0).is_some())
    }

    pub(super) fn in_option(&self, runtime: &TokenStream) -> Self {
        let written = self.target().and_then(|ty| argument(ty, &["Option"], 0));
        self.project(runtime, quote!(FieldType < 0 >> ::Type), written)
    }

    pub(super) fn in_tuple(&self, runtime: &TokenStream, index: usize) -> Self {
        let written = self.target().and_then(|ty| tuple_field(ty, index));
        self.project(runtime, quote!(FieldType<#index>>::Type), written)
    }

    pub(super) fn in_sequence(&self, runtime: &TokenStream) -> Self {
        self.project(
            runtime,
            quote!(Sequence > ::Item),
            self.target().and_then(element),
        )
    }

    pub(super) fn in_pairs(&self, runtime: &TokenStream, index: usize) -> Self {
        let written = self.target().and_then(|ty| {
            argument(ty, MAPS, index).or_else(|| tuple_field(behind_pointers(element(ty)?), index))
        });
        let item = [quote!(Pairs > ::First), quote!(Pairs > ::Second)];
        self.project(runtime, item[index].clone(), written)
    }

    /// Whether it is seen to be the data type, with whatever arguments.
    pub(super) fn is_own(&self, data: &Data) -> bool {
        self.is_named(&data.name)
    }

    pub(super) fn is_named(&self, name: &Ident) -> bool {
        (self.target().and_then(last_segment)).is_some_and(|last| last.ident == *name)
    }

    /// Whether it is seen to be the data type with other arguments than its own parameters.
    pub(super) fn is_other_instance(&self, data: &Data) -> bool {
        let text = |ty| last_segment(ty).to_token_stream().to_string();
        self.is_own(data) && self.target().map(text) != Some(text(&data.ty))
    }

    /// Whether it is made of type parameters and standard types alone. No regtype on such a type
    /// can lead back to the data type, so a bound on it cannot form a cycle.
    pub(super) fn is_plain(&self, data: &Data) -> bool {
        struct Plain<'a>(&'a Data, bool);
        impl Visit<'_> for Plain<'_> {
            fn visit_type_path(&mut self, ty: &syn::TypePath) {
                let is_std = |name: &Ident| {
                    [POINTERS, SEQUENCES, MAPS, OTHER_STD]
                        .iter()
                        .any(|it| is_among(name, it))
                };
                let segments = &ty.path.segments;
                self.1 &= ty.qself.is_some()
                    || segments
                        .first()
                        .is_some_and(|it| self.0.is_generic(&it.ident))
                    || segments.last().is_some_and(|it| is_std(&it.ident));
                visit::visit_type_path(self, ty);
            }
        }
        let mut plain = Plain(data, self.written.is_some());
        self.written.iter().for_each(|ty| plain.visit_type(ty));
        plain.1
    }

    /// The type in its most readable form.
    fn tokens(&self) -> TokenStream {
        (self.written.as_ref()).map_or_else(|| self.exact.clone(), Type::to_token_stream)
    }
}

/// Whether `is_wanted` holds for an identifier anywhere in `tokens`.
pub(super) fn mentions(tokens: &impl ToTokens, is_wanted: &dyn Fn(&Ident) -> bool) -> bool {
    tokens
        .to_token_stream()
        .into_iter()
        .any(|token| match token {
            TokenTree::Ident(name) => is_wanted(&name),
            TokenTree::Group(group) => mentions(&group.stream(), is_wanted),
            _ => false,
        })
}

/// The type arguments of a path's last segment.
pub(super) fn type_arguments(path: &Path) -> Vec<&Type> {
    let Some(PathArguments::AngleBracketed(list)) = path.segments.last().map(|it| &it.arguments)
    else {
        return Vec::new();
    };
    let types = list.args.iter().filter_map(|argument| match argument {
        GenericArgument::Type(ty) => Some(ty),
        _ => None,
    });
    types.collect()
}

/// The path that a type is, under any invisible or round brackets.
pub(super) fn as_path(ty: &Type) -> Option<&Path> {
    match ty {
        Type::Path(ty) if ty.qself.is_none() => Some(&ty.path),
        Type::Group(group) => as_path(&group.elem),
        Type::Paren(group) => as_path(&group.elem),
        _ => None,
    }
}

/// Whether it is a type parameter, or a projection of one.
pub(super) fn is_generic_type(ty: &Type, data: &Data) -> bool {
    let is_parameter = |name: &Ident| data.is_type_parameter(name);
    match ty {
        Type::Path(TypePath {
            qself: Some(qself), ..
        }) => mentions(&qself.ty, &is_parameter),
        _ => as_path(ty)
            .and_then(|it| it.segments.first())
            .is_some_and(|it| is_parameter(&it.ident)),
    }
}

fn is_collection(ty: &Type) -> bool {
    let is_holder = [MAPS, &["Option"]]
        .iter()
        .any(|it| argument(ty, it, 0).is_some());
    is_holder || element(ty).is_some() || matches!(ty, Type::Tuple(_))
}

fn is_among(name: &Ident, names: &[&str]) -> bool {
    names.iter().any(|known| name == known)
}

fn last_segment(ty: &Type) -> Option<&PathSegment> {
    as_path(ty)?.segments.last()
}

fn argument<'a>(ty: &'a Type, holders: &[&str], index: usize) -> Option<&'a Type> {
    is_among(&last_segment(ty)?.ident, holders).then_some(())?;
    type_arguments(as_path(ty)?).get(index).copied()
}

fn behind_pointers(ty: &Type) -> &Type {
    match ty {
        Type::Reference(reference) => behind_pointers(&reference.elem),
        Type::Group(group) => behind_pointers(&group.elem),
        Type::Paren(group) => behind_pointers(&group.elem),
        _ => argument(ty, POINTERS, 0).map_or(ty, behind_pointers),
    }
}

fn element(ty: &Type) -> Option<&Type> {
    match ty {
        Type::Slice(slice) => Some(&slice.elem),
        Type::Array(array) => Some(&array.elem),
        _ => argument(ty, SEQUENCES, 0),
    }
}

fn tuple_field(ty: &Type, index: usize) -> Option<&Type> {
    match ty {
        Type::Tuple(tuple) => tuple.elems.iter().nth(index),
        _ => None,
    }
}
