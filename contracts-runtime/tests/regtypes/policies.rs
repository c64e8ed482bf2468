//! What each policy remembers, told by the work that it counts.

use crate::support::{
    Positive, Tree, adaptive, changed, panic_text, perfect, remembered, scrambled, sum, work,
};
use contracts_runtime::{
    CacheConfig, Policy, Prop, Regtype, Stats, cache_config, clear_cache, with_cache,
};
use std::cell::Cell;
use std::rc::Rc;

fn check(tree: &Rc<Tree>) -> Stats {
    work(|| assert!(Positive::holds(tree)))
}

fn children(tree: &Tree) -> (&Rc<Tree>, &Rc<Tree>) {
    match tree {
        Tree::Fork(left, _, right) => (left, right),
        Tree::Leaf => panic!("a leaf has no children"),
    }
}

fn fixed(policy: Policy, size: usize, depth_limit: Option<u32>) -> CacheConfig {
    let mut config = CacheConfig::new(policy);
    (config.size, config.depth_limit) = (size, depth_limit);
    config
}

#[test]
fn none_walks_everything_every_time() {
    with_cache(Policy::None, || {
        let tree = perfect(5);
        check(&tree);
        let again = check(&tree);
        assert_eq!(
            (
                again.nodes_visited,
                again.misses,
                again.hits,
                again.max_depth
            ),
            (63, 63, 0, 6)
        );
        assert_eq!(remembered(&tree), 0);
        assert_eq!(
            again.to_string(),
            "63 nodes visited, 0 hits, 63 misses, 0 evictions, greatest depth 6"
        );
    });
}

#[test]
fn the_depth_limit_counts_the_root_as_zero() {
    for policy in [Policy::Lru, Policy::Direct] {
        for (limit, entries) in [(Some(0), 0), (Some(1), 1), (Some(2), 3), (None, 15)] {
            with_cache(fixed(policy, 1 << 20, limit), || {
                let tree = perfect(3);
                assert_eq!(check(&tree).evictions, 0);
                assert_eq!(remembered(&tree), entries, "{policy} {limit:?}");
                assert_eq!(check(&tree).hits, u64::from(entries > 0));
                assert_eq!(check(children(&tree).0).hits, u64::from(entries > 1));
            });
        }
    }
}

#[test]
fn lru_drops_the_entry_used_longest_ago() {
    with_cache(fixed(Policy::Lru, 2, Some(1)), || {
        let trees = [perfect(2), perfect(2), perfect(2)];
        let evictions = [0, 1, 0, 2].map(|at| check(&trees[at]).evictions);
        assert_eq!(evictions, [0, 0, 0, 1]);
        assert_eq!(trees.each_ref().map(remembered), [1, 0, 1]);
    });
}

#[test]
fn a_fixed_cache_holds_no_more_than_its_size() {
    for policy in [Policy::Lru, Policy::Direct] {
        with_cache(fixed(policy, 7, None), || {
            let tree = perfect(8);
            let evictions = check(&tree).evictions as usize;
            assert!((1..=7).contains(&remembered(&tree)));
            assert_eq!(evictions + remembered(&tree), 511);
        });
    }
}

#[test]
fn adaptive_costs_the_path_whatever_the_size() {
    for height in [8, 15] {
        let mut tree = perfect(height);
        let counted = adaptive(|| {
            check(&tree);
            work(|| {
                for round in 0..3000 {
                    tree = changed(&tree, scrambled(round), 2);
                    assert!(Positive::holds(&tree));
                }
                assert!(!Positive::holds(&changed(&tree, 5, 0)));
                assert!(
                    remembered(&tree) < (2 << height) / 3 + 64,
                    "a third of the nodes"
                );
            })
        });
        assert!(
            counted.nodes_visited / 3000 < 6 * u64::from(height),
            "{counted}"
        );
        assert_eq!(counted.evictions, 0);
    }
}

#[test]
fn a_long_sequence_is_worth_an_entry() {
    #[derive(Regtype)]
    #[regtype(Digits = Pages([[0..10]]))]
    struct Pages(Vec<Rc<Vec<u8>>>);
    let pages = Pages((0..500).map(|_| Rc::new(vec![1; 100])).collect());
    adaptive(|| {
        assert!(Digits::holds(&pages));
        assert_eq!(work(|| assert!(Digits::holds(&pages))).hits, 500);
    });
}

#[test]
fn past_its_memory_cap_adaptive_evicts_and_stays_right() {
    let mut config = CacheConfig::new(Policy::Adaptive);
    config.memory_cap = 32 * 1024;
    with_cache(config, || {
        let mut tree = perfect(15);
        assert!(check(&tree).evictions > 0);
        for round in 0..300 {
            assert!(!Positive::holds(&changed(&tree, scrambled(round), -1)));
            tree = changed(&tree, round, 2);
            assert!(Positive::holds(&tree));
            assert_eq!(sum(&tree), (1 << 15) + round as i64);
        }
        assert!(remembered(&tree) < 1000, "{}", remembered(&tree));
    });
}

