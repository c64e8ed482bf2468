//! `Memoized` behind each pointer, and under each setting. `tracked` tests the memo itself.

use crate::support::{adaptive, panic_text, under_every_policy, work};
use contracts_runtime::{CacheConfig, Memoized, Policy, Prop, Regtype, measure, with_cache};
use std::cell::Cell;
use std::collections::BTreeSet;
use std::mem::ManuallyDrop;
use std::rc::Rc;

#[derive(Clone, Regtype)]
#[regtype(Small = Node(..100, [Small]))]
struct Node(u64, Vec<Rc<Memoized<Node>>>);

#[measure]
fn total(node: &Rc<Memoized<Node>>) -> u64 {
    node.0 + node.1.iter().map(total).sum::<u64>()
}

fn node(children: Vec<Rc<Memoized<Node>>>) -> Rc<Memoized<Node>> {
    Rc::new(Node(1, children).into())
}

fn perfect(height: u32) -> Rc<Memoized<Node>> {
    node(
        (0..height.min(1) * 2)
            .map(|_| perfect(height - 1))
            .collect(),
    )
}

#[test]
fn a_pointer_to_one_is_never_held() {
    under_every_policy(|| {
        let mut tree = perfect(6);
        assert!(Small::holds(&tree) && total(&tree) == 127);
        let child = &mut Rc::get_mut(&mut tree).unwrap().1[0];
        Rc::get_mut(child).unwrap().0 = 101;
        assert!(!Small::holds(&tree) && total(&tree) == 227);
    });
}

#[test]
fn a_node_is_one_visit_by_whatever_way_it_is_reached() {
    adaptive(|| {
        let tree = perfect(3);
        assert_eq!(work(|| assert_eq!(total(&tree), 15)).misses, 15);
        assert!(Small::holds(&tree));
        let (boxed, twice) = (Box::new(&**tree), Rc::new(tree.clone()));
        let again = work(|| assert!(Small::holds(&tree) && Small::holds(&*tree)));
        assert_eq!((again.hits, again.misses), (2, 0));
        assert!(Small::holds(&boxed) && Small::holds(&twice));
    });
}

#[test]
fn the_policy_decides_which_nodes_remember() {
    for (policy, misses) in [(Policy::None, 15), (Policy::Lru, 8), (Policy::Adaptive, 2)] {
        let mut tree = perfect(3);
        with_cache(policy, || {
            total(&tree);
            Rc::make_mut(&mut Rc::make_mut(&mut tree).1[0]).0 = 2;
            assert_eq!(
                work(|| assert_eq!(total(&tree), 16)).misses,
                misses,
                "{policy}"
            );
        });
    }
}

#[test]
fn a_graph_of_them_costs_its_nodes_under_any_cache() {
    for policy in [Policy::Adaptive, Policy::Lru, Policy::Direct] {
        let graph = (0..60).fold(node(vec![]), |below, _| node(vec![below; 2]));
        let check = || assert!(Small::holds(&graph) && total(&graph) == (1 << 61) - 1);
        assert!(with_cache(policy, || work(check)).nodes_visited < 100_000);
    }
}

#[test]
fn a_million_levels_are_checked_on_a_small_stack() {
    let deep = || {
        let list = ManuallyDrop::new((1..1_000_000).fold(node(vec![]), |rest, _| node(vec![rest])));
        assert_eq!(total(&list), 1_000_000);
        assert!(Small::holds(&list.1[0]));
    };
    let small = std::thread::Builder::new().stack_size(64 * 1024);
    small.spawn(deep).unwrap().join().unwrap();
}

#[test]
fn audit_finds_what_changed_behind_it() {
    struct Zero;
    impl Prop<Cell<u8>> for Zero {
        fn holds(cell: &Cell<u8>) -> bool {
            cell.get() == 0
        }
    }
    #[derive(Regtype)]
    #[regtype(Unset = Flag(Zero))]
    struct Flag(#[regtype(opaque)] Cell<u8>);
    #[measure]
    fn value(flag: Option<&Memoized<Flag>>) -> u8 {
        flag.map_or(0, |flag| flag.0.get())
    }
    let mut config = CacheConfig::new(Policy::Adaptive);
    config.audit = true;
    with_cache(config, || {
        let flag = Memoized::new(Flag(Cell::new(0)));
        assert!(Unset::holds(&flag) && value(Some(&flag)) == 0);
        flag.0.set(1);
        assert!(panic_text(|| _ = Unset::holds(&flag)).contains("`Unset` was remembered as true"));
        assert!(panic_text(|| _ = value(Some(&flag))).contains("remembered as 0, but is now 1"));
    });
}

#[test]
fn it_stands_in_for_its_value() {
    static SEVEN: Memoized<u8> = Memoized::new(7);
    assert_eq!(
        size_of::<Option<Memoized<Box<u8>>>>(),
        size_of::<[usize; 5]>()
    );
    assert_eq!(format!("{SEVEN:>2} {SEVEN:?}"), " 7 7");
    assert!(Memoized::default() < SEVEN && SEVEN.clone() == 7.into());
    let set = BTreeSet::from([SEVEN.clone()]);
    assert!(set.contains(&7));
    assert_eq!(Memoized::into_inner(SEVEN.clone()), 7);
    assert!((&Memoized::new(vec![1, 2])).into_iter().eq(&[1, 2]));
    let unsized_row: Rc<Memoized<[u8]>> = Rc::new(Memoized::new([1, 2]));
    assert_eq!(unsized_row.len(), 2);
}
