//! `Memoized` keeps its summaries inside the node, so any way of holding nodes will do.
use contracts_runtime::{Memoized, Regtype, measure};
use std::{cell::Cell, rc::Rc, sync::Arc};

thread_local!(static STEPS: Cell<u32> = const { Cell::new(0) });

fn steps(run: impl FnOnce()) -> u32 {
    STEPS.set(0);
    run();
    STEPS.get()
}

#[derive(Regtype, Clone)]
#[regtype(Positive = Chain { value: 1.., next: None | Some(Positive) })]
struct Chain {
    value: u64,
    next: Option<Rc<Memoized<Chain>>>,
}

#[measure]
fn sum(node: &Memoized<Chain>) -> u64 {
    STEPS.set(STEPS.get() + 1);
    node.value + node.next.as_deref().map_or(0, sum)
}

fn counted_pointers() {
    let link = |next, value| Some(Rc::new(Memoized::new(Chain { value, next })));
    let mut head = (1..=1000).fold(None, link).unwrap();
    assert_eq!(sum(&head), 500_500);
    assert!(Positive::holds(&head));

    assert_eq!(Rc::weak_count(&head), 0, "the cache needs no Weak here");
    Rc::get_mut(&mut head).unwrap().value = 0;
    assert_eq!(steps(|| assert_eq!(sum(&head), 499_500)), 1);
    assert!(!Positive::holds(&head));

    let snapshot = head.clone();
    Rc::make_mut(&mut head).value = 7;
    assert_eq!(
        steps(|| assert_eq!((sum(&head), sum(&snapshot)), (499_507, 499_500))),
        1
    );
}

/// Children held in place, as in an R-tree. They move when the `Vec` grows.
#[derive(Regtype)]
struct Folder {
    bytes: u64,
    inside: Vec<Memoized<Folder>>,
}

#[measure]
fn size(folder: &Memoized<Folder>) -> u64 {
    STEPS.set(STEPS.get() + 1);
    folder.bytes + folder.inside.iter().map(size).sum::<u64>()
}

fn folder(depth: u32) -> Memoized<Folder> {
    let inside = (0..if depth == 0 { 0 } else { 4 })
        .map(|_| folder(depth - 1))
        .collect();
    Folder { bytes: 1, inside }.into()
}

fn children_in_place() {
    let mut root = folder(5);
    assert_eq!(size(&root), 1365);
    root.inside[2].inside.insert(0, folder(0));
    assert_eq!(steps(|| assert_eq!(size(&root), 1366)), 3);

    let shared = Arc::new(root);
    std::thread::scope(|scope| {
        scope.spawn(|| assert_eq!(steps(|| assert_eq!(size(&shared), 1366)), 0));
    });
}

/// Nodes in a bump arena, with keys that are only `Ord` and borrow.
#[derive(Regtype)]
struct Node<'a, K> {
    left: Option<&'a Memoized<Node<'a, K>>>,
    key: K,
    right: Option<&'a Memoized<Node<'a, K>>>,
}

#[measure]
fn ordered<K: Ord>(node: &Memoized<Node<'_, K>>) -> bool {
    STEPS.set(STEPS.get() + 1);
    let before = std::iter::successors(node.left, |it| it.right).last();
    let after = std::iter::successors(node.right, |it| it.left).last();
    before.is_none_or(|it| it.key < node.key)
        && after.is_none_or(|it| node.key < it.key)
        && node.left.is_none_or(ordered)
        && node.right.is_none_or(ordered)
}

fn borrowed_nodes() {
    let text = String::from("abcz");
    let node = |left, at: usize, right| {
        Memoized::new(Node {
            left,
            key: &text[at..=at],
            right,
        })
    };
    let (a, c, z) = (
        node(None, 0, None),
        node(None, 2, None),
        node(None, 3, None),
    );
    let b = node(Some(&a), 1, Some(&c));
    assert!(ordered(&b));
    assert_eq!(steps(|| assert!(ordered(&node(Some(&b), 3, None)))), 1);
    assert!(!ordered(&node(Some(&z), 1, None)));
}

pub fn main() {
    counted_pointers();
    children_in_place();
    borrowed_nodes();
}
