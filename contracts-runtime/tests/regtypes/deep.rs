//! Values that are very deep, or that have very many paths.

use crate::support::{Positive, Tree, adaptive, perfect, remembered, sum, work};
use contracts_runtime::{CacheConfig, Policy, Prop, Regtype, Tracked, measure, with_cache};
use std::mem::ManuallyDrop;
use std::rc::Rc;
use std::thread;

fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    let thread = thread::Builder::new().stack_size(256 * 1024);
    thread.spawn(test).unwrap().join().unwrap();
}

#[derive(Regtype)]
#[regtype(Good = End(true) | Shared(Good) | Owned(Good) | Kept(Good) | Listed([Good]) | Asked(AskAgain))]
enum Chain {
    End(bool),
    Shared(Rc<Chain>),
    Owned(Box<Chain>),
    Kept(Tracked<Chain>),
    Listed(Vec<Chain>),
    Asked(Box<Chain>),
}

struct AskAgain;
impl Prop<Chain> for AskAgain {
    fn holds(chain: &Chain) -> bool {
        Good::holds(chain)
    }
}

/// Never dropped, since dropping it would overflow the stack.
fn chain(length: usize, end: bool, link: fn(usize, Chain) -> Chain) -> ManuallyDrop<Chain> {
    ManuallyDrop::new((0..length).fold(Chain::End(end), |rest, at| link(at, rest)))
}

fn any_link(at: usize, rest: Chain) -> Chain {
    match at % 4 {
        0 => Chain::Shared(Rc::new(rest)),
        1 => Chain::Owned(Box::new(rest)),
        2 => Chain::Kept(Tracked::new(rest)),
        _ => Chain::Listed(vec![rest]),
    }
}

#[test]
fn a_million_levels_are_checked_on_a_small_stack() {
    on_small_stack(|| {
        let good = chain(1_000_000, true, any_link);
        assert_eq!(work(|| assert!(Good::holds(&*good))).max_depth, 1_000_001);
    });
}

#[test]
fn a_deep_failure_is_explained_briefly() {
    on_small_stack(|| {
        let mismatch = Good::check(&*chain(200_000, false, any_link)).unwrap_err();
        assert_eq!(mismatch.path().len(), 250_001);
        let text = mismatch.to_string();
        assert!(
            text.contains("(249981 more steps)") && text.len() < 300,
            "{text}"
        );
    });
}

#[test]
fn checks_nest_through_props_to_any_depth() {
    let asked = |_, rest| Chain::Asked(Box::new(rest));
    on_small_stack(move || assert!(Good::holds(&*chain(50_000, true, asked))));
}

#[test]
fn a_million_levels_are_measured_on_a_small_stack() {
    on_small_stack(|| {
        let leaf = Rc::new(Tree::Leaf);
        let fork = |rest, _| Rc::new(Tree::Fork(rest, 1, leaf.clone()));
        let tree = ManuallyDrop::new((0..1_000_000).fold(leaf.clone(), fork));
        assert_eq!(sum(&tree), 1_000_000);
    });
}

fn doubled(bottom: Rc<Tree>) -> Rc<Tree> {
    (0..60).fold(bottom, |below, _| {
        Rc::new(Tree::Fork(below.clone(), 1, below))
    })
}

#[test]
fn a_dag_costs_its_nodes_and_not_its_paths() {
    adaptive(|| {
        let dag = doubled(Rc::new(Tree::Leaf));
        assert!(work(|| assert!(Positive::holds(&dag))).nodes_visited < 1000);
        assert!(work(|| assert_eq!(sum(&dag), (1 << 60) - 1)).nodes_visited < 1000);

        let bad = Tree::Fork(
            doubled(Rc::new(Tree::Leaf)),
            1,
            Rc::new(Tree::Fork(dag.clone(), 0, dag)),
        );
        assert_eq!(Positive::check(&bad).unwrap_err().path().len(), 2);
    });
}

#[derive(Regtype)]
#[regtype(uncached)]
#[regtype(Finite = End | Borrowed(Finite, Finite) | Counted(Finite, Finite))]
enum Plain<'a> {
    End,
    Borrowed(&'a Plain<'a>, &'a Plain<'a>),
    Counted(Rc<Plain<'a>>, Rc<Plain<'a>>),
}

#[test]
fn so_does_a_dag_that_no_cache_covers() {
    #[derive(Regtype)]
    #[regtype(Lists = Many([Lists]))]
    #[derive(Clone)]
    struct Many(Rc<Vec<Many>>);

    let borrowed = (0..60).fold(&Plain::End, |below, _| {
        Box::leak(Box::new(Plain::Borrowed(below, below)))
    });
    assert!(Finite::holds(borrowed));
    let counted = (0..60).fold(Rc::new(Plain::End), |below, _| {
        Rc::new(Plain::Counted(below.clone(), below))
    });
    assert!(Finite::holds(&counted));
    let many = (0..60).fold(Many(Rc::default()), |below, _| {
        Many(Rc::new(vec![below; 2]))
    });
    assert!(adaptive(|| Lists::holds(&many)));
}