#[test]
fn clearing_or_changing_the_cache_lets_go_of_every_node() {
    let tree = perfect(8);
    for policy in [Policy::Adaptive, Policy::Lru, Policy::Direct] {
        with_cache(policy, || {
            check(&tree);
            assert!(remembered(&tree) > 0);
            clear_cache();
            assert_eq!(remembered(&tree), 0);
            check(&tree);
            with_cache(Policy::None, || assert_eq!(remembered(&tree), 0));
        });
    }
}

#[test]
fn audit_finds_an_impure_prop() {
    thread_local!(static LIMIT: Cell<u8> = const { Cell::new(9) });
    struct UnderLimit;
    impl Prop<u8> for UnderLimit {
        fn holds(n: &u8) -> bool {
            *n < LIMIT.get()
        }
    }
    #[derive(Regtype)]
    #[regtype(Allowed = Number(UnderLimit))]
    struct Number(u8);

    for policy in [Policy::Adaptive, Policy::Lru, Policy::Direct] {
        let mut config = CacheConfig::new(policy);
        config.audit = true;
        with_cache(config, || {
            let number = Rc::new(Number(5));
            LIMIT.set(9);
            assert!(Allowed::holds(&number) && Allowed::holds(&number));
            LIMIT.set(1);
            let report = panic_text(|| assert!(Allowed::holds(&number)));
            assert!(
                report.starts_with("audit: `Allowed` was remembered as true, but is now false"),
                "{report}"
            );
            let tree = perfect(3);
            check(&tree);
            assert_eq!(
                check(&tree).hits,
                1,
                "the cache is in use again after the panic"
            );
        });
    }
}

#[test]
fn in_a_direct_cache_the_address_picks_the_slot() {
    let slot = |leaf: &Rc<Tree>| Rc::as_ptr(leaf).addr() / size_of::<[usize; 2]>() % 64;
    let leaves: Vec<_> = (0..200).map(|_| perfect(0)).collect();
    with_cache(fixed(Policy::Direct, 64, None), || {
        leaves
            .iter()
            .for_each(|leaf| assert!(Positive::holds(leaf)));
        for (at, leaf) in leaves.iter().enumerate() {
            let is_displaced = leaves[at + 1..]
                .iter()
                .any(|later| slot(later) == slot(leaf));
            assert_eq!(remembered(leaf), usize::from(!is_displaced));
        }

        clear_cache();
        let is_crowded = |&it: &usize| leaves.iter().filter(|leaf| slot(leaf) == it).count() > 1;
        let crowded = (0..64).find(is_crowded);
        let rivals = leaves.iter().filter(|leaf| Some(slot(leaf)) == crowded);
        let evictions: Vec<_> = rivals.take(2).map(|leaf| check(leaf).evictions).collect();
        assert_eq!(evictions, [0, 1], "though every other slot is free");
    });
}

#[test]
fn a_check_inside_a_prop_leaves_the_depth_as_it_was() {
    struct ChecksAnother;
    impl Prop<()> for ChecksAnother {
        fn holds((): &()) -> bool {
            Positive::holds(&Tree::Leaf)
        }
    }
    #[derive(Regtype)]
    #[regtype(Both = Pair(ChecksAnother, Positive))]
    struct Pair((), Rc<Tree>);
    with_cache(fixed(Policy::Lru, 16, Some(1)), || {
        let pair = Pair((), perfect(0));
        assert!(Both::holds(&pair));
        assert_eq!(remembered(&pair.1), 0);
    });
}

#[test]
fn a_new_thread_caches_from_its_first_check() {
    let first_checks: [fn(&Rc<Tree>) -> bool; 2] = [Positive::holds, |tree| sum(tree) == 0];
    for first_check in first_checks {
        let run = move || {
            let leaf = perfect(0);
            assert!(first_check(&leaf));
            assert_eq!(remembered(&leaf) > 0, cache_config().policy != Policy::None);
        };
        std::thread::spawn(run).join().unwrap();
    }
}

#[test]
fn a_hit_counts_towards_its_parents_entry() {
    adaptive(|| {
        let kept = perfect(6);
        check(&kept);
        let fork = |child: &Rc<Tree>| Rc::new(Tree::Fork(child.clone(), 1, child.clone()));
        let above = fork(&kept);
        check(&Rc::new(Tree::Fork(above.clone(), 1, perfect(0))));
        // The root may take its slot in the nursery, but then it moves on to the lasting table.
        assert_eq!(Rc::weak_count(&above), 1);
    });
}

#[test]
fn shared_nodes_are_counted_check_by_check_under_a_rule_too() {
    let trees: Vec<_> = (0..20_000).map(|_| perfect(0)).collect();
    let shared: contracts_runtime::TrackedVec<_> = trees.iter().cloned().collect();
    with_cache(fixed(Policy::Lru, 4, None), || {
        assert!(shared.every(|trees, at| sum(&trees[at]) == 0));
        assert_eq!(trees.iter().map(remembered).sum::<usize>(), 4);
    });
}
