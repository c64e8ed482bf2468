//! The evaluable functors. Where systems differ they follow ISO: `/` and `**` give floats.

use std::f64::consts;

use super::{Binary, Computed, Fault, Unary};
use crate::clock::Clocks;
use crate::term::Number::{self, Float, Int};

type Constant = fn(&Clocks) -> Number;

pub(super) const CONSTANTS: &[(&str, Constant)] = &[
    ("pi", |_| Float(consts::PI)),
    ("e", |_| Float(consts::E)),
    ("epsilon", |_| Float(f64::EPSILON)),
    ("inf", |_| Float(f64::INFINITY)),
    ("max_integer", |_| Int(i64::MAX)),
    ("min_integer", |_| Int(i64::MIN)),
    ("cputime", |clocks| Float(clocks.cpu_time().as_secs_f64())),
];

pub(super) const UNARY: &[(&str, Unary)] = &[
    ("+", Ok),
    ("-", |x| signed(x, i64::checked_neg, |x| -x)),
    ("abs", |x| signed(x, i64::checked_abs, f64::abs)),
    ("sign", |x| {
        signed(
            x,
            |x| Some(x.signum()),
            |x| if x == 0.0 { x } else { x.signum() },
        )
    }),
    ("\\", |x| Ok(Int(!integer(x)?))),
    ("msb", |x| {
        integer(x)?
            .checked_ilog2()
            .map(|bit| Int(bit.into()))
            .ok_or(Fault::Undefined)
    }),
    ("succ", |x| checked(integer(x)?.checked_add(1))),
    ("float", |x| Ok(Float(real(x)))),
    ("integer", |x| rounded(x, f64::round)),
    ("round", |x| rounded(x, f64::round)),
    ("truncate", |x| rounded(x, f64::trunc)),
    ("floor", |x| rounded(x, f64::floor)),
    ("ceiling", |x| rounded(x, f64::ceil)),
    ("float_integer_part", |x| finite(real(x).trunc())),
    ("float_fractional_part", |x| finite(real(x).fract())),
    ("sqrt", |x| finite(real(x).sqrt())),
    ("exp", |x| finite(real(x).exp())),
    ("log", |x| finite(positive(x)?.ln())),
    ("log2", |x| finite(positive(x)?.log2())),
    ("log10", |x| finite(positive(x)?.log10())),
    ("sin", |x| finite(real(x).sin())),
    ("cos", |x| finite(real(x).cos())),
    ("tan", |x| finite(real(x).tan())),
    ("asin", |x| finite(real(x).asin())),
    ("acos", |x| finite(real(x).acos())),
    ("atan", |x| finite(real(x).atan())),
    ("sinh", |x| finite(real(x).sinh())),
    ("cosh", |x| finite(real(x).cosh())),
    ("tanh", |x| finite(real(x).tanh())),
];

pub(super) const BINARY: &[(&str, Binary)] = &[
    ("+", add),
    ("-", subtract),
    ("*", multiply),
    ("/", divide),
    ("//", quotient),
    ("mod", modulo),
    ("rem", |x, y| {
        division(x, y).map(|(x, y)| Int(x.wrapping_rem(y)))
    }),
    ("div", floored_quotient),
    ("min", |x, y| Ok(if y.compare(x).is_lt() { y } else { x })),
    ("max", |x, y| Ok(if y.compare(x).is_gt() { y } else { x })),
    ("gcd", gcd),
    ("/\\", |x, y| Ok(Int(integer(x)? & integer(y)?))),
    ("\\/", |x, y| Ok(Int(integer(x)? | integer(y)?))),
    ("xor", |x, y| Ok(Int(integer(x)? ^ integer(y)?))),
    ("<<", |x, y| shift_left(integer(x)?, integer(y)?)),
    (">>", |x, y| {
        shift_left(integer(x)?, integer(y)?.saturating_neg())
    }),
    ("**", float_power),
    ("^", power),
    ("atan2", atan2),
    ("atan", atan2),
    ("log", |base, x| {
        divide(Float(positive(x)?.ln()), Float(positive(base)?.ln()))
    }),
    ("copysign", |x, y| Ok(Float(real(x).copysign(real(y))))),
];

#[inline(always)]
fn real(number: Number) -> f64 {
    match number {
        Int(value) => value as f64,
        Float(value) => value,
    }
}

fn integer(number: Number) -> Computed<i64> {
    match number {
        Int(value) => Ok(value),
        Float(value) => Err(Fault::NotAnInteger(value)),
    }
}

fn positive(number: Number) -> Computed<f64> {
    Some(real(number))
        .filter(|&value| value > 0.0)
        .ok_or(Fault::Undefined)
}

