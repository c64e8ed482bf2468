//! Finds the `async fn` in what `#[async_trait]` and its like have made of one.

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::Parser;
use syn::visit::{self, Visit};
use syn::{Block, Expr, GenericArgument, Pat, PathArguments, PathSegment, ReturnType};
use syn::{FnArg, Receiver, ReceiverKind, Signature, Stmt, Type};

use super::tokens::{code, group, is_generated, is_punct, is_word, mentions_word};

/// What the function gives when awaited, if it was an `async fn` until some macro rewrote it.
pub(super) fn awaited(signature: &Signature) -> Option<&Type> {
    struct Search<'a>(Option<(&'a Ident, &'a Type)>);

    impl<'a> Visit<'a> for Search<'a> {
        fn visit_path_segment(&mut self, segment: &'a PathSegment) {
            match &segment.arguments {
                PathArguments::AngleBracketed(list) if segment.ident == "Future" => {
                    if let Some(GenericArgument::AssocType(output)) = list.args.first() {
                        self.0.get_or_insert((&segment.ident, &output.ty));
                    }
                }
                _ => visit::visit_path_segment(self, segment),
            }
        }
    }

    let mut search = Search(None);
    search.visit_return_type(&signature.output);
    let (name, output) = search.0.filter(|_| signature.asyncness.is_none())?;
    let mut lifetimes = signature.generics.lifetimes();
    let is_marked = lifetimes.any(|it| it.lifetime.ident == "async_trait");
    (is_marked || is_generated(name)).then_some(output)
}

/// The signature as it was written, given what it yields when awaited.
pub(super) fn as_written(signature: &Signature, output: &Type) -> Signature {
    let mut written = signature.clone();
    written.asyncness = Some(Default::default());
    written.output = ReturnType::Type(Default::default(), Box::new(output.clone()));
    if let Some(FnArg::Receiver(Receiver {
        kind: ReceiverKind::Reference(_, lifetime, _),
        ..
    })) = written.inputs.first_mut()
    {
        lifetime.take_if(|name| name.ident == "life0" || name.ident == "life_self");
    }
    written
}

/// The code that a macro has put around the body of an `async fn`.
pub(super) struct Shell {
    /// The function's body, up to the block after `async move`.
    before: Vec<TokenTree>,
    /// The same within the parentheses of a `Box::pin`, if there is one.
    pinned: Option<(Group, Vec<TokenTree>)>,
    /// What comes first in that block.
    pub prelude: Vec<Stmt>,
    /// The user's own block.
    pub body: Group,
}

impl Shell {
    /// Takes apart a body that ends in an async block, alone or in a `Box::pin`.
    pub fn find(body: &Group) -> Option<Self> {
        let mut before: Vec<_> = body.stream().into_iter().collect();
        let (pinned, block) = match before.as_slice() {
            [.., pin, TokenTree::Group(argument)] if is_word(Some(pin), "pin") => {
                let argument = argument.clone();
                before.pop();
                let mut inside: Vec<_> = argument.stream().into_iter().collect();
                inside.truncate(inside.len() - usize::from(is_punct(inside.last(), ',')));
                let block = pop_async_block(&mut inside)?;
                (Some((argument, inside)), block)
            }
            _ => (None, pop_async_block(&mut before)?),
        };
        let (prelude, body) = split_prelude(&block).unwrap_or((Vec::new(), block));
        Some(Shell {
            before,
            pinned,
            prelude,
            body,
        })
    }

    /// A shell for a body that gets its future from elsewhere.
    pub fn awaiting(body: &Group, signature: &Signature) -> Self {
        let start: Vec<_> = code!(async move).into_iter().collect();
        let (before, pinned) = match &signature.output {
            ReturnType::Type(_, ty) if matches!(**ty, Type::ImplTrait(_)) => (start, None),
            _ => {
                let parentheses = Group::new(Delimiter::Parenthesis, TokenStream::new());
                (
                    code!(Box::pin).into_iter().collect(),
                    Some((parentheses, start)),
                )
            }
        };
        Shell {
            before,
            pinned,
            prelude: Vec::new(),
            body: group(Delimiter::Brace, body.span(), code!((#body).await)),
        }
    }

    /// Whether it was a macro that wrote the `async`.
    pub fn is_generated(&self) -> bool {
        let start = self
            .pinned
            .as_ref()
            .map_or(&self.before, |(_, inside)| inside);
        let mut last = start.iter().rev().take(2);
        last.any(|token| matches!(token, TokenTree::Ident(word) if is_generated(word)))
    }

    /// The name that the prelude gives to `self`, if it gives one.
    pub fn receiver(&self) -> Option<Ident> {
        self.prelude.iter().find_map(|statement| match statement {
            Stmt::Local(syn::Local {
                pat: Pat::Ident(name),
                ..
            }) if name.ident == "__self" => Some(name.ident.clone()),
            _ => None,
        })
    }

    /// The function's statements, with these in place of the user's block.
    pub fn around(&self, statements: TokenStream) -> TokenStream {
        let (before, prelude) = (&self.before, &self.prelude);
        let statements = quote!(#(#prelude)* #statements);
        let block = group(Delimiter::Brace, self.body.span(), statements);
        let last = match &self.pinned {
            Some((old, inside)) => group(old.delimiter(), old.span(), quote!(#(#inside)* #block)),
            None => block,
        };
        quote!(#(#before)* #last)
    }
}

fn pop_async_block(tokens: &mut Vec<TokenTree>) -> Option<Group> {
    let Some(TokenTree::Group(block)) = tokens.pop() else {
        return None;
    };
    let is_async = matches!(tokens.as_slice(), [.., first, second]
        if is_word(Some(first), "async") && is_word(Some(second), "move"));
    is_async.then_some(block)
}

/// `#[async_trait]` binds the parameters anew, and then the value of the user's block.
fn split_prelude(block: &Group) -> Option<(Vec<Stmt>, Group)> {
    let mut statements = Block::parse_within.parse2(block.stream()).ok()?;
    if matches!(statements.last()?, Stmt::Expr(last, None) if mentions_word(last.to_token_stream(), "__ret"))
    {
        statements.pop();
    }
    let Stmt::Local(result) = statements.pop()? else {
        return None;
    };
    let (Pat::Type(_), Expr::Block(_)) = (&result.pat, &*result.init.as_ref()?.expr) else {
        return None;
    };
    if !is_generated(&Ident::new("let", result.let_token.span)) {
        return None;
    }
    match result.init?.expr.into_token_stream().into_iter().next()? {
        TokenTree::Group(body) => Some((statements, body)),
        _ => None,
    }
}
