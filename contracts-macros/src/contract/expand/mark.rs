//! Tells the runtime which literal runs next, and what a report may want of it.
//!
//! The runtime reads a mark in `violation/evaluation.rs`.

use proc_macro2::{Literal, TokenStream};

use crate::contract::tokens::code;

/// Whatever fails inside the literal may say why.
pub(super) const WATCHED: u32 = 1 << 2;
/// A regtype that fails inside it is worth explaining at once.
pub(super) const DECISIVE: u32 = 1 << 3;
pub(super) const NEGATED: u32 = 1 << 4;
/// It reads what `#[redact]` names.
pub(super) const SECRET: u32 = 1 << 5;
const INDEX_SHIFT: u32 = 6;
/// The index that stands for the `old` values, and for any literal past the last that fits.
pub(super) const NO_LITERAL: usize = (1 << 13) - 1;

/// A statement.
pub(super) fn mark(literal: usize, flags: u32) -> TokenStream {
    let index = literal.min(NO_LITERAL) as u32;
    let mark = Literal::u32_unsuffixed((index << INDEX_SHIFT) | flags);
    code!(evaluating.at(#mark);)
}
