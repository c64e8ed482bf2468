//! Reads `#[regtype(..)]` attributes, without regard to the type that they are on.

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::ToTokens;
use std::fmt;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Error, Ident, Lit, Member, Path, Result, Token, WherePredicate};
use syn::{braced, bracketed, parenthesized, token};

/// What one attribute on a type says.
pub(super) enum Attribute {
    Uncached,
    Crate(Path),
    /// The head is kept even if the body is bad, so that a stand-in can have the name.
    Definition(Head, Result<Body>),
}

/// `Name<Params>`.
pub(super) struct Head {
    pub(super) name: Ident,
    pub(super) parameters: Vec<Ident>,
}

/// What follows the `=`.
pub(super) struct Body {
    pub(super) choice: Choice,
    pub(super) bounds: Vec<WherePredicate>,
}

/// Forms joined by `|`.
pub(super) struct Choice(pub(super) Vec<Term>);

pub(super) struct Term {
    pub(super) form: Form,
    pub(super) span: Span,
}

pub(super) enum Form {
    Any,
    /// A literal or a range, as a Rust pattern.
    Literal(TokenStream),
    Path(Path),
    /// `Name(a, b)`, with the place of a `..` among the arguments.
    Call(Path, Vec<Choice>, Option<usize>),
    /// `Name { a: b }`, and whether it ends in `..`.
    Record(Path, Vec<(Member, Choice)>, bool),
    Tuple(Vec<Choice>),
    Every(Choice),
}

const FORMS: &str = "expected a pattern: `_`, a constructor, a regtype or `Prop`, a literal or \
                     range, `None`, `Some(a)`, `(a, b)` or `[a]`";
const MAX_NESTING: usize = 48;

impl Attribute {
    pub(super) fn parse(tokens: TokenStream, span: Span) -> Result<Self> {
        if tokens.is_empty() {
            return Err(Error::new(span, "write `#[regtype(Name = pattern)]`"));
        }
        refuse_deep_nesting(tokens.clone(), 0)?;
        let mut body = None;
        let attribute = (|input: ParseStream<'_>| {
            if input.parse::<Option<Token![crate]>>()?.is_some() {
                input.parse::<Token![=]>()?;
                return Ok(Self::Crate(input.call(Path::parse_mod_style)?));
            }
            let name: Ident = input.parse()?;
            if name == "like" {
                let advice = "`like` goes on a field, whose type it describes";
                return Err(Error::new(name.span(), advice));
            }
            if input.is_empty() {
                return Self::flag(&name);
            }
            let head = Head::parse(name, input)?;
            body = Some(input.parse::<TokenStream>()?);
            Ok(Self::Definition(head, Err(Error::new(span, FORMS))))
        })
        .parse2(tokens)?;
        Ok(match (attribute, body.filter(|body| !body.is_empty())) {
            (Self::Definition(head, _), Some(body)) => Self::Definition(head, syn::parse2(body)),
            (attribute, _) => attribute,
        })
    }

    fn flag(name: &Ident) -> Result<Self> {
        let advice = match name.to_string().as_str() {
            "uncached" => return Ok(Self::Uncached),
            "opaque" => "`opaque` goes on a field, not on the type".to_owned(),
            _ => format!(
                "unknown key `{name}`: on a type, write `#[regtype(Name = pattern)]` or \
                 `#[regtype(uncached)]`"
            ),
        };
        Err(Error::new(name.span(), advice))
    }
}

/// The parsers recurse, ours and `syn`'s, on brackets of every kind and on prefix operators.
fn refuse_deep_nesting(tokens: TokenStream, outer: usize) -> Result<()> {
    let (mut angles, mut prefixes) = (0_usize, 0);
    for token in tokens {
        match &token {
            TokenTree::Punct(punct) if punct.as_char() == '<' => angles += 1,
            TokenTree::Punct(punct) if punct.as_char() == '>' => angles = angles.saturating_sub(1),
            TokenTree::Punct(punct) if angles > 0 && !",:".contains(punct.as_char()) => {
                prefixes += 1
            }
            _ => {}
        }
        if angles == 0 {
            prefixes = 0;
        }
        if outer + angles + prefixes > MAX_NESTING {
            let advice = "this is nested too deeply: give a part of it a regtype of its own";
            return Err(Error::new(token.span(), advice));
        }
        if let TokenTree::Group(group) = token {
            let is_visible = group.delimiter() != Delimiter::None;
            refuse_deep_nesting(
                group.stream(),
                outer + angles + prefixes + usize::from(is_visible),
            )?;
        }
    }
    Ok(())
}

