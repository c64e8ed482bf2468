//! An AVL map that is changed in place: over `Box` without contracts, over `Tracked` with them.

macro_rules! mutable {
    ($pointer:ty, $new:expr $(, #[$derive:meta])?) => {
        use crate::support::invariant::invariant;
        use std::cmp::Ordering;

        pub type Link = Option<$pointer>;

        $(#[$derive])?
        pub struct Node {
            left: Link,
            right: Link,
            key: u64,
            value: u64,
            height: u8,
        }

        pub fn insert(tree: &mut Link, key: u64) {
            insert_by(tree, key, insert);
        }

        pub fn remove(tree: &mut Link, key: u64) {
            remove_by(tree, key, remove);
        }

        #[inline(always)]
        fn insert_by(tree: &mut Link, key: u64, insert: impl Fn(&mut Link, u64)) {
            let Some(node) = tree else {
                *tree = Some($new(Node {
                    left: None,
                    right: None,
                    key,
                    value: !key,
                    height: 1,
                }));
                return;
            };
            match key.cmp(&node.key) {
                Ordering::Less => insert(&mut node.left, key),
                Ordering::Equal => node.value = !key,
                Ordering::Greater => insert(&mut node.right, key),
            }
            balance(node);
        }

        #[inline(always)]
        fn remove_by(tree: &mut Link, key: u64, remove: impl Fn(&mut Link, u64)) {
            let Some(node) = tree else { return };
            match (key.cmp(&node.key), node.right.as_ref()) {
                (Ordering::Less, _) => remove(&mut node.left, key),
                (Ordering::Greater, _) => remove(&mut node.right, key),
                (Ordering::Equal, None) => return *tree = node.left.take(),
                (Ordering::Equal, Some(mut next)) => {
                    while let Some(left) = &next.left {
                        next = left;
                    }
                    let (key, value) = (next.key, next.value);
                    (node.key, node.value) = (key, value);
                    remove(&mut node.right, key);
                }
            }
            balance(node);
        }

        fn height(tree: &Link) -> u8 {
            tree.as_ref().map_or(0, |node| node.height)
        }

        impl Node {
            fn lean(&self) -> i16 {
                i16::from(height(&self.right)) - i16::from(height(&self.left))
            }

            fn side(&mut self, is_right: bool) -> &mut Link {
                if is_right {
                    &mut self.right
                } else {
                    &mut self.left
                }
            }

            fn set_height(&mut self) {
                self.height = 1 + height(&self.left).max(height(&self.right));
            }
        }

        fn balance(node: &mut $pointer) {
            let lean = node.lean();
            if lean.abs() < 2 {
                return node.set_height();
            }
            let is_right = lean > 0;
            if let Some(child) = node
                .side(is_right)
                .as_mut()
                .filter(|it| it.lean() * lean < 0)
            {
                lift(child, !is_right);
            }
            lift(node, is_right);
        }

        /// Makes a child the root.
        fn lift(root: &mut $pointer, is_right: bool) {
            let Some(mut child) = root.side(is_right).take() else {
                return;
            };
            *root.side(is_right) = child.side(!is_right).take();
            root.set_height();
            let old_root = std::mem::replace(root, child);
            *root.side(!is_right) = Some(old_root);
            root.set_height();
        }
    };
}

pub mod boxed {
    mutable!(Box<Node>, Box::new, #[derive(contracts_runtime::Regtype)]);
    invariant!(is_plainly_valid, plain_outline, Box<Node>);
}

pub mod box_by_hand {
    use crate::support::invariant::ByHand;

    fn hold(node: Node) -> Box<ByHand<Node>> {
        Box::new(node.into())
    }

    mutable!(Box<ByHand<Node>>, hold);
    invariant!(is_valid, by hand);

    pub fn insert_checked_outside(tree: &mut Link, key: u64) {
        assert!(is_valid(tree));
        insert(tree, key);
        assert!(is_valid(tree));
    }
}

pub mod tracked {
    use contracts_runtime::{Regtype, Tracked, measure, pred};

    mutable!(Tracked<Node>, Tracked::new, #[derive(Regtype)]);
    invariant!(
        is_valid,
        #[measure]
        outline,
        Tracked<Node>
    );

    #[pred(calls = is_valid(tree), success = is_valid(tree))]
    pub fn insert_checked_outside(tree: &mut Link, key: u64) {
        insert(tree, key);
    }

    #[pred(calls = is_valid(tree), success = is_valid(tree))]
    pub fn insert_checked_throughout(tree: &mut Link, key: u64) {
        insert_by(tree, key, insert_checked_throughout);
    }

    #[pred(calls = is_valid(tree), success = is_valid(tree))]
    pub fn remove_checked_outside(tree: &mut Link, key: u64) {
        remove(tree, key);
    }
}
