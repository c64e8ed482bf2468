//! Why a value is not in a regtype.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

/// Why a value is not in a regtype: where the bad part is, and what is wrong with it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mismatch(Box<Parts>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Parts {
    regtype: String,
    path: Vec<String>,
    expected: String,
    found: String,
}

/// Builds a [`Mismatch`], whose fields are private.
pub fn mismatch(regtype: String, path: Vec<String>, expected: String, found: String) -> Mismatch {
    Mismatch(Box::new(Parts {
        regtype,
        path,
        expected,
        found,
    }))
}

impl Mismatch {
    /// The regtype that was asked for.
    pub fn regtype(&self) -> &str {
        &self.0.regtype
    }

    /// The steps from the value to its bad part, such as `left`, `And.1` or `[3]`. Pointers and
    /// `Some` add no step.
    pub fn path(&self) -> impl ExactSizeIterator<Item = &str> + DoubleEndedIterator {
        self.0.path.iter().map(String::as_str)
    }

    /// What the regtype allows there, as it was written.
    pub fn expected(&self) -> &str {
        &self.0.expected
    }

    /// What is there.
    pub fn found(&self) -> &str {
        &self.0.found
    }
}

/// A long path is shown by this many steps at each end.
const SHOWN_STEPS: usize = 10;

impl fmt::Display for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let path = self.0.path.as_slice();
        write!(f, "not {}", self.regtype())?;
        if !path.is_empty() {
            f.write_str(" at ")?;
        }
        if path.len() > 3 * SHOWN_STEPS {
            write_path(f, &path[..SHOWN_STEPS])?;
            write!(f, " ({} more steps) ", path.len() - 2 * SHOWN_STEPS)?;
            write_path(f, &path[path.len() - SHOWN_STEPS..])?;
        } else {
            write_path(f, path)?;
        }
        write!(f, ": expected {}, found {}", self.expected(), self.found())
    }
}

fn write_path(f: &mut fmt::Formatter<'_>, steps: &[String]) -> fmt::Result {
    steps.iter().enumerate().try_for_each(|(index, step)| {
        let joins = index > 0 && !step.starts_with('[');
        write!(f, "{}{step}", if joins { "." } else { "" })
    })
}

impl core::error::Error for Mismatch {}
