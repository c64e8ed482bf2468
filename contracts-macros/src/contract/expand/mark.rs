//! Tells the runtime which check and which literal run next, and what a report may want of them.
//!
//! The runtime reads marks, and says what each flag means, in `contract/mark.rs`.

use proc_macro2::{Literal, TokenStream};

use crate::contract::tokens::code;

pub(super) const WATCHED: u32 = 1;
pub(super) const DECISIVE: u32 = 1 << 1;
pub(super) const NEGATED: u32 = 1 << 2;
pub(super) const SECRET: u32 = 1 << 3;
const LITERAL_SHIFT: u32 = 4;
/// The index that stands for the `old` values, and for any literal past the last that fits.
pub(super) const NO_LITERAL: usize = (1 << 13) - 1;

pub(super) const ON_EXIT: u32 = 1 << 17;
pub(super) const INVARIANT: u32 = 1 << 18;
pub(super) const OF_TYPE: u32 = 1 << 19;
pub(super) const HAS_CALLS: u32 = 1 << 20;
pub(super) const ALL_SECRET: u32 = 1 << 21;
pub(super) const PURE: u32 = 1 << 22;
pub(super) const SILENT: u32 = 1 << 25;
const CHECK_SHIFT: u32 = 28;

/// A statement, to go before the literal with this index.
pub(super) fn mark(literal: usize, flags: u32) -> TokenStream {
    let index = literal.min(NO_LITERAL) as u32;
    let mark = Literal::u32_unsuffixed((index << LITERAL_SHIFT) | flags);
    code!(evaluating.at(#mark);)
}

/// The mark of the check that has this index in its contract's description.
pub(super) fn of_check(check: usize, flags: &[(u32, bool)]) -> Literal {
    let flags = flags.iter().filter(|it| it.1).map(|it| it.0);
    Literal::u32_unsuffixed(flags.fold((check as u32) << CHECK_SHIFT, |all, flag| all | flag))
}
