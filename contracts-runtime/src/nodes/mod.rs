//! The wrappers that keep what was verified about a node inside it.

mod forward;
mod memoized;
#[cfg(feature = "serde")]
mod serde;
mod tracked;

pub use memoized::Memoized;
pub use tracked::Tracked;
