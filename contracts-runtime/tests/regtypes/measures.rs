//! `#[measure]`: its signatures, its keys, and what happens when it panics or is impure.

use crate::support::{
    Positive, Tree, adaptive, changed, panic_text, perfect, sum, under_every_policy, work,
};
use contracts_runtime::{
    CacheConfig, Policy, Regtype, Tracked, clear_cache, ensures, measure, with_cache,
};
use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;

#[derive(Regtype)]
struct Node<K> {
    key: K,
    next: Option<Arc<Node<K>>>,
}

fn chain<K>(keys: impl IntoIterator<Item = K>) -> Option<Arc<Node<K>>> {
    (keys.into_iter()).fold(None, |next, key| Some(Arc::new(Node { key, next })))
}

#[measure]
fn largest<K: Ord + Clone + 'static>(list: &Option<Arc<Node<K>>>) -> Option<K> {
    let node = list.as_ref()?;
    largest(&node.next).max(Some(node.key.clone()))
}

#[measure]
fn scaled<const FACTOR: usize, K>(list: Option<&Arc<Node<K>>>) -> usize {
    let Some(node) = list else { return 0 };
    FACTOR + scaled::<FACTOR, K>(node.next.as_ref())
}

struct Weigher<W>(W);
impl<W> Weigher<W> {
    #[measure]
    fn weight(_: &Arc<Node<impl Sized>>) -> usize {
        size_of::<W>()
    }
}

impl<K> Node<K> {
    #[measure]
    #[ensures(ret > 0)]
    fn length(self: &Arc<Self>) -> usize {
        1 + self.next.as_ref().map_or(0, Self::length)
    }
}

#[test]
fn every_instance_of_a_generic_measure_has_its_own_entries() {
    under_every_policy(|| {
        let words = ["b".to_owned(), "c".to_owned(), "a".to_owned()];
        assert_eq!(largest(&chain(words.clone())), Some("c".to_owned()));
        assert_eq!(largest(&chain([1, 3, 2])), Some(3));

        let borrowed = chain(&words).unwrap();
        for _ in 0..2 {
            assert_eq!(
                (
                    scaled::<1, _>(Some(&borrowed)),
                    scaled::<5, _>(Some(&borrowed))
                ),
                (3, 15)
            );
            assert_eq!(
                (
                    Weigher::<u8>::weight(&borrowed),
                    Weigher::<u64>::weight(&borrowed)
                ),
                (1, 8)
            );
            assert_eq!(borrowed.length(), 3);
        }
    });
}

#[measure]
fn is_even_and_positive(tree: &Rc<Tree>) -> bool {
    sum(tree) % 2 == 0 && Positive::holds(tree)
}

#[test]
fn a_measure_may_call_others_and_regtypes() {
    under_every_policy(|| {
        let odd = perfect(6);
        assert!(!is_even_and_positive(&odd));
        assert!(is_even_and_positive(&changed(&odd, 3, 2)));
        assert!(!is_even_and_positive(&changed(&odd, 3, 0)));
        assert_eq!(sum(&odd), 63);
    });
}

thread_local!(static FUSE: Cell<u32> = const { Cell::new(u32::MAX) });

#[measure]
fn fragile_size(tree: &Rc<Tree>) -> u32 {
    assert!(
        FUSE.replace(FUSE.get().wrapping_sub(1)) > 0,
        "the fuse blew"
    );
    match &**tree {
        Tree::Leaf => 0,
        Tree::Fork(left, _, right) => fragile_size(left) + 1 + fragile_size(right),
    }
}

#[test]
fn a_panic_leaves_the_cache_sound_and_in_use() {
    under_every_policy(|| {
        let tree = perfect(7);
        FUSE.set(100);
        assert_eq!(
            panic_text(|| assert_eq!(fragile_size(&tree), 127)),
            "the fuse blew"
        );
        assert_eq!(fragile_size(&tree), 127);
    });
    adaptive(|| {
        FUSE.set(1);
        let tree = perfect(1);
        panic_text(|| assert_eq!(fragile_size(&tree), 1));
        assert_eq!(work(|| assert_eq!(fragile_size(&tree), 1)).max_depth, 2);
        assert_eq!(work(|| assert_eq!(fragile_size(&tree), 1)).hits, 1);
    });
}

