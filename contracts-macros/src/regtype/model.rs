//! Regtypes with every name resolved.

use super::subject::Subject;
use super::syntax::Head;
use proc_macro2::{Span, TokenStream};
use syn::{Ident, Path, WherePredicate};

pub(super) struct Regtype<'a> {
    pub(super) head: &'a Head,
    /// The parameters as generated code names them, apart from the data type's own.
    pub(super) parameters: Vec<Ident>,
    pub(super) body: Position,
    pub(super) bounds: Vec<WherePredicate>,
}

/// A place in a value, and the patterns of which one must match there.
pub(super) struct Position {
    pub(super) subject: Subject,
    pub(super) alternatives: Vec<Alternative>,
}

pub(super) struct Alternative {
    pub(super) pattern: Pattern,
    pub(super) span: Span,
    /// As a report shows it.
    pub(super) text: String,
}

pub(super) enum Pattern {
    Any,
    Literal(TokenStream),
    Name(Path, Meaning),
    /// A constructor by index and as written, with some of its fields by index.
    Constructor(usize, Ident, Vec<(usize, Position)>),
    None,
    Some(Position),
    Tuple(Vec<Position>),
    Every(Position),
    /// `[(a, b)]`, which also fits a map.
    EveryPair(Box<[Position; 2]>),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Meaning {
    /// A regtype of this derive, by index.
    Local(usize),
    /// A parameter of the regtype, by index.
    Parameter(usize),
    /// A regtype of another type, or a `Prop`.
    Foreign,
}

impl Meaning {
    pub(super) fn of(path: &Path, parameters: &[Ident], heads: &[&Head]) -> Self {
        let Some(name) = only_name(path) else {
            return Self::Foreign;
        };
        let parameter = parameters
            .iter()
            .position(|it| it == name)
            .map(Self::Parameter);
        let local = || {
            heads
                .iter()
                .position(|it| it.name == *name)
                .map(Self::Local)
        };
        parameter.or_else(local).unwrap_or(Self::Foreign)
    }
}

/// The name in a path of one segment, whatever its arguments.
pub(super) fn only_name(path: &Path) -> Option<&Ident> {
    let is_simple = path.leading_colon.is_none() && path.segments.len() == 1;
    is_simple.then(|| &path.segments[0].ident)
}

impl Pattern {
    /// The positions directly inside it.
    pub(super) fn parts(&self) -> Vec<&Position> {
        match self {
            Self::Any | Self::Literal(_) | Self::Name(..) | Self::None => Vec::new(),
            Self::Constructor(_, _, fields) => fields.iter().map(|(_, field)| field).collect(),
            Self::Some(inner) | Self::Every(inner) => vec![inner],
            Self::Tuple(parts) => parts.iter().collect(),
            Self::EveryPair(parts) => parts.iter().collect(),
        }
    }
}

impl Position {
    pub(super) fn accepts_anything(&self) -> bool {
        (self.alternatives.iter()).any(|it| matches!(it.pattern, Pattern::Any))
    }

    /// Visits each alternative at any depth, with the position that it stands in.
    pub(super) fn for_each<'a>(&'a self, visit: &mut dyn FnMut(&'a Self, &'a Alternative)) {
        for alternative in &self.alternatives {
            visit(self, alternative);
            (alternative.pattern.parts().into_iter()).for_each(|part| part.for_each(visit));
        }
    }
}
