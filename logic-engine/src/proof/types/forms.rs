//! The outermost level of a set of terms, none of which is an unbound variable.

use super::{Ranges, Type};
use crate::term::{Atom, Functor};

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Forms {
    pub ints: Ranges,
    pub has_floats: bool,
    pub atoms: Atoms,
    pub structures: Structures,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Atoms {
    All,
    /// Sorted.
    Only(Vec<Atom>),
}

/// A functor, and the types of its arguments.
pub(crate) type Alternative = (Functor, Vec<Type>);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Structures {
    /// Any functor, with each argument of this type.
    All(Type),
    Only(Vec<Alternative>),
}

impl Default for Atoms {
    fn default() -> Self {
        Self::Only(Vec::new())
    }
}

impl Default for Structures {
    fn default() -> Self {
        Self::Only(Vec::new())
    }
}

impl Atoms {
    pub fn of(atoms: impl IntoIterator<Item = Atom>) -> Self {
        let mut atoms: Vec<_> = atoms.into_iter().collect();
        atoms.sort_unstable();
        atoms.dedup();
        Self::Only(atoms)
    }

    pub fn has(&self, atom: Atom) -> bool {
        match self {
            Self::All => true,
            Self::Only(atoms) => atoms.binary_search(&atom).is_ok(),
        }
    }

    pub fn is_within(&self, other: &Self) -> bool {
        match self {
            Self::All => *other == Self::All,
            Self::Only(atoms) => atoms.iter().all(|&atom| other.has(atom)),
        }
    }

    pub fn intersection(&self, other: &Self) -> Self {
        match self {
            Self::All => other.clone(),
            Self::Only(atoms) => Self::of(atoms.iter().copied().filter(|&it| other.has(it))),
        }
    }

    fn union(&self, other: &Self) -> Self {
        match (self, other) {
            (Self::Only(left), Self::Only(right)) => Self::of(left.iter().chain(right).copied()),
            _ => Self::All,
        }
    }
}

impl Structures {
    /// The types of the arguments, for each way of having this functor.
    pub fn with_functor(&self, functor: Functor) -> Vec<Vec<Type>> {
        match self {
            &Self::All(each) => vec![vec![each; functor.arity()]],
            Self::Only(all) => (all
                .iter()
                .filter(|it| it.0 == functor)
                .map(|it| it.1.clone()))
            .collect(),
        }
    }

    fn union(&self, other: &Self) -> Self {
        match (self, other) {
            _ if self == other || *other == Self::default() => self.clone(),
            _ if *self == Self::default() => other.clone(),
            (Self::Only(left), Self::Only(right)) => {
                let mut all = [&left[..], right].concat();
                all.sort_unstable();
                all.dedup();
                Self::Only(all)
            }
            _ => Self::All(Type::ANY),
        }
    }
}

impl Forms {
    /// Every constant, and every structure whose arguments have a type.
    pub fn with_arguments(each: Type) -> Self {
        Self {
            structures: Structures::All(each),
            ..Self::constants()
        }
    }

    pub fn constants() -> Self {
        Self {
            atoms: Atoms::All,
            ..Self::numbers(Ranges::all(), true)
        }
    }

    pub fn numbers(ints: Ranges, has_floats: bool) -> Self {
        Self {
            ints,
            has_floats,
            ..Self::default()
        }
    }

    pub fn of_atoms(atoms: Atoms) -> Self {
        Self {
            atoms,
            ..Self::default()
        }
    }

    pub fn of_structures(structures: Structures) -> Self {
        Self {
            structures,
            ..Self::default()
        }
    }

    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    pub fn has_structures(&self) -> bool {
        self.structures != Structures::default()
    }

    pub fn has_only_numbers(&self) -> bool {
        self.atoms == Atoms::default() && !self.has_structures()
    }

    pub fn has_only_ints(&self) -> bool {
        self.has_only_numbers() && !self.has_floats
    }

    /// At least what either has.
    pub fn union(&self, other: &Self) -> Self {
        Self {
            ints: self.ints.union(&other.ints),
            has_floats: self.has_floats || other.has_floats,
            atoms: self.atoms.union(&other.atoms),
            structures: self.structures.union(&other.structures),
        }
    }
}
