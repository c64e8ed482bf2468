//! Values as a report shows them.

use alloc::format;
use alloc::string::String;
use core::fmt::{self, Debug, Write};

/// How many characters of a value a report shows.
const VALUE_WIDTH: usize = 120;

/// A value that a report may show, or several in nested pairs: an array of trait objects is slower
/// to compile.
pub trait Evidence {
    /// The value, if it can be shown.
    fn text(&self) -> Option<String> {
        None
    }

    /// How many values it has.
    fn count(&self) -> usize {
        1
    }

    /// One of those.
    fn text_at(&self, _index: usize) -> Option<String> {
        self.text()
    }
}

impl Evidence for () {}

impl Evidence for &dyn Evidence {
    fn text(&self) -> Option<String> {
        (**self).text()
    }
}

impl<A: Evidence, B: Evidence> Evidence for (A, B) {
    fn count(&self) -> usize {
        self.0.count() + self.1.count()
    }

    fn text_at(&self, index: usize) -> Option<String> {
        match index.checked_sub(self.0.count()) {
            None => self.0.text_at(index),
            Some(index) => self.1.text_at(index),
        }
    }
}

/// Formats a value, and stops the formatting itself at a readable length, so
/// that a huge, deep or cyclic value costs no more than a small one.
pub fn abridge(value: fmt::Arguments<'_>) -> String {
    struct Bounded {
        text: String,
        room: usize,
    }

    impl Write for Bounded {
        fn write_str(&mut self, piece: &str) -> fmt::Result {
            for character in piece.chars() {
                self.room = self.room.checked_sub(1).ok_or(fmt::Error)?;
                self.text.push(character);
            }
            Ok(())
        }
    }

    let mut out = Bounded {
        text: String::new(),
        room: VALUE_WIDTH,
    };
    if out.write_fmt(value).is_err() {
        out.text.push_str("...");
    }
    out.text
}

/// Like [`abridge`], for a value that is known to be broken, and may well trip its own formatting.
pub(crate) fn abridge_safely(value: fmt::Arguments<'_>, by: &str) -> String {
    survives(|| abridge(value)).unwrap_or_else(|| format!("<its {by} panicked>"))
}

/// Runs the user's formatting code, and gives `None` if that panics.
pub(super) fn survives<R>(format: impl FnOnce() -> R) -> Option<R> {
    #[cfg(not(contracts_no_std))]
    return std::panic::catch_unwind(core::panic::AssertUnwindSafe(format)).ok();
    #[cfg(contracts_no_std)]
    Some(format())
}

pub(crate) fn debug_text(value: &dyn Debug) -> String {
    abridge_safely(format_args!("{value:?}"), "Debug")
}

/// Lets a report show a number or a string that generic code holds without a `Debug` bound.
pub(crate) fn as_primitive<T: ?Sized>(value: &T) -> Option<&dyn Debug> {
    macro_rules! cast {
        ($($primitive:ty),*) => {$(
            if typeid::of::<T>() == typeid::of::<$primitive>() {
                // SAFETY: `T` is this type, but for a lifetime that outlasts the borrow of `value`.
                return Some(unsafe { &*core::ptr::from_ref(value).cast::<$primitive>() });
            }
        )*};
    }
    cast!(
        u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize
    );
    cast!(f32, f64, bool, char, String, &str);
    None
}
