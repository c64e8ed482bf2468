//! Makes every `return` and `?` of a body leave a labelled block instead.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::parse::{ParseStream, Parser};
use syn::visit_mut::{self, VisitMut};
use syn::{Block, Expr, Item, Macro, Token};

use crate::contract::text::KEYWORDS;
use crate::contract::tokens::{code, group, is_punct, parenthesize_fragments};

pub(in crate::contract) enum Exits {
    /// The body has no exit but its end.
    None,
    /// With these statements in a block labelled `'body`, every exit leaves that block.
    Redirected(Group),
    /// The same for the exits that can be seen, but a macro may hide others.
    MaybeHidden(Group),
}

/// Standard macros that do not return, and whose arguments are not turned into text.
const TRANSPARENT_MACROS: &[&str] = &[
    "vec",
    "format",
    "format_args",
    "print",
    "println",
    "eprint",
    "eprintln",
    "write",
    "writeln",
    "panic",
    "unreachable",
    "todo",
    "unimplemented",
    "assert_eq",
    "assert_ne",
    "debug_assert_eq",
    "debug_assert_ne",
];

/// Standard macros that do not return, and whose arguments must be left as they are.
const QUOTING_MACROS: &[&str] = &[
    "assert",
    "debug_assert",
    "dbg",
    "matches",
    "pin",
    "cfg",
    "concat",
    "stringify",
    "line",
    "column",
    "file",
    "module_path",
    "env",
    "option_env",
    "include_str",
    "include_bytes",
];

pub(in crate::contract) fn redirect_exits(body: &Group, private: &TokenStream) -> Exits {
    if !may_exit(body.stream()) {
        return Exits::None;
    }
    let parsed = Block::parse_within.parse2(parenthesize_fragments(body.stream()));
    let Ok(mut statements) = parsed else {
        return Exits::MaybeHidden(body.clone());
    };
    let mut rewriter = Rewriter {
        private,
        hidden: false,
        redirected: false,
    };
    for statement in &mut statements {
        rewriter.visit_stmt_mut(statement);
    }
    let rewritten = group(Delimiter::Brace, body.span(), quote!(#(#statements)*));
    if rewriter.hidden {
        Exits::MaybeHidden(rewritten)
    } else if rewriter.redirected {
        Exits::Redirected(rewritten)
    } else {
        Exits::None
    }
}

/// A look at the bare tokens, which spares most bodies from being parsed.
fn may_exit(stream: TokenStream) -> bool {
    let tokens: Vec<_> = stream.into_iter().collect();
    (0..tokens.len()).any(|at| match &tokens[at..] {
        [TokenTree::Punct(punct), ..] => punct.as_char() == '?',
        [TokenTree::Group(inner), ..] => may_exit(inner.stream()),
        [TokenTree::Ident(word), ..] if word == "return" => true,
        _ => false,
    } || calls_unknown_macro(&tokens, at))
}

fn calls_unknown_macro(tokens: &[TokenTree], at: usize) -> bool {
    let [name, TokenTree::Punct(bang), TokenTree::Group(_), ..] = &tokens[at..] else {
        return false;
    };
    if bang.as_char() != '!' || matches!(name, TokenTree::Punct(_)) {
        return false;
    }
    let name = name.to_string();
    let has_path =
        matches!(tokens[..at], [.., TokenTree::Punct(ref colon)] if colon.as_char() == ':');
    !KEYWORDS.contains(&name.as_str()) && (has_path || !is_standard(&name))
}

fn is_standard(name: &str) -> bool {
    TRANSPARENT_MACROS.contains(&name) || QUOTING_MACROS.contains(&name)
}

struct Rewriter<'a> {
    private: &'a TokenStream,
    hidden: bool,
    redirected: bool,
}

impl VisitMut for Rewriter<'_> {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        match expr {
            // Their exits are their own.
            Expr::Closure(_) | Expr::Async(_) | Expr::Const(_) => return,
            Expr::Verbatim(_) | Expr::TryBlock(_) => return self.hidden = true,
            _ => visit_mut::visit_expr_mut(self, expr),
        }
        let private = self.private;
        *expr = Expr::Verbatim(match expr {
            Expr::Return(exit) => {
                let (attributes, value) = (&exit.attrs, &exit.expr);
                let span = exit.return_token.span.resolved_at(Span::mixed_site());
                let keyword = Token![break](span);
                // As after any `break`, syn 2 would take the first colon of a `::` for the label's.
                let mut value = value.to_token_stream();
                if is_punct(value.clone().into_iter().next().as_ref(), ':') {
                    value = code!((#value));
                }
                code!(#(#attributes)* #keyword 'body #value)
            }
            Expr::Try(exit) => {
                let (attributes, operand) = (&exit.attrs, &exit.expr);
                let span = exit.question_token.span;
                // At the user's `?`, for errors, and for a `From` that asks who called it. The
                // runtime's path cannot be the user's too: in edition 2015 it would not resolve.
                let private = located_at(private, span);
                let [residual, alias] =
                    ["residual", "__FromResidual"].map(|name| Ident::new(name, span));
                let convert = quote_spanned!(span=> #alias::from_residual(#residual));
                code! {
                    #(#attributes)*
                    (match #private::Try::branch(#operand) {
                        #private::Continue(value) => value,
                        #private::Break(#residual) => {
                            use #private::FromResidual as #alias;
                            break 'body #convert
                        }
                    })
                }
            }
            _ => return,
        });
        self.redirected = true;
    }

    fn visit_macro_mut(&mut self, call: &mut Macro) {
        let mut names = call.path.segments.iter().map(|s| s.ident.to_string());
        let name = names.next_back().unwrap_or_default();
        let in_std = names
            .next()
            .is_none_or(|root| ["std", "core", "alloc"].contains(&&*root));
        if !(in_std && is_standard(&name)) {
            self.hidden = true;
        } else if may_exit(call.tokens.clone()) {
            let rewrite = |input: ParseStream| self.arguments(input);
            match TRANSPARENT_MACROS
                .contains(&&*name)
                .then(|| call.parse_body_with(rewrite))
            {
                Some(Ok(arguments)) => call.tokens = arguments,
                _ => self.hidden = true,
            }
        }
    }

    fn visit_item_mut(&mut self, item: &mut Item) {
        // A local macro may take the name of a standard one.
        if let Item::Macro(definition) = item {
            let name = definition.ident.as_ref().map(ToString::to_string);
            self.hidden |= name.is_some_and(|name| is_standard(&name));
        }
    }

    fn visit_type_mut(&mut self, _: &mut syn::Type) {}
}

impl Rewriter<'_> {
    /// Rewrites expressions separated by `,` or `;`.
    fn arguments(&mut self, input: ParseStream) -> syn::Result<TokenStream> {
        let mut arguments = TokenStream::new();
        while !input.is_empty() {
            let mut argument: Expr = input.parse()?;
            self.visit_expr_mut(&mut argument);
            argument.to_tokens(&mut arguments);
            input
                .parse::<Option<Token![,]>>()?
                .to_tokens(&mut arguments);
            input
                .parse::<Option<Token![;]>>()?
                .to_tokens(&mut arguments);
        }
        Ok(arguments)
    }
}

fn located_at(path: &TokenStream, span: Span) -> TokenStream {
    let moved = |mut token: TokenTree| {
        token.set_span(token.span().located_at(span));
        token
    };
    path.clone().into_iter().map(moved).collect()
}
