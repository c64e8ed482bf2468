//! Reads a text clause by clause, and goes on after an error.

use std::ops::Range;

use super::lexer::{Kind, Lexer};
use super::ops::Dialect;
use super::parser::Parser;
use super::{OpTable, TextForm};
use crate::term::{Atom, AtomTable, Cell, Heap};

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

/// Directives whose names programs also use for their own ends, so that these are never operators.
const KEYWORDS: [&str; 6] = ["test", "texec", "entry", "exit", "decl", "modedef"];

/// What the first tokens of a clause say about the rest.
enum Upcoming<'a> {
    Term(Dialect),
    /// `:- doc(...)`, or its older name.
    Documentation,
    /// `:- status word Body`, with the offsets of the directive and of its body.
    Keyword {
        start: usize,
        status: Option<&'a str>,
        word: &'a str,
        body: usize,
    },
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
        self.next_in(context, Dialect::Plain, false)
    }

    /// Like [`Self::next_term`], with the operators of the directive that comes next, if one does.
    pub fn next_clause(&mut self, context: Context) -> Option<Result<ReadTerm, SyntaxError>> {
        match self.upcoming() {
            Upcoming::Term(dialect) => {
                self.next_in(context, dialect, dialect == Dialect::Assertion)
            }
            Upcoming::Documentation => self.next_in(context, Dialect::Plain, true),
            Upcoming::Keyword {
                start,
                status,
                word,
                body,
            } => {
                self.offset = body;
                let inner = Context {
                    heap: &mut *context.heap,
                    atoms: &mut *context.atoms,
                    ..context
                };
                Some(self.next_in(inner, Dialect::Assertion, true)?.map(|read| {
                    let status = status.map(|status| context.atoms.intern(status).into());
                    let args = [status.as_slice(), &[read.term]].concat();
                    let body = context.heap.compound(context.atoms.intern(word), &args);
                    ReadTerm {
                        term: context.heap.compound(Atom::NECK, &[body]),
                        offset: start,
                        ..read
                    }
                }))
            }
        }
    }

    /// Reads a text that is one term, whose full stop may be left out.
    pub fn single_term(context: Context, text: &str) -> Result<ReadTerm, SyntaxError> {
        Parser::new(context, Lexer::new(text, 0), Dialect::Plain).whole_text()
    }

    fn next_in(
        &mut self,
        context: Context,
        dialect: Dialect,
        has_prose: bool,
    ) -> Option<Result<ReadTerm, SyntaxError>> {
        let mut lexer = Lexer::new(self.text, self.offset);
        lexer.is_in_prose = has_prose;
        let mut parser = Parser::new(context, lexer, dialect);
        if parser.is_at_end_of_text() {
            return None;
        }
        let result = parser.clause();
        self.offset = parser.skip_to_next_clause();
        Some(result)
    }

    fn upcoming(&self) -> Upcoming<'a> {
        const STATUSES: [&str; 5] = ["check", "trust", "true", "checked", "false"];
        let mut lexer = Lexer::new(self.text, self.offset);
        let neck = lexer.next_token();
        if neck.kind != Kind::Name(":-") {
            return Upcoming::Term(Dialect::Plain);
        }
        let (mut first, mut status) = (lexer.next_token(), None);
        if let Kind::Name(name) = first.kind
            && STATUSES.contains(&name)
        {
            (first, status) = (lexer.next_token(), Some(name));
        }
        match (first.kind, lexer.next_token().kind) {
            (_, Kind::End | Kind::Punct(',')) => Upcoming::Term(Dialect::Plain),
            (Kind::Name(word), next) if KEYWORDS.contains(&word) => match next {
                // `:- test(1).` and `:- test -> a ; b.` are goals.
                _ if self.text[first.end..].starts_with('(') => Upcoming::Term(Dialect::Plain),
                Kind::Name(";" | "->" | "*->") | Kind::EndOfText => Upcoming::Term(Dialect::Plain),
                _ => Upcoming::Keyword {
                    start: neck.start,
                    status,
                    word,
                    body: first.end,
                },
            },
            (Kind::Name("doc" | "comment"), _) => Upcoming::Documentation,
            (Kind::Name(word), _) => Upcoming::Term(Dialect::introduced_by(word)),
            _ => Upcoming::Term(Dialect::Plain),
        }
    }
}
