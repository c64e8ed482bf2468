//! `#[derive(TermValue)]`.

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Attribute, Data, DeriveInput, Error, Fields, Ident, LitStr, Result, parse_quote};

/// A variant, or a struct.
struct Constructor<'a> {
    ident: &'a Ident,
    path: TokenStream,
    /// The name of its term.
    name: String,
    fields: &'a Fields,
}

pub(crate) fn derive(input: TokenStream) -> TokenStream {
    let expansion = syn::parse2(input).and_then(|input| Ok(expand(&input, &constructors(&input)?)));
    expansion.unwrap_or_else(Error::into_compile_error)
}

fn constructors(input: &DeriveInput) -> Result<Vec<Constructor<'_>>> {
    let constructor = |ident, path, attributes, fields| {
        let name = given_name(attributes)?.unwrap_or_else(|| snake_case(ident));
        Ok(Constructor {
            ident,
            path,
            name,
            fields,
        })
    };
    let all = match &input.data {
        Data::Struct(data) => vec![constructor(
            &input.ident,
            quote!(Self),
            &input.attrs,
            &data.fields,
        )?],
        Data::Enum(data) => {
            refuse_attribute(&input.attrs)?;
            let variants = data.variants.iter().map(|variant| {
                let ident = &variant.ident;
                constructor(ident, quote!(Self::#ident), &variant.attrs, &variant.fields)
            });
            variants.collect::<Result<_>>()?
        }
        Data::Union(data) => {
            return Err(Error::new_spanned(
                data.union_token,
                "a union has no term: use an enum",
            ));
        }
    };
    for (index, later) in all.iter().enumerate() {
        later
            .fields
            .iter()
            .try_for_each(|field| refuse_attribute(&field.attrs))?;
        let functor = (&later.name, later.fields.len());
        if let Some(earlier) = all[..index]
            .iter()
            .find(|it| (&it.name, it.fields.len()) == functor)
        {
            let (name, arity, other) = (functor.0, functor.1, earlier.ident);
            let advice =
                format!("`{other}` is also `{name}/{arity}`: give one a `#[term(name = \"..\")]`");
            return Err(Error::new(later.ident.span(), advice));
        }
    }
    Ok(all)
}

fn term_attributes(all: &[Attribute]) -> impl Iterator<Item = &Attribute> {
    all.iter()
        .filter(|attribute| attribute.path().is_ident("term"))
}

fn refuse_attribute(attributes: &[Attribute]) -> Result<()> {
    let misplaced = term_attributes(attributes).next();
    misplaced.map_or(Ok(()), |it| {
        Err(Error::new_spanned(
            it,
            "`#[term]` goes on a struct or on a variant",
        ))
    })
}

fn given_name(attributes: &[Attribute]) -> Result<Option<String>> {
    let mut name = None;
    for attribute in term_attributes(attributes) {
        attribute.parse_nested_meta(|meta| {
            if !meta.path.is_ident("name") {
                return Err(meta.error("the only key is `name`: write `#[term(name = \"..\")]`"));
            }
            name = Some(meta.value()?.parse::<LitStr>()?.value());
            Ok(())
        })?;
    }
    Ok(name)
}

/// `TwoWay` is `two_way`, and `HTTPError` is `http_error`.
fn snake_case(ident: &Ident) -> String {
    let letters: Vec<_> = ident.unraw().to_string().chars().collect();
    let mut name = String::new();
    for (index, letter) in letters.iter().enumerate() {
        let before = index
            .checked_sub(1)
            .map(|index| letters[index])
            .filter(|&it| it != '_');
        let starts_word = before.is_some_and(|before| {
            !before.is_uppercase()
                || letters
                    .get(index + 1)
                    .is_some_and(|after| after.is_lowercase())
        });
        if letter.is_uppercase() && starts_word {
            name.push('_');
        }
        name.extend(letter.to_lowercase());
    }
    name
}

fn expand(input: &DeriveInput, constructors: &[Constructor]) -> TokenStream {
    let mut generics = input.generics.clone();
    for parameter in generics.type_params_mut() {
        parameter
            .bounds
            .push(parse_quote!(::logic_engine::TermValue));
    }
    let (parameters, arguments, bounds) = generics.split_for_impl();
    let (ident, expected) = (&input.ident, snake_case(&input.ident));
    let writes = constructors.iter().map(Constructor::write);
    let reads = constructors.iter().map(Constructor::read);
    let layouts = constructors.iter().map(Constructor::layout);
    quote_spanned! {Span::mixed_site()=>
        #[automatically_derived]
        impl #parameters ::logic_engine::TermValue for #ident #arguments #bounds {
            ::logic_engine::__private::entry_points!();

            fn __write(
                &self,
                _conversion: &mut ::logic_engine::__private::Conversion,
            ) -> ::core::result::Result<::logic_engine::Term, ::logic_engine::ConversionError> {
                match *self { #(#writes)* }
            }

            fn __read(
                term: &::logic_engine::Term,
                _conversion: &mut ::logic_engine::__private::Conversion,
            ) -> ::core::result::Result<Self, ::logic_engine::ConversionError> {
                match (term.name(), term.args()) {
                    #(#reads)*
                    _ => ::core::result::Result::Err(::logic_engine::ConversionError::new(#expected, term)),
                }
            }

            fn __form() -> ::logic_engine::__private::Form {
                ::logic_engine::__private::Form::Constructors(::std::vec![#(#layouts),*])
            }
        }
    }
}

impl Constructor<'_> {
    fn bindings(&self) -> Vec<Ident> {
        (0..self.fields.len())
            .map(|index| format_ident!("field{index}", span = Span::mixed_site()))
            .collect()
    }

    /// `conversion.method::<Field>(binding)?` for each field. A type without a term is blamed.
    fn conversions(&self, method: &str) -> impl Iterator<Item = TokenStream> {
        let conversion = Ident::new("_conversion", Span::mixed_site());
        let method = Ident::new(method, Span::call_site());
        self.fields
            .iter()
            .zip(self.bindings())
            .map(move |(field, binding)| {
                let ty = &field.ty;
                quote!(#conversion.#method::<#ty>(#binding)?)
            })
    }

    fn write(&self) -> TokenStream {
        let (path, name, members) = (&self.path, &self.name, self.fields.members());
        let (bindings, terms) = (self.bindings(), self.conversions("write"));
        quote! {
            #path { #(#members: ref #bindings),* } => {
                ::core::result::Result::Ok(::logic_engine::Term::compound(#name, [#(#terms),*]))
            }
        }
    }

    fn read(&self) -> TokenStream {
        let (path, name, members) = (&self.path, &self.name, self.fields.members());
        let (bindings, values) = (self.bindings(), self.conversions("read"));
        quote! {
            (::core::option::Option::Some(#name), [#(#bindings),*]) => {
                ::core::result::Result::Ok(#path { #(#members: #values),* })
            }
        }
    }

    fn layout(&self) -> TokenStream {
        let (rust_name, name) = (self.ident.unraw().to_string(), &self.name);
        let fields = self.fields.iter().map(|field| {
            let ty = &field.ty;
            quote_spanned!(ty.span()=> ::logic_engine::__private::Layout::of::<#ty>())
        });
        quote! {
            ::logic_engine::__private::Constructor {
                rust_name: #rust_name,
                name: #name,
                fields: ::std::vec![#(#fields),*],
            }
        }
    }
}
