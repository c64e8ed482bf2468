//! Whether a precondition that failed is that of a function which the step itself calls.
//!
//! Each call written in a step says here what it calls. That tells the function from one that was
//! reached through code without a contract, even under the same name.

use std::any::type_name;
use std::cell::Cell;
use std::marker::PhantomData;
use std::ops::Deref;

use crate::contract::nesting;
use crate::report::{Blame, Violation};

/// The methods that an operator calls.
const OPERATORS: &str = "index index_mut deref deref_mut neg not add sub mul div rem shl shr \
                         bitand bitor bitxor";

#[derive(Clone, Copy)]
enum Callee {
    /// No call that is written as one is under way.
    Operator,
    /// Its name, and the types in which it is looked up, if those are known.
    Method(&'static str, Option<Types>),
    /// The name of its type, which is its path.
    Function(&'static str),
}

/// A receiver's type, and those that it derefs to.
type Types = [&'static str; 4];

thread_local!(static CALLEE: Cell<Callee> = const { Cell::new(Callee::Operator) });

/// What was under way before a call began.
pub struct Outer(Callee, Option<u32>);

/// Begins a call. A function gives no name here, and then goes through [`function`].
pub fn calling(method: &'static str) -> Outer {
    begin(Callee::Method(method, None))
}

pub(super) fn begin_step() -> Outer {
    begin(Callee::Operator)
}

fn begin(callee: Callee) -> Outer {
    Outer(CALLEE.replace(callee), nesting::replace_depth(Some(0)))
}

/// Ends a call. One that unwinds stays noted.
pub fn returned<R>(outer: Outer, result: R) -> R {
    CALLEE.set(outer.0);
    nesting::replace_depth(outer.1);
    result
}

/// Says which function is being called.
pub fn function<F>(function: &F) -> &F {
    CALLEE.set(Callee::Function(type_name::<F>()));
    function
}

/// Says on which variable the method is being called.
pub fn place<T: ?Sized>(_: &T, types: impl FnOnce(&Probe<T>) -> Types) {
    if let Callee::Method(name, _) = CALLEE.get() {
        CALLEE.set(Callee::Method(name, Some(types(&Probe(PhantomData)))));
    }
}

/// The same for a value.
pub fn receiver<T>(value: T, types: impl FnOnce(&Probe<T>) -> Types) -> T {
    place(&value, types);
    value
}

/// Follows `Deref` from a type. Where that ends, method lookup falls through to [`NoTarget`].
pub struct Probe<T: ?Sized>(PhantomData<T>);

/// See [`Probe`].
pub struct NoTarget;

impl<T: ?Sized> Probe<T> {
    /// That of `T`.
    pub fn name(&self) -> &'static str {
        type_name::<T>()
    }
}

impl<T: Deref + ?Sized> Probe<T> {
    /// One step on.
    pub fn target(&self) -> Probe<T::Target> {
        Probe(PhantomData)
    }
}

impl NoTarget {
    /// No type that has methods with contracts.
    pub fn target(&self) -> Probe<Self> {
        Probe(PhantomData)
    }
}

impl<T: ?Sized> Deref for Probe<T> {
    type Target = NoTarget;

    fn deref(&self) -> &NoTarget {
        &NoTarget
    }
}

/// Whether the violation that has just stopped a step excuses it.
pub(super) fn excuses(violation: &Violation) -> bool {
    let violator = nesting::outermost_violator().filter(|_| violation.blame() == Blame::Caller);
    let (scope, name) = violation.function.rsplit_once("::").unwrap_or_default();
    violator.is_some_and(|path| match CALLEE.get() {
        Callee::Operator => (OPERATORS.split(' ')).any(|it| it == name.trim_end_matches("_assign")),
        Callee::Method(method, types) => {
            // Which type is behind a `dyn` is not known, and an array has a slice's methods.
            let has_it = |ty: &&str| ty.starts_with("dyn ") || head(ty) == head(scope);
            method == name && types.is_none_or(|types| types.iter().any(has_it))
        }
        // A trait's method is named after the trait in one place, and its impl in another.
        Callee::Function(callee) if callee.starts_with('<') => {
            last_name(callee) == name && (callee == path || callee.contains(head(scope)))
        }
        Callee::Function(callee) => without_arguments(callee) == without_arguments(path),
    })
}

/// The same for a panic. A `const fn` reports by one, and only its name is known.
pub(super) fn excuses_panic(message: &str) -> bool {
    let report = message.strip_prefix("calls violation in `");
    let function = report.and_then(|it| it.split_once("`\n  blame: the caller"));
    function.is_some_and(|(path, _)| match CALLEE.get() {
        Callee::Operator => false,
        Callee::Method(name, _) | Callee::Function(name) => last_name(name) == last_name(path),
    })
}

/// A type's path, without references or arguments.
fn head(ty: &str) -> &str {
    let ty = ty.trim_start_matches('&').trim_start_matches("mut ");
    match ty.starts_with('[') {
        true => "[",
        false => ty.split('<').next().unwrap_or(ty),
    }
}

fn last_name(path: &str) -> String {
    let path = without_arguments(path);
    path.rsplit("::").next().unwrap_or_default().to_owned()
}

fn without_arguments(path: &str) -> String {
    let mut depth = 0;
    let is_outside = |it: &char| {
        depth += i32::from(*it == '<') - i32::from(*it == '>');
        depth == 0 && *it != '>'
    };
    path.replace("->", "").chars().filter(is_outside).collect()
}
