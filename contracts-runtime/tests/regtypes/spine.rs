//! RegCheck along a spine, which only the engine uses, beside the recursive form.

use contracts_runtime::__private::regcheck::{Hit, Link, Memory, Walk, reg_check, reg_check_spine};
use contracts_runtime::{CacheConfig, Policy};
use std::collections::BTreeMap;

/// A list of good and bad cells, with a cache that logs what is asked of it.
#[derive(Default)]
struct List {
    is_good: Vec<bool>,
    walk: Walk,
    known: BTreeMap<usize, bool>,
    looked_up: Vec<usize>,
    remembered: Vec<usize>,
    /// The cell, what was remembered and what is true.
    audited: Vec<(usize, bool, bool)>,
}

#[derive(Clone, Copy)]
struct At<const ADMITS_ALL: bool>(usize);

impl<const ADMITS_ALL: bool> Memory<List> for At<ADMITS_ALL> {
    type Verdict = bool;
    const ADMITS_ALL: bool = ADMITS_ALL;

    fn walk(list: &List) -> &Walk {
        &list.walk
    }

    fn recall(&self, list: &mut List) -> Option<Hit<bool>> {
        list.looked_up.push(self.0);
        let verdict = *list.known.get(&self.0)?;
        Some(Hit { verdict, weight: 1 })
    }

    fn remember(&self, list: &mut List, &verdict: &bool, _: u32) -> bool {
        list.remembered.extend(verdict.then_some(self.0));
        verdict
    }

    fn audit(&self, list: &mut List, &remembered: &bool, &fresh: &bool) {
        list.audited.push((self.0, remembered, fresh));
    }
}

impl List {
    fn new(length: usize, config: impl Into<CacheConfig>) -> Self {
        let list = Self {
            is_good: vec![true; length],
            ..Self::default()
        };
        list.walk.configure(&config.into());
        list
    }

    fn step<const ALL: bool>(&mut self, At(at): At<ALL>) -> Link<At<ALL>> {
        match self.is_good[at] {
            true if at + 1 < self.is_good.len() => Link::Next(At(at + 1)),
            verdict => Link::End(verdict),
        }
    }

    fn by_loop<const ALL: bool>(&mut self) -> bool {
        reg_check_spine(self, At::<ALL>(0), Self::step)
    }

    fn by_recursion<const ALL: bool>(&mut self, at: At<ALL>) -> bool {
        reg_check(self, at, |list| match list.step(at) {
            Link::End(verdict) => verdict,
            Link::Next(next) => list.by_recursion(next),
        })
    }
}

fn lru(depth_limit: Option<u32>, audit: bool) -> CacheConfig {
    let mut config = CacheConfig::new(Policy::Lru);
    (config.depth_limit, config.audit) = (depth_limit, audit);
    config
}

fn assert_alike<const ALL: bool>(make: impl Fn() -> List) {
    let (mut looped, mut recursed) = (make(), make());
    assert_eq!(looped.by_loop::<ALL>(), recursed.by_recursion(At::<ALL>(0)));
    assert_eq!(looped.looked_up, recursed.looked_up);
    assert_eq!(looped.remembered, recursed.remembered);
    assert_eq!(looped.walk.stats(), recursed.walk.stats());
    assert_eq!(looped.walk.depth(), 0);
}

#[test]
fn a_fixed_policy_sees_the_loop_as_the_recursion() {
    for depth_limit in [Some(0), Some(2), Some(7), None] {
        for bad in [None, Some(0), Some(5), Some(11)] {
            for known in [None, Some((0, true)), Some((9, true)), Some((9, false))] {
                let make = || {
                    let mut list = List::new(12, lru(depth_limit, false));
                    bad.into_iter().for_each(|at| list.is_good[at] = false);
                    list.known.extend(known);
                    list
                };
                assert_alike::<false>(make);
                assert_alike::<true>(make);
            }
        }
    }
}

#[test]
fn adaptive_spaces_its_entries_unless_they_are_free() {
    let mut list = List::new(20, Policy::Adaptive);
    assert!(list.by_loop::<false>());
    assert_eq!(list.remembered, [18, 12, 6, 0]);
    assert_alike::<true>(|| List::new(20, Policy::Adaptive));
}

#[test]
fn audit_redoes_a_hit_out_of_the_caches_sight() {
    for is_good in [true, false] {
        let mut list = List::new(9, lru(None, true));
        list.is_good[8] = is_good;
        list.known.extend([(2, true), (4, true)]);
        list.by_loop::<false>();
        assert_eq!(list.audited, [(2, true, is_good)]);
        assert_eq!(list.looked_up, [0, 1, 2]);
        assert_eq!(list.walk.stats().nodes_visited, 3);
    }
}

#[test]
fn a_policy_chosen_during_an_audit_stays() {
    let mut list = List::new(3, lru(None, true));
    list.known.insert(0, true);
    reg_check(&mut list, At::<false>(0), |list| {
        list.walk.configure(&Policy::None.into());
        true
    });
    assert!(list.by_loop::<false>());
    assert_eq!(list.looked_up, [0]);
}

#[test]
fn spines_nest_to_any_depth() {
    fn nest(list: &mut List, levels: usize) -> bool {
        reg_check_spine(list, At::<false>(0), |list, _| {
            Link::End(levels == 0 || nest(list, levels - 1))
        })
    }
    let small = std::thread::Builder::new().stack_size(256 * 1024);
    let deep = small.spawn(|| nest(&mut List::new(1, Policy::None), 20_000));
    assert!(deep.unwrap().join().unwrap());
}
