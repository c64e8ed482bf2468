//! A tree with every kind of pointer, and its regtypes and measures.

use super::super::Counted;
use crate::trap::tread;
use contracts_runtime::{Memoized, Prop, Regtype, Tracked, measure};
use std::sync::Arc;

#[derive(Clone, Debug, Regtype)]
#[regtype(Natural = Leaf(0..) | Boxed(0.., Natural) | Pair(Natural, Natural) | Atomic(Natural, 0..)
    | Owned(Natural, None | Some(Natural)) | Many([Natural]) | Slice([Natural]) | Row([Natural])
    | Stacked(Natural) | Wrapped(Natural) | Borrowed(Natural)
    | Memo(Natural) | InPlace([Natural]) | Foreign([Natural]))]
// Keys are `A` at even depths and `B` at odd ones, so one node meets both instances.
#[regtype(Layers<A, B> = Leaf(A) | Boxed(A, Layers<B, A>) | Pair(Layers<B, A>, Layers<B, A>)
    | Atomic(Layers<B, A>, A) | Owned(Layers<B, A>, None | Some(Layers<B, A>))
    | Many([Layers<B, A>]) | Slice([Layers<B, A>]) | Row([Layers<B, A>])
    | Stacked(Layers<B, A>) | Wrapped(Layers<B, A>) | Borrowed(Layers<B, A>)
    | Memo(Layers<B, A>) | InPlace([Layers<B, A>]) | Foreign([Layers<B, A>]))]
// Alternatives share constructors, and fail late.
#[regtype(Either = Leaf(..5) | Boxed(_, Natural) | Boxed(2, Either)
    | Pair(Either, Natural) | Pair(Natural, Either) | Pair(Either, Leaf(_))
    | Atomic(Either, 0) | Atomic(Natural, 1..) | Owned(Either, _) | Owned(_, Some(Either))
    | Many([Either]) | Many([Natural]) | Slice([Either | Natural]) | Row([Either])
    | Stacked(Either | Natural) | Wrapped(Either) | Borrowed(Either)
    | Memo(Either) | InPlace([Either]) | Foreign([Either]))]
pub enum Node {
    Leaf(i8),
    Boxed(i8, Box<Node>),
    Pair(Counted<Node>, Counted<Node>),
    Atomic(Arc<Node>, i8),
    Owned(Tracked<Node>, Option<Tracked<Node>>),
    Many(Vec<Node>),
    /// Has the address of its first element.
    Slice(Counted<[Node]>),
    Row(Tracked<Vec<Node>>),
    Stacked(Counted<Tracked<Node>>),
    Wrapped(Tracked<Counted<Node>>),
    Borrowed(&'static Node),
    Memo(Counted<Memoized<Node>>),
    InPlace(Vec<Memoized<Node>>),
    Foreign(#[regtype(like = Vec<Arc<Memoized<Node>>>)] Box<[Foreign]>),
}

/// A pointer that the runtime does not know.
#[derive(Clone, Debug)]
pub struct Foreign(pub Counted<Memoized<Node>>);

impl std::ops::Deref for Foreign {
    type Target = Memoized<Node>;

    fn deref(&self) -> &Memoized<Node> {
        &self.0
    }
}

pub struct Even;

impl Prop<i8> for Even {
    fn holds(key: &i8) -> bool {
        tread();
        key % 2 == 0
    }
}

pub struct Small;

impl Prop<i8> for Small {
    fn holds(key: &i8) -> bool {
        tread();
        *key < 8
    }
}

/// A digest of a tree. `[u64; 1]` fits beside a `Tracked` value, and `[u64; 6]` does not.
pub fn digest<const WORDS: usize>(node: &Node) -> [u64; WORDS] {
    tread();
    let mix = |seed: u64, parts: &mut dyn Iterator<Item = [u64; WORDS]>| {
        [parts.fold(seed + WORDS as u64, |all, part| blend(all, part[WORDS - 1])); WORDS]
    };
    let seed = node.key().map_or(0, |key| u64::from(key as u8));
    match node {
        Node::Pair(left, right) => mix(seed, &mut [left, right].into_iter().map(of_counted)),
        Node::Atomic(child, _) => mix(seed, &mut [of_atomic(child)].into_iter()),
        Node::Owned(first, second) => {
            let parts = [Some(of_tracked(first)), of_optional(second)];
            mix(seed, &mut parts.into_iter().flatten())
        }
        Node::Stacked(child) => mix(seed, &mut [of_tracked(child)].into_iter()),
        Node::Wrapped(child) => mix(seed, &mut [of_counted(child)].into_iter()),
        Node::Memo(child) => mix(seed, &mut [of_memoized(child)].into_iter()),
        Node::InPlace(children) => mix(seed, &mut children.iter().map(of_memoized)),
        Node::Foreign(children) => mix(seed, &mut children.iter().map(|it| of_memoized(it))),
        _ => mix(seed, &mut node.children().into_iter().map(digest)),
    }
}

pub fn blend(all: u64, part: u64) -> u64 {
    (all.rotate_left(23) ^ part).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

#[measure]
fn of_counted<const WORDS: usize>(node: &Counted<Node>) -> [u64; WORDS] {
    digest(node)
}

#[measure]
fn of_atomic<const WORDS: usize>(node: &Arc<Node>) -> [u64; WORDS] {
    digest(node)
}

#[measure]
fn of_tracked<const WORDS: usize>(node: &Tracked<Node>) -> [u64; WORDS] {
    digest(node)
}

#[measure]
fn of_memoized<const WORDS: usize>(node: &Memoized<Node>) -> [u64; WORDS] {
    digest(node)
}

#[measure]
fn of_optional<const WORDS: usize>(node: &Option<Tracked<Node>>) -> Option<[u64; WORDS]> {
    node.as_deref().map(digest)
}

/// With [`tracked_report`], a measure whose summary owns memory, and which calls a regtype and
/// other measures.
#[measure]
pub fn counted_report(node: &Counted<Node>) -> String {
    format!("{} {:?}", Natural::holds(node), of_counted::<1>(node))
}

#[measure]
pub fn tracked_report(node: &Tracked<Node>) -> String {
    format!("{} {:?}", Natural::holds(node), of_tracked::<1>(node))
}

impl Node {
    pub fn key(&self) -> Option<i8> {
        match self {
            Self::Leaf(key) | Self::Boxed(key, _) | Self::Atomic(_, key) => Some(*key),
            _ => None,
        }
    }

    pub fn children(&self) -> Vec<&Self> {
        match self {
            Self::Leaf(_) => vec![],
            Self::Boxed(_, child) => vec![child],
            Self::Pair(left, right) => vec![left, right],
            Self::Atomic(child, _) => vec![child],
            Self::Owned(first, None) => vec![first],
            Self::Owned(first, Some(second)) => vec![first, second],
            Self::Many(children) => children.iter().collect(),
            Self::Slice(children) => children.iter().collect(),
            Self::Row(children) => children.iter().collect(),
            Self::Stacked(child) => vec![child],
            Self::Wrapped(child) => vec![child],
            Self::Borrowed(child) => vec![child],
            Self::Memo(child) => vec![child],
            Self::InPlace(children) => children.iter().map(|it| &**it).collect(),
            Self::Foreign(children) => children.iter().map(|it| &***it).collect(),
        }
    }
}
