//! Makes up values: of every size, at their limits, and next to those that were used before.

use fastrand::Rng;

use super::value::{Part, Value, words};

/// One to four bytes long, with a combining mark and the line breaks that text has to get right.
const CHARS: [char; 16] = [
    'a',
    'b',
    'é',
    '\n',
    '€',
    '\r',
    '🦀',
    ' ',
    'A',
    '0',
    '\u{301}',
    '\0',
    'ß',
    '\u{7f}',
    '\u{2028}',
    char::MAX,
];

const FLOATS: [f64; 8] = [
    f64::NAN,
    f64::INFINITY,
    f64::MAX,
    f64::MIN_POSITIVE,
    f64::EPSILON,
    f32::MAX as f64,
    0.1,
    0.0,
];

/// How one value of one step is drawn, for a part of a run.
#[derive(Clone, Copy)]
pub(super) struct Style {
    /// How many times in eight an earlier value is used again.
    pub reuse: u8,
    /// The size of numbers, if it does not vary. Few bits make equal values common.
    pub bits: Option<u32>,
    /// Whether numbers count up or down, and a range gives its last or its first value.
    pub is_rising: Option<bool>,
    /// Text and lists have up to two to this power of elements.
    pub length_bits: u32,
    /// How many of [`CHARS`] text is made of. Few make common prefixes.
    pub alphabet: usize,
}

pub(super) fn parts(type_name: &str) -> Vec<Part> {
    match type_name {
        // Its bytes are its elements, with no flag before each.
        "&[u8]" => vec![Part::Unknown],
        _ => words(type_name).filter_map(Part::of).collect(),
    }
}

pub(super) struct Draw<'a> {
    pub rng: &'a mut Rng,
    pub style: Style,
}

