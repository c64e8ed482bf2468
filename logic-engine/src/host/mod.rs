//! What an engine holds beside the abstract machine: operators, flags, streams and loaded files.

mod input;
mod output;
mod text;

pub use output::Capture;
pub(crate) use input::Input;
pub(crate) use output::{Output, Sink, Stream};
pub(crate) use text::TextForm;

use crate::load::LoadState;
use crate::syntax::OpTable;

#[derive(Default)]
pub(crate) struct Host {
    pub ops: OpTable,
    pub flags: Flags,
    pub input: Input,
    pub output: Output,
    pub load: LoadState,
}

/// The flags that a program can change.
#[derive(Default)]
pub(crate) struct Flags {
    pub double_quotes: TextForm,
    pub unknown: Unknown,
}

/// What a call to an undefined predicate does.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Unknown {
    #[default]
    Error,
    Warning,
    Fail,
}