/// A summary that measures a tree whenever it is cloned or dropped.
struct Meddler(Rc<Tree>, bool);
impl Meddler {
    fn meddle(&self) {
        if self.1 {
            assert!(!meddler(&self.0).1);
            assert_eq!(sum(&self.0), 0);
            contracts_runtime::release(&self.0);
        }
    }
}
impl Clone for Meddler {
    fn clone(&self) -> Self {
        self.meddle();
        Self(self.0.clone(), self.1)
    }
}
impl Drop for Meddler {
    fn drop(&mut self) {
        self.meddle();
    }
}

#[measure]
fn meddler(tree: &Rc<Tree>) -> Meddler {
    Meddler(perfect(0), matches!(**tree, Tree::Fork(..)))
}

#[test]
fn a_summary_may_run_checks_while_the_cache_handles_it() {
    under_every_policy(|| {
        for _ in 0..300 {
            let tree = perfect(1);
            assert!(meddler(&tree).1 && meddler(&tree).1);
        }
        clear_cache();
        assert!(meddler(&perfect(1)).1);
    });
}

#[test]
fn summaries_of_dead_nodes_are_dropped() {
    thread_local!(static TOKEN: Rc<()> = Rc::new(()));
    #[measure]
    fn token(tree: &Rc<Tree>) -> Rc<()> {
        if let Tree::Fork(left, _, right) = &**tree {
            drop((token(left), token(right)));
        }
        TOKEN.with(Rc::clone)
    }
    let held = || TOKEN.with(Rc::strong_count) - 1;
    adaptive(|| {
        let mut tree = perfect(10);
        for round in 0..20_000 {
            tree = changed(&tree, crate::support::scrambled(round), 1);
            token(&tree);
            assert!(held() < 1000, "{} after {round}", held());
        }
        clear_cache();
        assert_eq!(held(), 0);
    });
}

#[test]
fn audit_compares_summaries_by_whatever_they_offer() {
    thread_local!(static NOW: Cell<u8> = const { Cell::new(0) });
    #[derive(Regtype)]
    struct Unit;
    #[derive(Clone, PartialEq)]
    struct OnlyEqual(u8);
    #[derive(Clone, Debug)]
    struct OnlyDebug(u8);
    #[derive(Clone)]
    struct Neither(u8);

    macro_rules! audited {
        ($ty:ty = $value:expr) => {{
            #[measure]
            fn clock(_: &Tracked<Unit>) -> $ty {
                $value
            }
            let unit = Tracked::new(Unit);
            NOW.set(1);
            clock(&unit);
            clock(&unit);
            NOW.set(2);
            move || clock(&unit)
        }};
    }
    let mut config = CacheConfig::new(Policy::Adaptive);
    config.audit = true;
    with_cache(config, || {
        let again = audited!(u8 = NOW.get());
        let report = panic_text(|| assert_eq!(again(), 2));
        assert!(
            report.contains("::clock` was remembered as 1, but is now 2"),
            "{report}"
        );
        let again = audited!(OnlyEqual = OnlyEqual(NOW.get()));
        assert!(panic_text(|| assert_eq!(again().0, 2)).contains("as one summary"));
        let again = audited!(OnlyDebug = OnlyDebug(NOW.get()));
        assert!(panic_text(|| assert_eq!(again().0, 2)).contains("as OnlyDebug(1)"));
        assert_eq!(audited!(Neither = Neither(NOW.get()))().0, 2);
        assert!(audited!(f64 = f64::NAN)().is_nan());
        let again = audited!(f64 = if NOW.get() == 1 { f64::NAN } else { 2.0 });
        assert!(panic_text(|| assert!(again() > 1.0)).contains("as NaN, but is now 2.0"));
    });
}