impl Draw<'_> {
    fn one_in(&mut self, n: u8) -> bool {
        self.rng.u8(..n) == 0
    }

    /// Up to `last`.
    pub fn offset(&mut self, last: u128, earlier: &[Value]) -> Value {
        let near_an_end = self.rng.u128(..=last.min(2));
        Value::number(match (self.style.is_rising, self.rng.u8(..16)) {
            (Some(true), 2..) | (_, 0) => last - near_an_end / 2,
            (Some(false), 2..) | (_, 1) => near_an_end / 2,
            (_, 2) => last - near_an_end,
            _ => match self.earlier(earlier).map(Value::bits) {
                Some(offset) if offset <= last => offset,
                _ => self.rng.u128(..=last),
            },
        })
    }

    fn earlier<'v>(&mut self, earlier: &'v [Value]) -> Option<&'v Value> {
        if earlier.is_empty() || self.rng.u8(..8) >= self.style.reuse {
            return None;
        }
        let among = if self.one_in(4) { 4 } else { usize::MAX };
        earlier.get(
            self.rng
                .usize(earlier.len().saturating_sub(among)..earlier.len()),
        )
    }

    /// `earlier` are of the same type, and `previous` is what this step had here last time.
    pub fn value(&mut self, parts: &[Part], earlier: &[Value], previous: Option<&Value>) -> Value {
        match (self.earlier(earlier), self.style.is_rising, previous) {
            (Some(earlier), ..) if self.one_in(8) => self.near(earlier, parts),
            (Some(earlier), ..) => earlier.clone(),
            (_, Some(is_rising), Some(number @ Value::Number { .. })) => {
                next(number, is_rising, parts)
            }
            _ => self.fresh(parts),
        }
    }

    /// A neighbour, a prefix or an extension.
    fn near(&mut self, value: &Value, parts: &[Part]) -> Value {
        let is_longer = self.rng.bool();
        match value {
            Value::Number { .. } => next(value, is_longer, parts),
            Value::Text(text) if is_longer => Value::Text(format!("{text}{}", self.char()).into()),
            Value::Text(text) => {
                let kept = self.rng.usize(..=text.chars().count());
                Value::Text(text.chars().take(kept).collect::<String>().into())
            }
            Value::Bytes(bytes) => {
                let mut bytes = bytes.to_vec();
                match is_longer {
                    true => self.fresh(parts).write(&mut bytes),
                    false => bytes.truncate(self.rng.usize(..=bytes.len())),
                }
                Value::Bytes(bytes.into())
            }
        }
    }

    fn fresh(&mut self, parts: &[Part]) -> Value {
        match *parts {
            [Part::Integer { bytes, is_signed }] => self.integer(bytes, is_signed),
            [Part::Bool] => Value::number(self.rng.bool().into()),
            [Part::Char] => Value::number(self.char().into()),
            [Part::Text] => Value::Text(self.text().into()),
            _ => {
                let mut bytes = Vec::new();
                self.write(parts, &mut bytes);
                Value::Bytes(bytes.into())
            }
        }
    }

    fn integer(&mut self, bytes: usize, is_signed: bool) -> Value {
        let width = 8 * bytes as u32 - u32::from(is_signed);
        let is_negative = is_signed && self.rng.bool();
        let ones = |bits: u32| u128::MAX >> (128 - bits.clamp(1, width));
        let limit = ones(width) + u128::from(is_negative);
        let magnitude = match (self.style.bits, self.rng.u8(..16)) {
            (Some(bits), _) => self.rng.u128(..=ones(bits)),
            (_, 0) => 0,
            (_, 1) => limit,
            (_, 2) => limit - 1,
            (_, 3) => (ones(self.rng.u32(..width)) + self.rng.u128(..3)).min(limit),
            (_, 4..8) => self.rng.u128(..16),
            _ => {
                let bits = self.rng.u32(1..=width);
                self.rng.u128(..=ones(bits))
            }
        };
        Value::Number {
            magnitude,
            is_negative,
        }
    }

    fn char(&mut self) -> char {
        match CHARS.get(..self.style.alphabet) {
            Some(alphabet) => alphabet[self.rng.usize(..alphabet.len())],
            None if self.one_in(4) => self.rng.char(..),
            None => self.rng.char(' '..='~'),
        }
    }

    fn length(&mut self) -> usize {
        let bits = self.rng.u32(..=self.style.length_bits);
        self.rng.usize(..=1 << bits)
    }

    fn text(&mut self) -> String {
        (0..self.length()).map(|_| self.char()).collect()
    }

    /// Bytes in the layout in which `Arbitrary` reads these parts.
    fn write(&mut self, parts: &[Part], out: &mut Vec<u8>) {
        let Some((&first, rest)) = parts.split_first() else {
            return;
        };
        match first {
            Part::Integer { bytes, is_signed } => {
                out.extend(&self.integer(bytes, is_signed).bits().to_le_bytes()[..bytes]);
            }
            Part::Float { bytes } => {
                let magnitude = match self.rng.u8(..4) {
                    0 => FLOATS[self.rng.usize(..FLOATS.len())],
                    1 => self.rng.f64() * 2_f64.powi(self.rng.i32(-64..64)),
                    _ => self.integer(2, false).bits() as f64,
                };
                let float = if self.rng.bool() {
                    magnitude
                } else {
                    -magnitude
                };
                match bytes {
                    4 => out.extend((float as f32).to_le_bytes()),
                    _ => out.extend(float.to_le_bytes()),
                }
            }
            Part::Bool => out.push(self.rng.u8(..2)),
            Part::Option => out.push(u8::from(!self.one_in(4))),
            Part::Char => out.extend(u32::from(self.char()).to_le_bytes()),
            Part::Text => out.extend(self.text().bytes()),
            Part::List => {
                let length = self.length();
                // Or lists in lists would multiply.
                let outer = self.style.length_bits;
                self.style.length_bits = outer.min(3);
                for _ in 0..length {
                    out.push(1);
                    self.write(rest, out);
                }
                self.style.length_bits = outer;
                return;
            }
            Part::Unknown => {
                // An enum takes its variant from the high bits of four bytes.
                if self.rng.bool() {
                    out.extend(self.rng.u32(..).to_le_bytes());
                }
                let (bytes, is_signed) = (1 << self.rng.u8(..4), self.one_in(4));
                for _ in 0..self.length() + self.rng.usize(..4) {
                    match self.rng.u8(..8) {
                        0 => self.write(&[Part::Text], out),
                        1 => out.push(self.rng.u8(..)),
                        _ => self.write(&[Part::Integer { bytes, is_signed }], out),
                    }
                }
            }
        }
        self.write(rest, out);
    }
}

/// One up or down. Past a type's limit, it wraps around.
fn next(number: &Value, is_rising: bool, parts: &[Part]) -> Value {
    let step = if is_rising { 1 } else { -1 };
    Value::wrapped(number.bits().wrapping_add_signed(step), parts[0])
}
