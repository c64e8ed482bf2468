//! How instructions name what the layers above them hold.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct PredId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ClauseId(pub u32);

impl ClauseId {
    pub const NONE: ClauseId = ClauseId(u32::MAX);
}

/// A place in the machine's table of the predicates that are written in Rust.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BuiltinId(pub u32);
