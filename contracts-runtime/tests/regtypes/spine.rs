//! RegCheck along a spine, which only the engine uses, beside the recursive form.

use crate::support::work;
use contracts_runtime::__private::regcheck::{
    Link, Memory, Store, Walk, reg_check, reg_check_spine,
};
use contracts_runtime::{CacheConfig, Policy, with_cache};
use std::cell::RefCell;

/// A list of good and bad cells, with a cache that logs what is asked of it.
#[derive(Default)]
struct List {
    is_good: Vec<bool>,
    known: Vec<usize>,
    looked_up: RefCell<Vec<usize>>,
    remembered: RefCell<Vec<usize>>,
    failed_audits: RefCell<Vec<usize>>,
}

#[derive(Clone, Copy)]
struct At<'a>(&'a List, usize);

impl Memory<Walk> for At<'_> {
    fn walk(walk: &Walk) -> &Walk {
        walk
    }

    fn recall(self, _: &mut Walk) -> bool {
        Store::recall::<(), _>(self, |_| true, || false)
    }

    fn remember(self, _: &mut Walk) {
        Store::remember::<()>(self, &true, 0);
    }

    fn audit_failed(self, _: &mut Walk) {
        self.0.failed_audits.borrow_mut().push(self.1);
    }
}

impl Store<bool> for At<'_> {
    const ADMITS_ALL: bool = true;

    fn may_be_shared(self) -> bool {
        false
    }

    fn recall<K: ?Sized, R>(
        self,
        hit: impl FnOnce(&bool) -> R + Copy,
        miss: impl FnOnce() -> R,
    ) -> R {
        self.0.looked_up.borrow_mut().push(self.1);
        match self.0.known.contains(&self.1) {
            true => hit(&true),
            false => miss(),
        }
    }

    fn remember<K: ?Sized>(self, &passed: &bool, _: u32) -> bool {
        (self.0.remembered.borrow_mut()).extend(passed.then_some(self.1));
        passed
    }
}

impl At<'_> {
    fn step(self) -> Link<Self> {
        let At(list, at) = self;
        match list.is_good[at] {
            true if at + 1 < list.is_good.len() => Link::Next(At(list, at + 1)),
            verdict => Link::End(verdict),
        }
    }

    fn by_loop(self, walk: &mut Walk) -> bool {
        reg_check_spine(walk, self, |_, at| at.step())
    }

    fn by_recursion(self) -> bool {
        reg_check::<(), _, _>(
            &mut (),
            self,
            |_, _, _| (),
            |()| match self.step() {
                Link::End(verdict) => verdict,
                Link::Next(next) => next.by_recursion(),
            },
        )
    }
}

fn list(length: usize, bad: Option<usize>, known: &[usize]) -> List {
    List {
        is_good: (0..length).map(|at| Some(at) != bad).collect(),
        known: known.to_vec(),
        ..List::default()
    }
}

fn lru(depth_limit: Option<u32>, audit: bool) -> CacheConfig {
    let mut config = CacheConfig::new(Policy::Lru);
    (config.depth_limit, config.audit) = (depth_limit, audit);
    config
}

fn under(config: CacheConfig) -> Walk {
    let walk = Walk::new();
    walk.configure(&config);
    walk
}

#[test]
fn each_policy_sees_the_loop_as_the_recursion() {
    let fixed = [Some(0), Some(2), Some(7), None].map(|limit| lru(limit, false));
    for config in fixed
        .into_iter()
        .chain([Policy::Adaptive.into(), Policy::None.into()])
    {
        for bad in [None, Some(0), Some(5), Some(11)] {
            for known in [&[][..], &[0], &[9]] {
                let [looped, recursed] = [(); 2].map(|()| list(12, bad, known));
                let mut walk = under(config);
                let verdict = At(&looped, 0).by_loop(&mut walk);
                let recurse = || assert_eq!(At(&recursed, 0).by_recursion(), verdict);
                assert_eq!(walk.stats(), with_cache(config, || work(recurse)));
                assert_eq!(looped.looked_up, recursed.looked_up);
                assert_eq!(looped.remembered, recursed.remembered);
                assert_eq!(walk.depth(), 0);
            }
        }
    }
}

#[test]
fn audit_redoes_a_hit_out_of_the_caches_sight() {
    for (bad, failed) in [(None, &[][..]), (Some(8), &[2])] {
        let (list, mut walk) = (list(9, bad, &[2, 4]), under(lru(None, true)));
        At(&list, 0).by_loop(&mut walk);
        assert_eq!(list.failed_audits.take(), failed);
        assert_eq!(list.looked_up.take(), [0, 1, 2]);
        assert_eq!(walk.stats().nodes_visited, 3);
    }
}

#[test]
fn a_policy_chosen_during_an_audit_stays() {
    let (list, mut walk) = (list(3, None, &[0]), under(lru(None, true)));
    reg_check_spine(&mut walk, At(&list, 0), |walk, _| {
        walk.configure(&Policy::None.into());
        Link::End(true)
    });
    assert!(At(&list, 0).by_loop(&mut walk));
    assert_eq!(list.looked_up.take(), [0]);
}

#[test]
fn spines_nest_to_any_depth() {
    fn nest(walk: &mut Walk, at: At<'_>, levels: usize) -> bool {
        reg_check_spine(walk, at, |walk, _| {
            Link::End(levels == 0 || nest(walk, at, levels - 1))
        })
    }
    let small = std::thread::Builder::new().stack_size(256 * 1024);
    let deep = small.spawn(|| nest(&mut Walk::new(), At(&list(1, None, &[]), 0), 20_000));
    assert!(deep.unwrap().join().unwrap());
}
