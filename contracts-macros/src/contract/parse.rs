//! The arguments of an item's contract attributes.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Error, Expr, Generics, LitStr, Member, Path, Result, Token, Type, WhereClause};

use super::attribute::{Attribute, COMPILED, HEADER, INHERITED, ONLY, RUNNING, SECRET_OF_BLOCK};
use super::implication;
use super::only::Only;
use super::tokens::{group, parenthesize_fragments};

/// All that an item's attributes say.
#[derive(Default)]
pub(super) struct Written {
    pub clauses: Vec<Clause>,
    /// From `#[redact]`.
    pub secrets: Vec<Secret>,
    pub block: Option<Block>,
    /// The builds in which a bare `#[invariant]` on this block applies the type's invariant.
    pub of_type: Option<Builds>,
    /// The invariants that the function's block has compiled, the type's first.
    pub compiled: Vec<Compiled>,
    /// That of the copies of the block's invariants.
    pub only: Option<Only>,
    /// Whether its block has an `only = outermost`.
    pub is_counted_as_running: bool,
    /// From `where` in an invariant.
    pub bounds: Vec<WhereClause>,
}

pub(super) struct Clause {
    pub kind: Kind,
    pub builds: Builds,
    pub span: Span,
    /// What must hold on entry.
    pub calls: Option<Demand>,
    /// What must hold on exit.
    pub success: Option<Demand>,
    pub message: Option<String>,
}

/// One condition.
pub(super) struct Demand {
    /// Plain Rust, with no `->`.
    pub expr: Expr,
    pub source: String,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Pred,
    Requires,
    Ensures,
    Invariant,
    BlockInvariant,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Builds {
    Debug,
    All,
}

/// A variable, or a field of one, such as `self.key`.
pub(super) struct Secret {
    pub path: Vec<String>,
    pub span: Span,
    pub is_of_block: bool,
}

/// The header of the impl block or trait that an invariant was written on.
pub(super) struct Block {
    pub generics: Generics,
    pub ty: Type,
    pub implements: Option<Path>,
}

impl ToTokens for Block {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Block {
            generics,
            ty,
            implements,
        } = self;
        let bounds = &generics.where_clause;
        tokens.extend(quote::quote!(#generics; #ty; #implements; #bounds));
    }
}

impl Block {
    /// For a trait, or wherever else the type has no other name.
    pub fn of_self() -> Self {
        Block {
            generics: Generics::default(),
            ty: syn::parse_quote!(Self),
            implements: None,
        }
    }

    fn parse(input: ParseStream) -> Result<Self> {
        let mut generics: Generics = input.parse()?;
        input.parse::<Token![;]>()?;
        let ty = input.parse()?;
        input.parse::<Token![;]>()?;
        let implements = (!input.peek(Token![;]))
            .then(|| input.parse())
            .transpose()?;
        input.parse::<Token![;]>()?;
        generics.where_clause = input.parse()?;
        Ok(Block {
            generics,
            ty,
            implements,
        })
    }
}

/// An invariant that is compiled once, as the functions of its block know it.
pub(super) struct Compiled {
    pub span: Span,
    pub builds: Builds,
    pub only: Only,
    /// The path of the function that evaluates it.
    pub evaluate: TokenStream,
    /// The type that stands for the block, if the compiler can be asked what holds its values.
    pub marker: Option<TokenStream>,
    /// Whether it is the block's own, and not the type's.
    pub has_conditions: bool,
    /// Whether it may hand `self` to a regtype or measure.
    pub lends_self: bool,
    /// Its lines in a function's rustdoc.
    pub docs: String,
}

impl ToTokens for Compiled {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Compiled {
            evaluate,
            marker,
            has_conditions,
            lends_self,
            only,
            docs,
            ..
        } = self;
        let (name, in_debug) = (
            Ident::new(COMPILED, self.span),
            self.builds == Builds::Debug,
        );
        tokens.extend(quote::quote!(#name((#evaluate) (#marker) #in_debug #has_conditions #lends_self #only #docs),));
    }
}

impl Compiled {
    fn parse(input: ParseStream, span: Span) -> Result<Self> {
        let group = || input.parse::<Group>().map(|it| it.stream());
        let flag = || input.parse::<syn::LitBool>().map(|it| it.value);
        Ok(Compiled {
            span,
            evaluate: group()?,
            marker: Some(group()?).filter(|it| !it.is_empty()),
            builds: if flag()? { Builds::Debug } else { Builds::All },
            has_conditions: flag()?,
            lends_self: flag()?,
            only: input.parse()?,
            docs: input.parse::<LitStr>()?.value(),
        })
    }
}

impl Written {
    pub fn parse(attributes: &[Attribute]) -> Result<Self> {
        let mut written = Written::default();
        let is_exempt = attributes.iter().any(|it| it.name == "skip_invariant");
        for attribute in attributes {
            if !(is_exempt && attribute.is_inherited()) {
                written.add(attribute)?;
            }
        }
        written.compiled.sort_by_key(|it| it.has_conditions);
        Ok(written)
    }

