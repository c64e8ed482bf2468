//! The type that the derive is on: its constructors, fields and generics.

use super::syntax::compact;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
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
                        let advice = "`#[regtype]` goes on the enum, or on a field as `opaque`";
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
            let attributes: Vec<_> = regtype_attributes(&field.attrs).collect();
            errors.extend(attributes.iter().filter_map(|it| expect_opaque(it).err()));
            Field {
                member,
                ty,
                // A misspelt `opaque` counts too, so that it is the only error.
                is_opaque: !attributes.is_empty(),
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

fn expect_opaque(attribute: &Attribute) -> syn::Result<()> {
    let advice = "on a field, the only key is `opaque`: write `#[regtype(opaque)]`";
    match attribute.parse_args::<Ident>() {
        Ok(key) if key == "opaque" => Ok(()),
        Ok(key) => Err(Error::new(key.span(), advice)),
        Err(_) => Err(Error::new_spanned(attribute, advice)),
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
