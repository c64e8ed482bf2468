//! `like` lets patterns through another crate's pointer or sequence, and our types take serde.
use contracts_runtime::{Memoized, Regtype, Tracked, TrackedVec, measure, reset_stats, stats};
use smallvec::{SmallVec, smallvec};

type Link = triomphe::Arc<Memoized<Node>>;

#[derive(Regtype, Clone)]
#[regtype(Positive = Node { value: 1.., children: [Positive] })]
struct Node {
    value: u32,
    #[regtype(like = Vec<std::sync::Arc<Memoized<Node>>>)]
    children: SmallVec<[Link; 2]>,
}

#[measure]
fn count(node: &Memoized<Node>) -> usize {
    1 + node
        .children
        .iter()
        .map(|child| count(child))
        .sum::<usize>()
}

fn tree(depth: u32) -> Link {
    let children = if depth == 0 {
        smallvec![]
    } else {
        smallvec![tree(depth - 1), tree(depth - 1)]
    };
    Link::new(Node { value: 1, children }.into())
}

#[derive(serde::Serialize, serde::Deserialize)]
struct Stored {
    boxed: Tracked<u8>,
    in_place: Memoized<u8>,
    row: TrackedVec<u8>,
}

fn main() {
    let mut root = tree(10);
    assert!(Positive::holds(&*root) && count(&root) == 2047);
    Link::make_mut(&mut Link::make_mut(&mut root).children[1]).value = 0;
    reset_stats();
    assert!(!Positive::holds(&*root) && count(&root) == 2047);
    assert!(stats().nodes_visited < 30, "{}", stats());

    let text = r#"{"boxed":1,"in_place":2,"row":[3]}"#;
    let stored: Stored = serde_json::from_str(text).unwrap();
    assert_eq!(serde_json::to_string(&stored).unwrap(), text);
}

#[test]
fn runs() {
    crate::isolated::isolated(&[], main);
}
