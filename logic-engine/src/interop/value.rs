//! The trait for values that have a term.

use std::any::{TypeId, type_name};

use super::conversion::{Cause, Conversion, ConversionError};
use super::layout::{Form, Layout};
use crate::term::Term;

/// A type whose values convert to and from terms. It is usually derived.
///
/// | Rust | Term |
/// |---|---|
/// | integers, floats | an integer, a float |
/// | `bool`, `char`, strings | `true` or `false`, an atom of one character, an atom |
/// | `None`, `Some(x)` | `none`, `some(X)` |
/// | `()`, `(a, b)`, `(a, b, c)` | `[]`, `A-B`, `A-B-C` |
/// | arrays, sequences, sets | a list |
/// | maps | a list of `Key-Value`, with no key twice |
/// | `Box`, `Rc`, `Arc`, `Tracked`, `Memoized` | what it holds |
/// | `Leaf`, `TwoWay(a, b)`, `Node { a, b }` | `leaf`, `two_way(A, B)`, `node(A, B)` |
/// | [`Term`] | itself, variables included |
///
/// Values convert at any depth, and what an `Rc` or `Arc` shares stays shared in both directions. An
/// integer outside `i64`, an infinity and a NaN have no term.
///
/// ```
/// use logic_engine::TermValue;
///
/// #[derive(TermValue, Debug, PartialEq)]
/// enum Sum {
///     Literal(i32),
///     #[term(name = "+")]
///     Add(Box<Sum>, Box<Sum>),
/// }
///
/// let sum = Sum::Add(Box::new(Sum::Literal(1)), Box::new(Sum::Literal(2)));
/// let term = sum.to_term()?;
/// assert_eq!(term.to_string(), "literal(1)+literal(2)");
/// assert_eq!(Sum::from_term(&term)?, sum);
/// # Ok::<(), logic_engine::ConversionError>(())
/// ```
pub trait TermValue: Sized + 'static {
    /// The value's term.
    ///
    /// # Errors
    ///
    /// If it holds an integer outside `i64`, or a float that is not finite.
    fn to_term(&self) -> Result<Term, ConversionError>;

    /// The value that has this term.
    ///
    /// # Errors
    ///
    /// If there is none.
    fn from_term(term: &Term) -> Result<Self, ConversionError>;

    #[doc(hidden)]
    fn __write(&self, _: &mut Conversion) -> Result<Term, ConversionError> {
        self.to_term()
    }

    #[doc(hidden)]
    fn __read(term: &Term, _: &mut Conversion) -> Result<Self, ConversionError> {
        Self::from_term(term)
    }

    #[doc(hidden)]
    fn __form() -> Form {
        Form::Opaque
    }
}

/// `to_term` and `from_term` for a type that has parts, and so writes `__write` and `__read`.
#[doc(hidden)]
#[macro_export]
macro_rules! __term_value_entry_points {
    () => {
        fn to_term(&self) -> ::core::result::Result<$crate::Term, $crate::ConversionError> {
            $crate::__private::Conversion::default().write(self)
        }

        fn from_term(term: &$crate::Term) -> ::core::result::Result<Self, $crate::ConversionError> {
            $crate::__private::Conversion::default().read(term)
        }
    };
}

impl Layout {
    /// The layout of `T`.
    pub fn of<T: TermValue>() -> Self {
        Self {
            id: TypeId::of::<T>(),
            rust_name: type_name::<T>(),
            form: T::__form,
            converts: |term, conversion| conversion.read::<T>(term).is_ok(),
            adapt: |test| {
                let accepts = test.on::<T>()?;
                Some(Box::new(move |term, conversion| {
                    conversion.read(term).is_ok_and(|value| accepts(&value))
                }))
            },
        }
    }
}

impl Conversion {
    /// Converts one part of a value.
    pub fn write<T: TermValue>(&mut self, value: &T) -> Result<Term, ConversionError> {
        crate::stack::with_stack(|| value.__write(self))
    }

    /// Converts one part of a term.
    pub fn read<T: TermValue>(&mut self, term: &Term) -> Result<T, ConversionError> {
        let size = size_of::<T>().max(size_of::<usize>());
        self.room = self
            .room
            .checked_sub(size)
            .ok_or(ConversionError(Cause::TooLarge))?;
        crate::stack::with_stack(|| T::__read(term, self))
    }

    /// Converts what a counted pointer holds, once for all the pointers to it.
    pub(super) fn write_shared<T: TermValue>(
        &mut self,
        value: &T,
    ) -> Result<Term, ConversionError> {
        let key = (std::ptr::from_ref(value).addr(), TypeId::of::<T>());
        if let Some(term) = self.terms.get(&key) {
            return Ok(term.clone());
        }
        let term = self.write(value)?;
        self.terms.insert(key, term.clone());
        Ok(term)
    }

    /// Makes a counted pointer, one for all the places where a subterm occurs.
    pub(super) fn read_shared<T: TermValue, P: From<T> + Clone + 'static>(
        &mut self,
        term: &Term,
    ) -> Result<P, ConversionError> {
        let Term::Compound(compound) = term else {
            return self.read(term).map(P::from);
        };
        let Some(key) = compound
            .shared_address()
            .map(|address| (address, TypeId::of::<P>()))
        else {
            return self.read(term).map(P::from);
        };
        if let Some(pointer) = self
            .values
            .get(&key)
            .and_then(|known| known.downcast_ref::<P>())
        {
            return Ok(pointer.clone());
        }
        let pointer = P::from(self.read(term)?);
        self.values.insert(key, Box::new(pointer.clone()));
        Ok(pointer)
    }
}
