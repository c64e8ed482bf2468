//! The regular types that need no declaration.

use crate::automaton::{Automaton, Kinds, Rule, StateId};
use crate::term::{Atom, Functor, Term};

const CODE: Rule = Rule::UpTo(char::MAX as i64);

fn atoms(names: &str) -> Vec<Rule> {
    names
        .split(' ')
        .map(|name| Rule::Constant(Term::atom(name)))
        .collect()
}

fn pair() -> Rule {
    Rule::Compound(Functor::new(Atom::MINUS, 2), vec![StateId::ANY; 2])
}

pub(super) enum Builtin {
    State(StateId),
    Rule(Rule),
    List,
    ListOf(&'static str, Rule),
    /// Made of other states.
    Built(fn(&mut Automaton) -> Vec<Rule>),
}

impl Builtin {
    pub fn named(name: &str) -> Option<Self> {
        let kinds = |kinds| Self::Rule(Rule::Kinds(kinds));
        Some(match name {
            "term" => Self::State(StateId::ANY),
            "gnd" | "ground" => Self::State(StateId::GROUND),
            "int" | "integer" => kinds(Kinds::INT),
            "flt" | "float" => kinds(Kinds::FLOAT),
            "num" | "number" => kinds(Kinds::NUMBER),
            "atm" | "atom" => kinds(Kinds::ATOM),
            "struct" | "compound" => kinds(Kinds::STRUCT),
            "constant" | "atomic" => kinds(Kinds::ATOMIC),
            "callable" | "cgoal" => kinds(Kinds::ATOM.or(Kinds::STRUCT)),
            "nonvar" => kinds(Kinds::NONVAR),
            "nnegint" => Self::Rule(Rule::UpTo(i64::MAX)),
            "character_code" => Self::Rule(CODE),
            "list" | "is_list" => Self::List,
            "string" => Self::ListOf("character_code", CODE),
            "bytelist" => Self::ListOf("byte", Rule::UpTo(255)),
            "gndstr" => Self::Rule(Rule::EachArgument(StateId::GROUND)),
            "operator_specifier" => Self::Built(|_| atoms("fx fy xfx xfy yfx xf yf")),
            "stream" | "stream_alias" => {
                Self::Built(|_| atoms("user_input user_output user_error"))
            }
            "keypair" => Self::Rule(pair()),
            "keylist" => Self::ListOf("keypair", pair()),
            "predname" => Self::Built(|automaton| {
                let name = automaton.add("atm", vec![Rule::Kinds(Kinds::ATOM)]);
                let arity = automaton.add("nnegint", vec![Rule::UpTo(i64::MAX)]);
                vec![Rule::Compound(
                    Functor::new(Atom::SLASH, 2),
                    vec![name, arity],
                )]
            }),
            "atm_or_atm_list" => Self::Built(|automaton| {
                let atom = automaton.add("atm", vec![Rule::Kinds(Kinds::ATOM)]);
                vec![Rule::Include(atom), Rule::Include(automaton.list_of(atom))]
            }),
            "var" => Self::State(StateId::VAR),
            _ => return None,
        })
    }

    pub fn add_to(self, automaton: &mut Automaton, name: &str) -> StateId {
        match self {
            Self::State(state) => state,
            Self::Rule(rule) => automaton.add(name, vec![rule]),
            Self::List => automaton.list_of(StateId::ANY),
            Self::ListOf(name, rule) => {
                let element = automaton.add(name, vec![rule]);
                automaton.list_of(element)
            }
            Self::Built(build) => {
                let rules = build(automaton);
                automaton.add(name, rules)
            }
        }
    }
}

/// The types that take the type of their elements.
pub(super) const CONTAINERS: [&str; 4] = ["list", "nlist", "sequence", "sequence_or_list"];

pub(super) fn add_container(automaton: &mut Automaton, name: &str, element: StateId) -> StateId {
    if name == "list" {
        return automaton.list_of(element);
    }
    let state = automaton.reserve(format!("{name}({})", automaton[element].name));
    automaton.set_cacheable(state, automaton[element].is_cacheable);
    let rules = match name {
        "nlist" => [
            Rule::Include(element),
            Rule::Include(automaton.list_of(state)),
        ],
        "sequence" => [
            Rule::Include(element),
            Rule::Compound(Functor::AND, vec![element, state]),
        ],
        _ => ["list", "sequence"].map(|it| Rule::Include(add_container(automaton, it, element))),
    };
    automaton.define(state, rules.into());
    state
}
