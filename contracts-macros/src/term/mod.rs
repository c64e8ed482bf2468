//! The macros that `logic-engine` re-exports. They are compiled only in a build that has it.

pub(crate) mod prolog;
pub(crate) mod value;
