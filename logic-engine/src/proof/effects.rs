//! What the predicates that are written in Rust do to their arguments.
//!
//! Those that are listed run no goal, and change neither a term, nor the program, nor a setting.
//! Any other is taken to do anything.

use super::types::{Atoms, Forms, Ranges, Type, Types};
use crate::term::Atom;

/// What becomes of one argument.
#[derive(Clone, Copy)]
pub(super) enum Use {
    Reads,
    /// Any of its variables may be bound.
    Binds,
    /// It is unified with a ground term of this kind.
    Gives(Kind),
    /// It is unified with the argument of the second that the first names.
    Selects,
}

#[derive(Clone, Copy)]
pub(super) enum Kind {
    Int,
    Natural,
    Number,
    Atom,
    Constant,
    Order,
}

pub(super) struct Effect {
    pub arguments: Vec<Use>,
    pub solutions: Solutions,
}

#[derive(Clone, Copy)]
pub(super) enum Solutions {
    None,
    AtMostOne,
    /// There may be more, unless one of these arguments is ground.
    Several(&'static [usize]),
}

pub(super) fn of_builtin(name: &str, arity: usize) -> Option<Effect> {
    use Kind::*;
    use Use::*;
    let arguments = match (name, arity) {
        ("compare", 3) => vec![Gives(Order), Reads, Reads],
        ("arg", 3) => vec![Reads, Binds, Selects],
        ("functor", 3) => vec![Binds, Gives(Constant), Gives(Natural)],
        ("length" | "$length", 2) => vec![Binds, Gives(Natural)],
        ("atom_length", 2) => vec![Reads, Gives(Natural)],
        ("succ", 2) => vec![Gives(Natural); 2],
        ("plus", 3) => vec![Gives(Int); 3],
        ("between" | "random_between", 3) => vec![Reads, Reads, Gives(Int)],
        ("char_code", 2) => vec![Gives(Atom), Gives(Natural)],
        ("number_codes" | "number_chars", 2) => vec![Gives(Number), Binds],
        ("atom_codes" | "atom_chars", 2) => vec![Gives(Constant), Binds],
        ("$bag_open" | "$bag_add" | "$must_be" | "$is_list" | "is_list" | "ground" | "=@=", _)
        | ("write" | "writeq" | "writeln" | "print" | "write_canonical" | "write_term", _)
        | (
            "nl" | "put_char" | "flush_output" | "throw" | "halt" | "garbage_collect" | "format",
            _,
        ) if (name, arity) != ("format", 3) => {
            vec![Reads; arity]
        }
        ("=.." | "copy_term" | "$bag_close" | "memberchk" | "$memberchk", _)
        | ("sort" | "$sort" | "msort" | "keysort" | "term_variables" | "$term_variables", _)
        | ("atom_concat" | "sub_atom" | "atomic_list_concat" | "atom_number" | "format", _)
        | ("$global" | "$set_global" | "statistics" | "random", _) => vec![Binds; arity],
        _ => return None,
    };
    let solutions = match name {
        "throw" | "halt" => Solutions::None,
        "length" | "$length" => Solutions::Several(&[0, 1]),
        "between" => Solutions::Several(&[2]),
        "atom_concat" => Solutions::Several(&[0, 1]),
        "sub_atom" => Solutions::Several(&[]),
        _ => Solutions::AtMostOne,
    };
    Some(Effect {
        arguments,
        solutions,
    })
}

impl Kind {
    pub fn as_type(self, types: &mut Types) -> Type {
        types.of_forms(match self {
            Self::Int => Forms::numbers(Ranges::all(), false),
            Self::Natural => Forms::numbers(Ranges::naturals(), false),
            Self::Number => Forms::numbers(Ranges::all(), true),
            Self::Atom => Forms::of_atoms(Atoms::All),
            Self::Constant => Forms::constants(),
            Self::Order => Forms::of_atoms(Atoms::of([Atom::LESS, Atom::EQUALS, Atom::GREATER])),
        })
    }
}
