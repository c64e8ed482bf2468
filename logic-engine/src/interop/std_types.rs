//! Terms for the standard library's types.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet, LinkedList, VecDeque};
use std::hash::{BuildHasher, Hash};
use std::rc::Rc;
use std::sync::Arc;

use contracts_runtime::{Memoized, Tracked, TrackedBTreeMap, TrackedHashMap, TrackedVec};

use super::conversion::{Conversion, ConversionError};
use super::layout::{Form, Layout};
use super::value::TermValue;
use crate::__term_value_entry_points as entry_points;
use crate::term::Term;

type Converted<T = Term> = Result<T, ConversionError>;

impl TermValue for Term {
    fn to_term(&self) -> Converted {
        Ok(self.clone())
    }

    fn from_term(term: &Term) -> Converted {
        Ok(term.clone())
    }

    fn __form() -> Form {
        Form::Any
    }
}

macro_rules! integers {
    ($($integer:ident)*) => {$(
        impl TermValue for $integer {
            fn to_term(&self) -> Converted {
                i64::try_from(*self).map(Term::Int).map_err(|_| ConversionError::no_term(self))
            }

            fn from_term(term: &Term) -> Converted<Self> {
                match *term {
                    Term::Int(n) => n.try_into().map_err(|_| ConversionError::new(stringify!($integer), term)),
                    _ => Err(ConversionError::new("integer", term)),
                }
            }

            fn __form() -> Form {
                integer_form(Self::MIN as i128, Self::MAX.try_into().unwrap_or(i64::MAX))
            }
        }
    )*};
}

integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

fn integer_form(min: i128, max: i64) -> Form {
    match (min, max) {
        (0, _) => Form::Natural(max),
        (_, i64::MAX) => Form::Integer,
        _ => Form::Opaque,
    }
}

impl TermValue for f64 {
    fn to_term(&self) -> Converted {
        self.is_finite()
            .then_some(Term::Float(*self))
            .ok_or_else(|| ConversionError::no_term(self))
    }

    fn from_term(term: &Term) -> Converted<Self> {
        match *term {
            Term::Float(x) => Ok(x),
            _ => Err(ConversionError::new("float", term)),
        }
    }

    fn __form() -> Form {
        Form::Float
    }
}

impl TermValue for f32 {
    fn to_term(&self) -> Converted {
        f64::from(*self).to_term()
    }

    fn from_term(term: &Term) -> Converted<Self> {
        let rounded = f64::from_term(term)? as f32;
        rounded
            .is_finite()
            .then_some(rounded)
            .ok_or_else(|| ConversionError::new("f32", term))
    }
}

fn atom_name<'t>(term: &'t Term, expected: &'static str) -> Converted<&'t str> {
    match term {
        Term::Atom(name) => Ok(name),
        _ => Err(ConversionError::new(expected, term)),
    }
}

macro_rules! spelled_as_atoms {
    ($($type:ty => $expected:literal),*) => {$(
        impl TermValue for $type {
            fn to_term(&self) -> Converted {
                Ok(Term::atom(self.to_string()))
            }

            fn from_term(term: &Term) -> Converted<Self> {
                atom_name(term, $expected)?.parse().map_err(|_| ConversionError::new($expected, term))
            }
        }
    )*};
}

spelled_as_atoms!(bool => "boolean", char => "character");

macro_rules! strings {
    ($($string:ty),*) => {$(
        impl TermValue for $string {
            fn to_term(&self) -> Converted {
                Ok(Term::atom(&**self))
            }

            fn from_term(term: &Term) -> Converted<Self> {
                Ok(atom_name(term, "atom")?.to_owned().into())
            }

            fn __form() -> Form {
                Form::Atom
            }
        }
    )*};
}

