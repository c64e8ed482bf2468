//! A persistent leftist heap. One measure checks heap order and ranks; a second counts, so that
//! the contract can also say that no element is lost.
//!
//! A merge, and so a push or a pop, takes O(log n), checks included.

mod support;

use contracts_runtime::{Regtype, ensures, measure, requires};
use std::rc::Rc;

type Heap = Option<Rc<Node>>;

#[derive(Regtype)]
struct Node {
    least: u32,
    /// The length of the right spine, which is the shortest way down.
    rank: u32,
    left: Heap,
    right: Heap,
}

fn rank(heap: &Heap) -> u32 {
    heap.as_ref().map_or(0, |node| node.rank)
}

#[measure]
fn is_leftist(heap: &Heap) -> bool {
    let Some(node) = heap else { return true };
    let mut children = node.left.iter().chain(&node.right);
    children.all(|child| node.least <= child.least)
        && rank(&node.left) >= rank(&node.right)
        && node.rank == rank(&node.right) + 1
        && is_leftist(&node.left)
        && is_leftist(&node.right)
}

#[measure]
fn size(heap: &Heap) -> usize {
    heap.as_ref()
        .map_or(0, |node| 1 + size(&node.left) + size(&node.right))
}

/// With `BUG`, the children are never swapped. Every answer is still right, only slower and slower.
#[requires(is_leftist(a) && is_leftist(b))]
#[ensures(is_leftist(&ret))]
#[ensures(size(&ret) == size(a) + size(b), "no element is lost")]
fn merge<const BUG: bool>(a: &Heap, b: &Heap) -> Heap {
    let (top, other) = match (a, b) {
        (None, only) | (only, None) => return only.clone(),
        (Some(x), Some(y)) if x.least <= y.least => (x, b),
        (_, Some(y)) => (y, a),
    };
    let (mut left, mut right) = (top.left.clone(), merge::<BUG>(&top.right, other));
    if rank(&left) < rank(&right) && !BUG {
        std::mem::swap(&mut left, &mut right);
    }
    Some(Rc::new(Node {
        least: top.least,
        rank: rank(&right) + 1,
        left,
        right,
    }))
}

fn heap_sort<const BUG: bool>(count: u32) -> Vec<u32> {
    let mut heap = None;
    for least in (0..count).map(|n| n.wrapping_mul(2_654_435_761)) {
        let single = Node {
            least,
            rank: 1,
            left: None,
            right: None,
        };
        heap = merge::<BUG>(&heap, &Some(Rc::new(single)));
    }
    let mut sorted = Vec::new();
    while let Some(top) = heap {
        sorted.push(top.least);
        heap = merge::<BUG>(&top.left, &top.right);
    }
    sorted
}

fn main() {
    let sorted = heap_sort::<false>(100_000);
    println!("Heap-sorted {} numbers under contract.", sorted.len());
    println!("{}\n\nWithout the swap:\n", contracts_runtime::stats());
    let report = support::caught(|| drop(heap_sort::<true>(100)));
    println!("{}", report.as_deref().unwrap_or(support::NOT_CAUGHT));
}

#[test]
fn the_contract_passes_good_code_and_stops_the_bug() {
    let sorted = heap_sort::<false>(1000);
    assert!(sorted.len() == 1000 && sorted.is_sorted());
    let report = support::caught(|| drop(heap_sort::<true>(100))).unwrap();
    assert!(
        report.contains("success") && report.contains("is_leftist(&ret)"),
        "{report}"
    );
}

#[cfg(feature = "explore")]
#[test]
fn a_list_of_calls_finds_the_bug() {
    fn calls<const BUG: bool>() -> contracts_runtime::Explorer {
        contracts_runtime::explore! {
            let mut heap = None;
            (least: u32) => {
                let single = Node { least, rank: 1, left: None, right: None };
                heap = merge::<BUG>(&heap, &Some(single.into()));
            }
            () => heap = heap.take().and_then(|top| merge::<BUG>(&top.left, &top.right)),
        }
    }
    support::explore(calls::<false>(), calls::<true>(), "is_leftist(&ret)");
}
