//! Random regtypes, and their text.

use std::fmt::Write;

use fastrand::Rng;

pub const CONSTANTS: &[&str] = &["a", "b", "[]", "0", "1", "-1", "1.5", "4611686018427387904"];
pub const FUNCTORS: &[(&str, usize)] = &[("f", 1), ("f", 2), ("g", 2), (".", 2), ("h", 3)];

/// Built-in properties. The other primitive is `small`, a prop, which only assertions name.
const PRIMITIVES: &[&str] = &[
    "int", "int", "int", "atm", "atm", "nnegint", "flt", "num", "constant", "struct", "nonvar",
    "gnd", "gnd", "term", "list",
];

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Primitive(&'static str),
    List(Box<Type>),
    /// A definition, with its argument if it has a parameter.
    Named(usize, Option<Box<Type>>),
    Parameter,
    // The rest have no name, and so are never an argument.
    Constant(&'static str),
    Compound(&'static str, Vec<Type>),
    Member(Vec<&'static str>),
    /// A variable with these types. With none it may be anything.
    All(Vec<Type>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Parameter {
    None,
    First,
    Last,
}

/// The regtypes `t0`, `t1` and so on.
pub struct Grammar {
    pub parameters: Vec<Parameter>,
    /// For each regtype, what each of its clauses describes. The first describes a constant.
    pub clauses: Vec<Vec<Type>>,
}

pub fn pick<T: Clone>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())].clone()
}

impl Type {
    /// With `argument` in the place of the parameter.
    pub fn applied(&self, argument: Option<&Type>) -> Type {
        let each = |types: &[Type]| types.iter().map(|it| it.applied(argument)).collect();
        match self {
            Self::Parameter => argument.expect("a regtype with a parameter").clone(),
            Self::List(item) => Self::List(item.applied(argument).into()),
            Self::Named(index, Some(it)) => Self::Named(*index, Some(it.applied(argument).into())),
            Self::Compound(name, args) => Self::Compound(name, each(args)),
            Self::All(types) => Self::All(each(types)),
            _ => self.clone(),
        }
    }

    pub fn has_name(&self) -> bool {
        matches!(self, Self::Primitive(_) | Self::List(_) | Self::Named(..))
    }
}

impl Grammar {
    pub fn random(rng: &mut Rng) -> Self {
        use Parameter::{First, Last, None};
        let parameters = (0..rng.usize(2..7)).map(|_| pick(rng, &[None, None, None, First, Last]));
        let mut grammar = Self {
            parameters: parameters.collect(),
            clauses: Vec::new(),
        };
        for index in 0..grammar.parameters.len() {
            let mut clauses = vec![Type::Constant(pick(rng, CONSTANTS))];
            if grammar.parameters[index] != None {
                let (name, _) = pick(rng, &FUNCTORS[1..4]);
                let itself = Type::Named(index, Some(Type::Parameter.into()));
                clauses.push(Type::Compound(name, vec![Type::Parameter, itself]));
            }
            for _ in 0..rng.usize(1..4) {
                clauses.push(match rng.u8(..12) {
                    0 | 1 => grammar.named(rng, Some(index)),
                    // With a regtype here it might ask itself about the same term, which is refused.
                    2 => Type::All(vec![
                        Type::Primitive(pick(rng, PRIMITIVES)),
                        Type::List(grammar.named(rng, Some(index)).into()),
                    ]),
                    // States that have a constructor in common are marked together.
                    3 | 4 if index > 0 && grammar.parameters[index - 1] == None => {
                        pick(rng, &grammar.clauses[index - 1])
                    }
                    _ => grammar.compound(rng, index),
                });
            }
            grammar.clauses.push(clauses);
        }
        grammar
    }

    fn compound(&self, rng: &mut Rng, within: usize) -> Type {
        let (name, arity) = pick(rng, FUNCTORS);
        let args = (0..arity).map(|_| match rng.u8(..20) {
            0 => Type::Constant(pick(rng, CONSTANTS)),
            1 => Type::Member(vec![pick(rng, CONSTANTS), pick(rng, CONSTANTS)]),
            2 => Type::All(Vec::new()),
            3 => Type::All((0..2).map(|_| self.named(rng, Some(within))).collect()),
            4 | 5 => self.compound(rng, within),
            _ => self.named(rng, Some(within)),
        });
        Type::Compound(name, args.collect())
    }

    /// A type that has a name, for use in that definition or outside any.
    pub fn named(&self, rng: &mut Rng, within: Option<usize>) -> Type {
        let has_parameter = within.is_some_and(|it| self.parameters[it] != Parameter::None);
        // An argument inside a definition does not grow, or the type would not be regular.
        let argument = |rng: &mut Rng| match within {
            Some(_) if has_parameter && rng.bool() => Type::Parameter,
            Some(_) => Type::Primitive(pick(rng, PRIMITIVES)),
            None if rng.u8(..12) == 0 => Type::Primitive("small"),
            None => self.named(rng, None),
        };
        match rng.u8(..10) {
            0..3 => argument(rng),
            3 if within.is_none() => Type::Primitive(pick(rng, PRIMITIVES)),
            4 if within.is_none() || rng.bool() => Type::List(argument(rng).into()),
            4 => Type::List(self.named(rng, within).into()),
            _ => {
                let index = rng.usize(..self.parameters.len());
                let takes_one = self.parameters[index] != Parameter::None;
                Type::Named(index, takes_one.then(|| argument(rng).into()))
            }
        }
    }

    pub fn text(&self) -> String {
        let mut text = String::new();
        for (index, clauses) in self.clauses.iter().enumerate() {
            let has_parameter = self.parameters[index] != Parameter::None;
            let arity = 1 + usize::from(has_parameter);
            writeln!(text, ":- regtype t{index}/{arity}.").unwrap();
            let itself = Type::Named(index, has_parameter.then(|| Type::Parameter.into()));
            for clause in clauses {
                let mut body = Vec::new();
                let term = self.head_term(clause, &mut body);
                let neck = if body.is_empty() { "" } else { " :- " };
                let head = self.goal(&itself, &term);
                writeln!(text, "{head}{neck}{}.", body.join(", ")).unwrap();
            }
        }
        text
    }

    fn head_term(&self, part: &Type, body: &mut Vec<String>) -> String {
        let types = match part {
            Type::Constant(text) => return (*text).to_owned(),
            Type::Compound(name, args) => {
                let args: Vec<_> = args.iter().map(|it| self.head_term(it, body)).collect();
                return format!("'{name}'({})", args.join(", "));
            }
            Type::All(types) if types.is_empty() => return "_".to_owned(),
            Type::All(types) => &types[..],
            _ => std::slice::from_ref(part),
        };
        let variable = format!("X{}", body.len());
        body.extend(types.iter().map(|it| self.goal(it, &variable)));
        variable
    }

    /// The goal that says that `subject` is of that type.
    pub fn goal(&self, of: &Type, subject: &str) -> String {
        match of {
            Type::Member(constants) => format!("member({subject}, [{}])", constants.join(", ")),
            Type::List(item) => format!("list({}, {subject})", Self::name(item)),
            Type::Named(index, Some(argument)) => match self.parameters[*index] {
                Parameter::Last => format!("t{index}({subject}, {})", Self::name(argument)),
                _ => format!("t{index}({}, {subject})", Self::name(argument)),
            },
            _ => format!("{}({subject})", Self::name(of)),
        }
    }

    fn name(of: &Type) -> String {
        match of {
            Type::Primitive(name) => (*name).to_owned(),
            Type::Parameter => "T".to_owned(),
            Type::List(item) => format!("list({})", Self::name(item)),
            Type::Named(index, None) => format!("t{index}"),
            Type::Named(index, Some(argument)) => format!("t{index}({})", Self::name(argument)),
            _ => unreachable!("{of:?} has no name"),
        }
    }
}