fn checked(result: Option<i64>) -> Computed {
    result.map(Int).ok_or(Fault::IntOverflow)
}

#[inline(always)]
fn finite(result: f64) -> Computed {
    match result {
        _ if result.is_finite() => Ok(Float(result)),
        _ if result.is_nan() => Err(Fault::Undefined),
        _ => Err(Fault::FloatOverflow),
    }
}

fn signed(number: Number, on_int: fn(i64) -> Option<i64>, on_float: fn(f64) -> f64) -> Computed {
    match number {
        Int(value) => checked(on_int(value)),
        Float(value) => Ok(Float(on_float(value))),
    }
}

fn rounded(number: Number, round: fn(f64) -> f64) -> Computed {
    match number {
        Int(_) => Ok(number),
        Float(value) => checked(i64::try_from(round(value) as i128).ok()),
    }
}

#[inline(always)]
fn mixed(
    x: Number,
    y: Number,
    on_ints: fn(i64, i64) -> Option<i64>,
    on_floats: fn(f64, f64) -> f64,
) -> Computed {
    match (x, y) {
        (Int(x), Int(y)) => checked(on_ints(x, y)),
        _ => finite(on_floats(real(x), real(y))),
    }
}

#[inline(always)]
pub(crate) fn add(x: Number, y: Number) -> Computed {
    mixed(x, y, i64::checked_add, |x, y| x + y)
}

#[inline(always)]
pub(crate) fn subtract(x: Number, y: Number) -> Computed {
    mixed(x, y, i64::checked_sub, |x, y| x - y)
}

#[inline(always)]
pub(crate) fn multiply(x: Number, y: Number) -> Computed {
    mixed(x, y, i64::checked_mul, |x, y| x * y)
}

fn divide(x: Number, y: Number) -> Computed {
    if real(y) == 0.0 {
        Err(Fault::ZeroDivisor)
    } else {
        finite(real(x) / real(y))
    }
}

/// The operands of an integer division.
fn division(x: Number, y: Number) -> Computed<(i64, i64)> {
    match (integer(x)?, integer(y)?) {
        (_, 0) => Err(Fault::ZeroDivisor),
        operands => Ok(operands),
    }
}

pub(crate) fn quotient(x: Number, y: Number) -> Computed {
    division(x, y).and_then(|(x, y)| checked(x.checked_div(y)))
}

/// Whether truncating `x / y` rounds it up.
fn rounds_up(x: i64, y: i64) -> bool {
    x.wrapping_rem(y) != 0 && (x < 0) != (y < 0)
}

fn floored_quotient(x: Number, y: Number) -> Computed {
    let (x, y) = division(x, y)?;
    checked(
        x.checked_div(y)
            .map(|quotient| quotient - i64::from(rounds_up(x, y))),
    )
}

pub(crate) fn modulo(x: Number, y: Number) -> Computed {
    let (x, y) = division(x, y)?;
    Ok(Int(x.wrapping_rem(y) + if rounds_up(x, y) { y } else { 0 }))
}

fn gcd(x: Number, y: Number) -> Computed {
    let (mut x, mut y) = (integer(x)?.unsigned_abs(), integer(y)?.unsigned_abs());
    while y != 0 {
        (x, y) = (y, x % y);
    }
    checked(x.try_into().ok())
}

/// Shifts right if `bits` is negative.
fn shift_left(value: i64, bits: i64) -> Computed {
    if bits < 0 {
        return Ok(Int(value >> bits.unsigned_abs().min(63)));
    }
    checked((i128::from(value) << bits.min(64)).try_into().ok())
}

fn float_power(base: Number, exponent: Number) -> Computed {
    let (base, exponent) = (real(base), real(exponent));
    if base == 0.0 && exponent < 0.0 {
        Err(Fault::ZeroDivisor)
    } else {
        finite(base.powf(exponent))
    }
}

fn power(base: Number, exponent: Number) -> Computed {
    match (base, exponent) {
        (Int(1), Int(_)) | (Int(_), Int(0)) => Ok(Int(1)),
        (Int(-1), Int(exponent)) => Ok(Int(if exponent % 2 == 0 { 1 } else { -1 })),
        (Int(0), Int(..0)) => Err(Fault::ZeroDivisor),
        (Int(base), Int(..0)) => Err(Fault::NotAFloat(base)),
        (Int(base), Int(exponent)) => checked(base.checked_pow(exponent.min(64) as u32)),
        _ => float_power(base, exponent),
    }
}

fn atan2(y: Number, x: Number) -> Computed {
    let (y, x) = (real(y), real(x));
    if y == 0.0 && x == 0.0 {
        Err(Fault::Undefined)
    } else {
        finite(y.atan2(x))
    }
}
