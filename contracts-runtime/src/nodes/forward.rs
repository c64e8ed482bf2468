//! The traits that `Box` passes on to its contents. All go through `Deref` and `DerefMut`.

use super::memoized::Memoized;
use super::tracked::Tracked;
use alloc::vec::Vec;
use core::borrow::{Borrow, BorrowMut};
use core::cmp::Ordering;
use core::error::Error;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::iter::FusedIterator;
use core::pin::Pin;
use core::task::{Context, Poll};
#[cfg(not(contracts_no_std))]
use std::io;

impl<T: ?Sized> From<Tracked<T>> for Pin<Tracked<T>> {
    fn from(tracked: Tracked<T>) -> Self {
        Tracked::into_pin(tracked)
    }
}

impl<T: ?Sized> Unpin for Tracked<T> {}

/// For children that are wrapped as a whole. An impl for every collection would send the compiler
/// round in circles wherever it has yet to infer what is iterated.
impl<'a, T> IntoIterator for &'a Memoized<Vec<T>> {
    type Item = &'a T;
    type IntoIter = core::slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

macro_rules! by_deref {
    ($wrapper:ident: $($trait:ident::$method:ident $($mut:ident)?),*; $($format:ident),*) => {
        $(impl<T: ?Sized> $trait<T> for $wrapper<T> {
            fn $method(&$($mut)? self) -> &$($mut)? T {
                self
            }
        })*

        $(impl<T: ?Sized + fmt::$format> fmt::$format for $wrapper<T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                T::fmt(self, f)
            }
        })*
    };
}

macro_rules! forward {
    ($wrapper:ident) => {
        /// The copy starts with nothing remembered: `T::clone` need not give an equal value.
        impl<T: Clone> Clone for $wrapper<T> {
            fn clone(&self) -> Self {
                Self::new(T::clone(self))
            }

            fn clone_from(&mut self, source: &Self) {
                T::clone_from(self, source);
            }
        }

        impl<T: Default> Default for $wrapper<T> {
            fn default() -> Self {
                Self::new(T::default())
            }
        }

        impl<T> From<T> for $wrapper<T> {
            fn from(value: T) -> Self {
                Self::new(value)
            }
        }

        by_deref!($wrapper: AsRef::as_ref, AsMut::as_mut mut, Borrow::borrow, BorrowMut::borrow_mut mut; Debug, Display);

        impl<T: ?Sized> fmt::Pointer for $wrapper<T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Pointer::fmt(&&**self, f)
            }
        }

        impl<T: ?Sized + PartialEq> PartialEq for $wrapper<T> {
            fn eq(&self, other: &Self) -> bool {
                T::eq(self, other)
            }
        }

        impl<T: ?Sized + Eq> Eq for $wrapper<T> {}

        impl<T: ?Sized + PartialOrd> PartialOrd for $wrapper<T> {
            fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
                T::partial_cmp(self, other)
            }
        }

        impl<T: ?Sized + Ord> Ord for $wrapper<T> {
            fn cmp(&self, other: &Self) -> Ordering {
                T::cmp(self, other)
            }
        }

        impl<T: ?Sized + Hash> Hash for $wrapper<T> {
            fn hash<H: Hasher>(&self, state: &mut H) {
                T::hash(self, state);
            }
        }

        impl<T: Error> Error for $wrapper<T> {
            fn source(&self) -> Option<&(dyn Error + 'static)> {
                T::source(self)
            }
        }

        impl<T: ?Sized + Iterator> Iterator for $wrapper<T> {
            type Item = T::Item;

            fn next(&mut self) -> Option<T::Item> {
                T::next(self)
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                T::size_hint(self)
            }
        }

        impl<T: ?Sized + DoubleEndedIterator> DoubleEndedIterator for $wrapper<T> {
            fn next_back(&mut self) -> Option<T::Item> {
                T::next_back(self)
            }
        }

        impl<T: ?Sized + ExactSizeIterator> ExactSizeIterator for $wrapper<T> {}

        impl<T: ?Sized + FusedIterator> FusedIterator for $wrapper<T> {}

        impl<T: ?Sized + Future + Unpin> Future for $wrapper<T> {
            type Output = T::Output;

            fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<T::Output> {
                T::poll(Pin::new(&mut **self), context)
            }
        }

        #[cfg(not(contracts_no_std))]
        impl<T: ?Sized + io::Read> io::Read for $wrapper<T> {
            fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
                T::read(self, buffer)
            }
        }

        #[cfg(not(contracts_no_std))]
        impl<T: ?Sized + io::Write> io::Write for $wrapper<T> {
            fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
                T::write(self, bytes)
            }

            fn flush(&mut self) -> io::Result<()> {
                T::flush(self)
            }
        }
    };
}

forward!(Memoized);
forward!(Tracked);
