//! Text as terms: atoms, lists of characters and lists of codes.

use std::borrow::Cow;

use super::{Exception, Machine, Outcome};
use crate::syntax::{Context, TextForm, WriteOptions, format_float, write_cell};
use crate::term::{Cell, View};

/// Heap cells for each element of a list.
const LIST_CELLS: usize = 3;

impl Machine {
    /// What the reader needs.
    pub(crate) fn reading(&mut self) -> Context<'_> {
        Context {
            heap: &mut self.heap,
            atoms: &mut self.atoms,
            ops: &self.host.ops,
            double_quotes: self.host.flags.double_quotes,
        }
    }

    /// The text of `term`, with the program's operators. A variable's number is its address.
    pub(crate) fn format(&self, term: Cell, options: &WriteOptions) -> String {
        write_cell(&self.heap, &self.atoms, term, &self.host.ops, options)
    }

    pub(crate) fn char_atom(&mut self, c: char) -> Cell {
        self.atom(c.encode_utf8(&mut [0; 4]))
    }

    pub(crate) fn text(&mut self, text: &str, form: TextForm) -> Cell {
        form.build(&mut self.heap, &mut self.atoms, text)
    }

    /// Unifies `term` with a text that a program computed, and so may be too large.
    pub(crate) fn unify_text(&mut self, term: Cell, text: &str, form: TextForm) -> Outcome {
        self.reserve(match form {
            TextForm::Atom => text.len() / size_of::<Cell>(),
            _ => text.len() * LIST_CELLS,
        })?;
        let value = self.text(text, form);
        Ok(self.unify(term, value))
    }

    pub(crate) fn atom_name(&self, term: Cell) -> Option<&str> {
        Some(self.atoms.name(self.heap.deref(term).as_atom()?))
    }

    pub(crate) fn expect_name(&self, term: Cell) -> Outcome<&str> {
        Ok(self.atoms.name(self.expect_atom(term)?))
    }

    /// The text of an atom or a number.
    pub(crate) fn expect_atomic(&self, term: Cell) -> Outcome<Cow<'_, str>> {
        match self.heap.view(term) {
            View::Atom(atom) => Ok(self.atoms.name(atom).into()),
            View::Int(n) => Ok(n.to_string().into()),
            View::Float(x) => Ok(format_float(x).into()),
            _ => Err(self.expected("atom", term)),
        }
    }

    pub(crate) fn expect_char(&self, term: Cell) -> Outcome<char> {
        let c = self.atom_name(term).and_then(|name| name.parse().ok());
        c.ok_or_else(|| self.expected("character", term))
    }

    pub(crate) fn expect_code(&self, term: Cell) -> Outcome<char> {
        let c = u32::try_from(self.expect_int(term)?)
            .ok()
            .and_then(char::from_u32);
        c.ok_or_else(|| Exception::representation("character_code"))
    }

    /// The text of a list. One in the other `form` is taken too, as double quotes make codes.
    pub(crate) fn expect_text_list(&self, list: Cell, form: TextForm) -> Outcome<String> {
        let items = self.expect_list(list)?;
        let codes = || {
            items
                .iter()
                .map(|&item| self.expect_code(item))
                .collect::<Outcome<_>>()
        };
        let chars = || {
            items
                .iter()
                .map(|&item| self.expect_char(item))
                .collect::<Outcome<_>>()
        };
        match form {
            TextForm::Chars => chars().or_else(|error| codes().or(Err(error))),
            _ => codes().or_else(|error| chars().or(Err(error))),
        }
    }

    /// The text of an atom, a number or a list. `[]` is the empty text.
    pub(crate) fn expect_text(&self, term: Cell) -> Outcome<String> {
        match self.heap.view(term) {
            View::Compound(_) => self.expect_text_list(term, TextForm::Codes),
            _ if self.heap.deref(term) == Cell::NIL => Ok(String::new()),
            _ => self.expect_atomic(term).map(Cow::into_owned),
        }
    }
}