    fn add(&mut self, attribute: &Attribute) -> Result<()> {
        let arguments = attribute.arguments.clone();
        if let Some(path) = attribute.runtime.clone() {
            let expected = "expected the path of the `contracts_runtime` crate after `crate =`";
            Path::parse_mod_style
                .parse2(path)
                .map_err(|error| Error::new(error.span(), expected))?;
        }
        let (name, span) = (attribute.name.to_string(), attribute.name.span());
        let inherited = name.strip_prefix(INHERITED);
        let written = inherited.unwrap_or(&name);
        let (builds, plain) = match written.strip_prefix("debug_") {
            Some(plain) => (Builds::Debug, plain),
            None => (Builds::All, written),
        };
        let kind = match plain {
            "pred" => Kind::Pred,
            "requires" => Kind::Requires,
            "ensures" => Kind::Ensures,
            "invariant" if inherited.is_none() => Kind::Invariant,
            "invariant" if arguments.is_empty() => {
                self.of_type = self.of_type.max(Some(builds));
                return Ok(());
            }
            "invariant" => Kind::BlockInvariant,
            "redact" | SECRET_OF_BLOCK => {
                return within(span, arguments, |input| {
                    self.parse_secrets(input, &attribute.name)
                });
            }
            _ if name == ONLY => {
                let only: Only = syn::parse2(arguments)?;
                self.only = Some(only.and(self.only.unwrap_or(only)));
                return Ok(());
            }
            RUNNING => {
                self.is_counted_as_running = true;
                return Ok(());
            }
            _ if name == COMPILED => {
                let parser = |input: ParseStream| Compiled::parse(input, span);
                return parser.parse2(arguments).map(|it| self.compiled.push(it));
            }
            HEADER => {
                return Block::parse
                    .parse2(arguments)
                    .map(|it| self.block = Some(it));
            }
            _ if arguments.is_empty() => return Ok(()),
            _ => return Err(Error::new(span, format!("`#[{name}]` takes no arguments"))),
        };
        let clause = || Clause {
            kind,
            builds,
            span,
            calls: None,
            success: None,
            message: None,
        };
        let arguments = parenthesize_fragments(arguments);
        let marked = implication::mark(arguments.clone());
        let has_arrows = marked.is_some();
        let first = self.clauses.len();
        within(span, marked.unwrap_or(arguments), |input| match kind {
            Kind::Pred => self.parse_case(input, clause()),
            _ => self.parse_conditions(input, written, clause),
        })?;
        if has_arrows {
            let clauses = self.clauses[first..].iter_mut();
            let demands = clauses.flat_map(|it| it.calls.iter_mut().chain(&mut it.success));
            demands.for_each(|demand| implication::lower(&mut demand.expr));
        }
        Ok(())
    }

    /// `calls = .., success = .., "message"`
    fn parse_case(&mut self, input: ParseStream, mut clause: Clause) -> Result<()> {
        const USAGE: &str = "expected `calls = condition` or `success = condition`";
        while !input.is_empty() && !input.peek(LitStr) {
            if !(input.peek(syn::Ident) && input.peek2(Token![=]) && !input.peek2(Token![==])) {
                return Err(input.error(USAGE));
            }
            let key: Ident = input.parse()?;
            let slot = match key.to_string().as_str() {
                "calls" => &mut clause.calls,
                "success" => &mut clause.success,
                _ => {
                    return Err(Error::new(
                        key.span(),
                        format!("unknown key `{key}`: {USAGE}"),
                    ));
                }
            };
            if slot.is_some() {
                let advice = "join the conditions with `&&`, or write a `#[pred]` for each case";
                return Err(Error::new(
                    key.span(),
                    format!("`{key}` is given twice: {advice}"),
                ));
            }
            input.parse::<Token![=]>()?;
            if input.is_empty() || input.peek(Token![,]) {
                let message = format!("expected a condition after `{key} =`");
                return Err(Error::new(key.span(), message));
            }
            *slot = Some(demand(input)?);
        }
        if clause.calls.is_none() && clause.success.is_none() {
            return Err(Error::new(clause.span, USAGE));
        }
        clause.message = message(input)?;
        self.clauses.push(clause);
        end(input)
    }

