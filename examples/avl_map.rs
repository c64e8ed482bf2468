//! A persistent AVL map. One measure checks order, balance and the stored heights, and every
//! level of the recursion carries the contract, so a report points at the call that went wrong.
//!
//! An insert takes O(log n), checks included.

mod support;

use contracts_runtime::{Regtype, measure, pred};
use std::cmp::Ordering;
use std::rc::Rc;

type Map<V> = Option<Rc<Node<V>>>;

#[derive(Regtype)]
struct Node<V> {
    left: Map<V>,
    key: u32,
    value: V,
    right: Map<V>,
    height: u8,
}

/// The least and greatest key of a valid tree, or the first fault in it.
#[measure]
fn keys<V>(node: &Rc<Node<V>>) -> Result<(u32, u32), &'static str> {
    let left = node.left.as_ref().map(keys).transpose()?;
    let right = node.right.as_ref().map(keys).transpose()?;
    let heights = (height(&node.left), height(&node.right));
    if left.is_some_and(|keys| keys.1 >= node.key) || right.is_some_and(|keys| keys.0 <= node.key) {
        Err("out of order")
    } else if heights.0.abs_diff(heights.1) > 1 {
        Err("out of balance")
    } else if node.height != 1 + heights.0.max(heights.1) {
        Err("wrong stored height")
    } else {
        Ok((
            left.map_or(node.key, |keys| keys.0),
            right.map_or(node.key, |keys| keys.1),
        ))
    }
}

fn fault<V>(map: &Map<V>) -> Option<&'static str> {
    keys(map.as_ref()?).err()
}

fn height<V>(map: &Map<V>) -> u8 {
    map.as_ref().map_or(0, |node| node.height)
}

/// With `BUG`, a subtree that leans inwards gets a single rotation where it needs a double one.
#[pred(calls = fault(map) == None, success = fault(&ret) == None)]
fn insert<const BUG: bool, V: Clone>(map: &Map<V>, key: u32, value: V) -> Map<V> {
    let Some(node) = map else {
        return join(None, (key, value), None);
    };
    let (left, right) = (node.left.clone(), node.right.clone());
    match key.cmp(&node.key) {
        Ordering::Less => balance::<BUG, V>(insert::<BUG, V>(&left, key, value), node, right),
        Ordering::Equal => join(left, (key, value), right),
        Ordering::Greater => balance::<BUG, V>(left, node, insert::<BUG, V>(&right, key, value)),
    }
}

fn join<V>(left: Map<V>, (key, value): (u32, V), right: Map<V>) -> Map<V> {
    let height = 1 + height(&left).max(height(&right));
    Some(Rc::new(Node {
        left,
        key,
        value,
        right,
        height,
    }))
}

fn balance<const BUG: bool, V: Clone>(left: Map<V>, root: &Node<V>, right: Map<V>) -> Map<V> {
    let with = |left, node: &Node<V>, right| join(left, (node.key, node.value.clone()), right);
    match (&left, &right) {
        (Some(l), _) if l.height > height(&right) + 1 => match &l.right {
            Some(inner) if inner.height > height(&l.left) && !BUG => {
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

fn squares<const BUG: bool>(count: u32) -> Map<u64> {
    let keys = (0..count).map(|n| n.wrapping_mul(n ^ 0x5bd1_e995).wrapping_mul(2_654_435_761));
    keys.fold(None, |map, key| {
        insert::<BUG, _>(&map, key, u64::from(key).pow(2))
    })
}

fn main() {
    let map = squares::<false>(100_000);
    println!(
        "100,000 checked inserts gave a tree of height {}.",
        height(&map)
    );
    println!(
        "{}\n\nWith a bug in the rotations:\n",
        contracts_runtime::stats()
    );
    let report = support::caught(|| drop(squares::<true>(100)));
    println!("{}", report.as_deref().unwrap_or(support::NOT_CAUGHT));
}

#[test]
fn the_contract_passes_good_code_and_stops_the_bug() {
    assert!((11..=14).contains(&height(&squares::<false>(2000))));
    let report = support::caught(|| drop(squares::<true>(100))).unwrap();
    assert!(
        report.contains("success") && report.contains("out of balance"),
        "{report}"
    );
}

#[cfg(feature = "explore")]
#[test]
fn a_list_of_calls_finds_the_bug() {
    fn calls<const BUG: bool>() -> contracts_runtime::Explorer {
        contracts_runtime::explore! {
            let mut map = None;
            (key: u32) => map = insert::<BUG, _>(&map, key, ()),
        }
    }
    support::explore(calls::<false>(), calls::<true>(), "out of balance");
}
