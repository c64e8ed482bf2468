//! The attributes and derives behind `contracts-runtime`, which re-exports them.

mod contract;
mod measure;
mod regtype;
#[cfg(feature = "__engine")]
mod term;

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

/// Declares regtypes of a struct or enum, and vouches that it cannot change behind `&`.
///
/// Each `#[regtype(Name = pattern)]` declares a marker type `Name`, as visible as the data type,
/// with `Name::holds(&value) -> bool` and `Name::check(&value) -> Result<(), Mismatch>`.
///
/// | Pattern | Accepts |
/// |---|---|
/// | `_` | anything, without looking |
/// | `Leaf`, `Fork(a, b)`, `Node { left: a, .. }` | that constructor of this type |
/// | `Other`, `Each<Even>`, a parameter `E` | what that regtype or `Prop` accepts |
/// | `0`, `true`, `"x"`, `1..`, `'a'..='z'` | that literal or range |
/// | `None`, `Some(a)`, `(a, b)` | options and tuples |
/// | `[a]`, `[(k, v)]` | every element of a sequence or set, every entry of a map |
/// | `a \| b` | either |
///
/// `&`, `Box`, `Rc`, `Arc` and `Tracked` are looked through.
///
/// | Attribute | Where | Meaning |
/// |---|---|---|
/// | `#[regtype(Name<E> = pattern where T: Ord)]` | type | a regtype, with optional parameters and bounds |
/// | `#[regtype(uncached)]` | type | never remember these nodes, so that `Rc::get_mut` keeps working |
/// | `#[regtype(crate = path)]` | type | where `contracts_runtime` is, if it was renamed |
/// | `#[regtype(opaque)]` | field | your word that nothing a property reads in it changes behind `&` |
#[proc_macro_derive(Regtype, attributes(regtype))]
pub fn derive_regtype(item: TokenStream) -> TokenStream {
    regtype::derive(item.into()).into()
}

/// Memoizes a pure function of one node, so that a recursive one costs only what changed.
///
/// The parameter is `&Rc<T>`, `&Arc<T>` or `&Tracked<T>`, or an `Option` of one, where `T` derives
/// `Regtype`. The result is any `Clone + 'static` summary; a `Tracked` also needs `Send + Sync`.
/// The function may be generic, may call other measures, and may recurse to any depth.
///
/// Write `#[measure(crate = path)]` if `contracts_runtime` was renamed.
#[proc_macro_attribute]
pub fn measure(arguments: TokenStream, item: TokenStream) -> TokenStream {
    measure::expand(arguments.into(), item.into()).into()
}

/// Reads a place. If the place was moved, the compiler's error shows this name.
#[doc(hidden)]
#[proc_macro]
pub fn use_old_to_read_a_parameter_that_the_body_moves(place: TokenStream) -> TokenStream {
    contract::read_on_exit(place.into()).into()
}

/// Converts a struct or enum to and from terms: `TwoWay(a, b)` is `two_way(A, B)`.
///
/// `#[term(name = "+")]` on a struct or a variant gives its term another name.
#[cfg(feature = "__engine")]
#[proc_macro_derive(TermValue, attributes(term))]
pub fn derive_term_value(item: TokenStream) -> TokenStream {
    term::value::derive(item.into()).into()
}

/// Declares the contract of a predicate that is defined in Prolog.
///
/// It goes first on a function without a body, above `#[pred]`, `#[requires]` and `#[ensures]`.
/// The parameters are the predicate's first arguments. The result is the last, or the last few if
/// it is a tuple. `#[prolog("name")]` names the predicate, where the function cannot.
///
/// The function then takes no parameters, and returns the contract for `Engine::add_contract`.
#[cfg(feature = "__engine")]
#[proc_macro_attribute]
pub fn prolog(arguments: TokenStream, item: TokenStream) -> TokenStream {
    term::prolog::attribute(arguments.into(), item.into()).into()
}
