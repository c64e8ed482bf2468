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
    pub ciao: CiaoFlags,
}

/// Ciao's flags, which are `on` or `off`, and hold to the end of the file that sets them.
#[derive(Clone, Copy)]
pub(crate) struct CiaoFlags(pub [(&'static str, bool); 6]);

impl Default for CiaoFlags {
    fn default() -> Self {
        Self([
            ("single_var_warnings", true),
            ("discontiguous_warnings", true),
            ("multi_arity_warnings", false),
            ("unused_pred_warnings", false),
            ("read_hiord", true),
            ("write_strings", false),
        ])
    }
}

impl CiaoFlags {
    pub fn warns_of_singletons(&self) -> bool {
        self.0[0].1
    }

    pub fn warns_of_clauses_apart(&self) -> bool {
        self.0[1].1
    }
}

/// What a call to an undefined predicate does.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Unknown {
    #[default]
    Error,
    Warning,
    Fail,
}
