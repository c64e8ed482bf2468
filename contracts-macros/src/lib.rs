//! The attributes and derives behind `contracts-runtime`, which re-exports them.

mod contract;
#[cfg(feature = "__explore")]
mod explore;
mod manual;
mod measure;
mod regtype;
#[cfg(feature = "__engine")]
mod term;

use proc_macro::TokenStream;

#[doc = include_str!("../docs/pred.md")]
#[proc_macro_attribute]
pub fn pred(arguments: TokenStream, item: TokenStream) -> TokenStream {
    contract::attribute("pred", arguments.into(), item.into()).into()
}

#[doc = include_str!("../docs/requires.md")]
#[proc_macro_attribute]
pub fn requires(arguments: TokenStream, item: TokenStream) -> TokenStream {
    contract::attribute("requires", arguments.into(), item.into()).into()
}

#[doc = include_str!("../docs/ensures.md")]
#[proc_macro_attribute]
pub fn ensures(arguments: TokenStream, item: TokenStream) -> TokenStream {
    contract::attribute("ensures", arguments.into(), item.into()).into()
}

#[doc = include_str!("../docs/invariant.md")]
#[proc_macro_attribute]
pub fn invariant(arguments: TokenStream, item: TokenStream) -> TokenStream {
    contract::attribute("invariant", arguments.into(), item.into()).into()
}

macro_rules! for_some_builds {
    ($($name:ident: $plain:literal $when:literal $fails:literal;)*) => {$(
        #[doc = concat!("Like [`macro@", $plain, "`], but ", $when, ".")]
        ///
        /// ```
        #[doc = concat!("#[contracts_runtime::", stringify!($name), "(n > 0)]")]
        /// fn take(n: u32) {}
        ///
        /// let fails = std::panic::catch_unwind(|| take(0)).is_err();
        #[doc = concat!("assert_eq!(fails, cfg!(", $fails, "));")]
        /// ```
        #[proc_macro_attribute]
        pub fn $name(arguments: TokenStream, item: TokenStream) -> TokenStream {
            contract::attribute(stringify!($name), arguments.into(), item.into()).into()
        }
    )*};
}

for_some_builds! {
    debug_requires: "requires" "evaluated only with debug assertions" "debug_assertions";
    debug_ensures: "ensures" "evaluated only with debug assertions" "debug_assertions";
    debug_invariant: "invariant" "evaluated only with debug assertions" "debug_assertions";
    test_requires: "requires" "compiled only under `cfg(test)`" "test";
    test_ensures: "ensures" "compiled only under `cfg(test)`" "test";
    test_invariant: "invariant" "compiled only under `cfg(test)`" "test";
}

/// Several contract attributes in one.
///
/// ```
/// #[contracts_runtime::contract(requires(n < 9), ensures(ret > n))]
/// fn next(n: u8) -> u8 {
///     n + 1
/// }
///
/// assert_eq!(next(1), 2);
/// ```
#[proc_macro_attribute]
pub fn contract(arguments: TokenStream, item: TokenStream) -> TokenStream {
    contract::several(arguments.into(), item.into()).into()
}

#[doc = include_str!("../docs/contract_trait.md")]
#[proc_macro_attribute]
pub fn contract_trait(arguments: TokenStream, item: TokenStream) -> TokenStream {
    contract::contract_trait(arguments.into(), item.into()).into()
}

/// Holds the arguments of a function's other attributes until the last has been expanded.
#[doc(hidden)]
#[proc_macro_attribute]
pub fn gathered(arguments: TokenStream, item: TokenStream) -> TokenStream {
    contract::gathered(arguments.into(), item.into()).into()
}

/// The same. If a `const fn` cannot evaluate its invariant, the compiler's error shows this name.
#[doc(hidden)]
#[proc_macro_attribute]
pub fn put_skip_invariant_on_a_const_fn_unless_the_invariant_is_const(
    arguments: TokenStream,
    item: TokenStream,
) -> TokenStream {
    gathered(arguments, item)
}

/// Holds what is needed to undo a wrapper, until no other contract attribute can follow.
#[doc(hidden)]
#[proc_macro_attribute]
pub fn expanded(_: TokenStream, item: TokenStream) -> TokenStream {
    item
}

#[doc = include_str!("../docs/regtype.md")]
#[proc_macro_derive(Regtype, attributes(regtype))]
pub fn derive_regtype(item: TokenStream) -> TokenStream {
    regtype::derive(item.into()).into()
}

#[doc = include_str!("../docs/measure.md")]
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

/// The same, where it was another attribute that moved the place.
#[doc(hidden)]
#[proc_macro]
pub fn move_this_contract_above_the_attribute_that_wraps_the_body(
    place: TokenStream,
) -> TokenStream {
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

/// What the runtime's `explore!` hands its input to.
#[cfg(feature = "__explore")]
#[doc(hidden)]
#[proc_macro]
pub fn explore(input: TokenStream) -> TokenStream {
    explore::expand(input.into()).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn manual_page(input: TokenStream) -> TokenStream {
    manual::page(input.into()).into()
}
