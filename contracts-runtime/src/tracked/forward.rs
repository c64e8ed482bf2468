//! The traits that `Box` passes on to its contents. All go through `Deref` and `DerefMut`.

use super::Tracked;
use std::borrow::{Borrow, BorrowMut};
use std::cmp::Ordering;
use std::error::Error;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::io;
use std::iter::FusedIterator;
use std::pin::Pin;
use std::task::{Context, Poll};

/// The copy starts with nothing remembered: `T::clone` need not give an equal value.
impl<T: Clone> Clone for Tracked<T> {
    fn clone(&self) -> Self {
        Self::new(T::clone(self))
    }

    fn clone_from(&mut self, source: &Self) {
        T::clone_from(self, source);
    }
}

impl<T: Default> Default for Tracked<T> {
    fn default() -> Self {
        Self::new(T::default())
    }
}

impl<T> From<T> for Tracked<T> {
    fn from(value: T) -> Self {
        Self::new(value)
    }
}

impl<T: ?Sized> From<Tracked<T>> for Pin<Tracked<T>> {
    fn from(tracked: Tracked<T>) -> Self {
        Tracked::into_pin(tracked)
    }
}

impl<T: ?Sized> Unpin for Tracked<T> {}

macro_rules! lend {
    ($($shared:ident::$get:ident, $unique:ident::$get_mut:ident;)*) => {$(
        impl<T: ?Sized> $shared<T> for Tracked<T> {
            #[inline]
            fn $get(&self) -> &T {
                self
            }
        }

        impl<T: ?Sized> $unique<T> for Tracked<T> {
            #[inline]
            fn $get_mut(&mut self) -> &mut T {
                self
            }
        }
    )*};
}

lend! {
    AsRef::as_ref, AsMut::as_mut;
    Borrow::borrow, BorrowMut::borrow_mut;
}

impl<T: ?Sized + fmt::Debug> fmt::Debug for Tracked<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        T::fmt(self, f)
    }
}

impl<T: ?Sized + fmt::Display> fmt::Display for Tracked<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        T::fmt(self, f)
    }
}

impl<T: ?Sized> fmt::Pointer for Tracked<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Pointer::fmt(&&**self, f)
    }
}

impl<T: ?Sized + PartialEq> PartialEq for Tracked<T> {
    fn eq(&self, other: &Self) -> bool {
        T::eq(self, other)
    }
}

impl<T: ?Sized + Eq> Eq for Tracked<T> {}

impl<T: ?Sized + PartialOrd> PartialOrd for Tracked<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        T::partial_cmp(self, other)
    }
}

impl<T: ?Sized + Ord> Ord for Tracked<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        T::cmp(self, other)
    }
}

impl<T: ?Sized + Hash> Hash for Tracked<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        T::hash(self, state);
    }
}

impl<T: Error> Error for Tracked<T> {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        T::source(self)
    }
}

impl<T: ?Sized + Iterator> Iterator for Tracked<T> {
    type Item = T::Item;

    fn next(&mut self) -> Option<T::Item> {
        T::next(self)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        T::size_hint(self)
    }
}

impl<T: ?Sized + DoubleEndedIterator> DoubleEndedIterator for Tracked<T> {
    fn next_back(&mut self) -> Option<T::Item> {
        T::next_back(self)
    }
}

impl<T: ?Sized + ExactSizeIterator> ExactSizeIterator for Tracked<T> {}

impl<T: ?Sized + FusedIterator> FusedIterator for Tracked<T> {}

impl<T: ?Sized + Future + Unpin> Future for Tracked<T> {
    type Output = T::Output;

    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<T::Output> {
        T::poll(Pin::new(&mut **self), context)
    }
}

impl<T: ?Sized + io::Read> io::Read for Tracked<T> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        T::read(self, buffer)
    }
}

impl<T: ?Sized + io::Write> io::Write for Tracked<T> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        T::write(self, bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        T::flush(self)
    }
}
