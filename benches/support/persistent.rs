//! A persistent AVL map, over each way to hold its nodes.

macro_rules! persistent {
    ($module:ident, $pointer:ident<$held:ty> $(, #[$derive:meta])?; $($invariants:item)*) => {
        pub mod $module {
            use crate::support::invariant::{ByHand, invariant};
            use contracts_runtime::{Memoized, Regtype, measure, pred};
            use std::cmp::Ordering;
            use std::{rc::Rc, sync::Arc};

            pub type Link = Option<$pointer<$held>>;

            $(#[$derive])?
            pub struct Node {
                left: Link,
                right: Link,
                key: u64,
                value: u64,
                height: u8,
            }

            $($invariants)*

            pub fn insert(tree: &Link, key: u64) -> Link {
                insert_by(tree, key, insert)
            }

            #[pred(calls = is_valid(tree), success = is_valid(&ret))]
            pub fn insert_checked_outside(tree: &Link, key: u64) -> Link {
                insert(tree, key)
            }

            #[pred(calls = is_valid(tree), success = is_valid(&ret))]
            pub fn insert_checked_throughout(tree: &Link, key: u64) -> Link {
                insert_by(tree, key, insert_checked_throughout)
            }

            pub fn remove(tree: &Link, key: u64) -> Link {
                remove_by(tree, key, remove)
            }

            #[pred(calls = is_valid(tree), success = is_valid(&ret))]
            pub fn remove_checked_outside(tree: &Link, key: u64) -> Link {
                remove(tree, key)
            }

            #[pred(calls = is_valid(tree), success = is_valid(&ret))]
            pub fn remove_checked_throughout(tree: &Link, key: u64) -> Link {
                remove_by(tree, key, remove_checked_throughout)
            }

            #[inline(always)]
            fn insert_by(tree: &Link, key: u64, insert: impl Fn(&Link, u64) -> Link) -> Link {
                let Some(node) = tree else {
                    return join(None, (key, !key), None);
                };
                match key.cmp(&node.key) {
                    Ordering::Less => balance(insert(&node.left, key), node, node.right.clone()),
                    Ordering::Equal => join(node.left.clone(), (key, !key), node.right.clone()),
                    Ordering::Greater => balance(node.left.clone(), node, insert(&node.right, key)),
                }
            }

            #[inline(always)]
            fn remove_by(tree: &Link, key: u64, remove: impl Fn(&Link, u64) -> Link) -> Link {
                let node = tree.as_ref()?;
                match (key.cmp(&node.key), node.right.as_ref()) {
                    (Ordering::Less, _) => {
                        balance(remove(&node.left, key), node, node.right.clone())
                    }
                    (Ordering::Greater, _) => {
                        balance(node.left.clone(), node, remove(&node.right, key))
                    }
                    (Ordering::Equal, None) => node.left.clone(),
                    (Ordering::Equal, Some(mut next)) => {
                        while let Some(left) = &next.left {
                            next = left;
                        }
                        balance(node.left.clone(), next, remove(&node.right, next.key))
                    }
                }
            }

            fn height(tree: &Link) -> u8 {
                tree.as_ref().map_or(0, |node| node.height)
            }

            fn join(left: Link, (key, value): (u64, u64), right: Link) -> Link {
                let height = 1 + height(&left).max(height(&right));
                Some($pointer::new(<$held>::from(Node {
                    left,
                    right,
                    key,
                    value,
                    height,
                })))
            }

            fn balance(left: Link, root: &Node, right: Link) -> Link {
                let with = |left, node: &Node, right| join(left, (node.key, node.value), right);
                match (&left, &right) {
                    (Some(l), _) if l.height > height(&right) + 1 => match &l.right {
                        Some(inner) if inner.height > height(&l.left) => {
                            let low = with(l.left.clone(), l, inner.left.clone());
                            with(low, inner, with(inner.right.clone(), root, right))
                        }
                        _ => with(l.left.clone(), l, with(l.right.clone(), root, right)),
                    },
                    (_, Some(r)) if r.height > height(&left) + 1 => match &r.left {
                        Some(inner) if inner.height > height(&r.right) => {
                            let high = with(inner.right.clone(), r, r.right.clone());
                            with(with(left, root, inner.left.clone()), inner, high)
                        }
                        _ => with(with(left, root, r.left.clone()), r, r.right.clone()),
                    },
                    _ => with(left, root, right),
                }
            }
        }
    };
}

persistent! {
    rc, Rc<Node>, #[derive(Regtype)];
    invariant!(is_valid, #[measure] outline, Rc<Node>);
    invariant!(is_plainly_valid, plain_outline, Rc<Node>);
}

persistent! {
    arc, Arc<Node>, #[derive(Regtype)];
    invariant!(is_valid, #[measure] outline, Arc<Node>);
}

persistent! {
    memoized, Rc<Memoized<Node>>, #[derive(Regtype)];
    invariant!(is_valid, #[measure] outline, Memoized<Node>);
}

persistent! {
    rc_by_hand, Rc<ByHand<Node>>;
    invariant!(is_valid, by hand);
}
