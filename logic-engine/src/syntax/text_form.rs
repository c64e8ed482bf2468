//! The three ways to make a term of a text.

use crate::term::{AtomTable, Cell, Heap};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum TextForm {
    #[default]
    Codes,
    Chars,
    Atom,
}

impl TextForm {
    pub fn named(name: &str) -> Option<Self> {
        [Self::Codes, Self::Chars, Self::Atom]
            .into_iter()
            .find(|form| form.name() == name)
    }

    pub fn build(self, heap: &mut Heap, atoms: &mut AtomTable, text: &str) -> Cell {
        let element = |c: char| match self {
            Self::Chars => atoms.intern(c.encode_utf8(&mut [0; 4])).into(),
            _ => Cell::index(c as usize),
        };
        match self {
            Self::Atom => atoms.intern(text).into(),
            _ => heap.list_with_tail(text.chars().map(element), Cell::NIL),
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Codes => "codes",
            Self::Chars => "chars",
            Self::Atom => "atom",
        }
    }
}
