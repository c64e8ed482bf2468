//! Measures that take further parameters or return nothing, and `#[measure]` on an impl block.
#![deny(warnings)]

use crate::support::{adaptive, panic_text, under_every_policy, work};
use contracts_runtime::{
    CacheConfig, Memoized, Policy, Regtype, Tracked, measure, requires, with_cache,
};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

/// One checker, on one way to hold a node.
macro_rules! on_each_holder {
    ($($module:ident: $holder:ty, $hold:expr;)*) => {$(
        mod $module {
            use super::*;

            #[derive(Regtype)]
            struct Node(Option<$holder>, u32, Option<$holder>);

            #[measure]
            impl Node {
                fn check(&self, low: u32, high: u32) {
                    assert!((low..high).contains(&self.1), "{} is out of place", self.1);
                    self.0.iter().for_each(|left| left.check(low, self.1));
                    self.2.iter().for_each(|right| right.check(self.1 + 1, high));
                }
            }

            fn tree(low: u32, high: u32) -> Option<$holder> {
                let key = low.midpoint(high);
                (low < high).then(|| $hold(Node(tree(low, key), key, tree(key + 1, high))))
            }

            #[test]
            fn each_choice_of_bounds_gets_its_own_answer() {
                under_every_policy(|| {
                    let root = tree(10, 200).unwrap();
                    for _ in 0..2 {
                        root.check(10, 200);
                        assert!(panic_text(|| root.check(11, 200)).contains("10 is out"));
                        assert!(panic_text(|| root.check(0, 199)).contains("199 is out"));
                    }
                });
            }

            #[test]
            fn a_new_bound_costs_one_side_however_many_came_before() {
                adaptive(|| {
                    let root = tree(0, 1023).unwrap();
                    root.check(0, 1023);
                    for high in 2000..2100 {
                        assert!(work(|| root.check(0, high)).misses <= 20);
                        assert_eq!(work(|| [1023, high].iter().for_each(|&it| root.check(0, it))).misses, 0);
                    }
                });
            }
        }
    )*};
}

on_each_holder! {
    rc: Rc<Node>, Rc::new;
    arc: Arc<Node>, Arc::new;
    tracked: Tracked<Node>, Tracked::new;
    memoized: Arc<Memoized<Node>>, |node| Arc::new(Memoized::new(node));
}

#[derive(Debug, Regtype)]
struct Leaf(u32);

#[test]
fn a_node_keeps_its_first_result_and_the_four_used_last() {
    #[measure]
    fn holding(_: &Memoized<Leaf>, _token: Arc<u32>) {}
    let (mut node, tokens) = (Memoized::new(Leaf(0)), [0, 1, 2, 3, 4, 5].map(Arc::new));
    adaptive(|| {
        [0, 1, 2, 3, 4, 1, 5]
            .iter()
            .for_each(|&at| holding(&node, tokens[at].clone()))
    });
    let held = || tokens.each_ref().map(|it| Arc::strong_count(it) - 1);
    assert_eq!(held(), [1, 1, 0, 1, 1, 1]);
    node.0 = 1;
    assert_eq!(held(), [0; 6]);
}

#[test]
fn parameters_may_be_patterns_generic_mutable_or_many() {
    #[measure]
    fn shifted<T: Clone + Eq + Send + Sync + Into<u32> + 'static>(
        leaf: Option<&Rc<Leaf>>,
        (add, _): (T, &'static str),
        mut times: u32,
    ) -> u32 {
        times += 1;
        leaf.map_or(0, |it| it.0) * times + add.into()
    }
    #[measure]
    #[allow(clippy::too_many_arguments)]
    #[rustfmt::skip]
    fn last(_: &Rc<Leaf>, _: u8, _: u8, _: u8, _: u8, _: u8, _: u8, _: u8, _: u8, _: u8, _: u8, _: u8, _: u8, n: u8) -> u8 {
        n
    }
    under_every_policy(|| {
        let leaf = Rc::new(Leaf(10));
        for n in [1_u8, 2, 1] {
            assert_eq!(shifted(Some(&leaf), (n, ""), 1), 20 + u32::from(n));
            assert_eq!(shifted(None, (u16::from(n), ""), 1), n.into());
            assert_eq!(last(&leaf, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, n), n);
        }
    });
}

