//! Reads a text clause by clause, and goes on after an error.

use std::ops::Range;

use super::lexer::{Kind, Lexer};
use super::ops::Dialect;
use super::parser::Parser;
use super::{OpTable, TextForm};
use crate::term::{AtomTable, Cell, Heap};

/// Where the terms that are read go, and what their text means.
pub(crate) struct Context<'m> {
    pub heap: &'m mut Heap,
    pub atoms: &'m mut AtomTable,
    pub ops: &'m OpTable,
    pub double_quotes: TextForm,
}

impl Context<'_> {
    pub(super) fn text(&mut self, text: &str, form: TextForm) -> Cell {
        form.build(self.heap, self.atoms, text)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct SyntaxError {
    pub message: String,
    /// The bytes of the token at fault.
    pub span: Range<usize>,
}

/// A named variable of a term that was read.
#[derive(Clone, Debug)]
pub(crate) struct Variable {
    pub name: String,
    pub cell: Cell,
    /// The byte offset of its first occurrence.
    pub offset: usize,
    pub is_singleton: bool,
}

/// A term that was read onto the heap.
pub(crate) struct ReadTerm {
    pub term: Cell,
    /// In the order of their first occurrences.
    pub variables: Vec<Variable>,
    /// The byte offset of its first token.
    pub offset: usize,
    pub dialect: Dialect,
}

pub(crate) struct Reader<'a> {
    text: &'a str,
    offset: usize,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, offset: 0 }
    }

    /// The next term up to a full stop, or `None` at the end of the text.
    pub fn next_term(&mut self, context: Context) -> Option<Result<ReadTerm, SyntaxError>> {
        self.next_in(context, Dialect::Plain)
    }

    /// Like [`Self::next_term`], with the operators of the directive that comes next, if one does.
    pub fn next_clause(&mut self, context: Context) -> Option<Result<ReadTerm, SyntaxError>> {
        self.next_in(context, self.upcoming_dialect())
    }

    /// Reads a text that is one term, whose full stop may be left out.
    pub fn single_term(context: Context, text: &str) -> Result<ReadTerm, SyntaxError> {
        Parser::new(context, Lexer::new(text, 0), Dialect::Plain).whole_text()
    }

    fn next_in(
        &mut self,
        context: Context,
        dialect: Dialect,
    ) -> Option<Result<ReadTerm, SyntaxError>> {
        let mut parser = Parser::new(context, Lexer::new(self.text, self.offset), dialect);
        if parser.is_at_end_of_text() {
            return None;
        }
        let result = parser.clause();
        self.offset = parser.skip_to_next_clause();
        Some(result)
    }

    fn upcoming_dialect(&self) -> Dialect {
        const STATUSES: [&str; 5] = ["check", "trust", "true", "checked", "false"];
        let mut lexer = Lexer::new(self.text, self.offset);
        if lexer.next_token().kind != Kind::Name(":-") {
            return Dialect::Plain;
        }
        let mut word = lexer.next_token().kind;
        if matches!(word, Kind::Name(status) if STATUSES.contains(&status)) {
            word = lexer.next_token().kind;
        }
        match (word, lexer.next_token().kind) {
            (_, Kind::End | Kind::Punct(',')) => Dialect::Plain,
            (Kind::Name(word), _) => Dialect::introduced_by(word),
            _ => Dialect::Plain,
        }
    }
}
