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

/// One case of a function's contract: `#[pred(calls = .., success = .., "message")]`.
///
/// Some case's `calls` must hold on entry, and each case that applied must meet its `success` on
/// exit. There `ret` is the result, and `old(e)` is `e` as it was on entry. A literal (an operand
/// of `&&`, `||` or `!`) that cases share runs at most once on entry and once on exit.
#[proc_macro_attribute]
pub fn pred(arguments: TokenStream, item: TokenStream) -> TokenStream {
    contract::attribute("pred", arguments.into(), item.into()).into()
}

/// What every call must meet on entry: `#[requires(condition, .., "message")]`.
///
/// `a -> b` is implication. In the message, `{name}` and `{name:?}` show a parameter.
/// `#[redact(name)]` below the attribute keeps a parameter out of reports.
#[proc_macro_attribute]
pub fn requires(arguments: TokenStream, item: TokenStream) -> TokenStream {
    contract::attribute("requires", arguments.into(), item.into()).into()
}

/// What every exit must meet: `#[ensures(condition, .., "message")]`.
///
/// `ret` is the result, and `old(e)` is `e` as it was on entry.
#[proc_macro_attribute]
pub fn ensures(arguments: TokenStream, item: TokenStream) -> TokenStream {
    contract::attribute("ensures", arguments.into(), item.into()).into()
}

/// What holds on entry and on exit: `#[invariant(condition, .., "message")]`.
///
/// | On | It |
/// |---|---|
/// | a struct or enum | implements `Invariant` |
/// | an impl block, with no arguments | applies that to the `pub` functions, or to all of a trait impl's |
/// | an impl block or trait | applies its conditions to all the functions |
/// | a function | applies them to that one |
///
/// It is checked around each method, and on each value of the type that a function returns. In the
/// condition, `self` is always a `&Self`. `#[skip_invariant]` exempts one function of a block.
/// Under the bare form, another `&mut Self` parameter that was sound on entry is checked on exit.
///
/// On a block, either or both of these may stand alone or after the conditions:
///
/// | Option | Passes over |
/// |---|---|
/// | `only = mutators` | a receiver that is `&self` |
/// | `only = outermost` | a call made while a function of that same value is running |
///
/// The running function must be in a block that has `only = outermost` too. It may be private or
/// exempt, but not `async` or `const`.
#[proc_macro_attribute]
pub fn invariant(arguments: TokenStream, item: TokenStream) -> TokenStream {
    contract::attribute("invariant", arguments.into(), item.into()).into()
}

macro_rules! for_some_builds {
    ($($name:ident: $plain:literal $when:literal;)*) => {$(
        #[doc = concat!("Like [`macro@", $plain, "`], but ", $when, ".")]
        #[proc_macro_attribute]
        pub fn $name(arguments: TokenStream, item: TokenStream) -> TokenStream {
            contract::attribute(stringify!($name), arguments.into(), item.into()).into()
        }
    )*};
}

for_some_builds! {
    debug_requires: "requires" "evaluated only with debug assertions";
    debug_ensures: "ensures" "evaluated only with debug assertions";
    debug_invariant: "invariant" "evaluated only with debug assertions";
    test_requires: "requires" "compiled only under `cfg(test)`";
    test_ensures: "ensures" "compiled only under `cfg(test)`";
    test_invariant: "invariant" "compiled only under `cfg(test)`";
}

/// Several contract attributes in one: `#[contract(requires(n > 0), ensures(ret > n))]`.
#[proc_macro_attribute]
pub fn contract(arguments: TokenStream, item: TokenStream) -> TokenStream {
    contract::several(arguments.into(), item.into()).into()
}

/// Makes the contracts on a trait's methods bind every impl. Goes on the trait and on each impl.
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
/// The first parameter is `&Rc<T>`, `&Arc<T>`, `&Memoized<T>` or `&Tracked<T>`, or an `Option` of one,
/// where `T` derives `Regtype`. The result is nothing, or any `Clone + 'static` summary; the last two
/// also need `Send + Sync`. The function may be generic, may call other measures, and may recurse to
/// any depth. If it panics, nothing is remembered for that node or those above it.
///
/// # Further parameters
///
/// Each is `Clone + Eq + Send + Sync + 'static`, and a result is remembered with the arguments that
/// it was for. A node keeps its first result, and the four others that were used last. So a check
/// also costs as much as the nodes whose arguments changed.
///
/// # On an impl block
///
/// Each `&self` function in an inherent block becomes a measure, whenever it is called as a method on
/// a `Memoized`, `Tracked`, `Rc` or `Arc` of the type. Its result must be `Send + Sync`. On a bare
/// value, and as `Node::check(node)`, it runs as written.
///
/// The remembering method is in a trait beside the block: `MeasureNodeCheck` for `Node::check`. In
/// a module that does not import it, a call runs as written for that one node. That matters only where
/// the checkers of two modules call each other.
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
