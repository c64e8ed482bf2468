//! The values that arithmetic can give.

use super::types::{Forms, Ranges};
use crate::code::Orders;

/// Wide enough for any sum or product of two integers.
type Bounds = (i128, i128);

const LEAST: i128 = i64::MIN as i128;
const GREATEST: i128 = i64::MAX as i128;

pub(super) fn any_number() -> Forms {
    Forms::numbers(Ranges::all(), true)
}

/// What lies outside 64 bits is an error, and so no result.
fn ranges((least, greatest): Bounds) -> Ranges {
    let [least, greatest] = [least, greatest].map(|it| it.clamp(LEAST, GREATEST) as i64);
    Ranges::between(least, greatest)
}

/// The results of a function on numbers of these forms.
pub(super) fn apply(name: &str, args: &[Forms]) -> Forms {
    let has_floats = args.iter().any(|arg| arg.has_floats);
    let bounds =
        |arg: &Forms| (arg.ints.bounds()).map(|(least, greatest)| (least.into(), greatest.into()));
    let bounds: Option<Vec<Bounds>> = args.iter().map(bounds).collect();
    let on_ints = bounds.map_or_else(Ranges::default, |args| ranges(on_ints(name, &args)));
    match (name, args.len()) {
        ("+" | "-" | "abs" | "sign", 1) | ("+" | "-" | "*" | "^", 2) => {
            Forms::numbers(on_ints, has_floats)
        }
        // Beside a float, an integer may be the result as it is.
        ("min" | "max", 2) if has_floats => args[0].union(&args[1]),
        ("min" | "max" | "//" | "div" | "mod" | "rem" | "gcd", 2)
        | ("/\\" | "\\/" | "xor" | "<<" | ">>", 2)
        | ("\\" | "msb" | "succ", 1) => Forms::numbers(on_ints, false),
        ("integer" | "round" | "truncate" | "floor" | "ceiling", 1) => match has_floats {
            true => Forms::numbers(Ranges::all(), false),
            false => args[0].clone(),
        },
        ("/" | "**", 2)
        | ("float" | "sqrt" | "exp" | "log" | "sin" | "cos" | "tan" | "atan", 1) => {
            Forms::numbers(Ranges::default(), true)
        }
        _ => any_number(),
    }
}

fn on_ints(name: &str, args: &[Bounds]) -> Bounds {
    let hull = |values: &[i128]| {
        values.iter().fold((i128::MAX, i128::MIN), |all, &it| {
            (all.0.min(it), all.1.max(it))
        })
    };
    match (name, args) {
        ("+", &[x]) => x,
        ("-", &[x]) => (-x.1, -x.0),
        ("abs", &[x]) => (x.0.max(-x.1).max(0), x.1.max(-x.0)),
        ("sign", &[x]) => (x.0.signum(), x.1.signum()),
        ("succ", &[x]) => (x.0 + 1, x.1 + 1),
        ("msb", [_]) | ("gcd", [_, _]) => (0, GREATEST),
        ("+", &[x, y]) => (x.0 + y.0, x.1 + y.1),
        ("-", &[x, y]) => (x.0 - y.1, x.1 - y.0),
        ("*", &[x, y]) => hull(&[x.0 * y.0, x.0 * y.1, x.1 * y.0, x.1 * y.1]),
        ("min", &[x, y]) => (x.0.min(y.0), x.1.min(y.1)),
        ("max", &[x, y]) => (x.0.max(y.0), x.1.max(y.1)),
        ("mod", &[_, (0.., most)]) => (0, (most - 1).max(0)),
        ("rem", &[(0.., most), _]) | ("//" | "div" | ">>", &[(0.., most), (0.., _)]) => (0, most),
        ("/\\", &[(0.., x), (0.., y)]) => (0, x.min(y)),
        ("/\\", &[(0.., most), _] | &[_, (0.., most)]) => (0, most),
        ("\\/" | "xor", &[(0.., _), (0.., _)]) | ("<<" | ">>" | "^", &[(0.., _), _]) => {
            (0, GREATEST)
        }
        _ => (LEAST, GREATEST),
    }
}

/// The integers of `left` that stand in one of these orders to some integer of `right`.
pub(super) fn compared(left: &Ranges, orders: Orders, right: &Ranges) -> Ranges {
    let Some((least, greatest)) = right.bounds() else {
        return Ranges::default();
    };
    let parts = [
        (
            Orders::LESS,
            greatest.checked_sub(1).map(|last| (i64::MIN, last)),
        ),
        (Orders::EQUAL, Some((least, greatest))),
        (
            Orders::GREATER,
            least.checked_add(1).map(|first| (first, i64::MAX)),
        ),
    ];
    let allowed = parts.into_iter().filter(|part| part.0.overlaps(orders));
    left.intersection(&Ranges::of(allowed.filter_map(|part| part.1)))
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::{Forms, Ranges, apply};
    use crate::arithmetic::{Evaluable, Evaluables};
    use crate::clock::Clocks;
    use crate::term::{AtomTable, Functor, Number};

    #[test]
    fn every_result_of_every_function_is_foreseen() {
        let ends = [i64::MIN, -7, -1, 0, 1, 2, 5, 64, i64::MAX];
        let mut operands = vec![(Forms::numbers(Ranges::default(), true), Number::Float(2.5))];
        for (least, greatest) in ends.iter().flat_map(|&least| ends.map(|it| (least, it))) {
            for value in [least, greatest, 1]
                .into_iter()
                .filter(|it| (least..=greatest).contains(it))
            {
                let forms = Forms::numbers(Ranges::between(least, greatest), value == 1);
                operands.push((forms, Number::Int(value)));
            }
        }
        let mut atoms = AtomTable::new();
        let evaluables = Evaluables::new(&mut atoms, Clocks::new(), Arc::default());
        let check = |name, args: &[Forms], result| match (apply(name, args), result) {
            (forms, Ok(Number::Int(it))) => assert!(
                Ranges::between(it, it).is_within(&forms.ints),
                "{name} {args:?}"
            ),
            (forms, Ok(Number::Float(_))) => assert!(forms.has_floats, "{name} {args:?}"),
            (_, Err(_)) => {}
        };
        let names = r"+ - * / // mod rem div min max gcd /\ \/ xor << >> ** ^ abs sign \ msb succ float
            integer round truncate floor ceiling sqrt exp log sin cos tan atan";
        for name in names.split_whitespace() {
            let found =
                [1, 2].map(|arity| evaluables.find(Functor::new(atoms.intern(name), arity)));
            assert!(found.iter().any(Option::is_some), "{name}");
            for (left, x) in &operands {
                if let Some(Evaluable::Unary(function)) = found[0] {
                    check(name, std::slice::from_ref(left), function(*x));
                }
                if let Some(Evaluable::Binary(function)) = found[1] {
                    for (right, y) in &operands {
                        check(name, &[left.clone(), right.clone()], function(*x, *y));
                    }
                }
            }
        }
    }
}
