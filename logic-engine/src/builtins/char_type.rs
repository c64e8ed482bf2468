//! Classes of characters.

use crate::machine::{Builtin, Exception, Machine, Outcome};
use crate::syntax::TextForm;
use crate::term::Cell;

pub(super) const LIBRARY: &[(&str, usize, Builtin)] = &[
    ("char_type", 2, |machine, args| {
        char_type(machine, args, TextForm::Chars)
    }),
    ("code_type", 2, |machine, args| {
        char_type(machine, args, TextForm::Codes)
    }),
];

/// For a character of the class, its argument: a digit's weight, or the letter in the other case.
enum Member {
    Plain,
    Weight(u32),
    Letter(char),
}

type Class = fn(char) -> Option<Member>;

fn plain(is_member: bool) -> Option<Member> {
    is_member.then_some(Member::Plain)
}

fn class(name: &str, arity: usize) -> Option<Class> {
    Some(match (name, arity) {
        ("alpha" | "csym", 0) => |c| plain(c.is_alphanumeric() || c == '_'),
        ("csymf", 0) => |c| plain(c.is_alphabetic() || c == '_'),
        ("alnum", 0) => |c| plain(c.is_alphanumeric()),
        ("digit", 0) => |c| plain(c.is_ascii_digit()),
        ("space", 0) => |c| plain(c.is_whitespace()),
        ("white", 0) => |c| plain(c == ' ' || c == '\t'),
        ("punct", 0) => |c| plain(c.is_ascii_punctuation()),
        ("graph", 0) => |c| plain(!c.is_whitespace() && !c.is_control()),
        ("ascii", 0) => |c| plain(c.is_ascii()),
        ("end_of_line", 0) => |c| plain(c == '\n' || c == '\r'),
        ("upper", 0) => |c| plain(c.is_uppercase()),
        ("lower", 0) => |c| plain(c.is_lowercase()),
        ("digit", 1) => |c| c.to_digit(10).map(Member::Weight),
        ("xdigit", 1) => |c| c.to_digit(16).map(Member::Weight),
        ("upper", 1) => |c| {
            c.to_lowercase()
                .next()
                .filter(|_| c.is_uppercase())
                .map(Member::Letter)
        },
        ("lower", 1) => |c| {
            c.to_uppercase()
                .next()
                .filter(|_| c.is_lowercase())
                .map(Member::Letter)
        },
        _ => return None,
    })
}

/// With the character unbound, the solutions are those of Latin-1.
fn char_type(machine: &mut Machine, args: &[Cell], form: TextForm) -> Outcome {
    let functor = machine.expect_callable(args[1])?;
    let class = class(machine.atoms.name(functor.name()), functor.arity());
    let class = class.ok_or_else(|| Exception::domain("char_type", args[1]))?;
    let candidates = match args[0].is_var() {
        true => '\0'..='\u{FF}',
        false => {
            let c = machine
                .expect_code(args[0])
                .or_else(|_| machine.expect_char(args[0]))?;
            c..=c
        }
    };
    let spell = |machine: &mut Machine, c: char| match form {
        TextForm::Codes => Cell::index(c as usize),
        _ => machine.char_atom(c),
    };
    let mut solutions = Vec::new();
    for (c, member) in candidates.filter_map(|c| Some((c, class(c)?))) {
        let argument = match member {
            Member::Plain => None,
            Member::Weight(weight) => Some(Cell::index(weight as usize)),
            Member::Letter(letter) => Some(spell(machine, letter)),
        };
        let c = if args[0].is_var() {
            spell(machine, c)
        } else {
            args[0]
        };
        let class = machine.heap.compound(functor.name(), argument.as_slice());
        solutions.push(machine.heap.list(&[c, class]));
    }
    let wanted = machine.heap.list(args);
    machine.unify_each(wanted, &solutions)
}