impl Head {
    fn parse(name: Ident, input: ParseStream<'_>) -> Result<Self> {
        let mut parameters = Vec::new();
        if input.parse::<Option<Token![<]>>()?.is_some() {
            while !input.peek(Token![>]) {
                let parameter: Ident = input.parse()?;
                if parameters.contains(&parameter) || parameter == name {
                    let advice =
                        format!("`{parameter}` is taken: give this parameter another name");
                    return Err(Error::new(parameter.span(), advice));
                }
                parameters.push(parameter);
                if !input.peek(Token![>]) {
                    input.parse::<Token![,]>()?;
                }
            }
            input.parse::<Token![>]>()?;
        }
        if input.parse::<Option<Token![=]>>()?.is_none() {
            let advice = format!("a regtype needs a name: write `#[regtype(Name = {name} ..)]`");
            return Err(Error::new(name.span(), advice));
        }
        Ok(Self { name, parameters })
    }
}

impl Parse for Body {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let choice = input.parse()?;
        let mut bounds = Vec::new();
        if input.parse::<Option<Token![where]>>()?.is_some() {
            bounds.extend(Punctuated::<WherePredicate, Token![,]>::parse_terminated(
                input,
            )?);
        }
        let comma = input.parse::<Option<Token![,]>>()?;
        match (input.is_empty(), comma) {
            (true, _) => Ok(Self { choice, bounds }),
            (false, Some(_)) => Err(input.error("give each regtype a `#[regtype(..)]` of its own")),
            (false, None) => Err(input.error("expected `|` between alternatives")),
        }
    }
}

impl Parse for Choice {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let mut terms = Vec::new();
        input.parse::<Option<Token![|]>>()?;
        loop {
            let span = input.span();
            match input.parse()? {
                Grouped::Form(form) => terms.push(Term { form, span }),
                Grouped::Choice(choice) => terms.extend(choice.0),
            }
            if input.parse::<Option<Token![|]>>()?.is_none() {
                return Ok(Self(terms));
            }
        }
    }
}

/// One alternative, or several in parentheses.
enum Grouped {
    Form(Form),
    Choice(Choice),
}

impl Parse for Grouped {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        if !input.peek(token::Paren) {
            return input.parse().map(Self::Form);
        }
        let inside;
        parenthesized!(inside in input);
        let mut parts = Punctuated::<Choice, Token![,]>::parse_terminated(&inside)?;
        let is_one = parts.len() == 1 && !parts.trailing_punct();
        let mut parts = std::mem::take(&mut parts).into_iter();
        Ok(match is_one.then(|| parts.next()).flatten() {
            Some(choice) => Self::Choice(choice),
            None => Self::Form(Form::Tuple(parts.collect())),
        })
    }
}

impl Parse for Form {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        if input.parse::<Option<Token![_]>>()?.is_some() {
            return Ok(Self::Any);
        }
        if input.peek(token::Bracket) {
            let inside;
            bracketed!(inside in input);
            let element = inside.parse()?;
            if !inside.is_empty() {
                return Err(inside.error("`[a]` takes one pattern, which every element must match"));
            }
            return Ok(Self::Every(element));
        }
        if input.peek(Token![..]) {
            return range(TokenStream::new(), input);
        }
        if starts_literal(input) {
            return range(literal(input)?, input);
        }
        if !starts_path(input) {
            return Err(input.error(FORMS));
        }
        let path: Path = input.parse().map_err(|error| {
            let advice =
                "a regtype's arguments are names of regtypes or `Prop`s, as in `Each<Even>`";
            Error::new(error.span(), advice)
        })?;
        if input.peek(Token![..]) {
            range(path.into_token_stream(), input)
        } else if input.peek(token::Paren) {
            call(path, input)
        } else if input.peek(token::Brace) {
            record(path, input)
        } else {
            Ok(Self::Path(path))
        }
    }
}

fn starts_literal(input: ParseStream<'_>) -> bool {
    input.peek(Lit) || input.peek(Token![-])
}

fn starts_path(input: ParseStream<'_>) -> bool {
    (input.peek(Ident::peek_any) && !input.peek(Token![where])) || input.peek(Token![::])
}

fn literal(input: ParseStream<'_>) -> Result<TokenStream> {
    let mut tokens = input.parse::<Option<Token![-]>>()?.into_token_stream();
    input.parse::<Lit>()?.to_tokens(&mut tokens);
    Ok(tokens)
}

