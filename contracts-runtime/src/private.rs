//! What generated code and `logic-engine` need. Not part of the public interface.

pub use crate::__if_describing as if_describing;
pub use crate::cache::loans::Loan;
pub use crate::collections::{Extra, Handover, body_on_view, measure_at};
#[cfg(feature = "explore")]
pub use crate::explore::private as explore;
pub use crate::measure::{Compared, HoldsNode, Measurable, call_with};
pub use crate::mismatch::{Mismatch, mismatch};
pub use crate::regtype::apply::Apply;
pub use crate::regtype::check::RegtypeCheck;
pub use crate::regtype::derived::{Derived, Immutable, immutable};
#[cfg(feature = "__describe")]
pub use crate::regtype::describe::{Named, Shape, Test};
pub use crate::regtype::heap_size::{FieldSize, HeapSize};
pub use crate::regtype::lend::{Lend, Lendable, Listing, NoPlainNodes, Reach};
pub use crate::regtype::like::{Like, Same, ask, content, every, every as every_pair};
pub use crate::regtype::matcher::{AsRegtype, Matcher, Prop, check, holds};
pub use crate::regtype::model::{Models, models};
pub use crate::regtype::sequence::{Pairs, Sequence};
pub use crate::regtype::through::{FieldType, Through};
pub use crate::regtype::verdict::{Refusal, Step, Verdict};
pub use crate::settings::ENABLED;
pub use crate::wrapper::private::*;

/// The paper's RegCheck and its cache policies.
pub mod regcheck {
    pub use crate::regcheck::algorithm::{Store, reg_check};
    pub use crate::regcheck::config::{parse_depth_limit, parse_size};
    pub use crate::regcheck::direct::Direct;
    pub use crate::regcheck::lru::Lru;
    pub use crate::regcheck::segment::Segment;
    pub use crate::regcheck::spine::{Link, Memory, reg_check_spine};
    pub use crate::regcheck::walk::Walk;
}

/// Keeps its input if the engine is part of the build, which alone reads regtypes as data.
#[cfg(feature = "__describe")]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_describing {
    ($($item:tt)*) => { $($item)* };
}

/// Drops its input, since the engine is not part of the build.
#[cfg(not(feature = "__describe"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_describing {
    ($($item:tt)*) => {};
}
