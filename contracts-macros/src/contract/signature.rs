//! What can be told about a function from its signature alone.

use proc_macro2::{Group, Ident, Span, TokenStream};
use quote::ToTokens;
use syn::visit::{self, Visit};
use syn::{Error, FnArg, GenericArgument, Pat, PathArguments, ReceiverKind, Result};
use syn::{ReturnType, Signature, Type};

use super::attribute::Attribute;
use super::future::{self, Shell};
use super::item::Item;
use super::tokens::{code, find_ident, is_punct, is_word, mentions, mentions_word};

/// What the name of the hidden half of a `#[contract_trait]` method starts with.
pub(super) const BODY_PREFIX: &str = "__contract_body_";
/// The same for what stands for a block's invariant.
pub(super) const INVARIANT_PREFIX: &str = "__Invariant";

pub(super) struct Function<'a> {
    pub item: &'a Item,
    /// The user's own block, within any `shell`.
    pub body: Group,
    /// As it was written: `async`, if there is a `shell`.
    pub signature: Signature,
    /// What a macro has put around the body, in turning an `async fn` into a plain one.
    pub shell: Option<Shell>,
    /// From the visibility up to the body.
    pub header: TokenStream,
    /// Whether the signature has a `Self` in it.
    pub names_self: bool,
    /// The receiver, and every name that the parameters' patterns bind.
    pub parameters: Vec<Parameter>,
}

pub(super) struct Parameter {
    pub name: Ident,
    pub shape: Shape,
    /// Whether it is bound with `mut`.
    pub is_mutable: bool,
}

/// What a type is, as far as its spelling tells.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shape {
    /// A number, `bool` or `char`.
    Scalar,
    /// `&T`
    Shared(Target),
    /// `&mut T`
    Unique(Target),
    /// `Option<&T>`
    OptionalShared,
    /// Anything else, which a use may move.
    Owned,
}

/// What a reference refers to.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Target {
    Scalar,
    /// A `str`, or a slice of scalars.
    Scalars,
    /// Any other slice, or a `Vec`.
    Slice,
    Other,
}

impl<'a> Function<'a> {
    pub fn parse(item: &'a Item, attributes: &[Attribute]) -> Result<Self> {
        let stated = attributes
            .iter()
            .find(|it| it.is_condition() || it.is_inherited());
        let span = stated.map_or_else(Span::call_site, |attribute| attribute.name.span());
        let (Some(start), Some(body)) = (item.signature_start, &item.body) else {
            let message = "this function has no body to check; \
                           in a trait, put `#[contract_trait]` on the trait and on its impls";
            return Err(Error::new(span, message));
        };
        let tokens: TokenStream = item.header[start..].iter().cloned().collect();
        let signature: Signature = syn::parse2(tokens.clone())?;
        let mut function = Function {
            item,
            body: body.clone(),
            shell: None,
            header: item.header.iter().cloned().collect(),
            parameters: parameters(&signature),
            names_self: find_ident(tokens, &|name| name == "Self").is_some(),
            signature,
        };
        if let Some(output) = future::awaited(&function.signature) {
            let written = future::as_written(&function.signature, output);
            function.enter_future(written, attributes.iter().any(Attribute::may_check_exit));
        }
        Ok(function)
    }

    /// Takes the body of the future for the function's.
    fn enter_future(&mut self, written: Signature, checks_exit: bool) {
        let shell = match Shell::find(&self.body) {
            Some(shell) => shell,
            None if !checks_exit => return,
            None => {
                self.let_future_hold_self();
                Shell::awaiting(&self.body, &self.signature)
            }
        };
        for statement in &shell.prelude {
            let syn::Stmt::Local(binding) = statement else {
                continue;
            };
            for bound in bindings(&binding.pat, Shape::Owned) {
                match self.parameters.iter_mut().find(|it| it.name == bound.name) {
                    Some(known) => known.is_mutable = bound.is_mutable,
                    None => self.parameters.push(bound),
                }
            }
        }
        (self.body, self.signature) = (shell.body.clone(), written);
        self.shell = Some(shell);
    }

