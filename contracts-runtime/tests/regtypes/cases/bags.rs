//! A postcondition on a tree's whole contents, at the cost of the path that changed.
use contracts_runtime::{BagHash, Memoized, Regtype, ensures, measure};
use std::cell::Cell;
use std::cmp::Ordering;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

thread_local!(static STEPS: Cell<u32> = const { Cell::new(0) });

type Link<K> = Option<Rc<Memoized<Node<K>>>>;

#[derive(Regtype)]
struct Node<K>(Link<K>, K, Link<K>);

/// The summary holds no key, so keys may borrow.
#[measure]
fn contents<K: std::hash::Hash>(tree: &Option<Rc<Memoized<Node<K>>>>) -> BagHash {
    STEPS.set(STEPS.get() + 1);
    let Some(node) = tree else {
        return BagHash::default();
    };
    contents(&node.0) + BagHash::of([&node.1]) + contents(&node.2)
}

fn add<K: Ord + Clone>(tree: &Link<K>, key: K, loses_left: bool) -> Link<K> {
    let node = match tree.as_ref().map(|n| (key.cmp(&n.1), n)) {
        None => Node(None, key, None),
        Some((Ordering::Less, n)) => Node(add(&n.0, key, loses_left), n.1.clone(), n.2.clone()),
        Some((_, n)) => {
            let left = n.0.clone().filter(|_| !loses_left);
            Node(left, n.1.clone(), add(&n.2, key, loses_left))
        }
    };
    Some(Rc::new(node.into()))
}

#[ensures(contents(&ret) == contents(tree) + BagHash::of([key]))]
fn insert<'a>(tree: &Link<&'a str>, key: &'a str, loses_left: bool) -> Link<&'a str> {
    add(tree, key, loses_left)
}

pub fn main() {
    let of = |items: &[u32]| BagHash::of(items);
    assert_eq!(of(&[1, 2, 2]), of(&[2, 1]) + of(&[2]));
    assert_eq!(of(&[1, 2]) - of(&[3]) + of(&[3]), of(&[2, 1]));
    assert_eq!(of(&[5, 5, 6]).len(), 3);
    assert_eq!(of(&[5, 6]).times(2), of(&[6, 6, 5, 5]));
    assert_ne!(of(&[1]).times(1 << 63), of(&[3]).times(1 << 63));
    assert_ne!(of(&[1, 4]), of(&[2, 3]));
    assert_ne!(of(&[1, 1]), of(&[2, 2]));
    assert_ne!(BagHash::of([(1, 2), (3, 4)]), BagHash::of([(1, 4), (3, 2)]));
    assert_eq!(BagHash::of(None::<u8>), BagHash::default());
    assert_eq!(BagHash::of(["a"]), BagHash::of([String::from("a")]));
    assert_eq!(
        std::thread::spawn(move || of(&[7])).join().unwrap(),
        of(&[7])
    );

    let word = |n: u32| n.wrapping_mul(0x9E37_79B9).to_string();
    let words: Vec<_> = (0..50_000).map(word).collect();
    let tree = words.iter().fold(None, |tree, it| insert(&tree, it, false));
    STEPS.set(0);
    insert(&tree, "5", false);
    assert!(STEPS.get() < 150);

    // What is left is still a search tree, so no invariant would object.
    let lossy = catch_unwind(AssertUnwindSafe(|| insert(&tree, "5", true).is_some()));
    let report: String = *lossy.unwrap_err().downcast().unwrap();
    assert!(report.contains("50001"), "the report counts the items");
}
