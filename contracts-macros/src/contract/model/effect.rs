//! How much of the run-time machinery an expression needs.

use proc_macro2::Ident;
use syn::{BinOp, Expr, Lit, Type, UnOp};

use super::usage::{is_comparison, is_constant, variable};
use crate::contract::signature::{Shape, Target, name_and_argument};
use crate::contract::tokens::bare;

/// The most that evaluating an expression can do.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::contract) enum Effect {
    /// It compares primitives. Nobody can tell whether it ran.
    None,
    /// It does arithmetic on primitives, which panics only where overflow is checked.
    Overflow,
    /// It works on primitives, and may panic in any build, as a division may.
    Panic,
    /// It may run the user's code, if only through an operator.
    Any,
}

impl Effect {
    /// `shape` tells what is known of a variable.
    pub fn of(expr: &Expr, shape: &impl Fn(&Ident) -> Option<Shape>) -> Self {
        let unless = |harmless| if harmless { Effect::None } else { Effect::Any };
        match bare(expr) {
            Expr::Lit(constant) => unless(!matches!(constant.lit, Lit::Str(_) | Lit::ByteStr(_))),
            Expr::Path(_) => unless(variable(expr).and_then(shape) == Some(Shape::Scalar)),
            Expr::MethodCall(call) => {
                let method = call.method.to_string();
                let receiver = variable(&call.receiver).and_then(shape);
                if let Some(Shape::Shared(target) | Shape::Unique(target)) = receiver {
                    let is_slice = matches!(target, Target::Scalars | Target::Slice);
                    return unless(is_slice && (method == "len" || method == "is_empty"));
                }
                let operands = call.args.iter().chain([&*call.receiver]);
                let own = of_primitive_method(&method);
                operands
                    .map(|operand| Effect::of(operand, shape))
                    .fold(own, Effect::max)
            }
            Expr::Cast(cast) => Effect::of(&cast.expr, shape),
            Expr::Unary(unary) => match (unary.op, bare(&unary.expr)) {
                (UnOp::Deref(_), pointer) => unless(matches!(
                    variable(pointer).and_then(shape),
                    Some(Shape::Shared(Target::Scalar) | Shape::Unique(Target::Scalar))
                )),
                (UnOp::Not(_), inner) | (_, inner @ Expr::Lit(_)) => Effect::of(inner, shape),
                (_, inner) => Effect::of(inner, shape).max(Effect::Overflow),
            },
            Expr::Binary(both) => {
                use BinOp::{Add, And, BitAnd, BitOr, BitXor, Div, Mul, Or, Rem, Shl, Shr, Sub};
                let (left, right) = (
                    Effect::of(&both.left, shape),
                    Effect::of(&both.right, shape),
                );
                let (own, operands) = match both.op {
                    // Beside a primitive, a named constant is one too.
                    op if is_comparison(&op) && is_constant(&both.left) => (Effect::None, right),
                    op if is_comparison(&op) && is_constant(&both.right) => (Effect::None, left),
                    op if is_comparison(&op) => (Effect::None, left.max(right)),
                    And(_) | Or(_) | BitAnd(_) | BitOr(_) | BitXor(_) => {
                        (Effect::None, left.max(right))
                    }
                    Div(_) | Rem(_) if is_positive(&both.right) => (Effect::None, left),
                    Div(_) | Rem(_) => (Effect::Panic, left.max(right)),
                    Add(_) | Sub(_) | Mul(_) | Shl(_) | Shr(_) => {
                        (Effect::Overflow, left.max(right))
                    }
                    _ => (Effect::Any, Effect::Any),
                };
                own.max(operands)
            }
            _ => Effect::Any,
        }
    }
}

/// Whether it only asks which variant an `Option` or `Result` is. `ty` gives a variable's type.
pub(in crate::contract) fn asks_variant<'a>(
    expr: &Expr,
    ty: impl Fn(&Ident) -> Option<&'a Type>,
) -> bool {
    let Expr::MethodCall(call) = expr else {
        return false;
    };
    let expected = match call.method.to_string().as_str() {
        "is_some" | "is_none" => "Option",
        "is_ok" | "is_err" => "Result",
        _ => return false,
    };
    let ty = variable(&call.receiver).and_then(ty);
    ty.and_then(name_and_argument)
        .is_some_and(|(name, _)| name == expected)
}

fn is_positive(expr: &Expr) -> bool {
    let Expr::Lit(constant) = bare(expr) else {
        return false;
    };
    matches!(&constant.lit, Lit::Int(number) if number.base10_digits() != "0")
}

/// The effect of calling a method on a primitive. Those listed give another primitive.
fn of_primitive_method(name: &str) -> Effect {
    match name {
        "abs_diff" | "unsigned_abs" | "signum" | "min" | "max" | "count_ones" | "leading_zeros"
        | "trailing_zeros" | "sqrt" | "floor" | "ceil" | "round" | "is_power_of_two"
        | "is_multiple_of" | "is_positive" | "is_negative" | "is_finite" | "is_nan" => Effect::None,
        "abs" | "pow" => Effect::Overflow,
        "clamp" | "isqrt" | "ilog2" | "rem_euclid" | "div_euclid" | "div_ceil" => Effect::Panic,
        _ if name.starts_with("is_ascii") => Effect::None,
        _ if name.starts_with("wrapping_") || name.starts_with("saturating_") => Effect::Panic,
        _ => Effect::Any,
    }
}
