//! An assertion as it was written, and the text of its terms.

use hashbrown::HashMap;

use super::{Computation, Formula};
use crate::database::Module;
use crate::syntax::{Dialect, Fixity, Location, OpTable, WriteOptions, write_tree};
use crate::term::{Functor, Term, parts};

/// One property of the arguments, as it was written.
#[derive(Clone)]
pub(crate) enum Literal {
    /// `list(int, X)`.
    Goal(Term),
    /// `list(int)` in a mode or in star notation, with the argument that it describes.
    Applied(Term, usize),
}

/// The names of variables, by their number.
pub(crate) type Names = HashMap<usize, String>;

/// A `pred`, `calls`, `success` or `comp` assertion. Variable `n` is argument `n`, counted from
/// 0; variables with higher numbers are local to their literal.
#[derive(Clone)]
pub(crate) struct Assertion {
    pub predicate: Functor,
    /// Where its names are looked up.
    pub module: Module,
    pub names: Names,
    /// What follows `::`, which binding must be able to make true, on entry and on exit.
    pub compat: Formula<Literal>,
    pub pre: Formula<Literal>,
    pub post: Formula<Literal>,
    /// Whether `pre` is one of the ways in which the predicate may be called.
    pub admits_calls: bool,
    /// Whether its status says that it needs no test.
    pub is_proved: bool,
    /// What follows `+`.
    pub comp: Vec<Computation>,
    /// The properties that it names and that cannot be checked.
    pub unchecked: Vec<Term>,
    pub location: Location,
}

/// The text of a term of an assertion.
pub(crate) fn show(term: &Term, names: &Names) -> String {
    write(
        term,
        names,
        WriteOptions {
            spaced: true,
            ..WriteOptions::brief()
        },
    )
}

/// The whole text, with no spaces.
pub(crate) fn show_compactly(term: &Term, names: &Names) -> String {
    write(term, names, WriteOptions::writeq())
}

fn write(term: &Term, names: &Names, options: WriteOptions) -> String {
    // A program may have a `comp/2` or `calls/2` of its own, which is no operator.
    let dialect = match Dialect::introduced_by(parts(term).0) {
        Dialect::Assertion => Dialect::Plain,
        _ => Dialect::Assertion,
    };
    let options = WriteOptions {
        dialect,
        var_names: names.clone(),
        priority: 999,
        ..options
    };
    write_tree(term, OpTable::standard(), &options)
}

/// Whether a term is written with an operator, and so needs parentheses after `:`.
pub(crate) fn is_operation(term: &Term) -> bool {
    let fixity = match term.args() {
        [_] => Fixity::Prefix,
        [_, _] => Fixity::Infix,
        _ => return false,
    };
    OpTable::standard().get(parts(term).0, fixity).is_some()
}
