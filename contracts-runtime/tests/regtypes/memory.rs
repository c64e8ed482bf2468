//! What `adaptive` holds on to, and how it keeps to its cap.

use crate::support::{Positive, Tree, adaptive, perfect, remembered, work};
use contracts_runtime::{
    CacheConfig, Memoized, Policy, Regtype, clear_cache, measure, stats, with_cache,
};
use std::rc::Rc;

fn capped(memory_cap: usize, test: impl FnOnce()) {
    let mut config = CacheConfig::new(Policy::Adaptive);
    config.memory_cap = memory_cap;
    with_cache(config, test);
}

#[derive(Regtype)]
#[regtype(AnyPage = _)]
struct Page<const BYTES: usize>([u8; BYTES]);

fn checked_page<const BYTES: usize>() -> Rc<Page<BYTES>> {
    let page = Rc::new(Page([0; BYTES]));
    assert!(AnyPage::holds(&page));
    page
}

fn held<T: ?Sized>(nodes: &[Rc<T>]) -> usize {
    nodes.iter().map(Rc::weak_count).sum()
}

#[test]
fn a_cheap_root_is_remembered_only_briefly() {
    adaptive(|| {
        let pages: Vec<_> = (0..2000).map(|_| checked_page::<8>()).collect();
        assert!((33..=64).contains(&held(&pages)), "{}", held(&pages));
    });
}

/// The entry would hold the node's memory if the node died.
#[test]
fn large_nodes_count_against_the_cap_at_once() {
    // Leaves a table of another policy behind, which has nothing to evict.
    with_cache(Policy::Lru, checked_page::<8>);
    capped(45_000, || {
        let (mut pages, before) = (Vec::new(), stats().evictions);
        for count in 1..100 {
            pages.push(checked_page::<8000>());
            assert!(
                (1..=5).contains(&held(&pages)),
                "{} of {count}",
                held(&pages)
            );
            assert_eq!(held(&pages) + (stats().evictions - before) as usize, count);
        }
        clear_cache();
        assert_eq!(held(&[checked_page::<50_000>()]), 0);
    });
}

#[test]
fn it_evicts_until_it_is_under_the_cap() {
    #[measure]
    fn length(row: &Rc<[Page<1000>]>) -> usize {
        row.len()
    }
    let row = |pages| (0..pages).map(|_| Page([0; _])).collect::<Rc<[_]>>();
    capped(45_000, || {
        let rows = [8, 8, 8, 8, 8, 44].map(row);
        assert_eq!(rows[..5].iter().map(length).sum::<usize>(), 40);
        assert_eq!(held(&rows), 5);
        assert_eq!(length(&rows[5]), 44);
        assert_eq!(held(&rows), 1);
    });
}

#[test]
fn a_large_node_that_died_is_let_go_by_the_next() {
    thread_local!(static TOKEN: Rc<()> = Rc::new(()));
    #[measure]
    fn token(_: &Rc<Page<{ 64 * 1024 }>>) -> Rc<()> {
        TOKEN.with(Rc::clone)
    }
    adaptive(|| {
        for _ in 0..20 {
            token(&Rc::new(Page([0; _])));
            assert_eq!(TOKEN.with(Rc::strong_count), 2);
        }
    });
}

#[test]
fn large_summaries_count_against_the_cap() {
    #[measure]
    fn kilobyte(tree: &Rc<Tree>) -> [u64; 128] {
        match &**tree {
            Tree::Leaf => [1; _],
            Tree::Fork(left, _, right) => [kilobyte(left)[0] + kilobyte(right)[0]; _],
        }
    }
    capped(100 * 1024, || {
        let tree = perfect(11);
        assert_eq!(kilobyte(&tree)[0], 2048);
        assert!(remembered(&tree) <= 100 + 64, "{}", remembered(&tree));
    });
}

#[test]
fn it_admits_fewer_nodes_while_memory_is_short_and_no_longer() {
    let entries_for = |tree: &Rc<Tree>| {
        clear_cache();
        let evictions = work(|| assert!(Positive::holds(tree))).evictions;
        evictions as usize + remembered(tree)
    };
    let (small, large) = (perfect(10), perfect(14));
    let usual = adaptive(|| [&small, &large].map(entries_for));
    capped(64 * 1024, || {
        assert!(entries_for(&large) < usual[1] / 2);
        entries_for(&small);
        assert_eq!(entries_for(&small), usual[0]);
    });
}

#[test]
fn one_node_in_three_of_a_list_gets_an_entry() {
    #[derive(Regtype)]
    #[regtype(Linked = Link(None | Some(Linked)))]
    struct Link(Option<Rc<Link>>);
    let mut links = vec![Rc::new(Link(None))];
    for _ in 0..300 {
        links.push(Rc::new(Link(links.last().cloned())));
    }
    adaptive(|| {
        assert!(Linked::holds(&links[300]));
        assert!((99..=101).contains(&held(&links)), "{}", held(&links));
    });
}

#[test]
fn one_huge_node_does_not_make_the_others_count_as_large() {
    #[measure]
    fn length(row: &Rc<[Page<256>]>) -> usize {
        row.len()
    }
    let row = |pages| (0..pages).map(|_| Page([0; 256])).collect::<Rc<[_]>>();
    capped(16 << 20, || {
        let rows: Vec<_> = (0..20_000)
            .map(|at| row(if at % 9999 == 0 { 4096 } else { 1 }))
            .collect();
        let evictions = work(|| rows.iter().for_each(|row| _ = length(row))).evictions;
        assert_eq!((evictions, held(&rows)), (0, rows.len()));
    });
}

#[test]
fn any_kind_of_check_lets_go_of_dead_nodes() {
    thread_local!(static TOKEN: Rc<()> = Rc::new(()));
    #[measure]
    fn token(_: &Rc<Page<256>>) -> Rc<()> {
        TOKEN.with(Rc::clone)
    }
    let (counted, memoized) = (checked_page::<8>(), Memoized::new(Page([0])));
    let others: [&dyn Fn() -> bool; 3] = [
        &|| AnyPage::holds(&counted),
        &|| AnyPage::holds(&memoized),
        &|| AnyPage::holds(&Page([0])),
    ];
    for (other, policy) in others
        .into_iter()
        .zip([Policy::Adaptive, Policy::Adaptive, Policy::Lru])
    {
        with_cache(policy, || {
            let pages: Vec<_> = (0..3000).map(|_| Rc::new(Page([0; 256]))).collect();
            pages.iter().for_each(|page| drop(token(page)));
            drop(pages);
            assert!(TOKEN.with(Rc::strong_count) > 200);
            assert!((0..10_000).all(|_| other()));
            assert_eq!(TOKEN.with(Rc::strong_count), 1);
        });
    }
}
