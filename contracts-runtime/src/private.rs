//! What generated code and `logic-engine` need. Not part of the public interface.

pub use crate::__if_describing as if_describing;
pub use crate::collections::measure_at;
pub use crate::measure::{Compare, Measurable};
pub use crate::regtype::ask::Ask;
pub use crate::regtype::check::{Check, Place};
pub use crate::regtype::derived::{Derived, Immutable, immutable};
#[cfg(feature = "__describe")]
pub use crate::regtype::describe::{Named, Shape, Test};
pub use crate::regtype::lend::{Lend, Lendable, NoPlainNodes, is_at};
pub use crate::regtype::loan::Loan;
pub use crate::regtype::mismatch::{Mismatch, mismatch};
pub use crate::regtype::sequence::{Pairs, Sequence};
pub use crate::regtype::state::{AsRegtype, Prop, State, check, holds};
pub use crate::regtype::through::{Optional, Part, Through};
pub use crate::regtype::verdict::{Refusal, Step, Verdict};
pub use crate::wrapper::private::*;

/// Whether contracts are compiled in.
pub const ENABLED: bool = !cfg!(any(
    feature = "off",
    all(feature = "release-off", not(debug_assertions))
));

/// The paper's RegCheck and its cache policies.
pub mod regcheck {
    pub use crate::regcheck::config::{parse_depth_limit, parse_size};
    pub use crate::regcheck::direct::Direct;
    pub use crate::regcheck::lru::Lru;
    pub use crate::regcheck::spine::{Link, reg_check_spine};
    pub use crate::regcheck::walk::Walk;
    pub use crate::regcheck::{Hit, Memory, hash_address, reg_check};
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
