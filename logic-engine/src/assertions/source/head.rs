//! The head of an assertion, its modes, and conditions read in terms of its arguments.

use hashbrown::HashMap;

use crate::machine::Machine;
use crate::syntax::variable_letter;
use crate::term::{Functor, Term, operands, parts, substitute, variables};
use crate::wrapper::{Formula, Literal, Names, show};

/// Conditions are walked by recursion, so `,` and `;` may alternate only this often.
const MAX_NESTING: usize = 100;

/// What Ciao's analysers say about sharing, which has no test.
const UNCHECKABLE: [&str; 3] = ["mshare", "clique", "clique_1"];

/// The predicate that `name/2` or `name(_, _)` stands for.
pub(super) fn functor(
    machine: &mut Machine,
    head: &Term,
    names: &Names,
) -> Result<Functor, String> {
    let (name, arity) = match parts(head) {
        ("/", [Term::Atom(name), Term::Int(arity)]) => {
            (Some(&**name), usize::try_from(*arity).ok())
        }
        ("/" | ":" | "=>", [_, _]) => (None, None),
        (_, args) => (head.name(), Some(args.len())),
    };
    match (name, arity) {
        (Some(name), Some(arity @ ..=Functor::MAX_ARITY)) => Ok(machine.functor(name, arity)),
        _ => Err(format!(
            "`{}` is not a predicate: write `name(X, Y)` or `name/2`",
            show(head, names)
        )),
    }
}

pub(super) struct Head<'a> {
    pub predicate: Functor,
    /// By the new numbers, in which the arguments come first.
    pub names: Names,
    /// What the modes ask for.
    pub pre: Vec<Formula<Literal>>,
    pub post: Vec<Formula<Literal>>,
    /// The properties that have been left out.
    pub unchecked: Vec<Term>,
    source_names: &'a Names,
    /// From the reader's number for a variable of the head to its position.
    arguments: HashMap<usize, usize>,
    /// Likewise for the other variables.
    locals: HashMap<usize, usize>,
}

impl<'a> Head<'a> {
    pub fn parse(machine: &mut Machine, term: &Term, names: &'a Names) -> Result<Self, String> {
        let mut head = Self {
            predicate: functor(machine, term, names)?,
            names: Names::new(),
            pre: Vec::new(),
            post: Vec::new(),
            unchecked: Vec::new(),
            source_names: names,
            arguments: HashMap::new(),
            locals: HashMap::new(),
        };
        let args = match parts(term) {
            ("/", [_, _]) => &[],
            (_, args) => args,
        };
        // A mode may name a later argument, as in `p(-list(T), T)`.
        for (position, arg) in args.iter().enumerate() {
            if let (Term::Var(variable), _) | (_, [Term::Var(variable)]) = (arg, arg.args()) {
                head.name_argument(*variable, position)?;
            }
        }
        for (position, arg) in args.iter().enumerate() {
            head.mode(arg, position)?;
        }
        let mut letters = (0..).map(variable_letter);
        for position in 0..head.predicate.arity() {
            if !head.names.contains_key(&position) {
                let unused = letters.find(|letter| !names.values().any(|name| name == letter));
                head.names.insert(position, unused.unwrap_or_default());
            }
        }
        Ok(head)
    }

    fn name_argument(&mut self, variable: usize, position: usize) -> Result<(), String> {
        let name = self.source_names.get(&variable).filter(|name| *name != "_");
        if self.arguments.insert(variable, position).is_some() {
            let name = name.map_or("a variable", String::as_str);
            return Err(format!("{name} stands for two arguments of the head"));
        }
        self.names.extend(name.map(|name| (position, name.clone())));
        Ok(())
    }

