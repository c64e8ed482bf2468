//! The arguments of one contract attribute.

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};
use syn::{Error, Expr, LitStr, Result, Token, Type};

use super::tokens::{code, flatten, group, is_punct, is_word, parenthesize_fragments};

/// A contract attribute as it was written.
#[derive(Clone)]
pub(super) struct Attribute {
    /// The attribute's own name, whatever it was imported as, placed where it was written.
    pub name: Ident,
    pub arguments: TokenStream,
}

/// The name under which a block's `#[invariant]` reaches each method, after the block's type.
pub(super) const BLOCK_INVARIANT: &str = "block_invariant";

pub(super) struct Clause {
    pub kind: Kind,
    pub span: Span,
    /// What must hold on entry.
    pub calls: Option<Expr>,
    /// What must hold on exit.
    pub success: Option<Expr>,
    pub message: Option<String>,
    /// The type of the impl block that an invariant was written on.
    pub block: Option<Type>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Pred,
    Requires,
    Ensures,
    Invariant,
}

impl Attribute {
    pub fn new(name: Ident, arguments: TokenStream) -> Self {
        Attribute { name, arguments }
    }

    /// The path in a leading `crate = path,`, and the arguments after it.
    pub fn split_crate(&self) -> (Option<TokenStream>, TokenStream) {
        let tokens = flatten(self.arguments.clone());
        if !(is_word(tokens.first(), "crate") && is_punct(tokens.get(1), '=')) {
            return (None, self.arguments.clone());
        }
        let mut rest = tokens.into_iter().skip(2);
        let is_path = |token: &TokenTree| !is_punct(Some(token), ',');
        let path = rest.by_ref().take_while(is_path).collect();
        (Some(path), rest.collect())
    }

    pub fn parse(&self) -> Result<Clause> {
        let (path, arguments) = self.split_crate();
        if let Some(path) = path {
            let expected = "expected the path of the `contracts_runtime` crate after `crate =`";
            syn::Path::parse_mod_style
                .parse2(path)
                .map_err(|error| Error::new(error.span(), expected))?;
        }
        let name = self.name.to_string();
        let mut clause = Clause {
            kind: match name.as_str() {
                "pred" => Kind::Pred,
                "requires" => Kind::Requires,
                "ensures" => Kind::Ensures,
                _ => Kind::Invariant,
            },
            span: self.name.span(),
            calls: None,
            success: None,
            message: None,
            block: None,
        };
        let parser = |outer: ParseStream| {
            let input;
            syn::parenthesized!(input in outer);
            let input = &input;
            if name == BLOCK_INVARIANT {
                clause.block = Some(input.parse()?);
                input.parse::<Token![;]>()?;
            }
            match clause.kind {
                Kind::Pred => clause.parse_case(input),
                _ => clause.parse_condition(input, &name),
            }
        };
        // In parentheses of their own, arguments that end too soon are blamed on this attribute.
        let arguments = parenthesize_fragments(arguments);
        let arguments = group(Delimiter::Parenthesis, self.name.span(), arguments);
        parser.parse2(TokenTree::from(arguments).into())?;
        Ok(clause)
    }
}

/// The path of the runtime's hidden module.
pub(super) fn private_module(attributes: &[Attribute]) -> TokenStream {
    let is_path = |path: &TokenStream| syn::Path::parse_mod_style.parse2(path.clone()).is_ok();
    let mut named = attributes.iter().filter_map(|a| a.split_crate().0);
    match named.find(is_path) {
        Some(path) => code!(#path::__private),
        None => code!(::contracts_runtime::__private),
    }
}

impl Clause {
    /// `calls = .., success = .., "message"`
    fn parse_case(&mut self, input: ParseStream) -> Result<()> {
        const USAGE: &str = "expected `calls = condition` or `success = condition`";
        while !input.is_empty() && !input.peek(LitStr) {
            if !(input.peek(syn::Ident) && input.peek2(Token![=]) && !input.peek2(Token![==])) {
                return Err(input.error(USAGE));
            }
            let key: Ident = input.parse()?;
            let slot = match key.to_string().as_str() {
                "calls" => &mut self.calls,
                "success" => &mut self.success,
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
            *slot = Some(condition(input)?);
        }
        if self.calls.is_none() && self.success.is_none() {
            return Err(Error::new(self.span, USAGE));
        }
        self.parse_message(input)
    }

    /// `condition, "message"`
    fn parse_condition(&mut self, input: ParseStream, name: &str) -> Result<()> {
        if input.is_empty() || (input.peek(LitStr) && is_last_argument(input)) {
            let message = format!("expected a condition, as in `#[{name}(n > 0)]`");
            return Err(Error::new(self.span, message));
        }
        let condition = condition(input)?;
        match self.kind {
            Kind::Ensures => self.success = Some(condition),
            _ => self.calls = Some(condition),
        }
        self.parse_message(input)
    }

    fn parse_message(&mut self, input: ParseStream) -> Result<()> {
        if input.is_empty() {
            return Ok(());
        }
        if !input.peek(LitStr) {
            return Err(input.error("expected a message in quotes; join conditions with `&&`"));
        }
        self.message = Some(input.parse::<LitStr>()?.value());
        input.parse::<Option<Token![,]>>()?;
        if input.is_empty() {
            return Ok(());
        }
        Err(input.error("the message comes last and takes no arguments: a report shows the values"))
    }
}

fn is_last_argument(input: ParseStream) -> bool {
    let ahead = input.fork();
    ahead.parse::<TokenTree>().is_ok() && (ahead.is_empty() || ahead.peek(Token![,]))
}

/// An expression and the comma after it.
fn condition(input: ParseStream) -> Result<Expr> {
    const NO_IMPLICATION: &str = "a condition is plain Rust, with no implication: write `!a || b`";
    let start = input.fork();
    let parsed = input.parse::<Expr>();
    if parsed.is_err() || !(input.is_empty() || input.peek(Token![,])) {
        while !start.is_empty() && !start.peek(Token![,]) {
            if start.peek(Token![->]) || start.peek(Token![=>]) {
                return Err(start.error(NO_IMPLICATION));
            }
            start.parse::<TokenTree>()?;
        }
    }
    let expr = parsed?;
    if !input.is_empty() {
        input.parse::<Token![,]>()?;
    }
    Ok(expr)
}
