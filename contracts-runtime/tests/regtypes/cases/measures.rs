//! Order and size of a search tree, re-measured only where the tree changed.
use contracts_runtime::{Regtype, Tracked, invariant, measure, pred};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::{panic::AssertUnwindSafe, panic::catch_unwind, rc::Rc};

static STEPS: AtomicU64 = AtomicU64::new(0);

/// The smallest and largest key, or `None` where the keys are out of order.
type Span = Option<(u64, u64)>;

fn join(left: Option<Span>, key: u64, right: Option<Span>) -> Span {
    STEPS.fetch_add(1, Relaxed);
    let low = left.map_or(Some(key), |span| span.filter(|s| s.1 < key).map(|s| s.0))?;
    let high = right.map_or(Some(key), |span| span.filter(|s| s.0 > key).map(|s| s.1))?;
    Some((low, high))
}

#[derive(Regtype)]
struct Shared {
    left: Option<Rc<Shared>>,
    key: u64,
    right: Option<Rc<Shared>>,
}

#[measure]
fn shared_span(node: &Rc<Shared>) -> Span {
    join(
        node.left.as_ref().map(shared_span),
        node.key,
        node.right.as_ref().map(shared_span),
    )
}

#[pred(calls = tree.iter().all(|n| shared_span(n).is_some()), success = shared_span(&ret).is_some())]
fn with(tree: &Option<Rc<Shared>>, key: u64) -> Rc<Shared> {
    Rc::new(match tree.as_deref() {
        None => Shared {
            left: None,
            key,
            right: None,
        },
        Some(n) if key < n.key => Shared {
            left: Some(with(&n.left, key)),
            key: n.key,
            right: n.right.clone(),
        },
        Some(n) => Shared {
            left: n.left.clone(),
            key: n.key,
            right: Some(with(&n.right, key)),
        },
    })
}

#[derive(Regtype)]
struct Owned {
    left: Option<Tracked<Owned>>,
    key: u64,
    right: Option<Tracked<Owned>>,
}

#[measure]
fn owned_span(node: &Tracked<Owned>) -> Span {
    join(
        node.left.as_ref().map(owned_span),
        node.key,
        node.right.as_ref().map(owned_span),
    )
}

struct Set {
    root: Option<Tracked<Owned>>,
}

#[invariant(self.root.iter().all(|n| owned_span(n).is_some()))]
impl Set {
    fn insert(&mut self, key: u64) {
        let mut link = &mut self.root;
        while let Some(node) = link {
            let node = &mut **node;
            link = if key < node.key {
                &mut node.left
            } else {
                &mut node.right
            };
        }
        *link = Some(Tracked::new(Owned {
            left: None,
            key,
            right: None,
        }));
    }

    fn corrupt_smallest(&mut self) {
        let mut node = self.root.as_mut().unwrap();
        while node.left.is_some() {
            node = node.left.as_mut().unwrap();
        }
        node.key = u64::MAX;
    }
}

pub fn main() {
    const N: u64 = 5000;
    let keys = || (1..=N).map(|i| i.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 8);

    let tree = keys().fold(None, |tree, key| Some(with(&tree, key)));
    assert!(catch_unwind(AssertUnwindSafe(|| with(&tree, keys().next().unwrap()))).is_err());

    let mut set = Set { root: None };
    keys().for_each(|key| set.insert(key));
    assert!(catch_unwind(AssertUnwindSafe(|| set.corrupt_smallest())).is_err());

    // Without a cache this is in the thousands.
    let steps_per_insert = STEPS.load(Relaxed) / (2 * N);
    assert!(
        steps_per_insert < 100,
        "{steps_per_insert} steps per insert"
    );
}
