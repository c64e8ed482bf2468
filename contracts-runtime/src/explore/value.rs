//! A step's values, in a form that can be replayed and simplified whatever their types are.

use std::any::type_name;
use std::fmt::Debug;
use std::ops::{Range, RangeInclusive};
use std::rc::Rc;

use arbitrary::Arbitrary;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Value {
    /// An integer, a `char` or a `bool`, or how far a value is from the start of its range.
    Number {
        magnitude: u128,
        is_negative: bool,
    },
    Text(Rc<str>),
    Bytes(Rc<[u8]>),
}

impl Value {
    pub fn number(magnitude: u128) -> Self {
        Value::Number {
            magnitude,
            is_negative: false,
        }
    }

    /// What a type of this part has of these bits, which is what shrinking should start from.
    pub fn wrapped(bits: u128, part: Part) -> Self {
        let (unused, is_signed) = match part {
            Part::Integer { bytes, is_signed } => (128 - 8 * bytes, is_signed),
            _ => (96, false),
        };
        let signed = (bits << unused) as i128 >> unused;
        match is_signed {
            true => Value::Number {
                magnitude: signed.unsigned_abs(),
                is_negative: signed < 0,
            },
            false => Value::number(bits << unused >> unused),
        }
    }

    /// What `Arbitrary` makes it from.
    pub fn write(&self, bytes: &mut Vec<u8>) {
        match self {
            Value::Number { .. } => bytes.extend_from_slice(&self.bits().to_le_bytes()),
            Value::Text(text) => bytes.extend_from_slice(text.as_bytes()),
            Value::Bytes(own) => bytes.extend_from_slice(own),
        }
    }

    /// Of a number, in two's complement.
    pub fn bits(&self) -> u128 {
        match *self {
            Value::Number {
                magnitude,
                is_negative,
            } if is_negative => magnitude.wrapping_neg(),
            Value::Number { magnitude, .. } => magnitude,
            _ => 0,
        }
    }
}

/// What a type is made of, as far as its name tells. A wrong guess only makes values less apt.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Part {
    Integer {
        bytes: usize,
        is_signed: bool,
    },
    Float {
        bytes: usize,
    },
    Bool,
    Char,
    Text,
    Option,
    /// The parts after it are repeated.
    List,
    Unknown,
}

/// The last segment of each path in a type's name, and each array's length.
pub(super) fn words(type_name: &str) -> impl Iterator<Item = &str> {
    let paths = type_name.split(|it| "<>()[]&,; ".contains(it));
    paths.filter_map(|path| path.rsplit("::").next().filter(|it| !it.is_empty()))
}

impl Part {
    pub fn of(word: &str) -> Option<Part> {
        let bytes = match word.get(1..).unwrap_or_default() {
            "size" => Some(8),
            bits @ ("8" | "16" | "32" | "64" | "128") => bits.parse().ok().map(|it: usize| it / 8),
            _ => None,
        };
        Some(match (word, bytes) {
            (_, Some(bytes)) if word.starts_with('f') => Part::Float { bytes },
            (_, Some(bytes)) if word.starts_with(['i', 'u']) => Part::Integer {
                bytes,
                is_signed: word.starts_with('i'),
            },
            ("bool", _) => Part::Bool,
            ("char", _) => Part::Char,
            ("str" | "String", _) => Part::Text,
            ("Option", _) => Part::Option,
            ("Vec" | "VecDeque" | "BTreeSet" | "BTreeMap" | "HashSet" | "HashMap", _) => Part::List,
            ("Box" | "Rc" | "Arc", _) => return None,
            _ => Part::Unknown,
        })
    }
}

/// Where a value comes from.
#[derive(Clone, Copy)]
pub(super) enum Domain {
    Type(&'static str),
    /// With the distance from its start to its last value.
    Range(u128),
}

/// A type that `name: Type` accepts.
#[diagnostic::on_unimplemented(
    message = "the explorer cannot make up a `{Self}`",
    label = "needs `Arbitrary` and `Debug`",
    note = "derive both for it, or build it in the step from values that have them"
)]
pub trait AnyValue<'a>: Arbitrary<'a> + Debug {}

#[diagnostic::do_not_recommend]
impl<'a, T: Arbitrary<'a> + Debug> AnyValue<'a> for T {}

/// What `name in range` accepts.
#[diagnostic::on_unimplemented(
    message = "the explorer cannot pick from a `{Self}`",
    label = "expected `a..b` or `a..=b`, of integers or `char`s"
)]
pub trait Interval<T> {
    /// Its first value and the distance to its last, unless it is empty.
    fn extent(self) -> Option<(u128, u128)>;
    /// The value with these bits.
    fn value(bits: u128) -> Option<T>;
    /// The type and the value, as they follow a name in a `let`.
    fn show(value: &T) -> String;
}

/// A type whose values are numbered without gaps, but for `char`'s.
pub trait Discrete: Copy + Debug + PartialOrd {
    /// Its number, with the sign extended.
    fn to_bits(self) -> u128;
    /// The inverse.
    fn from_bits(bits: u128) -> Option<Self>;
}

macro_rules! discrete {
    ($($integer:ty)*) => {$(
        impl Discrete for $integer {
            fn to_bits(self) -> u128 {
                self as u128
            }

            fn from_bits(bits: u128) -> Option<Self> {
                Some(bits as Self)
            }
        }
    )*};
}

discrete!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

impl Discrete for char {
    fn to_bits(self) -> u128 {
        self.into()
    }

    fn from_bits(bits: u128) -> Option<Self> {
        char::from_u32(bits as u32)
    }
}

#[diagnostic::do_not_recommend]
impl<T: Discrete> Interval<T> for RangeInclusive<T> {
    fn extent(self) -> Option<(u128, u128)> {
        let (first, last) = (self.start().to_bits(), self.end().to_bits());
        (!self.is_empty()).then(|| (first, last.wrapping_sub(first)))
    }

    fn value(bits: u128) -> Option<T> {
        T::from_bits(bits)
    }

    fn show(value: &T) -> String {
        format!(": {} = {value:?}", type_name::<T>())
    }
}

#[diagnostic::do_not_recommend]
impl<T: Discrete> Interval<T> for Range<T> {
    fn extent(self) -> Option<(u128, u128)> {
        let (first, distance) = (self.start..=self.end).extent()?;
        Some((first, distance.checked_sub(1)?))
    }

    fn value(bits: u128) -> Option<T> {
        T::from_bits(bits)
    }

    fn show(value: &T) -> String {
        RangeInclusive::show(value)
    }
}
