//! The full AVL invariant, for one node: order, balance and the stored height.

use std::cell::Cell;
use std::ops::{Deref, DerefMut};

/// What a parent needs to know of a valid subtree.
#[derive(Clone, Copy)]
pub struct Outline {
    least: u64,
    greatest: u64,
    height: std::num::NonZeroU8,
}

/// A node's outline from those of its children, if it is valid.
#[inline(always)]
pub fn join(
    left: Option<Outline>,
    key: u64,
    height: u8,
    right: Option<Outline>,
) -> Option<Outline> {
    let [low, high] = [left, right].map(|side| side.map_or(0, |it| it.height.get()));
    let is_valid = left.is_none_or(|it| it.greatest < key)
        && right.is_none_or(|it| key < it.least)
        && low.abs_diff(high) <= 1
        && height == 1 + low.max(high);
    Some(Outline {
        least: left.map_or(key, |it| it.least),
        greatest: right.map_or(key, |it| it.greatest),
        height: std::num::NonZeroU8::new(height).filter(|_| is_valid)?,
    })
}

/// Defines `$outline` over a `$held`, which leads to the `Node` in scope.
macro_rules! outline {
    ($(#[$attribute:meta])? $outline:ident, $held:ty, $child:path) => {
        $(#[$attribute])?
        pub fn $outline(node: &$held) -> Option<crate::support::invariant::Outline> {
            let left = match &node.left {
                Some(left) => Some($child(left)?),
                None => None,
            };
            let right = match &node.right {
                Some(right) => Some($child(right)?),
                None => None,
            };
            crate::support::invariant::join(left, node.key, node.height, right)
        }
    };
}

/// Defines `$is_valid` over the `Link` in scope: by a measure, by a plain walk, or by hand.
macro_rules! invariant {
    ($is_valid:ident, by hand) => {
        crate::support::invariant::outline!(#[inline(never)] fresh_outline, Node, kept_outline);

        #[inline(always)]
        fn kept_outline(node: &ByHand<Node>) -> Option<crate::support::invariant::Outline> {
            node.outline(fresh_outline)
        }

        pub fn $is_valid(tree: &Link) -> bool {
            tree.as_ref().is_none_or(|root| kept_outline(root).is_some())
        }
    };
    ($is_valid:ident, $(#[$attribute:meta])? $outline:ident, $held:ty) => {
        crate::support::invariant::outline!($(#[$attribute])? $outline, $held, $outline);

        pub fn $is_valid(tree: &Link) -> bool {
            tree.as_ref().is_none_or(|root| $outline(root).is_some())
        }
    };
}
pub(super) use {invariant, outline};

/// The limit for any library: a summary in a `Cell`, with no policy, statistics, threads or care
/// for the stack.
pub struct ByHand<T> {
    outline: Cell<Option<Outline>>,
    node: T,
}

impl<T> ByHand<T> {
    #[inline(always)]
    pub fn outline(&self, find: impl FnOnce(&T) -> Option<Outline>) -> Option<Outline> {
        self.outline.get().or_else(|| {
            let outline = find(&self.node);
            self.outline.set(outline);
            outline
        })
    }
}

impl<T> From<T> for ByHand<T> {
    fn from(node: T) -> Self {
        let outline = Cell::new(None);
        Self { outline, node }
    }
}

impl<T> Deref for ByHand<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.node
    }
}

impl<T> DerefMut for ByHand<T> {
    fn deref_mut(&mut self) -> &mut T {
        self.outline.set(None);
        &mut self.node
    }
}
