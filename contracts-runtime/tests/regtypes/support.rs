use contracts_runtime::{
    CacheConfig, Policy, Regtype, Stats, measure, reset_stats, stats, with_cache,
};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

/// Runs `test` under each policy, with tiny and unlimited caches too, and with audit.
pub fn under_every_policy(test: impl Fn()) {
    for policy in [Policy::Adaptive, Policy::Lru, Policy::Direct, Policy::None] {
        for (size, depth_limit, audit) in
            [(256, Some(2), false), (1, None, false), (4096, None, true)]
        {
            let mut config = CacheConfig::new(policy);
            (config.size, config.depth_limit, config.audit) = (size, depth_limit, audit);
            with_cache(config, &test);
        }
    }
}

/// Runs `test` under the default policy, whatever the environment says.
pub fn adaptive<R>(test: impl FnOnce() -> R) -> R {
    with_cache(Policy::Adaptive, test)
}

pub fn work(run: impl FnOnce()) -> Stats {
    reset_stats();
    run();
    stats()
}

pub fn panic_text(run: impl FnOnce()) -> String {
    let payload = catch_unwind(AssertUnwindSafe(run)).expect_err("it should panic");
    (payload.downcast_ref::<String>().cloned())
        .unwrap_or_else(|| (*payload.downcast_ref::<&str>().expect("a message")).to_owned())
}

#[derive(Clone, Regtype)]
#[regtype(Positive = Leaf | Fork(Positive, 1.., Positive))]
pub enum Tree {
    Leaf,
    Fork(Rc<Tree>, i64, Rc<Tree>),
}

/// A perfect tree of ones, with no node shared.
pub fn perfect(height: u32) -> Rc<Tree> {
    Rc::new(match height {
        0 => Tree::Leaf,
        _ => Tree::Fork(perfect(height - 1), 1, perfect(height - 1)),
    })
}

/// A copy of `tree` with `key` in the last fork on the way that the bits of `way` give.
pub fn changed(tree: &Rc<Tree>, way: u64, key: i64) -> Rc<Tree> {
    let Tree::Fork(left, old, right) = &**tree else {
        return tree.clone();
    };
    Rc::new(match (&**left, way % 2) {
        (Tree::Leaf, _) => Tree::Fork(left.clone(), key, right.clone()),
        (_, 0) => Tree::Fork(changed(left, way / 2, key), *old, right.clone()),
        _ => Tree::Fork(left.clone(), *old, changed(right, way / 2, key)),
    })
}

#[measure]
pub fn sum(tree: &Rc<Tree>) -> i64 {
    match &**tree {
        Tree::Leaf => 0,
        Tree::Fork(left, key, right) => sum(left) + key + sum(right),
    }
}

pub fn scrambled(n: u64) -> u64 {
    n.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 20
}

/// How many nodes of the tree the cache holds.
pub fn remembered(tree: &Rc<Tree>) -> usize {
    let below = match &**tree {
        Tree::Fork(left, _, right) => remembered(left) + remembered(right),
        Tree::Leaf => 0,
    };
    Rc::weak_count(tree) + below
}
