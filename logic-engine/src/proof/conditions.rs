//! What a clause learns when one of its tests passes, or a unification fails.

use hashbrown::HashSet;

use super::numbers::{self, any_number};
use super::store::{NodeId, Store};
use super::types::{Atoms, Forms, Ranges, Structures, Type, Types};
use crate::code::{Orders, Tags};
use crate::compile::{Test, TestKind};
use crate::stack::with_stack;
use crate::term::{Cell, Heap, Tag, View};

/// The numbers that an expression may evaluate to.
pub(super) fn value_of(
    heap: &Heap,
    expression: Cell,
    store: &mut Store,
    types: &mut Types,
) -> Forms {
    if let View::Compound(compound) = heap.view(expression) {
        let operand = |&arg: &Cell| with_stack(|| value_of(heap, arg, store, types));
        let args: Vec<_> = heap.args(compound).iter().map(operand).collect();
        return numbers::apply(types.program.atoms.name(compound.functor.name()), &args);
    }
    let node = store.term(heap, expression, types);
    let known = store.type_of(node, types);
    let forms = types.forms(known).filter(|forms| forms.has_only_numbers());
    forms.as_deref().cloned().unwrap_or_else(any_number)
}

/// Notes that a test has passed. `None` if it cannot.
pub(super) fn pass(
    heap: &Heap,
    Test { kind, left, right }: Test,
    store: &mut Store,
    types: &mut Types,
) -> Option<()> {
    let sides = [(left, right), (right, left)];
    match kind {
        TestKind::Numbers(orders) => {
            for ((side, other), orders) in sides.into_iter().zip([orders, orders.mirrored()]) {
                compare(heap, side, orders, other, store, types)?;
            }
        }
        TestKind::Identical(true) => {
            for (side, other) in sides {
                let [side, other] = [side, other].map(|it| store.term(heap, it, types));
                store.constrain(side, store.type_of(other, types), types)?;
            }
        }
        TestKind::Identical(false) => {
            for (side, other) in sides
                .into_iter()
                .filter(|it| !heap.deref(it.1).is_pointer())
            {
                fail_to_unify(heap, [side, other], store, types)?;
            }
        }
        TestKind::Unifiable(false) => fail_to_unify(heap, [left, right], store, types)?,
        TestKind::HasTag(tags) => have_tag(store.term(heap, left, types), tags, store, types)?,
        TestKind::Terms(_) | TestKind::Unifiable(true) => {}
    }
    Some(())
}

/// Narrows the integers that `side` may be.
fn compare(
    heap: &Heap,
    side: Cell,
    orders: Orders,
    other: Cell,
    store: &mut Store,
    types: &mut Types,
) -> Option<()> {
    let other = value_of(heap, other, store, types);
    if !heap.deref(side).is_var() || !other.has_only_ints() {
        return Some(());
    }
    // It has been evaluated, so it is bound.
    let allowed = Forms {
        ints: numbers::compared(&Ranges::all(), orders, &other.ints),
        ..Forms::with_arguments(Type::ANY)
    };
    let side = store.term(heap, side, types);
    store.constrain(side, types.of_forms(allowed), types)
}

fn have_tag(node: NodeId, tags: Tags, store: &mut Store, types: &mut Types) -> Option<()> {
    let has = |tag| tags.contains(Cell::pointer(tag, 0));
    let allowed = Forms {
        ints: if has(Tag::Int) {
            Ranges::all()
        } else {
            Ranges::default()
        },
        has_floats: has(Tag::Float),
        atoms: if has(Tag::Atom) {
            Atoms::All
        } else {
            Atoms::default()
        },
        structures: if has(Tag::Struct) {
            Structures::All(Type::ANY)
        } else {
            Structures::default()
        },
    };
    let known = store.type_of(node, types);
    match has(Tag::Ref) {
        true if allowed.is_empty() => store.constrain_unbound(node, types),
        true if types.forms(known).is_none() => Some(()),
        _ => store.constrain(node, types.of_forms(allowed), types),
    }
}

/// Notes that two terms do not unify. That rules out the instances of one whose variables are new
/// and distinct.
pub(super) fn fail_to_unify(
    heap: &Heap,
    [left, right]: [Cell; 2],
    store: &mut Store,
    types: &mut Types,
) -> Option<()> {
    let (term, other) = if heap.deref(left).is_var() {
        (left, right)
    } else {
        (right, left)
    };
    let term = store.term(heap, term, types);
    if !is_linear(heap, vec![other], |variable| !store.has_met(variable)) {
        return Some(());
    }
    let known = store.type_of(term, types);
    store.constrain(term, types.unmatched(known, heap, other), types)
}

/// Whether each variable of the terms occurs once in them, and is new.
pub(super) fn is_linear(heap: &Heap, mut terms: Vec<Cell>, is_new: impl Fn(usize) -> bool) -> bool {
    let mut seen = HashSet::new();
    while let Some(term) = terms.pop() {
        match heap.view(term) {
            View::Var(variable) if !(is_new(variable) && seen.insert(variable)) => return false,
            View::Compound(compound) => terms.extend(heap.args(compound)),
            _ => {}
        }
    }
    true
}