    /// `condition, condition, "message", where bounds`
    fn parse_conditions(
        &mut self,
        input: ParseStream,
        name: &str,
        clause: impl Fn() -> Clause,
    ) -> Result<()> {
        let mut demands = Vec::new();
        while !(input.is_empty() || is_message(input) || input.peek(Token![where])) {
            demands.push(demand(input)?);
        }
        if demands.is_empty() {
            let message = format!("expected a condition, as in `#[{name}(n > 0)]`");
            return Err(Error::new(clause().span, message));
        }
        let message = message(input)?;
        for demand in demands {
            let mut clause = clause();
            match clause.kind {
                Kind::Ensures => clause.success = Some(demand),
                _ => clause.calls = Some(demand),
            }
            clause.message = message.clone();
            self.clauses.push(clause);
        }
        self.bounds.extend(input.parse::<Option<WhereClause>>()?);
        end(input)
    }

    /// `a, self.b`
    fn parse_secrets(&mut self, input: ParseStream, name: &Ident) -> Result<()> {
        const USAGE: &str = "expected what to keep out of reports, as in `#[redact(password)]`";
        let step = |input: ParseStream| match input.peek(syn::LitInt) {
            true => Ok(input.parse::<Member>()?.into_token_stream().to_string()),
            false => Ok(Ident::parse_any(input)?.to_string()),
        };
        if input.is_empty() {
            return Err(Error::new(name.span(), USAGE));
        }
        while !input.is_empty() {
            let span = input.span();
            let path = Punctuated::<_, Token![.]>::parse_separated_nonempty_with(input, step);
            let path = path.map_err(|error| Error::new(error.span(), USAGE))?;
            let path = path.into_iter().collect();
            self.secrets.push(Secret {
                path,
                span,
                is_of_block: name == SECRET_OF_BLOCK,
            });
            if !input.is_empty() {
                input.parse::<Token![,]>()?;
            }
        }
        Ok(())
    }
}

/// In parentheses of their own, arguments that end too soon are blamed on their attribute.
fn within(
    span: Span,
    arguments: TokenStream,
    parse: impl FnOnce(ParseStream) -> Result<()>,
) -> Result<()> {
    let parser = |outer: ParseStream| {
        let input;
        syn::parenthesized!(input in outer);
        parse(&input)
    };
    parser.parse2(TokenTree::from(group(Delimiter::Parenthesis, span, arguments)).into())
}

fn is_message(input: ParseStream) -> bool {
    let ahead = input.fork();
    input.peek(LitStr)
        && ahead.parse::<LitStr>().is_ok()
        && (ahead.is_empty() || ahead.peek(Token![,]))
}

/// A message and the comma after it.
fn message(input: ParseStream) -> Result<Option<String>> {
    if !input.peek(LitStr) {
        return Ok(None);
    }
    let message = input.parse::<LitStr>()?.value();
    input.parse::<Option<Token![,]>>()?;
    Ok(Some(message))
}

fn end(input: ParseStream) -> Result<()> {
    if input.is_empty() {
        return Ok(());
    }
    Err(input.error(
        "the message comes last and takes no arguments: in it, `{n}` shows the parameter `n`",
    ))
}

/// A condition and the comma after it.
fn demand(input: ParseStream) -> Result<Demand> {
    let expr = input.parse::<Expr>()?;
    if input.peek(Token![=>]) {
        return Err(input.error("implication is written `a -> b`"));
    }
    if !input.is_empty() {
        input.parse::<Token![,]>()?;
    }
    let source = implication::source(&expr);
    Ok(Demand { expr, source })
}
