//! Comparison and sorting in the standard order of terms.

use super::Table;
use crate::machine::{Exception, Machine, Outcome, order_atom};
use crate::term::{Atom, Cell, View};

pub(super) const INLINE: Table = &[("compare", 3, compare)];

pub(super) const SYSTEM: Table = &[
    ("==", 2, |m, args| Ok(m.compare(args[0], args[1]).is_eq())),
    ("\\==", 2, |m, args| Ok(m.compare(args[0], args[1]).is_ne())),
    ("@<", 2, |m, args| Ok(m.compare(args[0], args[1]).is_lt())),
    ("@>", 2, |m, args| Ok(m.compare(args[0], args[1]).is_gt())),
    ("@=<", 2, |m, args| Ok(m.compare(args[0], args[1]).is_le())),
    ("@>=", 2, |m, args| Ok(m.compare(args[0], args[1]).is_ge())),
    ("keysort", 2, keysort),
];

pub(super) const LIBRARY: Table = &[
    // ISO, but also the name that every textbook gives to a sorting program.
    ("sort", 2, |m, args| {
        sort(
            m,
            args,
            Sorting {
                unique: true,
                descending: false,
            },
            |_, item| Ok(item),
        )
    }),
    ("msort", 2, |m, args| {
        sort(m, args, Sorting::STABLE, |_, item| Ok(item))
    }),
    ("sort", 4, sort_on_argument),
];

fn compare(machine: &mut Machine, args: &[Cell]) -> Outcome {
    if !args[0].is_var()
        && !matches!(
            machine.expect_atom(args[0])?,
            Atom::LESS | Atom::EQUALS | Atom::GREATER
        )
    {
        return Err(Exception::domain("order", args[0]));
    }
    let order = order_atom(machine.compare(args[1], args[2]));
    Ok(machine.unify(args[0], order))
}

#[derive(Clone, Copy)]
struct Sorting {
    /// Whether to keep only the first of the items with one key.
    unique: bool,
    descending: bool,
}

impl Sorting {
    const STABLE: Sorting = Sorting {
        unique: false,
        descending: false,
    };
}

/// Sorts the list `args[0]` into `args[1]`.
fn sort(
    machine: &mut Machine,
    args: &[Cell],
    sorting: Sorting,
    key_of: impl Fn(&Machine, Cell) -> Outcome<Cell>,
) -> Outcome {
    let items = machine.expect_list(args[0])?;
    machine.expect_partial_list(args[1])?;
    let keyed = items
        .into_iter()
        .map(|item| Ok((machine.heap.deref(key_of(machine, item)?), item)));
    let keyed = keyed.collect::<Outcome<Vec<_>>>()?;
    let sorted = sort_keyed(machine, keyed, sorting);
    Ok(machine.unify(args[1], sorted))
}

fn sort_keyed(machine: &mut Machine, mut keyed: Vec<(Cell, Cell)>, sorting: Sorting) -> Cell {
    if sorting.descending {
        keyed.reverse();
    }
    if keyed.iter().all(|(key, _)| key.as_small().is_some()) {
        keyed.sort_by_key(|(key, _)| key.bits() as i64);
    } else {
        keyed = merge_sort(keyed, |left, right| {
            machine.compare(left.0, right.0).is_le()
        });
    }
    if sorting.descending {
        keyed.reverse();
    }
    if sorting.unique {
        keyed.dedup_by(|later, earlier| machine.heap.identical(&machine.atoms, later.0, earlier.0));
    }
    machine
        .heap
        .list_with_tail(keyed.into_iter().map(|(_, item)| item), Cell::NIL)
}

/// A stable sort. The standard library's may panic if the order is not total, and among cyclic
/// terms it is not.
fn merge_sort<T: Copy>(mut items: Vec<T>, mut in_order: impl FnMut(T, T) -> bool) -> Vec<T> {
    let mut merged = Vec::with_capacity(items.len());
    let mut width = 1;
    while width < items.len() {
        for runs in items.chunks(2 * width) {
            let (mut left, mut right) = runs.split_at(width.min(runs.len()));
            while let (Some(&first), Some(&second)) = (left.first(), right.first()) {
                let run = if in_order(first, second) {
                    &mut left
                } else {
                    &mut right
                };
                merged.push(run[0]);
                *run = &run[1..];
            }
            merged.extend_from_slice(left);
            merged.extend_from_slice(right);
        }
        std::mem::swap(&mut items, &mut merged);
        merged.clear();
        width *= 2;
    }
    items
}

fn keysort(machine: &mut Machine, args: &[Cell]) -> Outcome {
    sort(
        machine,
        args,
        Sorting::STABLE,
        |machine, pair| match machine.heap.match_args(pair, Atom::MINUS) {
            Some([key, _]) => Ok(key),
            None => Err(machine.expected("pair", pair)),
        },
    )
}

/// `sort(Position, Order, List, Sorted)`. Position 0 is the whole item.
fn sort_on_argument(machine: &mut Machine, args: &[Cell]) -> Outcome {
    let position = usize::try_from(machine.expect_int(args[0])?)
        .map_err(|_| Exception::type_error("not_less_than_zero", args[0]))?;
    let (unique, descending) = match machine.atoms.name(machine.expect_atom(args[1])?) {
        "@<" => (true, false),
        "@=<" => (false, false),
        "@>" => (true, true),
        "@>=" => (false, true),
        _ => return Err(Exception::domain("order", args[1])),
    };
    sort(
        machine,
        &args[2..],
        Sorting { unique, descending },
        |machine, item| match machine.heap.view(item) {
            _ if position == 0 => Ok(item),
            View::Compound(compound) if position <= compound.functor.arity() => {
                Ok(machine.heap.arg(compound, position - 1))
            }
            View::Compound(_) => Err(Exception::existence("argument", item)),
            _ => Err(machine.expected("compound", item)),
        },
    )
}