/// Reads what may follow the lower bound, which is in `tokens`.
fn range(mut tokens: TokenStream, input: ParseStream<'_>) -> Result<Form> {
    let needs_end = if input.peek(Token![..=]) {
        input.parse::<Token![..=]>()?.to_tokens(&mut tokens);
        true
    } else if input.peek(Token![..]) {
        let has_start = !tokens.is_empty();
        input.parse::<Token![..]>()?.to_tokens(&mut tokens);
        !has_start
    } else {
        return Ok(Form::Literal(tokens));
    };
    if starts_literal(input) {
        tokens.extend(literal(input)?);
    } else if starts_path(input) {
        input.call(Path::parse_mod_style)?.to_tokens(&mut tokens);
    } else if needs_end {
        let advice = "this range needs an end; to accept anything, write `_`";
        return Err(Error::new_spanned(tokens, advice));
    }
    Ok(Form::Literal(tokens))
}

/// Reads a `..` that stands for the remaining fields, rather than starting a range.
fn rest(input: ParseStream<'_>) -> Result<Option<Token![..]>> {
    let ahead = input.fork();
    let is_rest =
        ahead.parse::<Token![..]>().is_ok() && (ahead.is_empty() || ahead.peek(Token![,]));
    is_rest.then(|| input.parse()).transpose()
}

fn separator(input: ParseStream<'_>) -> Result<()> {
    if !input.is_empty() && input.parse::<Option<Token![,]>>()?.is_none() {
        return Err(input.error("expected `,` between fields, or `|` between alternatives"));
    }
    Ok(())
}

fn call(path: Path, input: ParseStream<'_>) -> Result<Form> {
    let inside;
    parenthesized!(inside in input);
    let (mut arguments, mut gap) = (Vec::new(), None);
    while !inside.is_empty() {
        match rest(&inside)? {
            None => arguments.push(inside.parse()?),
            Some(dots) if gap.is_some() => {
                return Err(Error::new(dots.span(), "`..` can stand only once here"));
            }
            Some(_) => gap = Some(arguments.len()),
        }
        separator(&inside)?;
    }
    Ok(Form::Call(path, arguments, gap))
}

fn record(path: Path, input: ParseStream<'_>) -> Result<Form> {
    let inside;
    braced!(inside in input);
    let (mut fields, mut is_open) = (Vec::new(), false);
    while !inside.is_empty() {
        if rest(&inside)?.is_some() {
            is_open = true;
        } else {
            let member: Member = inside.parse()?;
            if inside.parse::<Option<Token![:]>>()?.is_none() {
                let name = member.to_token_stream();
                let advice = format!("give the field a pattern, as in `{name}: _`");
                return Err(Error::new(member.span(), advice));
            }
            fields.push((member, inside.parse()?));
        }
        separator(&inside)?;
    }
    Ok(Form::Record(path, fields, is_open))
}

/// Tokens as a person would space them: `Each<Even>`, `-1..=5`.
pub(super) fn compact(tokens: &impl ToTokens) -> String {
    let mut text = String::new();
    let mut after_word = false;
    for token in tokens.to_token_stream() {
        let is_word = matches!(token, TokenTree::Ident(_) | TokenTree::Literal(_));
        if is_word && after_word {
            text.push(' ');
        }
        match &token {
            TokenTree::Punct(punct) if punct.as_char() == ',' => text.push_str(", "),
            _ => text.push_str(&token.to_string()),
        }
        after_word = is_word;
    }
    text
}

fn joined<T: ToString>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    let texts: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    texts.join(separator)
}

impl fmt::Display for Head {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.parameters.as_slice() {
            [] => write!(f, "{}", self.name),
            parameters => write!(f, "{}<{}>", self.name, joined(parameters, ", ")),
        }
    }
}

impl fmt::Display for Choice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&joined(self.0.iter().map(|term| &term.form), " | "))
    }
}

impl fmt::Display for Form {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Any => f.write_str("_"),
            Self::Literal(tokens) => f.write_str(&compact(tokens)),
            Self::Path(path) => f.write_str(&compact(path)),
            Self::Call(path, arguments, gap) => {
                let mut parts: Vec<_> = arguments.iter().map(Choice::to_string).collect();
                gap.iter().for_each(|&at| parts.insert(at, "..".to_owned()));
                write!(f, "{}({})", compact(path), parts.join(", "))
            }
            Self::Record(path, fields, is_open) => {
                let fields = (fields.iter()).map(|(name, it)| format!("{}: {it}", compact(name)));
                let parts = fields.chain(is_open.then(|| "..".to_owned()));
                write!(f, "{} {{ {} }}", compact(path), joined(parts, ", "))
            }
            Self::Tuple(parts) if parts.len() == 1 => write!(f, "({},)", parts[0]),
            Self::Tuple(parts) => write!(f, "({})", joined(parts, ", ")),
            Self::Every(element) => write!(f, "[{element}]"),
        }
    }
}
