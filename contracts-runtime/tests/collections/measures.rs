//! Measures by index or key: their forms, their depth, and cycles.

use crate::support::{panic_text, quietly, step, steps};
use contracts_runtime::{
    Policy, TrackedBTreeMap, TrackedHashMap, TrackedVec, View, measure, with_cache,
};
use std::hash::Hash;
use std::thread;

type Links = TrackedVec<Option<usize>>;

#[measure]
fn length(links: View<'_, Links>, at: usize) -> usize {
    links[at].map_or(1, |next| 1 + length(links, next))
}

fn chain(links: usize) -> Links {
    (1..links).map(Some).chain([None]).collect()
}

#[test]
fn a_million_links_are_measured_on_a_small_stack() {
    const LINKS: usize = 1_000_000;
    let run = || {
        let mut links = chain(LINKS);
        assert_eq!(length(links.view(), 0), LINKS);
        links[LINKS - 2] = None;
        assert_eq!(length(links.view(), 0), LINKS - 1);
        assert_eq!(
            with_cache(Policy::None, || length(links.view(), 0)),
            LINKS - 1
        );
    };
    let small = thread::Builder::new().stack_size(64 << 10);
    small.spawn(run).unwrap().join().unwrap();
}

#[test]
fn a_cycle_names_the_measure_and_where_it_was_entered() {
    for policy in [Policy::Adaptive, Policy::None] {
        for (links, entry) in [(1, 0), (2, 0), (9, 8), (9, 3), (20_000, 77)] {
            let mut links = chain(links);
            *links.last_mut().unwrap() = Some(entry);
            let text = with_cache(policy, || panic_text(|| length(links.view(), 0)));
            let expected =
                format!("`collections::measures::length` needs its own result at {entry}:");
            assert!(text.contains(&expected), "{text}");
        }
    }
}

#[test]
fn two_measures_at_one_index_are_no_cycle() {
    #[measure]
    fn twice(links: View<'_, Links>, at: usize) -> usize {
        length(links, at) + length(links, at)
    }
    for policy in [Policy::Adaptive, Policy::None] {
        assert_eq!(with_cache(policy, || twice(chain(3).view(), 0)), 6);
    }
}

#[test]
fn a_cycle_through_missing_keys_is_found_too() {
    /// A name that is not defined stands for "default".
    #[measure]
    fn resolve(aliases: View<'_, TrackedHashMap<String, Option<String>>>, name: &str) -> String {
        match aliases.get(name) {
            Some(None) => name.to_owned(),
            Some(Some(other)) => resolve(aliases, other),
            None => resolve(aliases, "default"),
        }
    }
    let mut aliases = TrackedHashMap::from([("a".to_owned(), Some("b".to_owned()))]);
    assert!(panic_text(|| resolve(aliases.view(), "a")).contains(r#"at "default""#));
    aliases.insert("default".into(), None);
    assert_eq!(resolve(aliases.view(), "a"), "default");
    aliases.insert("b".into(), None);
    assert_eq!(resolve(aliases.view(), "a"), "b");
}

#[test]
fn a_measure_may_be_generic_and_have_patterns() {
    #[measure]
    fn depth<K: Hash + Ord, const STEP: u32>(
        parents: View<'_, TrackedBTreeMap<K, K>>,
        at: &K,
    ) -> u32 {
        step();
        parents
            .get(at)
            .map_or(0, |parent| STEP + depth::<K, STEP>(parents, parent))
    }
    #[measure]
    fn cell(grid: View<'_, TrackedHashMap<(u8, u8), u8>>, (x, mut y): (u8, u8)) -> Option<u8> {
        y += 1;
        Some(grid[&(x, y - 1)] + grid.get(&(x, y))?)
    }
    let parents = TrackedBTreeMap::from([(3, 2), (2, 1)]);
    assert_eq!(depth::<_, 1>(parents.view(), &3), 2);
    assert_eq!(depth::<_, 10>(parents.view(), &3), 20);
    assert_eq!(steps(|| _ = depth::<_, 1>(parents.view(), &3)), 0);
    assert!(
        panic_text(|| depth::<_, 1>(TrackedBTreeMap::from([(1, 1)]).view(), &1))
            .contains("no `Debug`")
    );

    let grid = TrackedHashMap::from([((0, 0), 1), ((0, 1), 2)]);
    assert_eq!(
        [(0, 0), (0, 1)].map(|at| cell(grid.view(), at)),
        [Some(3), None]
    );
}

#[test]
fn a_caught_panic_is_a_result_like_any_other() {
    fn reachable(links: &Links) -> i128 {
        links.total(|links, at| quietly(|| length(links, at)).is_ok())
    }
    fn in_bounds(links: &Links) -> i128 {
        links.total(|links, at| quietly(|| links[at + 2]).is_ok())
    }
    let mut links = TrackedVec::from([Some(1), Some(3), None]);
    assert_eq!(
        (reachable(&links), reachable(&links), in_bounds(&links)),
        (1, 1, 1)
    );
    links.push(None);
    assert_eq!((reachable(&links), in_bounds(&links)), (4, 2));
    let mut links = TrackedVec::from([None; 3]);
    assert_eq!(in_bounds(&links), 1);
    links.push(None);
    assert_eq!(in_bounds(&links), 2);
}

#[test]
fn keys_that_hash_alike_are_no_cycle() {
    #[derive(Clone, PartialEq, Eq)]
    struct Alike(u32);
    impl Hash for Alike {
        fn hash<H: std::hash::Hasher>(&self, _: &mut H) {}
    }
    #[measure]
    fn count_down(map: View<'_, TrackedHashMap<Alike, ()>>, at: Alike) -> u32 {
        at.0.checked_sub(1)
            .map_or(0, |next| 1 + count_down(map, Alike(next)))
    }
    // Those above 50 are absent.
    let map: TrackedHashMap<_, _> = (0..50).map(|n| (Alike(n), ())).collect();
    for policy in [Policy::Adaptive, Policy::None] {
        assert_eq!(
            with_cache(policy, || count_down(map.view(), Alike(900))),
            900
        );
    }
}
