//! Finds by type the values in a result that a block's invariant applies to.
//!
//! Method lookup passes over an inherent method whose impl's bounds do not hold, and then finds
//! that of a trait. That asks the compiler one question, so a wrapper asks once about the result
//! itself, and once about each field of a tuple in it.

use alloc::boxed::Box;
use alloc::collections::{BTreeMap, BTreeSet, BinaryHeap, LinkedList, VecDeque};
use alloc::{rc::Rc, sync::Arc, vec::Vec};
use core::marker::PhantomData;
use core::ops::Deref;
use core::pin::Pin;

use crate::contract::invariant::{Outcome, Site};
use crate::nodes::{Memoized, Tracked};

/// A type that holds values of the block that `Block` stands for. The block implements it for its
/// own type, and that impl is the one copy of its invariant.
///
/// `Field` is `()`, or so many `Next`s as count up to a field of the first tuple on the way.
/// `Via` is always inferred, and only keeps the impls from overlapping.
pub trait Holds<Block, Field = (), Via = ()> {
    /// Evaluates the invariant of each such value, up to the first that is broken.
    fn __evaluate(&self, site: Site) -> Outcome;
}

/// See [`Holds`].
pub struct Next<Field>(PhantomData<Field>);
/// Stands for a block, to ask whether there is a tuple at all.
pub struct AnyTuple;

macro_rules! holders {
    ($($this:ident => $values:expr, for $([$($parameters:tt)*] $holder:ty),*;)*) => {$($(
        impl<Block, Field, Via, T: Holds<Block, Field, Via>, $($parameters)*>
            Holds<Block, Field, (Via,)> for $holder
        {
            fn __evaluate(&self, site: Site) -> Outcome {
                let $this = self;
                let outcomes = $values.into_iter().map(|value| T::__evaluate(value, site));
                Outcome::first_broken(outcomes)
            }
        }
    )*)*};
}

holders! {
    this => [&**this], for [] &mut T, [] Box<T>, [] Rc<T>, [] Arc<T>, [] Tracked<T>,
        [] Memoized<T>, [P: Deref<Target = T>] Pin<P>;
    this => this.iter(), for [] Option<T>, [E] Result<T, E>, [const N: usize] [T; N], [] &mut [T],
        [] Box<[T]>, [] Rc<[T]>, [] Arc<[T]>, [] Vec<T>, [] VecDeque<T>, [] LinkedList<T>,
        [] BTreeSet<T>, [] BinaryHeap<T>;
    this => this.values(), for [K] BTreeMap<K, T>;
}

#[cfg(not(contracts_no_std))]
holders! {
    this => this.iter(), for [S] std::collections::HashSet<T, S>;
    this => this.values(), for [K, S] std::collections::HashMap<K, T, S>;
}

/// Implements it for the tuple of the `done` fields, and goes on with one more.
macro_rules! tuples {
    ([$($done:ident $index:tt)*]) => {};
    ([$($done:ident $index:tt)*] $name:ident $at:tt $($rest:tt)*) => {
        impl<$($done,)* $name> Holds<AnyTuple> for ($($done,)* $name,) {
            fn __evaluate(&self, _: Site) -> Outcome {
                Outcome::HELD
            }
        }
        tuples!(@fields ($($done,)* $name,), Next<()>, $($done $index)* $name $at);
        tuples!([$($done $index)* $name $at] $($rest)*);
    };
    (@fields $all:tt, $field:ty,) => {};
    (@fields ($($all:ident,)*), $field:ty, $name:ident $at:tt $($rest:tt)*) => {
        impl<Block, Inner, Via, $($all),*> Holds<Block, $field, (Inner, Via)> for ($($all,)*)
        where
            $name: Holds<Block, Inner, Via>,
        {
            fn __evaluate(&self, site: Site) -> Outcome {
                self.$at.__evaluate(site)
            }
        }
        tuples!(@fields ($($all,)*), Next<$field>, $($rest)*);
    };
}

tuples!([] A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9 K 10 L 11);

/// One question about a result: whether it [`Holds`] with these parameters.
pub struct Probe<'a, Block, Field, Via, T> {
    result: &'a T,
    site: Site,
    outcome: Outcome,
    question: PhantomData<(Block, Field, Via)>,
}

impl<'a, Block, Field, Via, T> Probe<'a, Block, Field, Via, T> {
    /// Borrows the result.
    #[inline]
    pub fn new(result: &'a T, site: Site) -> Self {
        Probe {
            result,
            site,
            outcome: Outcome::HELD,
            question: PhantomData,
        }
    }

    #[inline]
    fn ask<NewField, NewVia>(self) -> Probe<'a, Block, NewField, NewVia, T> {
        Probe {
            outcome: self.outcome,
            ..Probe::new(self.result, self.site)
        }
    }
}

impl<'a, Block, Field, Via, T: Holds<Block, Field, Via>> Probe<'a, Block, Field, Via, T> {
    /// Evaluates the block's values in this field, and goes on to the next.
    #[inline]
    pub fn next<NewVia>(mut self) -> Probe<'a, Block, Next<Field>, NewVia, T> {
        if self.outcome.is_held() {
            self.outcome = self.result.__evaluate(self.site);
        }
        self.ask()
    }

    /// A `const fn` can call no trait method, so it can only refuse.
    #[deprecated = "this `const fn` returns the type of its block under another name, where the \
                    invariant cannot see it: write `Self` in its result, or `#[skip_invariant]` on it"]
    pub fn unchecked_result(self) {}
}

impl<'a, Block, Field, Via, T: Holds<AnyTuple, (), Via>> Probe<'a, Block, Field, Via, T> {
    /// Goes on to the fields of the tuple.
    #[inline]
    pub fn fields<NewVia>(self) -> Probe<'a, Block, Field, NewVia, T> {
        self.ask()
    }
}

/// The answer "no" to a [`Probe`], which also settles its `Via`.
pub trait Unrelated<'a, Block, Field, T: 'a>: Sized {
    /// Itself.
    fn probe(self) -> Probe<'a, Block, Field, (), T>;

    /// Goes on to the next field.
    #[inline]
    fn next<NewVia>(self) -> Probe<'a, Block, Next<Field>, NewVia, T> {
        self.probe().ask()
    }

    /// There is no tuple, so the remaining calls need not be generic.
    #[inline]
    fn fields(self) -> Outcome {
        self.outcome()
    }

    /// Ends the questions.
    #[inline]
    fn outcome(self) -> Outcome {
        self.probe().outcome
    }

    /// There is nothing to refuse.
    fn unchecked_result(self)
    where
        Self: Unrelated<'a, Block, (), T>,
    {
    }
}

impl<'a, Block, Field, T> Unrelated<'a, Block, Field, T> for Probe<'a, Block, Field, (), T> {
    #[inline]
    fn probe(self) -> Self {
        self
    }
}

/// Stands in for a [`Probe`] that has no more to ask.
#[allow(missing_docs, clippy::should_implement_trait)]
impl Outcome {
    #[inline]
    pub fn next(self) -> Self {
        self
    }

    #[inline]
    pub fn outcome(self) -> Self {
        self
    }
}
