//! The type that the derive is on: its constructors, fields and generics.

use super::syntax::compact;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::Token;
use syn::parse::ParseStream;
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, DeriveInput, Error, Fields, Generics, Ident, Member, Type, Visibility};

pub(super) struct Data {
    pub(super) name: Ident,
    pub(super) visibility: Visibility,
    pub(super) generics: Generics,
    /// The name with its generic arguments.
    pub(super) ty: Type,
    pub(super) is_enum: bool,
    /// Its fields cannot be borrowed.
    pub(super) is_packed: bool,
    /// A struct has one.
    pub(super) constructors: Vec<Constructor>,
}

pub(super) struct Constructor {
    pub(super) name: Ident,
    pub(super) style: Style,
    pub(super) fields: Vec<Field>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Style {
    Unit,
    Tuple,
    Named,
}

pub(super) struct Field {
    pub(super) member: Member,
    /// With `Self` spelled out, since it is used in impls for other types.
    pub(super) ty: Type,
    pub(super) is_opaque: bool,
    /// The standard type that it behaves as, if it is marked `like`.
    pub(super) model: Option<Type>,
}

impl Field {
    /// The type that the derive vouches for.
    pub(super) fn standard_type(&self) -> &Type {
        self.model.as_ref().unwrap_or(&self.ty)
    }
}

pub(super) fn regtype_attributes(all: &[Attribute]) -> impl Iterator<Item = &Attribute> {
    all.iter()
        .filter(|attribute| attribute.path().is_ident("regtype"))
}

impl Data {
    pub(super) fn new(input: &DeriveInput, errors: &mut Vec<Error>) -> Self {
        let name = input.ident.clone();
        let (_, arguments, _) = input.generics.split_for_impl();
        let ty: Type = syn::parse_quote!(#name #arguments);
        let constructors = match &input.data {
            syn::Data::Struct(data) => vec![Constructor::new(&name, &data.fields, &ty, errors)],
            syn::Data::Enum(data) => (data.variants.iter())
                .map(|variant| {
                    errors.extend(regtype_attributes(&variant.attrs).map(|attribute| {
                        let advice =
                            "`#[regtype]` goes on the enum, or on a field as `opaque` or `like`";
                        Error::new_spanned(attribute, advice)
                    }));
                    Constructor::new(&variant.ident, &variant.fields, &ty, errors)
                })
                .collect(),
            syn::Data::Union(data) => {
                let advice = "a regtype cannot tell which field a union holds: use an enum, or \
                              keep the union in a `#[regtype(opaque)]` field";
                errors.push(Error::new_spanned(data.union_token, advice));
                Vec::new()
            }
        };
        let mut generics = input.generics.clone();
        SpellOutSelf(&ty).visit_generics_mut(&mut generics);
        Self {
            name,
            visibility: input.vis.clone(),
            generics,
            is_enum: matches!(input.data, syn::Data::Enum(_)),
            is_packed: (input.attrs.iter())
                .any(|it| it.path().is_ident("repr") && compact(&it.meta).contains("packed")),
            ty,
            constructors,
        }
    }

    /// The path that matches a constructor, under the name as the user wrote it.
    pub(super) fn path_of(&self, constructor: &Ident) -> TokenStream {
        let mut name = self.name.clone();
        name.set_span(name.span().located_at(constructor.span()));
        if self.is_enum {
            quote!(#name::#constructor)
        } else {
            name.into_token_stream()
        }
    }

    pub(super) fn is_type_parameter(&self, name: &Ident) -> bool {
        self.generics.type_params().any(|it| it.ident == *name)
    }

    /// Whether a type parameter or const parameter has this name.
    pub(super) fn is_generic(&self, name: &Ident) -> bool {
        self.is_type_parameter(name) || self.generics.const_params().any(|it| it.ident == *name)
    }

    /// The fields that the derive vouches for.
    pub(super) fn open_fields(&self) -> impl Iterator<Item = &Field> {
        (self.constructors.iter().flat_map(|it| &it.fields)).filter(|field| !field.is_opaque)
    }
}

impl Constructor {
    fn new(name: &Ident, fields: &Fields, owner: &Type, errors: &mut Vec<Error>) -> Self {
        let style = match fields {
            Fields::Named(_) => Style::Named,
            Fields::Unnamed(_) => Style::Tuple,
            Fields::Unit => Style::Unit,
        };
        let fields = fields.iter().zip(fields.members()).map(|(field, member)| {
            let mut ty = field.ty.clone();
            SpellOutSelf(owner).visit_type_mut(&mut ty);
            // After an error the field counts as opaque, so that it is the only error.
            let key = field_key(&field.attrs).unwrap_or_else(|error| {
                errors.push(error);
                Some(Key::Opaque)
            });
            let is_opaque = matches!(key, Some(Key::Opaque));
            let mut model = match key {
                Some(Key::Like(model)) => Some(*model),
                _ => None,
            };
            (model.iter_mut()).for_each(|model| SpellOutSelf(owner).visit_type_mut(model));
            Field {
                member,
                ty,
                is_opaque,
                model,
            }
        });
        Self {
            name: name.clone(),
            style,
            fields: fields.collect(),
        }
    }

    /// A pattern for it that accepts any fields.
    pub(super) fn example(&self) -> String {
        let blanks = self.fields.iter().map(|field| match &field.member {
            Member::Named(name) => format!("{name}: _"),
            Member::Unnamed(_) => "_".to_owned(),
        });
        let blanks = blanks.collect::<Vec<_>>().join(", ");
        match self.style {
            Style::Unit => self.name.to_string(),
            Style::Tuple => format!("{}({blanks})", self.name),
            Style::Named => format!("{} {{ {blanks} }}", self.name),
        }
    }
}

/// What an attribute on a field says.
enum Key {
    Opaque,
    Like(Box<Type>),
}

const ONE_KEY: &str =
    "a field takes one key: `opaque` hides what is inside, and `like` vouches for it";

fn field_key(attributes: &[Attribute]) -> syn::Result<Option<Key>> {
    let mut attributes: Vec<_> = regtype_attributes(attributes).collect();
    attributes.dedup_by_key(|it| compact(&it.meta));
    match attributes[..] {
        [] => Ok(None),
        [only] if matches!(only.meta, syn::Meta::List(_)) => only.parse_args_with(key).map(Some),
        [only] => Err(Error::new_spanned(only, KEYS)),
        [_, second, ..] => Err(Error::new_spanned(second, ONE_KEY)),
    }
}

const KEYS: &str = "on a field, write `#[regtype(opaque)]`, or `#[regtype(like = Vec<Rc<Node>>)]` \
                    with the standard type that it behaves as";

fn key(input: ParseStream<'_>) -> syn::Result<Key> {
    let name: Ident = input.parse().map_err(|_| input.error(KEYS))?;
    let key = if name == "opaque" {
        Key::Opaque
    } else if name == "like" && input.parse::<Token![=]>().is_ok() {
        let advice = "`like` takes a type, without quotes: `like = Vec<Rc<Node>>`";
        Key::Like(
            input
                .parse()
                .map_err(|error| Error::new(error.span(), advice))?,
        )
    } else {
        return Err(Error::new(name.span(), KEYS));
    };
    input.parse::<Option<Token![,]>>()?;
    if input.is_empty() {
        Ok(key)
    } else {
        Err(input.error(ONE_KEY))
    }
}

struct SpellOutSelf<'a>(&'a Type);

impl VisitMut for SpellOutSelf<'_> {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        match ty {
            Type::Path(path) if path.qself.is_none() && path.path.is_ident("Self") => {
                *ty = self.0.clone();
            }
            _ => visit_mut::visit_type_mut(self, ty),
        }
    }
}
