//! What the wrapper needs to know about, and change in, the user's body.

mod exits;
mod loops;
mod moves;

pub(super) use exits::{Exits, redirect_exits};
pub(super) use loops::{on_a_loop, refuse_loop_invariants, starts_loop};
pub(super) use moves::surely_moves;

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

use super::tokens::{group, is_punct, parenthesize_fragments};

/// Takes `#![..]` attributes out of a body: they must stay first in the function.
pub(super) fn split_inner_attributes(body: &Group) -> (TokenStream, Group) {
    let mut tokens: Vec<TokenTree> = body.stream().into_iter().collect();
    let is_inner = |a: &&[TokenTree]| is_punct(a.first(), '#') && is_punct(a.get(1), '!');
    let length = 3 * tokens.chunks_exact(3).take_while(is_inner).count();
    if length == 0 {
        return (TokenStream::new(), body.clone());
    }
    let statements = parenthesize_fragments(tokens.drain(length..).collect());
    let body = group(Delimiter::Brace, body.span(), statements);
    (tokens.into_iter().collect(), body)
}
