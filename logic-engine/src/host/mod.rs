//! What an engine holds beside the abstract machine: operators, flags and streams.

mod input;
mod output;

use hashbrown::HashMap;

pub(crate) use input::{Input, Interruption};
pub use output::Capture;
pub(crate) use output::{Output, Sink, Stream};

use crate::syntax::{OpTable, TextForm};
use crate::term::{Atom, Stored};

#[derive(Default)]
pub(crate) struct Host {
    pub ops: OpTable,
    pub flags: Flags,
    pub input: Input,
    pub output: Output,
    pub random: fastrand::Rng,
    /// The values of `nb_setval/2` and its like, by kind and key.
    pub globals: HashMap<(Atom, Atom), Stored>,
    pub global_bytes: usize,
}

impl Host {
    pub fn set_global(&mut self, key: (Atom, Atom), value: Stored) {
        self.global_bytes += value.bytes();
        self.global_bytes -= self.globals.insert(key, value).map_or(0, |old| old.bytes());
    }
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
