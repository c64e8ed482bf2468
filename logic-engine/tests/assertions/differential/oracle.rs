//! The plain checker: the manual's rules, by recursion, with nothing kept between checks.

use std::collections::HashSet;

use logic_engine::Term;

use super::types::{Grammar, Type};

pub struct Oracle<'a> {
    grammar: &'a Grammar,
    /// The structures of a cyclic term, which refer to one another as `node(Index)`.
    nodes: Vec<&'a Term>,
    asked: HashSet<(Type, *const Term)>,
    proved: HashSet<(Type, *const Term)>,
}

impl<'a> Oracle<'a> {
    pub fn new(grammar: &'a Grammar, nodes: &'a Term) -> Self {
        Self {
            grammar,
            nodes: nodes.as_list().unwrap(),
            asked: HashSet::new(),
            proved: HashSet::new(),
        }
    }

    /// A question that comes up inside itself proves nothing, so passes are made until one
    /// proves nothing new.
    pub fn accepts(&mut self, of: &Type, term: &'a Term) -> bool {
        loop {
            self.asked.clear();
            let proved_before = self.proved.len();
            let verdict = self.holds(of, term);
            if verdict || self.proved.len() == proved_before {
                return verdict;
            }
        }
    }

    fn holds(&mut self, of: &Type, term: &'a Term) -> bool {
        let term = match (term.name(), term.args()) {
            (Some("node"), [Term::Int(index)]) => self.nodes[*index as usize],
            _ => term,
        };
        let question = (of.clone(), std::ptr::from_ref(term));
        if self.asked.insert(question.clone()) && self.answer(of, term) {
            self.proved.insert(question.clone());
        }
        self.proved.contains(&question)
    }

    fn answer(&mut self, of: &Type, term: &'a Term) -> bool {
        match of {
            Type::Primitive("list") => self.holds(&Type::List(Type::All(vec![]).into()), term),
            Type::Primitive("gnd") => self.is_ground(term),
            Type::Primitive(name) => is_primitive(name, term),
            Type::Constant(text) => is_constant(text, term),
            Type::Member(constants) => constants.iter().any(|it| is_constant(it, term)),
            Type::All(types) => types.iter().all(|it| self.holds(it, term)),
            Type::Compound(name, args) => {
                (term.name(), term.args().len()) == (Some(name), args.len())
                    && (args.iter().zip(term.args())).all(|(of, arg)| self.holds(of, arg))
            }
            Type::List(item) => match (term.name(), term.args()) {
                (Some("."), [head, tail]) => self.holds(item, head) && self.holds(of, tail),
                _ => is_constant("[]", term),
            },
            Type::Named(index, argument) => self.grammar.clauses[*index]
                .iter()
                .any(|clause| self.holds(&clause.applied(argument.as_deref()), term)),
            Type::Parameter => unreachable!("arguments are put in first"),
        }
    }

    fn is_ground(&mut self, term: &'a Term) -> bool {
        let ground = Type::Primitive("gnd");
        !matches!(term, Term::Var(_)) && term.args().iter().all(|it| self.holds(&ground, it))
    }
}

fn is_constant(text: &str, term: &Term) -> bool {
    match term {
        Term::Atom(name) => **name == *text,
        Term::Int(n) => text.parse() == Ok(*n),
        Term::Float(x) => text.contains('.') && text.parse() == Ok(*x),
        _ => false,
    }
}

fn is_primitive(name: &str, term: &Term) -> bool {
    match (name, term) {
        ("term", _) => true,
        (_, Term::Var(_)) => false,
        ("nonvar", _) | ("struct", Term::Compound(_)) => true,
        ("int" | "num" | "constant", Term::Int(_)) => true,
        ("flt" | "num" | "constant", Term::Float(_)) => true,
        ("atm" | "constant", Term::Atom(_)) => true,
        ("nnegint", Term::Int(n)) => *n >= 0,
        ("small", Term::Int(n)) => *n < 2,
        _ => false,
    }
}
