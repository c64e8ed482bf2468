//! A persistent red-black tree, after Okasaki, with its whole invariant as a contract.
//!
//! An insert takes O(log n), and so does checking it. The file is compiled twice: `Held<T>` is a
//! plain `T`, or a `Memoized<T>`.

use super::{Balancing, Held, hold};
use contracts_runtime::{BagHash, Regtype, ensures, measure, pred};
use std::cmp::Ordering;
use std::hash::Hash;
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Regtype)]
#[regtype(IsRed = Red)]
#[regtype(IsBlack = Black)]
pub(crate) enum Color {
    Red,
    Black,
}
use Color::{Black, Red};

/// A tree with at least one node.
pub type Tree<K, V> = Rc<Held<Node<K, V>>>;
/// A tree, which may be empty.
pub type Link<K, V> = Option<Tree<K, V>>;

/// The regtypes say that no red node has a red child.
#[derive(Clone, Regtype)]
#[regtype(BlackRoot = Node { color: IsBlack, left: None | Some(RedBlack), right: None | Some(RedBlack), .. })]
#[regtype(RedBlack = BlackRoot | Node { color: IsRed, left: None | Some(BlackRoot), right: None | Some(BlackRoot), .. })]
pub struct Node<K, V> {
    pub(crate) color: Color,
    pub(crate) left: Link<K, V>,
    key: K,
    value: V,
    pub(crate) right: Link<K, V>,
}

/// What a parent needs to know of a valid subtree.
#[derive(Clone)]
struct Outline<K> {
    least: K,
    greatest: K,
    black_height: u32,
}

/// `None` if keys are out of order, if a red node has a red child, or if two paths differ in their
/// number of black nodes.
#[measure]
fn outline<K: Ord + Clone + Send + Sync + 'static, V>(node: &Tree<K, V>) -> Option<Outline<K>> {
    let (least, left_height) = match &node.left {
        None => (node.key.clone(), 0),
        Some(left) => outline(left)
            .filter(|left| left.greatest < node.key)
            .map(|left| (left.least, left.black_height))?,
    };
    let (greatest, right_height) = match &node.right {
        None => (node.key.clone(), 0),
        Some(right) => outline(right)
            .filter(|right| right.least > node.key)
            .map(|right| (right.greatest, right.black_height))?,
    };
    let is_black = |child: &Link<K, V>| child.as_ref().is_none_or(|it| it.color == Black);
    let is_colored = node.color == Black || (is_black(&node.left) && is_black(&node.right));
    (is_colored && left_height == right_height).then(|| Outline {
        least,
        greatest,
        black_height: left_height + u32::from(node.color == Black),
    })
}

/// The tree with `value` under `key`.
#[pred(
    calls = tree.iter().all(|root| BlackRoot::holds(root) && outline(root).is_some()),
    success = BlackRoot::holds(&ret) && outline(&ret).is_some()
)]
pub fn insert<K, V>(tree: &Link<K, V>, key: K, value: V, balancing: Balancing) -> Tree<K, V>
where
    K: Ord + Clone + Send + Sync + 'static,
    V: Clone,
{
    insert_unchecked(tree, key, value, balancing)
}

/// The same invariant by the measure alone. A regtype makes the better report, but is a second walk.
#[pred(
    calls = tree.iter().all(|root| root.color == Black && outline(root).is_some()),
    success = ret.color == Black && outline(&ret).is_some()
)]
pub fn insert_in_one_walk<K, V>(
    tree: &Link<K, V>,
    key: K,
    value: V,
    balancing: Balancing,
) -> Tree<K, V>
where
    K: Ord + Clone + Send + Sync + 'static,
    V: Clone,
{
    insert_unchecked(tree, key, value, balancing)
}

#[measure]
fn contents<K: Hash, V: Hash>(node: &Tree<K, V>) -> BagHash {
    let children = [&node.left, &node.right].into_iter().flatten();
    children.map(contents).sum::<BagHash>() + BagHash::of([(&node.key, &node.value)])
}

/// The same, and it keeps every other entry. Only this function needs `Hash`.
#[ensures(contents(&ret) == old(
    tree.iter().map(contents).sum::<BagHash>() + BagHash::of([(&key, &value)])
        - BagHash::of(get(tree, &key).map(|replaced| (&key, replaced)))
))]
pub fn insert_losing_nothing<K, V>(
    tree: &Link<K, V>,
    key: K,
    value: V,
    balancing: Balancing,
) -> Tree<K, V>
where
    K: Ord + Hash + Clone + Send + Sync + 'static,
    V: Hash + Clone,
{
    insert_in_one_walk(tree, key, value, balancing)
}

