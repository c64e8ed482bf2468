//! Text to terms and back: decoding, tokens, operators, the parser and the writer.

mod chars;
mod decode;
mod diagnostic;
mod heap_tree;
mod layout;
mod lexer;
mod ops;
mod owned_tree;
mod parser;
mod reader;
mod source;
mod spelling;
mod text_form;
mod writer;

pub(crate) use decode::{decode, normalize};
pub use diagnostic::Diagnostic;
pub(crate) use heap_tree::{predicate_name, write_cell};
pub(crate) use layout::format_clause;
#[cfg(feature = "cli")]
pub(crate) use lexer::is_blank;
pub(crate) use lexer::{find_clause_end, parse_number};
pub(crate) use ops::{ARGUMENT_PRIORITY, Dialect, Fixity, MAX_PRIORITY, OpTable, Specifier};
pub(crate) use reader::{Context, ReadTerm, Reader, SyntaxError, Variable};
pub(crate) use source::{Location, Source};
pub(crate) use spelling::{format_float, quote_atom, variable_letter};
pub(crate) use text_form::TextForm;
pub(crate) use writer::{Shape, Tree, WriteOptions, write_tree};
