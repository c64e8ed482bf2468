//! The attributes and derives behind `contracts-runtime`, which re-exports them.

mod contract;

use proc_macro::TokenStream;

/// One case of a function's contract: `#[pred(calls = .., success = .., "message")]`.
///
/// Some case's `calls` must hold on entry, and each case that applied must meet its `success` on
/// exit. There `ret` is the result, and `old(e)` is `e` as it was on entry. A literal (an operand
/// of `&&`, `||` or `!`) that cases share runs at most once on entry and once on exit.
#[proc_macro_attribute]
pub fn pred(arguments: TokenStream, item: TokenStream) -> TokenStream {
    contract::attribute("pred", arguments.into(), item.into()).into()
}

/// A condition that every call must meet on entry: `#[requires(condition, "message")]`.
#[proc_macro_attribute]
pub fn requires(arguments: TokenStream, item: TokenStream) -> TokenStream {
    contract::attribute("requires", arguments.into(), item.into()).into()
}

/// A condition that every exit must meet: `#[ensures(condition, "message")]`.
///
/// `ret` is the result, and `old(e)` is `e` as it was on entry.
#[proc_macro_attribute]
pub fn ensures(arguments: TokenStream, item: TokenStream) -> TokenStream {
    contract::attribute("ensures", arguments.into(), item.into()).into()
}

/// A condition that holds on entry and on exit: `#[invariant(condition, "message")]`.
///
/// On an impl block or trait it is checked around each method, and on each `Self` that a
/// function of the block returns. In the condition, `self` is always a `&Self`.
#[proc_macro_attribute]
pub fn invariant(arguments: TokenStream, item: TokenStream) -> TokenStream {
    contract::attribute("invariant", arguments.into(), item.into()).into()
}

/// Makes the contracts on a trait's methods bind every impl. Goes on the trait and on each impl.
#[proc_macro_attribute]
pub fn contract_trait(arguments: TokenStream, item: TokenStream) -> TokenStream {
    contract::contract_trait(arguments.into(), item.into()).into()
}

/// Holds the arguments of a function's other attributes until the last has been expanded.
#[doc(hidden)]
#[proc_macro_attribute]
pub fn contract(arguments: TokenStream, item: TokenStream) -> TokenStream {
    contract::gathered(arguments.into(), item.into()).into()
}