/// The same without any contract.
pub fn insert_unchecked<K, V>(
    tree: &Link<K, V>,
    key: K,
    value: V,
    balancing: Balancing,
) -> Tree<K, V>
where
    K: Ord + Clone,
    V: Clone,
{
    let root = descend(tree, key, value, balancing);
    hold(Node {
        color: Black,
        ..root
    })
}

/// Returns the new subtree's root unboxed, since a rotation above may take it apart.
fn descend<K: Ord + Clone, V: Clone>(
    tree: &Link<K, V>,
    key: K,
    value: V,
    balancing: Balancing,
) -> Node<K, V> {
    let Some(node) = tree else {
        return Node {
            color: Red,
            left: None,
            key,
            value,
            right: None,
        };
    };
    match key.cmp(&node.key) {
        Ordering::Equal => Node {
            value,
            ..Node::clone(node)
        },
        Ordering::Less => {
            let child = descend(&node.left, key, value, balancing);
            let is_dropped = |right: &Tree<K, V>| {
                balancing == Balancing::DroppingALeaf && right.color == Red && right.left.is_none()
            };
            let rest = node.with(
                node.color,
                None,
                node.right.clone().filter(|it| !is_dropped(it)),
            );
            if let Some(low) = child.red_child(&child.left) {
                let high = rest.with_left(child.right.clone());
                child.over(Node::clone(low), high)
            } else if let Some(middle) = child.red_child(&child.right) {
                let low = child.with(Black, child.left.clone(), middle.left.clone());
                middle.over(low, rest.with_left(middle.right.clone()))
            } else {
                rest.with_left(Some(hold(child)))
            }
        }
        Ordering::Greater => {
            let child = descend(&node.right, key, value, balancing);
            let rest = node.with(node.color, node.left.clone(), None);
            if let Some(high) = child.red_child(&child.right) {
                let low = rest.with_right(child.left.clone());
                child.over(low, Node::clone(high))
            } else if let Some(middle) = child.red_child(&child.left)
                && balancing != Balancing::MissingACase
            {
                let high = child.with(Black, middle.right.clone(), child.right.clone());
                middle.over(rest.with_right(middle.left.clone()), high)
            } else {
                rest.with_right(Some(hold(child)))
            }
        }
    }
}

impl<K: Clone, V: Clone> Node<K, V> {
    /// This node's entry, in a new setting.
    fn with(&self, color: Color, left: Link<K, V>, right: Link<K, V>) -> Self {
        let (key, value) = (self.key.clone(), self.value.clone());
        Self {
            color,
            left,
            key,
            value,
            right,
        }
    }

    fn with_left(self, left: Link<K, V>) -> Self {
        Self { left, ..self }
    }

    fn with_right(self, right: Link<K, V>) -> Self {
        Self { right, ..self }
    }

    /// The outcome of every rotation: this entry in red, over two black children.
    fn over(&self, low: Self, high: Self) -> Self {
        let [low, high] = [low, high].map(|child| {
            Some(hold(Self {
                color: Black,
                ..child
            }))
        });
        self.with(Red, low, high)
    }

    /// The child at `link`, if both it and this node are red.
    fn red_child<'a>(&self, link: &'a Link<K, V>) -> Option<&'a Self> {
        let child: &Self = link.as_ref()?;
        (self.color == Red && child.color == Red).then_some(child)
    }
}

/// The value under `key`.
pub fn get<'a, K: Ord, V>(mut tree: &'a Link<K, V>, key: &K) -> Option<&'a V> {
    while let Some(node) = tree {
        tree = match key.cmp(&node.key) {
            Ordering::Less => &node.left,
            Ordering::Equal => return Some(&node.value),
            Ordering::Greater => &node.right,
        };
    }
    None
}

/// Visits the entries in order.
pub fn for_each<K, V>(tree: &Link<K, V>, visit: &mut impl FnMut(&K, &V)) {
    if let Some(node) = tree {
        for_each(&node.left, visit);
        visit(&node.key, &node.value);
        for_each(&node.right, visit);
    }
}
