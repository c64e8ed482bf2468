//! A report names the innermost node at which a measure failed.

use std::cell::Cell;
use std::rc::Rc;

use contracts_runtime::{Memoized, Policy, Regtype, TrackedBTreeMap, TrackedVec, View};
use contracts_runtime::{ensures, hide_values, measure, pred, requires, with_cache};

use crate::culprits::culprits;
use crate::isolated::isolated;
use crate::support::report;

#[derive(Debug, Regtype)]
struct Node {
    left: Tree,
    right: Tree,
    key: i32,
}

type Tree = Option<Rc<Memoized<Node>>>;

fn node(left: Tree, key: i32, right: Tree) -> Tree {
    Some(Rc::new(Memoized::new(Node { left, right, key })))
}

fn tree(keys: &[i32]) -> Tree {
    let (left, [key, right @ ..]) = keys.split_at(keys.len() / 2) else {
        return None;
    };
    node(tree(left), *key, tree(right))
}

#[derive(Clone, Debug, PartialEq)]
struct Negative(#[allow(dead_code)] i32);

thread_local!(static RUNS: Cell<usize> = const { Cell::new(0) });

#[measure]
fn size(tree: &Tree) -> Result<usize, Negative> {
    let Some(node) = tree else { return Ok(0) };
    let below = size(&node.left)? + size(&node.right)?;
    (node.key >= 0)
        .then_some(below + 1)
        .ok_or(Negative(node.key))
}

#[measure]
fn has_seven(tree: &Tree) -> bool {
    RUNS.set(RUNS.get() + 1);
    (tree.as_ref()).is_some_and(|it| it.key == 7 || has_seven(&it.left) || has_seven(&it.right))
}

/// `None` is also the answer for an empty tree.
#[measure]
fn least_even(tree: &Tree) -> Option<i32> {
    let node = tree.as_ref()?;
    let left = least_even(&node.left);
    let is_sound = left.is_some() == node.left.is_some() && node.key % 2 == 0;
    is_sound.then(|| left.unwrap_or(node.key))
}

#[test]
fn the_node_is_found_under_each_policy_whether_fresh_or_remembered() {
    #[requires(size(tree).is_ok())]
    fn take(tree: &Tree) {}
    let keys: Vec<_> = (0..127)
        .map(|key| if key == 71 { -5 } else { key })
        .collect();
    let expected =
        "`size` gave Err(Negative(-5)) at Some(Node { left: Some(..), right: Some(..), key: -5 })";
    for policy in [Policy::Adaptive, Policy::Lru, Policy::Direct, Policy::None] {
        let tree = tree(&keys);
        for _ in ["fresh", "remembered"] {
            assert_eq!(with_cache(policy, || culprits(|| take(&tree))), [expected]);
        }
    }
}

#[test]
fn in_any_kind_of_literal_and_with_no_condition_run_twice() {
    fn is_valid(tree: &Tree, calls: &Cell<u8>) -> bool {
        calls.set(calls.get() + 1);
        least_even(tree).is_some()
    }
    #[ensures(size(&ret) == Ok(1))]
    fn compared() -> Tree {
        tree(&[-1])
    }
    #[pred(calls = is_valid(tree, calls))]
    #[pred(calls = !size(tree).is_err())]
    #[pred(calls = matches!(size(&self::tree(&[-2])), Ok(1..)))]
    fn cases(tree: &Tree, calls: &Cell<u8>) {}
    #[requires(!has_seven(tree) && size(tree) == Ok(9))]
    fn unrelated(tree: &Tree) {}

    assert_eq!(culprits(compared).len(), 1);
    let calls = Cell::new(0);
    let found = culprits(|| cases(&tree(&[2, -3, 4, 6, 8]), &calls));
    assert!(found[0].starts_with("`least_even` gave None at") && found[0].ends_with("key: -3 })"));
    assert!(found[1].contains("Negative(-3)") && found[2].contains("Negative(-2)"));
    assert_eq!((found.len(), calls.get()), (3, 1));
    assert!(culprits(|| unrelated(&tree(&[1]))).is_empty());
}

#[test]
fn a_failure_at_the_end_of_a_long_spine() {
    #[requires(size(tree).is_ok())]
    fn take(tree: &Tree) {}
    let spine = (0..100_000).fold(tree(&[-1]), |below, key| node(below, key, None));
    assert!(size(&spine).is_err());
    let found = culprits(|| take(&spine));
    std::mem::forget(spine);
    assert!(
        found[0].ends_with("left: None, right: None, key: -1 })"),
        "{found:?}"
    );
}

#[test]
fn an_ordinary_false_costs_only_what_changed() {
    #[requires(has_seven(tree) == expected)]
    fn take(tree: &Tree, expected: bool) {}
    let mut spine = None;
    for _ in 0..2000 {
        spine = node(spine, 1, None);
        take(&spine, false);
    }
    std::mem::forget(spine);
    // Each new node and its empty child, and a few hundred traces.
    assert!(RUNS.get() < 2 * 2000 + 1000, "{}", RUNS.get());
}

#[derive(Debug)]
struct Link {
    weight: i8,
    next: usize,
}

#[measure]
fn weight(links: View<'_, TrackedVec<Link>>, at: usize) -> Option<i8> {
    let link = links.get(at)?;
    let rest = if link.next == 0 {
        0
    } else {
        weight(links, link.next)?
    };
    link.weight.checked_add(rest)
}

#[measure]
fn is_rooted(parents: View<'_, TrackedBTreeMap<String, String>>, name: &str) -> bool {
    name == "root"
        || parents
            .get(name)
            .is_some_and(|parent| is_rooted(parents, parent))
}

#[test]
fn a_measure_over_a_collection_names_the_index_or_key() {
    #[requires(weight(links.view(), 0).is_some())]
    fn chain(links: &TrackedVec<Link>) {}
    #[requires(is_rooted(parents.view(), "c"))]
    fn family(parents: &TrackedBTreeMap<String, String>) {}

    let links = [(1, 1), (100, 2), (100, 0)].map(|(weight, next)| Link { weight, next });
    let mut links = TrackedVec::from_iter(links);
    for _ in ["fresh", "remembered"] {
        let expected = "`weight` gave None at [1] = Link { weight: 100, next: 2 }";
        assert_eq!(culprits(|| chain(&links)), [expected]);
    }
    links[1].weight = 1;
    chain(&links);
    links[2].next = 9;
    assert!(culprits(|| chain(&links))[0].contains("at [2] = "));

    let parents = [("c", "b"), ("b", "a")].map(|(child, parent)| (child.into(), parent.into()));
    let expected = r#"`is_rooted` gave false at ["b"] = "a""#;
    assert_eq!(culprits(|| family(&parents.into())), [expected]);
}

#[test]
fn secrets_stay_out_of_nodes_errors_and_elements() {
    #[requires(size(tree).is_ok())]
    #[redact(tree)]
    fn redacted(tree: &Tree) {}
    #[requires(pins.every(|pins, at| pins[at] > 0))]
    #[redact(pins)]
    fn each(pins: &TrackedVec<i32>) {}
    #[pred(calls = size(tree).is_ok())]
    #[pred(calls = pins.every(|pins, at| pins[at] > 0))]
    fn plain(tree: &Tree, pins: &TrackedVec<i32>) {}
    isolated(&[], || {
        let (tree, pins) = (tree(&[-98765]), TrackedVec::from_iter([-98765]));
        assert!(!report(|| redacted(&tree)).contains("98765"));
        assert!(!report(|| each(&pins)).contains("98765"));
        assert_eq!(culprits(|| plain(&tree, &pins)).len(), 2);
        hide_values(true);
        assert!(!report(|| plain(&tree, &pins)).contains("98765"));
    });
}

#[test]
fn a_generic_measure_says_how_deep_the_node_is() {
    #[derive(Regtype)]
    struct Chain<T>(T, bool, Option<Rc<Memoized<Chain<T>>>>);
    #[measure]
    fn is_sound<T>(chain: &Memoized<Chain<T>>) -> bool {
        chain.1 && chain.2.as_deref().is_none_or(is_sound)
    }
    #[requires(is_sound(chain))]
    fn take(chain: &Memoized<Chain<u8>>) {}
    let link = |next, at| Some(Rc::new(Memoized::new(Chain(at, at != 2, next))));
    let chain = (0..6).fold(None, link).unwrap();
    for _ in ["fresh", "remembered"] {
        let found = culprits(|| take(&chain));
        assert!(
            found[0].starts_with("`is_sound` gave false at a node 3 levels down (not"),
            "{found:?}"
        );
    }
}