    /// A trait's method gets the bound that `#[async_trait]` gives to any with a default body.
    fn let_future_hold_self(&mut self) {
        let forwards = find_ident(self.body.stream(), &|it| {
            it.to_string().starts_with(BODY_PREFIX)
        });
        let is_send = mentions_word(self.signature.output.to_token_stream(), "Send");
        let Some(receiver) = self
            .signature
            .receiver()
            .filter(|_| forwards.is_some() && is_send)
        else {
            return;
        };
        let bounds = match self.parameters[0].shape {
            Shape::Shared(_) => code!(::core::marker::Sync),
            _ if mentions_word(receiver.to_token_stream(), "Arc") => {
                code!(::core::marker::Sync + ::core::marker::Send)
            }
            _ => code!(::core::marker::Send),
        };
        let mut signature = self.signature.clone();
        let predicates = &mut signature.generics.make_where_clause().predicates;
        predicates.push(syn::parse_quote!(Self: #bounds));
        self.header = self.header_with(&signature);
    }

    /// The name by which the body knows a parameter.
    pub fn name_in_body(&self, name: &Ident) -> Ident {
        let shell = self.shell.as_ref().filter(|_| name == "self");
        shell
            .and_then(Shell::receiver)
            .unwrap_or_else(|| name.clone())
    }

    pub fn body_mentions(&self, name: &Ident) -> bool {
        mentions(self.body.stream(), &self.name_in_body(name))
    }

    /// The name that the user wrote.
    pub fn name(&self) -> String {
        let name = self.signature.ident.to_string();
        name.strip_prefix(BODY_PREFIX).unwrap_or(&name).to_owned()
    }

    pub fn parameter(&self, name: &Ident) -> Option<&Parameter> {
        self.parameters.iter().find(|known| known.name == *name)
    }

    /// The type of a parameter that is not taken apart by a pattern.
    pub fn type_of(&self, name: &Ident) -> Option<&Type> {
        self.signature.inputs.iter().find_map(|input| match input {
            FnArg::Typed(typed) if matches!(&*typed.pat, Pat::Ident(it) if it.ident == *name) => {
                Some(&*typed.ty)
            }
            _ => None,
        })
    }

    pub fn is_const(&self) -> bool {
        self.signature.constness.is_some()
    }

    pub fn is_async(&self) -> bool {
        self.signature.asyncness.is_some()
    }

    /// Whether the body is one that only panics. Its value then has no type to ask about.
    pub fn never_returns(&self) -> bool {
        let mut tokens: Vec<_> = self.body.stream().into_iter().collect();
        tokens.truncate(tokens.len() - usize::from(is_punct(tokens.last(), ';')));
        let panics = |name| {
            ["todo", "unimplemented", "unreachable", "panic"]
                .iter()
                .any(|it| is_word(name, it))
        };
        matches!(tokens.as_slice(), [.., name, bang, _] if is_punct(Some(bang), '!') && panics(Some(name)))
            && !mentions_word(self.body.stream(), "return")
    }

    pub fn tracks_caller(&self) -> bool {
        !self.is_async() && self.item.has_attribute("track_caller")
    }

    pub fn result(&self) -> Option<&Type> {
        result(&self.signature)
    }

    /// The header, with another signature after the same visibility.
    pub fn header_with(&self, signature: &Signature) -> TokenStream {
        let visibility = &self.item.header[..self.item.signature_start.unwrap_or(0)];
        let mut header: TokenStream = visibility.iter().cloned().collect();
        signature.to_tokens(&mut header);
        header
    }
}

pub(super) fn result(signature: &Signature) -> Option<&Type> {
    match &signature.output {
        ReturnType::Default => None,
        ReturnType::Type(_, result) => Some(bare_type(result)),
    }
}

pub(super) fn parameters(signature: &Signature) -> Vec<Parameter> {
    let mut parameters = Vec::new();
    for input in &signature.inputs {
        match input {
            FnArg::Receiver(receiver) => parameters.push(Parameter {
                name: Ident::new("self", receiver.self_token.span),
                is_mutable: receiver.mutability.is_some(),
                shape: match &receiver.kind {
                    ReceiverKind::Reference(_, _, None) => Shape::Shared(Target::Other),
                    ReceiverKind::Reference(..) => Shape::Unique(Target::Other),
                    ReceiverKind::Typed(_, ty) => Shape::of(ty),
                    _ => Shape::Owned,
                },
            }),
            FnArg::Typed(typed) => {
                let shape = match &*typed.pat {
                    Pat::Ident(plain) if plain.by_ref.is_none() && plain.subpat.is_none() => {
                        Shape::of(&typed.ty)
                    }
                    _ => Shape::Owned,
                };
                parameters.extend(bindings(&typed.pat, shape));
            }
        }
    }
    parameters
}

pub(super) fn bindings(pattern: &Pat, shape: Shape) -> Vec<Parameter> {
    struct Names(Vec<Parameter>, Shape);

    impl Visit<'_> for Names {
        fn visit_pat_ident(&mut self, binding: &syn::PatIdent) {
            self.0.push(Parameter {
                name: binding.ident.clone(),
                shape: self.1,
                is_mutable: binding.mutability.is_some(),
            });
            visit::visit_pat_ident(self, binding);
        }
    }

    let mut names = Names(Vec::new(), shape);
    names.visit_pat(pattern);
    names.0
}

impl Shape {
    pub fn of(ty: &Type) -> Self {
        if let Type::Reference(reference) = bare_type(ty) {
            let target = match bare_type(&reference.elem) {
                Type::Path(name) if name.path.is_ident("str") => Target::Scalars,
                Type::Slice(slice) if Shape::of(&slice.elem) == Shape::Scalar => Target::Scalars,
                Type::Slice(_) => Target::Slice,
                Type::Path(name) if name.path.segments.iter().all(|s| s.ident == "Vec") => {
                    Target::Slice
                }
                other if Shape::of(other) == Shape::Scalar => Target::Scalar,
                _ => Target::Other,
            };
            return match reference.mutability {
                None => Shape::Shared(target),
                Some(_) => Shape::Unique(target),
            };
        }
        let Some((name, argument)) = name_and_argument(ty) else {
            return Shape::Owned;
        };
        match (name.as_str(), argument.map(Shape::of)) {
            ("Option", Some(Shape::Shared(_))) => Shape::OptionalShared,
            (
                "bool" | "char" | "f32" | "f64" | "i8" | "i16" | "i32" | "i64" | "i128" | "isize"
                | "u8" | "u16" | "u32" | "u64" | "u128" | "usize",
                None,
            ) => Shape::Scalar,
            _ => Shape::Owned,
        }
    }
}

pub(super) fn bare_type(ty: &Type) -> &Type {
    match ty {
        Type::Group(inner) => bare_type(&inner.elem),
        Type::Paren(inner) => bare_type(&inner.elem),
        _ => ty,
    }
}

/// The last name of a path type, and its first type argument.
pub(super) fn name_and_argument(ty: &Type) -> Option<(String, Option<&Type>)> {
    let Type::Path(path) = bare_type(ty) else {
        return None;
    };
    let last = path.path.segments.last()?;
    let argument = match &last.arguments {
        PathArguments::AngleBracketed(list) => list.args.iter().find_map(|a| match a {
            GenericArgument::Type(ty) => Some(ty),
            _ => None,
        }),
        _ => None,
    };
    Some((last.ident.to_string(), argument))
}
