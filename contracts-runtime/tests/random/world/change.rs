//! Builds trees, and reaches into them for writing by every way that safe code has.

use super::super::Counted;
use super::node::{Foreign, Node};
use crate::run::pick;
use contracts_runtime::{Memoized, Tracked, release};
use fastrand::Rng;
use std::borrow::BorrowMut;
use std::mem;
use std::sync::Arc;

/// A key that every regtype accepts.
pub fn good_key(rng: &mut Rng) -> i8 {
    pick(rng, &[0, 2, 4])
}

/// A key that some regtypes refuse.
pub fn bad_key(rng: &mut Rng) -> i8 {
    pick(rng, &[-1, -1, -2, 3, 9, 10])
}

/// A new node over children that come from `child`.
pub fn parent(rng: &mut Rng, child: &mut dyn FnMut(&mut Rng) -> Node) -> Node {
    const CONSTANTS: [&Node; 3] = [
        &Node::Leaf(0),
        &Node::Borrowed(&Node::Leaf(2)),
        &Node::Leaf(-1),
    ];
    let mut several = |rng: &mut Rng| (0..rng.u8(..4)).map(|_| child(rng)).collect::<Vec<_>>();
    let memo = |node| Counted::new(Memoized::new(node));
    match rng.u8(..25) {
        0 => Node::Many(several(rng)),
        1 => Node::Slice(several(rng).into()),
        2 => Node::Row(Tracked::new(several(rng))),
        3 => Node::Stacked(Counted::new(Tracked::new(child(rng)))),
        4 => Node::Wrapped(Tracked::new(Counted::new(child(rng)))),
        5 => Node::Borrowed(CONSTANTS[pick(rng, &[0, 0, 1, 1, 2])]),
        6 => {
            let twice = Counted::new(child(rng));
            Node::Pair(twice.clone(), twice)
        }
        7..10 => Node::Pair(Counted::new(child(rng)), Counted::new(child(rng))),
        10..12 => Node::Atomic(Arc::new(child(rng)), good_key(rng)),
        12..16 => Node::Boxed(good_key(rng), Box::new(child(rng))),
        16..19 => Node::Memo(memo(child(rng))),
        19 => Node::InPlace(several(rng).into_iter().map(Memoized::new).collect()),
        20 => Node::Foreign(several(rng).into_iter().map(memo).map(Foreign).collect()),
        _ => {
            let second = rng.bool().then(|| Tracked::new(child(rng)));
            Node::Owned(Tracked::new(child(rng)), second)
        }
    }
}

pub fn tree(rng: &mut Rng, height: u8) -> Node {
    match height {
        0 => Node::Leaf(good_key(rng)),
        _ => parent(rng, &mut |rng| tree(rng, height - 1)),
    }
}

/// Writes through an `Rc` or `Arc`, in place where that is allowed.
macro_rules! unshare {
    ($kind:ident, $pointer:expr, $rng:expr) => {{
        let is_alone = $kind::strong_count($pointer) == 1;
        if is_alone && $rng.bool() {
            release($pointer);
            $kind::get_mut($pointer).expect("nothing holds a released node")
        } else {
            // In place too, if no cache has a `Weak`.
            $kind::make_mut($pointer)
        }
    }};
}

fn through_counted<'a, T: Clone>(pointer: &'a mut Counted<T>, rng: &mut Rng) -> &'a mut T {
    if rng.u8(..5) == 0 {
        // The new allocation is likely to take the address of the old one, if that is free.
        let stand_in = Counted::new(T::clone(pointer));
        let old = Counted::try_unwrap(mem::replace(pointer, stand_in));
        *pointer = Counted::new(old.unwrap_or_else(|shared| T::clone(&shared)));
    }
    unshare!(Counted, pointer, rng)
}

