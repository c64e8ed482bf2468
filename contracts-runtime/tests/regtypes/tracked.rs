//! `Tracked` as a `Box`, and as a cache.

use crate::support::{adaptive, panic_text, under_every_policy, work};
use contracts_runtime::{Policy, Regtype, Tracked, measure, with_cache};
use std::borrow::BorrowMut;
use std::collections::HashSet;
use std::io::{Read, Write};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;

#[derive(Clone, Debug, Default, PartialEq, Regtype)]
#[regtype(Small = Node { key: ..100, children: [Small] })]
struct Node {
    key: u32,
    children: Vec<Tracked<Node>>,
}

fn perfect(height: u32) -> Tracked<Node> {
    let children = (0..height.min(1) * 2)
        .map(|_| perfect(height - 1))
        .collect();
    Tracked::new(Node { key: 1, children })
}

#[measure]
fn total(node: &Tracked<Node>) -> u32 {
    node.key + node.children.iter().map(total).sum::<u32>()
}

/// Too large to be kept in the node, and with a destructor.
#[measure]
fn keys(node: &Tracked<Node>) -> (Vec<u32>, [u64; 8]) {
    let below = node.children.iter().flat_map(|child| keys(child).0);
    (below.chain([node.key]).collect(), [node.key.into(); 8])
}

#[measure]
fn aligned(node: &Tracked<Node>) -> u128 {
    node.key.into()
}

#[test]
fn every_way_to_write_forgets_every_property() {
    let writes: [fn(&mut Tracked<Node>); 6] = [
        |node| node.key = 200,
        |node| node.as_mut().key = 200,
        |node| BorrowMut::<Node>::borrow_mut(node).key = 200,
        |node| {
            node.clone_from(&Tracked::new(Node {
                key: 200,
                children: vec![],
            }))
        },
        |node| {
            *node = Tracked::new(Node {
                key: 200,
                ..Tracked::into_inner(std::mem::take(node))
            })
        },
        |node| {
            let mut other = Node {
                key: 200,
                children: vec![],
            };
            std::mem::swap(&mut **node, &mut other);
        },
    ];
    under_every_policy(|| {
        for write in writes {
            let mut tree = perfect(1);
            let all = |tree: &Tracked<Node>| {
                (
                    Small::holds(tree),
                    total(tree),
                    keys(tree).0,
                    aligned(&tree.children[1]),
                )
            };
            assert_eq!(all(&tree), all(&tree));
            write(&mut tree.children[1]);
            assert_eq!(all(&tree), (false, 202, vec![1, 200, 1], 200));
            assert_eq!(all(&tree), (false, 202, vec![1, 200, 1], 200));
        }
    });
}

#[test]
fn only_the_way_to_a_change_is_checked_again() {
    adaptive(|| {
        let mut tree = perfect(10);
        assert!(Small::holds(&tree) && total(&tree) == 2047);
        let mut node = &mut tree;
        while !node.children.is_empty() {
            node = &mut node.children[1];
        }
        node.key = 2;
        let measuring = work(|| assert_eq!(total(&tree), 2048));
        assert_eq!((measuring.misses, measuring.hits), (11, 10));
        assert_eq!(work(|| assert!(Small::holds(&tree))).hits, 10);
    });
}

#[test]
fn the_policy_decides_which_nodes_remember() {
    for (policy, hits) in [(Policy::None, 0), (Policy::Lru, 1), (Policy::Adaptive, 3)] {
        let mut tree = perfect(3);
        with_cache(policy, || {
            total(&tree);
            tree.children[0].children[0].children[0].key = 2;
            assert_eq!(work(|| assert_eq!(total(&tree), 16)).hits, hits, "{policy}");
        });
    }
}

#[test]
fn threads_fill_one_tree_together() {
    let mut tree = perfect(8);
    for round in 1..30 {
        tree.children[0].key = round;
        thread::scope(|scope| {
            for _ in 0..2 {
                scope.spawn(|| assert!(total(&tree) == 510 + round && Small::holds(&tree)));
                scope.spawn(|| assert!(keys(&tree).0.len() == 511 && total(&tree) == 510 + round));
            }
        });
    }
}

#[test]
fn summaries_are_dropped_once_even_if_one_panics() {
    static ARMED: AtomicBool = AtomicBool::new(false);
    thread_local!(static TOKEN: Arc<()> = Arc::new(()));
    #[derive(Clone)]
    struct Bomb(u32);
    impl Drop for Bomb {
        fn drop(&mut self) {
            assert!(!ARMED.swap(false, Relaxed), "boom");
        }
    }
    #[measure]
    fn bomb(node: &Tracked<Node>) -> Bomb {
        Bomb(node.key)
    }
    #[measure]
    fn token(node: &Tracked<Node>) -> (u32, Arc<()>) {
        (node.key, TOKEN.with(Arc::clone))
    }
    adaptive(|| {
        let mut node = perfect(0);
        assert_eq!((total(&node), bomb(&node).0, token(&node).0), (1, 1, 1));
        assert_eq!(TOKEN.with(Arc::strong_count), 2);
        ARMED.store(true, Relaxed);
        assert_eq!(panic_text(|| node.key = 7), "boom");
        node.key = 2;
        assert_eq!((total(&node), bomb(&node).0, token(&node).0), (2, 2, 2));
        drop(node);
        assert_eq!(TOKEN.with(Arc::strong_count), 1);
    });
}

#[test]
fn it_does_what_a_box_does() {
    fn auto_traits<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>(_: &T) {}
    fn shorten<'a>(text: Tracked<&'static str>) -> Tracked<&'a str> {
        text
    }
    let three = Tracked::from(3);
    auto_traits(&three);
    assert_eq!(size_of::<Option<Tracked<Node>>>(), size_of::<Box<Node>>());
    assert_eq!(
        format!("{three:>3} {three:?} {}", shorten(Tracked::new("x"))),
        "  3 3 x"
    );
    assert_eq!(format!("{three:p}"), format!("{:p}", &*three));
    assert!(Tracked::default() < three && three == three.clone());
    assert_eq!(three.clone().max(Tracked::new(4)), Tracked::new(4));
    assert!(HashSet::from([three]).contains(&3));
    assert_eq!(Tracked::new(0..3).rev().len(), 3);
    assert_eq!(
        Tracked::new(0..3)
            .rev()
            .chain(Tracked::new(7..8))
            .collect::<Vec<_>>(),
        [2, 1, 0, 7]
    );
    assert_eq!(*Tracked::pin(5), 5);
    assert_eq!(*Tracked::leak(Tracked::new(6)), 6);

    let (mut sink, mut text) = (Tracked::new(Vec::new()), String::new());
    sink.write_all(b"hi").unwrap();
    Tracked::new(&sink[..]).read_to_string(&mut text).unwrap();
    assert_eq!(text, "hi");
}
