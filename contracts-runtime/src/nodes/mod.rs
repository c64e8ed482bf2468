//! The wrappers that keep what was verified about a node inside it.

mod forward;
#[cfg_attr(
    any(feature = "off", all(feature = "release-off", not(debug_assertions))),
    path = "no_memo.rs"
)]
mod memo;
mod memoized;
#[cfg(feature = "serde")]
mod serde;
mod tracked;

pub use memoized::Memoized;
pub use tracked::Tracked;
