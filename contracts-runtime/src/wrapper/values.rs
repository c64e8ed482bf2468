//! Gets at the values in a literal without asking any bound of their types.

use alloc::format;
use alloc::string::String;
use core::fmt::{Debug, Display};
use core::ops::Deref;

use crate::contract::explain::{Entries, show_entry};
use crate::report::text::{Evidence, abridge, abridge_safely, debug_text};

impl<T: Debug + ?Sized> Evidence for Show<'_, T> {
    fn text(&self) -> Option<String> {
        Some(debug_text(&self.0))
    }
}

impl Evidence for Opaque {}

/// A borrowed value. Where its type lacks a method's bound, the call falls through to `Opaque`.
pub struct Show<'a, T: ?Sized>(pub &'a T);

impl<T: Debug + ?Sized> Show<'_, T> {
    /// The value, for a report.
    #[inline]
    pub fn value(&self) -> &dyn Evidence {
        self
    }

    /// The value's text, for a mismatch.
    pub fn text(&self) -> Option<String> {
        Some(abridge(format_args!("{:?}", self.0)))
    }
}

impl<T: Copy> Show<'_, T> {
    /// A copy that outlasts a literal which may move the original.
    #[inline]
    pub fn copied(&self) -> T {
        *self.0
    }
}

impl<C: Entries<Key: Debug> + ?Sized> Show<'_, C> {
    /// Shows the key at which an `every` on this collection has just failed.
    pub fn failed_key(&self) {
        show_entry(self.0, |key, _| [Some(debug_text(key)), None]);
    }
}

impl<C: Entries<Element: Debug> + ?Sized> Show<'_, C> {
    /// Shows the element at which an `every` on this collection has just failed.
    pub fn failed_element(&self) {
        show_entry(self.0, |_, element| [None, Some(debug_text(element))]);
    }
}

impl<T: ?Sized> Deref for Show<'_, T> {
    type Target = Opaque;

    #[inline]
    fn deref(&self) -> &Opaque {
        &Opaque
    }
}

/// A value for a message's `{name}`. Without `Display`, the call falls through to [`Show`].
pub struct Displayed<'a, T: ?Sized>(pub Show<'a, T>);

impl<T: Display + ?Sized> Displayed<'_, T> {
    /// The value, for a report.
    #[inline]
    pub fn value(&self) -> &dyn Evidence {
        self
    }
}

impl<T: Display + ?Sized> Evidence for Displayed<'_, T> {
    fn text(&self) -> Option<String> {
        Some(abridge_safely(format_args!("{}", self.0.0), "Display"))
    }
}

impl<'a, T: ?Sized> Deref for Displayed<'a, T> {
    type Target = Show<'a, T>;

    #[inline]
    fn deref(&self) -> &Show<'a, T> {
        &self.0
    }
}

/// Stands in for a value that cannot be shown.
pub struct Opaque;

impl Opaque {
    /// Nothing, for a report.
    #[inline]
    pub fn value(&self) -> &dyn Evidence {
        self
    }

    /// No text.
    pub fn text(&self) -> Option<String> {
        None
    }

    /// No key.
    pub fn failed_key(&self) {}

    /// No element.
    pub fn failed_element(&self) {}

    /// No copy.
    #[inline]
    pub fn copied(&self) -> Opaque {
        Opaque
    }
}

macro_rules! operands {
    ($($variant:ident($primitive:ty)),*) => {
        /// What a computed side of a comparison came to, if its type is primitive. Other
        /// types may borrow from temporaries that are gone by the time of the report.
        #[derive(Clone, Copy)]
        pub enum Operand {
            /// Not evaluated, or not primitive.
            Unknown,
            $(#[doc = concat!("A `", stringify!($primitive), "`.")] $variant($primitive),)*
        }

        impl Operand {
            /// Remembers the value and passes it on.
            #[inline]
            pub fn keep<T>(&mut self, value: T) -> T {
                let id = typeid::of::<T>();
                $(if id == typeid::of::<$primitive>() {
                    // SAFETY: the ids are equal and the primitive has no lifetimes to
                    // differ in, so `T` is that primitive, which is `Copy`.
                    *self = Operand::$variant(unsafe { core::mem::transmute_copy::<T, $primitive>(&value) });
                })*
                value
            }

            /// Whether a report will have to get the value in some other way.
            #[inline]
            pub fn is_unknown(&self) -> bool {
                matches!(self, Operand::Unknown)
            }
        }

        impl Evidence for Operand {
            fn text(&self) -> Option<String> {
                match self {
                    Operand::Unknown => None,
                    $(Operand::$variant(value) => value.text(),)*
                }
            }
        }

        $(impl Evidence for $primitive {
            fn text(&self) -> Option<String> {
                Some(format!("{self:?}"))
            }
        })*
    };
}

operands! {
    Bool(bool), Char(char), F32(f32), F64(f64),
    I8(i8), I16(i16), I32(i32), I64(i64), I128(i128), Isize(isize),
    U8(u8), U16(u16), U32(u32), U64(u64), U128(u128), Usize(usize)
}
