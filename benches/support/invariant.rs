//! The full AVL invariant, for one node: order, balance and the stored height.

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

/// Defines `$outline` over the `Node` in scope, and `$is_valid` over its `Link`.
macro_rules! invariant {
    ($(#[$memoized:meta])? $outline:ident, $is_valid:ident, $pointer:ident) => {
        $(#[$memoized])?
        pub fn $outline(node: &$pointer<Node>) -> Option<crate::support::invariant::Outline> {
            let left = match &node.left {
                Some(left) => Some($outline(left)?),
                None => None,
            };
            let right = match &node.right {
                Some(right) => Some($outline(right)?),
                None => None,
            };
            crate::support::invariant::join(left, node.key, node.height, right)
        }

        pub fn $is_valid(tree: &Link) -> bool {
            tree.as_ref().is_none_or(|root| $outline(root).is_some())
        }
    };
}
pub(super) use invariant;
