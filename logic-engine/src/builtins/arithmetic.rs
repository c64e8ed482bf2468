//! Evaluation, numeric comparison and counting. Compiled code has instructions for the first two.

use super::Table;
use crate::machine::{Exception, Machine, Outcome};
use crate::term::{Cell, View};

pub(super) const SYSTEM: Table = &[
    ("is", 2, |m, args| {
        m.apply_unary(Ok, args[1])
            .map(|value| m.unify(args[0], value))
    }),
    ("<", 2, |m, args| {
        Ok(m.compare_values(args[0], args[1])?.is_lt())
    }),
    (">", 2, |m, args| {
        Ok(m.compare_values(args[0], args[1])?.is_gt())
    }),
    ("=<", 2, |m, args| {
        Ok(m.compare_values(args[0], args[1])?.is_le())
    }),
    (">=", 2, |m, args| {
        Ok(m.compare_values(args[0], args[1])?.is_ge())
    }),
    ("=:=", 2, |m, args| {
        Ok(m.compare_values(args[0], args[1])?.is_eq())
    }),
    ("=\\=", 2, |m, args| {
        Ok(m.compare_values(args[0], args[1])?.is_ne())
    }),
];

pub(super) const LIBRARY: Table = &[
    ("between", 3, between),
    ("succ", 2, succ),
    ("plus", 3, plus),
];

fn between(machine: &mut Machine, args: &[Cell]) -> Outcome {
    let low = machine.expect_int(args[0])?;
    let high = match machine.heap.view(args[1]) {
        View::Atom(name) if matches!(machine.atoms.name(name), "inf" | "infinite") => i64::MAX,
        _ => machine.expect_int(args[1])?,
    };
    if !args[2].is_var() {
        return Ok((low..=high).contains(&machine.expect_int(args[2])?));
    }
    if low < high {
        let state = [machine.heap.int(low + 1), machine.heap.int(high), args[2]];
        machine.push_retry(between, &state);
    }
    Ok(low <= high && machine.unify(args[2], args[0]))
}

/// `None` for a variable.
fn optional_int(machine: &Machine, term: Cell) -> Outcome<Option<i64>> {
    if term.is_var() {
        Ok(None)
    } else {
        machine.expect_int(term).map(Some)
    }
}

fn unify_result(machine: &mut Machine, term: Cell, result: Option<i64>) -> Outcome {
    let result = machine
        .heap
        .int(result.ok_or_else(|| Exception::evaluation("int_overflow"))?);
    Ok(machine.unify(term, result))
}

fn succ(machine: &mut Machine, args: &[Cell]) -> Outcome {
    match (
        optional_int(machine, args[0])?,
        optional_int(machine, args[1])?,
    ) {
        (Some(..0), _) => Err(Exception::type_error("not_less_than_zero", args[0])),
        (_, Some(..0)) => Err(Exception::type_error("not_less_than_zero", args[1])),
        (Some(before), _) => unify_result(machine, args[1], before.checked_add(1)),
        (None, Some(0)) => Ok(false),
        (None, Some(after)) => unify_result(machine, args[0], Some(after - 1)),
        (None, None) => Err(Exception::instantiation()),
    }
}

fn plus(machine: &mut Machine, args: &[Cell]) -> Outcome {
    match (
        optional_int(machine, args[0])?,
        optional_int(machine, args[1])?,
        optional_int(machine, args[2])?,
    ) {
        (Some(left), Some(right), _) => unify_result(machine, args[2], left.checked_add(right)),
        (Some(left), None, Some(sum)) => unify_result(machine, args[1], sum.checked_sub(left)),
        (None, Some(right), Some(sum)) => unify_result(machine, args[0], sum.checked_sub(right)),
        _ => Err(Exception::instantiation()),
    }
}
