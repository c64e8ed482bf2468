//! `BagHash` and `SeqHash`: their algebra, and how well they tell regular inputs apart.

use crate::support::panic_text;
use contracts_runtime::{BagHash, SeqHash, ensures, requires};
use fastrand::Rng;
use std::collections::{HashMap, HashSet};
use std::fmt::Debug;

/// Few different items, so that equal bags and sequences come up by themselves.
fn any_items(rng: &mut Rng) -> Vec<u8> {
    let length = if rng.bool() {
        rng.usize(..4)
    } else {
        rng.usize(..300)
    };
    (0..length).map(|_| rng.u8(..3)).collect()
}

#[test]
fn bags_are_equal_as_sorted_vectors_are_and_add_up() {
    let rng = &mut Rng::with_seed(1);
    for _ in 0..1000 {
        let mut all = [(); 3].map(|()| any_items(rng));
        let [a, b, c] = all.each_ref().map(BagHash::of);
        let mut joined = all.concat();
        rng.shuffle(&mut joined);
        assert_eq!(
            [a + (b + c), c + a + b, [a, b, c].into_iter().sum()],
            [BagHash::of(&joined); 3]
        );
        assert_eq!((a - b + b, (a + b).len()), (a, all[0].len() + all[1].len()));
        assert_eq!(
            (a.is_empty(), (a - a).is_empty()),
            (all[0].is_empty(), true)
        );
        let (few, many, more) = (rng.usize(..4), rng.u64(..1 << 63), rng.u64(..1 << 63));
        assert_eq!(a.times(few as u64), BagHash::of(all[0].repeat(few)));
        assert_eq!(a.times(many) + a.times(more), a.times(many + more));
        assert_eq!((a - b).times(many), a.times(many) - b.times(many));
        all.iter_mut().for_each(|items| items.sort_unstable());
        assert_eq!(a == b, all[0] == all[1]);
    }
}

#[test]
fn sequences_are_equal_as_vectors_are_however_they_are_cut() {
    let rng = &mut Rng::with_seed(2);
    for _ in 0..1000 {
        let all = [(); 3].map(|()| any_items(rng));
        let [a, b, c] = all.each_ref().map(SeqHash::of);
        let whole = SeqHash::of(all.concat());
        assert_eq!(
            [a + (b + c), a + b + c, [a, b, c].into_iter().sum()],
            [whole; 3]
        );
        assert_eq!(
            [whole.after(a), whole.after(a + b), whole.after(whole)],
            [b + c, c, SeqHash::default()]
        );
        assert_eq!((a.len(), a.is_empty()), (all[0].len(), all[0].is_empty()));
        assert_eq!(a == b, all[0] == all[1]);
        assert_eq!(
            a + b == b + a,
            all[..2].concat() == [&all[1][..], &all[0]].concat()
        );
    }
}

#[test]
fn a_prefix_longer_than_its_sequence_is_refused() {
    let text = panic_text(|| _ = SeqHash::of("ab".bytes()).after(SeqHash::of("abc".bytes())));
    assert!(
        text.contains("prefix of 3 items, but the sequence has 2"),
        "{text}"
    );
}

/// The hash proper, without the length.
fn bits(hash: impl Debug) -> u64 {
    let text = format!("{hash:?}");
    u64::from_str_radix(text.split_once("0x").unwrap().1.trim_end_matches(')'), 16).unwrap()
}

/// No two are equal, and at either end 24 bits agree about as often as those of random numbers.
#[track_caller]
fn assert_as_if_random(hashes: impl Iterator<Item = BagHash>) {
    let all: Vec<_> = hashes.take(40_000).map(bits).collect();
    assert_eq!(all.iter().collect::<HashSet<_>>().len(), 40_000);
    for shift in [0, 40] {
        let mut seen = HashMap::new();
        let earlier = |bits: &u64| {
            let count = seen.entry(bits >> shift & 0xFF_FFFF).or_insert(0);
            std::mem::replace(count, *count + 1)
        };
        // 48 are expected. Chance leaves this range less than once in a billion runs.
        let pairs: u32 = all.iter().map(earlier).sum();
        assert!((8..110).contains(&pairs), "{pairs}");
    }
}