#[test]
fn audit_finds_a_checker_that_reads_more_than_its_arguments() {
    static LIMIT: AtomicU32 = AtomicU32::new(9);
    #[measure]
    fn asserting(leaf: &Rc<Leaf>, margin: u32) {
        assert!(leaf.0 + margin < LIMIT.load(Relaxed), "over the limit");
    }
    #[measure]
    fn room(leaf: &Rc<Leaf>, margin: u32) -> u32 {
        LIMIT.load(Relaxed) + leaf.0 + margin
    }
    let mut config = CacheConfig::new(Policy::Adaptive);
    config.audit = true;
    with_cache(config, || {
        let leaf = Rc::new(Leaf(5));
        _ = (asserting(&leaf, 1), room(&leaf, 1), room(&leaf, 2));
        LIMIT.store(0, Relaxed);
        assert!(panic_text(|| asserting(&leaf, 1)).contains("over the limit"));
        assert!(panic_text(|| _ = room(&leaf, 2)).contains("remembered as 16, but is now 7"));
    });
}

mod shapes {
    use contracts_runtime::{Regtype, Tracked, measure};

    #[derive(Debug, Regtype)]
    pub struct Row<'a, K, const N: usize>(pub &'a str, pub [K; N], pub Vec<Tracked<Self>>);

    #[measure]
    impl<K, const N: usize> Row<'_, K, N>
    where
        K: Ord + Clone + Send + Sync + 'static,
        Self: Sized,
    {
        const EMPTY: usize = 0;

        pub fn new(keys: [K; N]) -> Self {
            Self("", keys, Vec::new())
        }

        pub fn adopt(&mut self, child: Self) {
            self.2.push(child.into());
        }

        pub fn is_above(&self, least: Option<K>) -> bool {
            self.1.iter().all(|key| Some(key) > least.as_ref())
                && self.2.iter().all(|it| it.is_above(least.clone()))
        }

        pub fn size<const UNIT: usize>(&self) -> usize {
            self.2
                .iter()
                .fold(Self::EMPTY + UNIT, |sum, it| sum + it.size::<UNIT>())
        }

        #[cfg(any())]
        fn left_out(&self) -> Missing {}
    }
}

#[test]
fn a_blocks_methods_are_remembered_on_a_holder_and_run_as_written_on_a_bare_value() {
    let mut row = shapes::Row::new([5, 6]);
    (1..=10).for_each(|n| row.adopt(shapes::Row::new([n, n])));
    adaptive(|| {
        let ask =
            || assert!(row.is_above(Some(0)) && row.size::<1>() == 11 && row.size::<2>() == 22);
        assert_eq!(
            [work(ask).misses, work(ask).misses, work(ask).hits],
            [30, 0, 30]
        );

        // In another module, the holder's method needs its trait.
        use shapes::MeasureRowSize as _;
        let root = Tracked::new(row);
        let ask = || assert_eq!(root.size::<1>(), 11);
        assert_eq!([work(ask).nodes_visited, work(ask).nodes_visited], [11, 1]);
    });
}

#[test]
fn a_report_names_the_node_that_failed_under_its_arguments() {
    #[requires(row.is_above(Some(3)))]
    fn use_row(row: &shapes::Row<'_, u8, 1>) {}
    let mut row = shapes::Row::new([5]);
    row.adopt(shapes::Row::new([2]));
    let report = panic_text(|| use_row(&row));
    assert!(report.contains("`is_above` gave false"), "{report}");
}
