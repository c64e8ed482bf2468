//! The syntax of `explore!`.

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use syn::parse::{Parse, ParseStream, Parser};
use syn::{Block, Error, Expr, Pat, Result, Stmt, Token, Type, parenthesized, token};

const FORM: &str = "a step is `(name: Type, name in range) => call,`, or `() => call,`";

pub(super) struct Script {
    pub runtime: TokenTree,
    pub start: Vec<Stmt>,
    pub steps: Vec<Step>,
}

pub(super) struct Step {
    pub values: Vec<Value>,
    pub call: Expr,
}

pub(super) struct Value {
    pub pattern: Pat,
    pub domain: Domain,
}

pub(super) enum Domain {
    Type(Type),
    Range(Expr),
}

impl Parse for Script {
    fn parse(input: ParseStream) -> Result<Self> {
        let runtime = input.parse()?;
        let mut start = Vec::new();
        while !(input.peek(token::Paren) && input.peek2(Token![=>])) {
            if input.is_empty() {
                let message = format!("there is no step to explore: {FORM}");
                return Err(Error::new(Span::call_site(), message));
            } else if input.peek(Token![=>]) {
                return Err(input.error(format!("expected values in parentheses: {FORM}")));
            }
            start.push(input.parse::<TokenTree>()?);
        }
        let start = statements(start)?;
        let mut steps = Vec::new();
        while !input.is_empty() {
            steps.push(input.parse()?);
        }
        Ok(Script {
            runtime,
            start,
            steps,
        })
    }
}

fn statements(tokens: Vec<TokenTree>) -> Result<Vec<Stmt>> {
    match tokens.last() {
        Some(TokenTree::Punct(last)) if last.as_char() == ';' => {}
        Some(TokenTree::Group(last)) if last.delimiter() != Delimiter::Parenthesis => {}
        Some(last) => {
            let message = format!("expected `;` after a statement, or else a step: {FORM}");
            return Err(Error::new(last.span(), message));
        }
        None => {}
    }
    Block::parse_within.parse2(TokenStream::from_iter(tokens))
}

impl Parse for Step {
    fn parse(input: ParseStream) -> Result<Self> {
        if !(input.peek(token::Paren) && input.peek2(Token![=>])) {
            return Err(input.error(format!("expected another step: {FORM}")));
        }
        let values;
        parenthesized!(values in input);
        let values = values.parse_terminated(Value::parse, Token![,])?;
        input.parse::<Token![=>]>()?;
        let call = Expr::parse_with_earlier_boundary_rule(input)?;
        let has_comma = input.parse::<Option<Token![,]>>()?.is_some();
        if !(has_comma || input.is_empty() || matches!(call, Expr::Block(_))) {
            return Err(input.error("expected `,` between steps"));
        }
        Ok(Step {
            values: values.into_iter().collect(),
            call,
        })
    }
}

impl Parse for Value {
    fn parse(input: ParseStream) -> Result<Self> {
        let pattern = Pat::parse_single(input)?;
        let domain = if input.parse::<Option<Token![:]>>()?.is_some() {
            Domain::Type(input.parse()?)
        } else if input.parse::<Option<Token![in]>>()?.is_some() {
            Domain::Range(input.parse()?)
        } else {
            let message = "say where this value comes from: `name: Type` or `name in range`";
            return Err(Error::new_spanned(pattern, message));
        };
        Ok(Value { pattern, domain })
    }
}