#[test]
fn regular_bags_collide_no_more_than_random_ones() {
    let grid = || (0_u64..).flat_map(|a| (0..a).map(move |b| (a, b)));
    assert_as_if_random((0_u32..).map(|n| BagHash::of([n])));
    assert_as_if_random((0_u64..).map(|n| BagHash::of([n << 48])));
    assert_as_if_random((0_u32..).map(|n| BagHash::of(n..n + 8)));
    assert_as_if_random(grid().map(|(a, b)| BagHash::of([a, b])));
    assert_as_if_random(
        grid()
            .flat_map(|(a, b)| [(a, b), (b, a), (!a, !b)])
            .map(|it| BagHash::of([it])),
    );
    assert_as_if_random(
        grid().map(|(a, b)| BagHash::of([(a, 0), (b, 1)]) - BagHash::of([(a, 1), (b, 0)])),
    );
    assert_as_if_random(
        (0..)
            .map(|n| BagHash::of([n / 64]).times(1 << (n % 64)))
            .step_by(65),
    );
    assert_as_if_random((0..).map(|n: usize| BagHash::of([("\0".repeat(n % 200), n / 200)])));
}

#[test]
fn sequences_that_defeat_weak_polynomial_hashes_differ() {
    let mut seen = HashSet::new();
    let mut is_new = |hash| seen.insert(bits(hash));
    // Thue-Morse words and their complements, up to 2^60 items.
    let (mut word, mut complement) = (SeqHash::of([0_u8]), SeqHash::of([1_u8]));
    for _ in 0..60 {
        assert!(is_new(word) && is_new(complement));
        (word, complement) = (word + complement, complement + word);
    }
    // One item that differs, anywhere in a long repeat.
    let (zero, one) = (SeqHash::of([0_u64]), SeqHash::of([1_u64]));
    let runs: Vec<_> = std::iter::successors(Some(zero), |&run| Some(run + zero))
        .take(5000)
        .collect();
    assert!(
        (runs.iter().zip(runs.iter().rev())).all(|(&before, &after)| is_new(before + one + after))
    );
    // Items that are alike modulo the prime, and text that is cut into other items.
    assert!((1..8).all(|n| is_new(SeqHash::of([n * ((1_u64 << 61) - 1)]))));
    let text = "a".repeat(40);
    assert!((0..=40).all(|at| is_new(SeqHash::of([&text[..at], &text[at..]]))));
}

#[test]
fn a_report_says_whether_items_were_lost_gained_or_replaced() {
    let bag = |items: &[u8]| BagHash::of(items);
    #[ensures(BagHash::of(&ret) == BagHash::of(items))]
    fn copy(items: &[u8], result: &[u8]) -> Vec<u8> {
        result.to_vec()
    }
    #[ensures(old(SeqHash::of(&*items)) == SeqHash::of(&*items))]
    fn keep(items: &mut Vec<u8>, edit: fn(&mut Vec<u8>)) {
        edit(items);
    }
    #[requires(left == right)]
    fn pair(left: Option<BagHash>, right: Option<BagHash>) {}

    let reports = [
        (
            panic_text(|| _ = copy(&[1, 2, 3], &[1])),
            "2 items lost: found 1, expected 3",
        ),
        (
            panic_text(|| _ = copy(&[1], &[1, 1])),
            "1 item gained: found 2, expected 1",
        ),
        (
            panic_text(|| _ = copy(&[1, 2], &[1, 1])),
            "items were replaced: both sides have 2",
        ),
        (
            panic_text(|| keep(&mut vec![1, 2], Vec::clear)),
            "2 items lost: found 0, expected 2",
        ),
        (
            panic_text(|| keep(&mut vec![1, 2], |it| it.reverse())),
            "replaced or moved",
        ),
        (
            panic_text(|| pair(Some(bag(&[])), Some(bag(&[1])))),
            "lost on the left or gained on the right: 0 against 1",
        ),
        (
            panic_text(|| pair(Some(bag(&[1])), Some(bag(&[])))),
            "gained on the left or lost on the right: 1 against 0",
        ),
    ];
    for (report, words) in reports {
        assert!(report.contains(words), "{report}");
    }
}
