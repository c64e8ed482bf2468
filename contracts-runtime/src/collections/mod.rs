//! Vectors and maps that note their writes, so that a rule runs again only where it must.
//!
//! Imports run one way: `vec` and `map` use `check`, which evaluates rules and measures, and all
//! three use `watch`, which knows what was written and who had read it.

mod check;
mod map;
mod vec;
mod watch;

pub use check::{View, measure_at};
pub use map::TrackedBTreeMap;
#[cfg(not(contracts_no_std))]
pub use map::TrackedHashMap;
pub use vec::TrackedVec;