strings!(String, Box<str>, Rc<str>, Arc<str>, Cow<'static, str>);

macro_rules! pointers {
    ($($pointer:ident: $write:ident, |$term:ident, $conversion:ident| $read:expr;)*) => {$(
        impl<T: TermValue> TermValue for $pointer<T> {
            entry_points!();

            fn __write(&self, conversion: &mut Conversion) -> Converted {
                conversion.$write::<T>(self)
            }

            fn __read($term: &Term, $conversion: &mut Conversion) -> Converted<Self> {
                $read
            }

            fn __form() -> Form {
                Form::Pointer(Layout::of::<T>())
            }
        }
    )*};
}

pointers! {
    Box: write, |term, conversion| conversion.read(term).map(Box::new);
    Tracked: write, |term, conversion| conversion.read(term).map(Tracked::new);
    Memoized: write, |term, conversion| conversion.read(term).map(Memoized::new);
    Rc: write_shared, |term, conversion| conversion.read_shared::<T, _>(term);
    Arc: write_shared, |term, conversion| conversion.read_shared::<T, _>(term);
}

impl<T: TermValue> TermValue for Option<T> {
    entry_points!();

    fn __write(&self, conversion: &mut Conversion) -> Converted {
        Ok(match self {
            None => Term::atom("none"),
            Some(value) => Term::compound("some", [conversion.write(value)?]),
        })
    }

    fn __read(term: &Term, conversion: &mut Conversion) -> Converted<Self> {
        match (term.name(), term.args()) {
            (Some("none"), []) => Ok(None),
            (Some("some"), [value]) => conversion.read(value).map(Some),
            _ => Err(ConversionError::new("option", term)),
        }
    }

    fn __form() -> Form {
        Form::Optional(Layout::of::<T>())
    }
}

/// `A-B-C`, or `[]` if there are no parts.
pub(super) fn join_tuple(parts: impl IntoIterator<Item = Term>) -> Term {
    let joined = parts
        .into_iter()
        .reduce(|left, right| Term::compound("-", [left, right]));
    joined.unwrap_or_else(|| Term::list([]))
}

pub(super) fn split_tuple(tuple: &Term, length: usize) -> Converted<Vec<&Term>> {
    if length == 0 {
        return tuple
            .as_list()
            .filter(Vec::is_empty)
            .ok_or_else(|| ConversionError::new("empty_list", tuple));
    }
    let mut parts = vec![tuple];
    for _ in 1..length {
        let (Some("-"), [left, right]) = (parts[0].name(), parts[0].args()) else {
            return Err(ConversionError::new("pair", parts[0]));
        };
        parts.splice(..1, [left, right]);
    }
    Ok(parts)
}

macro_rules! tuples {
    ($($index:tt $part:ident)*) => {
        #[allow(unused_variables, reason = "the empty tuple has no part to convert")]
        impl<$($part: TermValue),*> TermValue for ($($part,)*) {
            entry_points!();

            fn __write(&self, conversion: &mut Conversion) -> Converted {
                Ok(join_tuple([$(conversion.write(&self.$index)?),*]))
            }

            fn __read(term: &Term, conversion: &mut Conversion) -> Converted<Self> {
                let parts = split_tuple(term, <[usize]>::len(&[$($index),*]))?;
                Ok(($(conversion.read(parts[$index])?,)*))
            }

            fn __form() -> Form {
                Form::Tuple(vec![$(Layout::of::<$part>()),*])
            }
        }
    };
}

tuples!();
tuples!(0 A);
tuples!(0 A 1 B);
tuples!(0 A 1 B 2 C);
tuples!(0 A 1 B 2 C 3 D);
tuples!(0 A 1 B 2 C 3 D 4 E);
tuples!(0 A 1 B 2 C 3 D 4 E 5 F);
tuples!(0 A 1 B 2 C 3 D 4 E 5 F 6 G);
tuples!(0 A 1 B 2 C 3 D 4 E 5 F 6 G 7 H);

fn write_list<T>(items: impl Iterator<Item = T>, write: impl FnMut(T) -> Converted) -> Converted {
    items
        .map(write)
        .collect::<Converted<Vec<_>>>()
        .map(Term::list)
}

fn read_list<T: TermValue, C: FromIterator<T>>(
    list: &Term,
    conversion: &mut Conversion,
) -> Converted<C> {
    let (items, end) = list.list_parts();
    match end {
        Term::Atom(name) if &**name == "[]" => items
            .into_iter()
            .map(|item| conversion.read(item))
            .collect(),
        Term::Var(_) => Err(ConversionError::new("list", end)),
        _ => Err(ConversionError::new("list", list)),
    }
}

macro_rules! sequences {
    ($([$($bounds:tt)*] $sequence:ty;)*) => {$(
        impl<T: TermValue + $($bounds)*> TermValue for $sequence {
            entry_points!();

            fn __write(&self, conversion: &mut Conversion) -> Converted {
                write_list(self.iter(), |item| conversion.write(item))
            }

            fn __read(term: &Term, conversion: &mut Conversion) -> Converted<Self> {
                read_list::<T, _>(term, conversion)
            }

            fn __form() -> Form {
                Form::List(Layout::of::<T>(), None)
            }
        }
    )*};
}

sequences! {
    [] Vec<T>;
    [] TrackedVec<T>;
    [] VecDeque<T>;
    [] LinkedList<T>;
    [] Box<[T]>;
    [] Rc<[T]>;
    [] Arc<[T]>;
    [Clone] Cow<'static, [T]>;
    [Ord] BinaryHeap<T>;
    [Ord] BTreeSet<T>;
    [Eq + Hash, S: BuildHasher + Default + 'static] HashSet<T, S>;
}

impl<T: TermValue, const N: usize> TermValue for [T; N] {
    entry_points!();

    fn __write(&self, conversion: &mut Conversion) -> Converted {
        write_list(self.iter(), |item| conversion.write(item))
    }

    fn __read(term: &Term, conversion: &mut Conversion) -> Converted<Self> {
        let items: Vec<T> = read_list(term, conversion)?;
        items
            .try_into()
            .map_err(|_| ConversionError::new("list_of_the_right_length", term))
    }

    fn __form() -> Form {
        Form::List(Layout::of::<T>(), Some(N))
    }
}

macro_rules! maps {
    ($([$($bounds:tt)*] $map:ty;)*) => {$(
        impl<V: TermValue, K: TermValue + $($bounds)*> TermValue for $map {
            entry_points!();

            fn __write(&self, conversion: &mut Conversion) -> Converted {
                write_list(self.iter(), |(key, value)| Ok(join_tuple([conversion.write(key)?, conversion.write(value)?])))
            }

            fn __read(term: &Term, conversion: &mut Conversion) -> Converted<Self> {
                let entries: Vec<(K, V)> = read_list(term, conversion)?;
                let count = entries.len();
                let map = Self::from_iter(entries);
                // Keeping one value of a repeated key would lose the other without a word.
                if map.len() == count { Ok(map) } else { Err(ConversionError::new("unique_key_pairs", term)) }
            }

            fn __form() -> Form {
                Form::List(Layout::of::<(K, V)>(), None)
            }
        }
    )*};
}

maps! {
    [Ord] BTreeMap<K, V>;
    [Eq + Hash, S: BuildHasher + Default + 'static] HashMap<K, V, S>;
    [Ord] TrackedBTreeMap<K, V>;
    [Eq + Hash, S: BuildHasher + Default + 'static] TrackedHashMap<K, V, S>;
}