fn through_tracked<'a, T: Clone>(pointer: &'a mut Tracked<T>, rng: &mut Rng) -> &'a mut T {
    match rng.u8(..8) {
        0 => return pointer.as_mut(),
        1 => return pointer.borrow_mut(),
        2 => {
            let copy = pointer.clone();
            *pointer = Tracked::new(Tracked::into_inner(mem::replace(pointer, copy)));
        }
        _ => {}
    }
    pointer
}

fn child_mut<'a>(node: &'a mut Node, index: usize, rng: &mut Rng) -> &'a mut Node {
    match node {
        Node::Leaf(_) => node,
        Node::Borrowed(constant) => {
            *node = Node::clone(constant);
            node
        }
        Node::Boxed(_, child) => child,
        Node::Pair(left, right) => through_counted(if index == 0 { left } else { right }, rng),
        Node::Atomic(child, _) => unshare!(Arc, child, rng),
        Node::Owned(_, Some(child)) if index == 1 => through_tracked(child, rng),
        Node::Owned(child, _) => through_tracked(child, rng),
        Node::Many(children) => &mut children[index],
        Node::Slice(children) => &mut unshare!(Counted, children, rng)[index],
        Node::Row(children) => &mut through_tracked(children, rng)[index],
        Node::Stacked(child) => through_tracked(through_counted(child, rng), rng),
        Node::Wrapped(child) => through_counted(through_tracked(child, rng), rng),
        Node::Memo(child) => through_counted::<Memoized<Node>>(child, rng),
        Node::InPlace(children) => {
            // Moves them all, with their memos.
            children.shrink_to_fit();
            children.reserve(8);
            &mut children[index]
        }
        Node::Foreign(children) => Counted::<Memoized<Node>>::make_mut(&mut children[index].0),
    }
}

/// A random node at most `depth` below `node`.
pub fn descend<'a>(node: &'a Node, depth: u8, rng: &mut Rng) -> &'a Node {
    match rng.choice(node.children()) {
        Some(child) if depth > 0 => descend(child, depth - 1, rng),
        _ => node,
    }
}

pub fn descend_mut<'a>(node: &'a mut Node, depth: u8, rng: &mut Rng) -> &'a mut Node {
    match node.children().len() {
        count @ 1.. if depth > 0 => {
            let index = rng.usize(..count);
            descend_mut(child_mut(node, index, rng), depth - 1, rng)
        }
        _ => node,
    }
}

pub fn set_key(node: &mut Node, new: i8) {
    match node {
        Node::Leaf(key) | Node::Boxed(key, _) | Node::Atomic(_, key) => *key = new,
        _ => *node = Node::Leaf(new),
    }
}

/// Mends every bad key, and writes to nothing off the paths to them.
pub fn heal(node: &mut Node, rng: &mut Rng) {
    fn is_bad(key: i8) -> bool {
        !matches!(key, 0 | 2 | 4)
    }
    fn is_sick(node: &Node) -> bool {
        node.key().is_some_and(is_bad) || node.children().into_iter().any(is_sick)
    }
    if node.key().is_some_and(is_bad) {
        set_key(node, good_key(rng));
    }
    while let Some(index) = node.children().into_iter().position(is_sick) {
        heal(child_mut(node, index, rng), rng);
    }
}

/// Trades or overwrites whole pointers, which keep what is remembered about them.
pub fn exchange_pointers(one: &mut Node, other: &mut Node, rng: &mut Rng) {
    match (one, other) {
        (Node::Owned(one, _), Node::Owned(other, _)) if rng.bool() => one.clone_from(other),
        (Node::Owned(one, _), Node::Owned(other, _)) => mem::swap(one, other),
        (Node::Pair(one, _), Node::Pair(_, other)) => mem::swap(one, other),
        (Node::InPlace(one), Node::InPlace(other)) => {
            (one.iter_mut().zip(other)).for_each(|(one, other)| mem::swap(one, other));
        }
        (Node::Boxed(_, one), Node::Boxed(_, other)) => mem::swap(one, other),
        (one, other) => mem::swap(one, other),
    }
}
