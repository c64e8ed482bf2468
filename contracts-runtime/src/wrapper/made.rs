//! Finds by type the values in a result that a block's invariant applies to.

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::rc::Rc;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::marker::PhantomData;
use core::ops::Deref;
use core::pin::Pin;

use crate::nodes::{Memoized, Tracked};

/// A type that holds values of the block that `Block` stands for. A wrapper implements it for the
/// block's own type.
///
/// `Path` says which position to take in each tuple on the way. `Via` is always inferred, and only
/// keeps the impls from overlapping.
pub trait Holds<Block, Path, Via> {
    /// Checks each such value.
    fn __check(&self);
}

/// A `Path` that takes this position.
pub struct At<const POSITION: usize, Rest>(PhantomData<Rest>);
/// See [`Holds`].
pub struct Inside<Via>(PhantomData<Via>);

macro_rules! holders {
    ($([$($parameters:tt)*] $holder:ty: $this:ident => $values:expr;)*) => {$(
        impl<Block, Path, Via, T: Holds<Block, Path, Via>, $($parameters)*>
            Holds<Block, Path, Inside<Via>> for $holder
        {
            #[inline]
            fn __check(&self) {
                let $this = self;
                $values.into_iter().for_each(T::__check);
            }
        }
    )*};
}

holders! {
    [] &mut T: this => [&**this];
    [] Box<T>: this => [&**this];
    [] Rc<T>: this => [&**this];
    [] Arc<T>: this => [&**this];
    [] Tracked<T>: this => [&**this];
    [] Memoized<T>: this => [&**this];
    [P: Deref<Target = T>] Pin<P>: this => [&**this];
    [] Option<T>: this => this;
    [E] Result<T, E>: this => this;
    [] Vec<T>: this => this;
    [] VecDeque<T>: this => this;
    [const N: usize] [T; N]: this => this;
    [] Box<[T]>: this => this;
    [] &mut [T]: this => &**this;
}

macro_rules! tuples {
    ($(($($name:ident $position:tt),*))*) => {
        $(tuples!(@each ($($name),*) $($name $position)*);)*
    };
    (@each $all:tt $($name:ident $position:tt)*) => {
        $(tuples!(@one $all $name $position);)*
    };
    (@one ($($all:ident),*) $name:ident $position:tt) => {
        impl<Block, Path, Via, $($all),*> Holds<Block, At<$position, Path>, Via> for ($($all,)*)
        where
            $name: Holds<Block, Path, Via>,
        {
            #[inline]
            fn __check(&self) {
                self.$position.__check();
            }
        }
    };
}

tuples! {
    (A 0)
    (A 0, B 1)
    (A 0, B 1, C 2)
    (A 0, B 1, C 2, D 3)
    (A 0, B 1, C 2, D 3, E 4)
    (A 0, B 1, C 2, D 3, E 4, F 5)
}

/// A result. If it holds none of the block's values, `check` falls through to [`Unrelated`].
pub struct Probe<'a, Block, Path, Via, T>(&'a T, PhantomData<(Block, Path, Via)>);

impl<'a, Block, Path, Via, T> Probe<'a, Block, Path, Via, T> {
    /// Borrows the result.
    #[inline(always)]
    pub fn new(result: &'a T) -> Self {
        Probe(result, PhantomData)
    }
}

impl<Block, Path, Via, T: Holds<Block, Path, Via>> Probe<'_, Block, Path, Via, T> {
    /// Checks the block's values.
    #[inline(always)]
    pub fn check(self) {
        self.0.__check();
    }
}

/// The fallback of [`Probe`], which also settles its `Via`.
pub trait Unrelated: Sized {
    /// Does nothing.
    #[inline(always)]
    fn check(self) {}
}

impl<Block, Path, T> Unrelated for Probe<'_, Block, Path, (), T> {}