    fn mode(&mut self, arg: &Term, position: usize) -> Result<(), String> {
        let builtin = |name| Formula::Literal(Literal::Applied(Term::atom(name), position));
        let (mode, property) = match (arg, parts(arg)) {
            (Term::Var(_), _) => return Ok(()),
            (_, (mode, [] | [Term::Var(_)])) => (mode, None),
            (
                _,
                (mode @ ("+" | "-" | "--" | "?" | "++" | "@" | "in" | "out" | "go"), [property]),
            ) => (mode, Some(self.applied(property, position, 0)?)),
            _ => ("", None),
        };
        let or_nonvar = || property.clone().unwrap_or_else(|| builtin("nonvar"));
        match mode {
            "+" => self.pre.push(or_nonvar()),
            "++" | "in" => self
                .pre
                .extend([builtin("ground")].into_iter().chain(property)),
            "-" => self.post.push(or_nonvar()),
            "--" => {
                self.pre.push(builtin("var"));
                self.post.push(or_nonvar());
            }
            "out" | "go" => {
                self.pre.extend((mode == "out").then(|| builtin("var")));
                self.post
                    .extend([builtin("ground")].into_iter().chain(property));
            }
            "?" | "@" => self.post.extend(property),
            _ => {
                return Err(format!(
                    "argument {} of the head is `{}`: expected a variable, or a mode such as \
                     `+int`, `-list` or `?`",
                    position + 1,
                    show(arg, self.source_names)
                ));
            }
        }
        Ok(())
    }

    /// Reads a Pre or a Post.
    pub fn formula(&mut self, term: &Term) -> Result<Formula<Literal>, String> {
        self.condition(term, 0)
    }

    fn condition(&mut self, term: &Term, depth: usize) -> Result<Formula<Literal>, String> {
        let arity = self.predicate.arity();
        match parts(term) {
            ("true", []) => Ok(Formula::TRUE),
            (name, [.., last]) if UNCHECKABLE.contains(&name) && last.as_list().is_some() => {
                self.unchecked.push(term.clone());
                Ok(Formula::TRUE)
            }
            ("," | ";", [_, _]) => self.group(term, depth, Self::condition),
            ("*", [_, _]) => {
                let properties = operands(term, "*");
                if properties.len() != arity {
                    return Err(format!(
                        "`{}` describes {} arguments, and the predicate has {arity}",
                        show(term, self.source_names),
                        properties.len()
                    ));
                }
                let parts = (properties.into_iter().enumerate())
                    .map(|(position, property)| self.applied(property, position, depth));
                parts.collect::<Result<_, _>>().map(Formula::all)
            }
            _ if arity == 1 && variables(term).is_empty() => self.applied(term, 0, depth),
            _ => Ok(Formula::Literal(Literal::Goal(self.renumbered(term)?))),
        }
    }

    /// Reads `int`, `list(int)`, `{list, ground}` or `(int ; atm)`, said of one argument.
    fn applied(
        &mut self,
        term: &Term,
        position: usize,
        depth: usize,
    ) -> Result<Formula<Literal>, String> {
        match parts(term) {
            ("{}", [inner]) if depth < MAX_NESTING => self.applied(inner, position, depth + 1),
            ("," | ";", [_, _]) => self.group(term, depth, |head, part, depth| {
                head.applied(part, position, depth)
            }),
            _ => Ok(Formula::Literal(Literal::Applied(
                self.renumbered(term)?,
                position,
            ))),
        }
    }

    fn group(
        &mut self,
        term: &Term,
        depth: usize,
        read: impl Fn(&mut Self, &Term, usize) -> Result<Formula<Literal>, String>,
    ) -> Result<Formula<Literal>, String> {
        if depth >= MAX_NESTING {
            return Err(format!(
                "the condition is nested more than {MAX_NESTING} deep"
            ));
        }
        let operator = parts(term).0;
        let parts = (operands(term, operator).into_iter()).map(|part| read(self, part, depth + 1));
        let join = if operator == "," {
            Formula::all
        } else {
            Formula::any
        };
        parts.collect::<Result<_, _>>().map(join)
    }

    /// A literal with its variables numbered as [`Assertion`](crate::wrapper::Assertion) says.
    pub fn renumbered(&mut self, literal: &Term) -> Result<Term, String> {
        if literal.name().is_none() {
            return Err(format!(
                "`{}` is not a property",
                show(literal, self.source_names)
            ));
        }
        let first_own = self.predicate.arity() + self.locals.len();
        let mut shared = None;
        let renumbered = substitute(literal, |variable| {
            if let Some(&position) = self.arguments.get(&variable) {
                return Term::Var(position);
            }
            let next = self.predicate.arity() + self.locals.len();
            let number = *self.locals.entry(variable).or_insert(next);
            let name = self.source_names.get(&variable).map_or("_", String::as_str);
            self.names.insert(number, name.to_owned());
            if number < first_own {
                shared = Some(name);
            }
            Term::Var(number)
        });
        match shared {
            Some(name) => Err(format!(
                "{name} is not an argument of the head, so two properties cannot share it"
            )),
            None => Ok(renumbered),
        }
    }
}
