//! Why a check has cost as much as its collection is large, and what to do about that.

use core::fmt::{self, Display};
use core::panic::Location;

/// Whether collections keep track of causes.
pub(crate) const IS_WATCHED: bool =
    cfg!(any(debug_assertions, feature = "profile")) && !cfg!(contracts_no_std);

/// What made a rule or measure run everywhere.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Cause {
    /// The collection was borrowed mutably as the plain one, or as a slice.
    PlainBorrow(&'static Location<'static>),
    /// An iterator or a range lent out many elements.
    WideBorrow(&'static Location<'static>),
    /// The collection is a fresh clone.
    Clone(&'static Location<'static>),
    ChangedArgument,
    Whole,
    /// A B-tree was asked for a key that it lacks, and that has no hash to be told by.
    AbsentKey,
}

impl Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Cause::PlainBorrow(at) => write!(f, "the mutable borrow of all of it at {at}"),
            Cause::WideBorrow(at) => write!(f, "the mutable iterator or range at {at}"),
            Cause::Clone(at) => write!(f, "the clone at {at}, which starts with nothing verified"),
            Cause::AbsentKey => f.write_str(
                "a search of a B-tree for a missing key, which depends on the whole gap around it",
            ),
            Cause::ChangedArgument => f.write_str("an argument that differs from check to check"),
            Cause::Whole => {
                f.write_str("a rule that reads `whole()`, and so depends on every write")
            }
        }
    }
}

impl Cause {
    pub(super) fn remedy(self) -> &'static str {
        match self {
            Cause::PlainBorrow(_) => {
                "pass the tracked collection itself, not `&mut [T]`, and write by index or key; \
                 for two elements at once, use `get_disjoint_mut`"
            }
            Cause::WideBorrow(_) => {
                "find the index or key through `&`, then write with `get_mut`; at an end, use \
                 `last_mut` or `last_entry`; to write every element, `for .. in &mut collection`"
            }
            Cause::Clone(_) => {
                "change the collection in place, and clone only the parts to restore"
            }
            Cause::ChangedArgument => {
                "keep that value out of the rule: compare it with the least or greatest element, \
                 or with a total"
            }
            Cause::AbsentKey => "ask a hash map or hash set, or a B-tree of integers or strings",
            Cause::Whole => "read single elements through the view, by index or with `get`",
        }
    }
}
