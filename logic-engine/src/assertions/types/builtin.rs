//! The properties of one argument that need no declaration.

use crate::automaton::{Automaton, Kinds, Rule, StateId};

const CODE: Rule = Rule::UpTo(char::MAX as i64);

pub(super) enum Builtin {
    State(StateId),
    Rule(Rule),
    List,
    String,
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
            "callable" => kinds(Kinds::ATOM.or(Kinds::STRUCT)),
            "nonvar" => kinds(Kinds::NONVAR),
            "nnegint" => Self::Rule(Rule::UpTo(i64::MAX)),
            "character_code" => Self::Rule(CODE),
            "list" | "is_list" => Self::List,
            "string" => Self::String,
            "var" => Self::State(StateId::VAR),
            _ => return None,
        })
    }

    pub fn add_to(self, automaton: &mut Automaton, name: &str) -> StateId {
        match self {
            Self::State(state) => state,
            Self::Rule(rule) => automaton.add(name, vec![rule]),
            Self::List => automaton.list_of(StateId::ANY),
            Self::String => {
                let code = automaton.add("character_code", vec![CODE]);
                automaton.list_of(code)
            }
        }
    }
}