#[test]
fn a_ring_of_statics_is_refused() {
    #[derive(Regtype)]
    #[regtype(Ends = Ring(None | Some(Ends)))]
    struct Ring(Option<&'static Ring>);
    static RING: Ring = Ring(Some(&RING));
    assert_eq!(Ends::check(&RING).unwrap_err().found(), "a cycle");
}

#[derive(Regtype)]
#[regtype(Zeros = Nil(0) | Pair(Zeros, Nil(0)) | Pair(Zeros, Nil(1)) | Pair(Zeros, Pair(Zeros, Zeros)))]
#[regtype(Twice = Nil(0) | Pair(Twice, Zeros) | Pair(Twice, Twice) | Pair(Twice, _))]
enum Pairs {
    Nil(u8),
    Pair(Box<Pairs>, Box<Pairs>),
}

#[test]
fn alternatives_that_share_a_constructor_do_not_multiply() {
    let nested = |end, side| {
        let pair = |left, _| Pairs::Pair(Box::new(left), Box::new(Pairs::Nil(side)));
        (0..500).fold(Pairs::Nil(end), pair)
    };
    for policy in [Policy::Adaptive, Policy::None] {
        let visited = with_cache(policy, || {
            work(|| {
                assert!(Twice::holds(&nested(0, 2)) && Zeros::holds(&nested(0, 1)));
                assert!(!Twice::holds(&nested(1, 0)) && !Zeros::holds(&nested(1, 0)));
                assert_eq!(Twice::check(&nested(1, 0)).unwrap_err().path().len(), 501);
            })
        });
        assert!(visited.nodes_visited < 20_000, "{visited}");
    }
}

#[measure]
fn length(chain: &Tracked<Chain>) -> usize {
    match &**chain {
        Chain::Kept(rest) => 1 + length(rest),
        _ => 0,
    }
}

#[test]
fn a_tracked_chain_is_measured_on_a_small_stack() {
    on_small_stack(|| {
        let kept = chain(200_000, true, |_, rest| Chain::Kept(Tracked::new(rest)));
        assert!(matches!(&*kept, Chain::Kept(rest) if length(rest) == 199_999));
    });
}

#[test]
fn a_prop_has_room_for_a_large_frame_at_any_level() {
    struct Greedy;
    impl Prop<u8> for Greedy {
        fn holds(&n: &u8) -> bool {
            let mut frame = [n; 48 * 1024];
            std::hint::black_box(&mut frame)[0] == 1
        }
    }
    #[derive(Regtype)]
    #[regtype(Ones = Link(Greedy, None | Some(Ones)))]
    struct Link(u8, Option<Box<Link>>);

    on_small_stack(|| {
        let links = (0..10_000).fold(Link(1, None), |rest, _| Link(1, Some(Box::new(rest))));
        assert!(Ones::holds(&*ManuallyDrop::new(links)));
    });
}

#[test]
fn a_short_check_spares_itself_the_notes() {
    #[derive(Regtype)]
    #[regtype(Full = Fork(0, _) | Fork(1, None | Some((Full, Full))))]
    struct Fork<'a>(u8, Option<(&'a Fork<'a>, &'a Fork<'a>)>);
    let leaf = Fork(1, None);
    let twig = Fork(1, Some((&leaf, &leaf)));
    let root = Fork(1, Some((&twig, &twig)));
    let counted = with_cache(Policy::None, || work(|| assert!(Full::holds(&root))));
    assert_eq!(counted.nodes_visited, 7);
}

#[test]
fn a_fixed_cache_takes_extra_entries_for_a_graph_until_the_check_ends() {
    for (policy, size) in [(Policy::Lru, 1), (Policy::Lru, 256), (Policy::Direct, 7)] {
        let mut config = CacheConfig::new(policy);
        (config.size, config.depth_limit) = (size, (size > 1).then_some(2));
        // Each node stands under the two that follow it.
        let mut nodes = vec![perfect(0), perfect(0)];
        for at in 0..80 {
            nodes.push(Rc::new(Tree::Fork(
                nodes[at].clone(),
                1,
                nodes[at + 1].clone(),
            )));
        }
        with_cache(config, || {
            let counted = work(|| assert!(Positive::holds(&nodes[81]) && sum(&nodes[81]) > 0));
            assert!(counted.nodes_visited < 100_000, "{counted}");
            assert!(nodes.iter().map(Rc::weak_count).sum::<usize>() <= size.min(6));
            let tree = perfect(4);
            assert!(Positive::holds(&tree) && remembered(&tree) <= size.min(3));
        });
    }
}

#[test]
fn a_check_takes_little_of_a_small_stack() {
    let tiny = thread::Builder::new().stack_size(64 * 1024);
    let deep = || assert!(Good::holds(&*chain(20_000, true, any_link)));
    tiny.spawn(deep).unwrap().join().unwrap();
}
