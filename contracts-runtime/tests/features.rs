//! What each cargo feature does. `.ci/run` builds this with each of them, and with all at once.

use contracts_runtime::{
    Memoized, Policy, Prop, Regtype, Tracked, cache_config, measure, requires, stats,
};
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

const IS_OFF: bool =
    cfg!(feature = "off") || (cfg!(feature = "release-off") && !cfg!(debug_assertions));

thread_local!(static ASKED: Cell<u32> = const { Cell::new(0) });

/// Counts how often it is asked, and is impure: it passes only the first time.
struct Once;
impl Prop<u8> for Once {
    fn holds(_: &u8) -> bool {
        ASKED.replace(ASKED.get() + 1) == 0
    }
}

#[derive(Regtype)]
#[regtype(Fresh = Number(Once))]
struct Number(u8);

#[test]
fn a_violation_panics_unless_checks_are_off_or_warn() {
    #[requires(Once::holds(&n) && n > 0)]
    fn positive(n: u8) {
        let _ = n;
    }
    let panicked = catch_unwind(|| positive(0)).is_err();
    assert_eq!(panicked, !IS_OFF && !cfg!(feature = "warn"));
    assert_eq!(ASKED.get(), u32::from(!IS_OFF));
}

#[test]
fn the_wrappers_hold_no_memo_when_checks_are_off() {
    #[measure]
    fn double(number: &Tracked<Number>) -> u8 {
        2 * number.0
    }
    let mut number = Tracked::new(Number(1));
    assert_eq!((double(&number), double(&number)), (2, 2));
    let remembers = !IS_OFF && !cfg!(feature = "cache-none");
    assert_eq!(stats().hits, u64::from(remembers));
    number.0 = 2;
    assert_eq!(double(&number), 4);
    assert_eq!(size_of::<Memoized<u8>>() == 1, IS_OFF);
}

#[test]
fn the_collections_are_the_plain_ones_when_checks_are_off() {
    use contracts_runtime::{TrackedBTreeMap, TrackedVec};
    let (mut items, map) = (
        TrackedVec::from([1, 2]),
        TrackedBTreeMap::from([(1, 10), (2, 20)]),
    );
    let total = |items: &TrackedVec<u8>| items.total_with(&map, |items, map, at| map[&items[at]]);
    assert_eq!(total(&items), 30);
    items[0] = 2;
    assert_eq!(total(&items), 40);
    let remembers = !IS_OFF && !cfg!(feature = "cache-none");
    assert_eq!(stats().misses, if remembers { 3 } else { 4 });
    assert_eq!(size_of_val(&items) == size_of::<Vec<u8>>(), IS_OFF);
    assert_eq!(size_of_val(&map) == size_of_val(&*map), IS_OFF);
}

#[test]
fn the_default_policy_follows_the_precedence() {
    let chosen = [
        (cfg!(feature = "cache-none"), Policy::None),
        (cfg!(feature = "cache-lru"), Policy::Lru),
        (cfg!(feature = "cache-direct"), Policy::Direct),
    ];
    let expected = chosen.iter().find(|(is_on, _)| *is_on);
    assert_eq!(
        cache_config().policy,
        expected.map_or(Policy::Adaptive, |it| it.1)
    );
}

#[test]
fn audit_redoes_a_hit() {
    let number = Rc::new(Number(1));
    assert!(Fresh::holds(&number));
    let second = catch_unwind(AssertUnwindSafe(|| Fresh::holds(&number))).ok();
    let expected = match (cfg!(feature = "cache-none"), cfg!(feature = "audit")) {
        (true, _) => Some(false),
        (false, true) => None,
        (false, false) => Some(true),
    };
    assert_eq!(second, expected);
}
