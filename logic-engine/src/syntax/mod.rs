//! Text to terms and back: decoding, tokens, operators, the parser and the writer.

mod chars;
mod decode;
mod heap_tree;
mod layout;
mod lexer;
mod ops;
mod parser;
mod reader;
mod spelling;
mod writer;

pub(crate) use decode::{decode, normalize};
pub(crate) use heap_tree::format_term;
pub(crate) use layout::format_clause;
#[cfg(feature = "cli")]
pub(crate) use lexer::is_blank;
pub(crate) use lexer::{find_clause_end, parse_number};
pub(crate) use ops::{ARGUMENT_PRIORITY, Dialect, Fixity, MAX_PRIORITY, OpTable, Specifier};
pub(crate) use reader::{ReadTerm, Reader, SyntaxError, Variable};
pub(crate) use spelling::{format_float, quote_atom, variable_letter};
pub(crate) use writer::{Shape, Tree, WriteOptions, write_tree};
