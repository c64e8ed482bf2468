//! A scalar contract beside the same checks written with `assert!`.
//!
//! No function is inlined, so that no check is hoisted out of the loop or proved away.

use std::hint::black_box;
use std::time::{Duration, Instant};

use contracts_runtime::{ensures, invariant, pred, requires, set_checks};
use criterion::{Criterion, Throughput, criterion_group, criterion_main};

/// Comparisons alone, which run without asking the run-time switch.
mod comparison {
    use super::*;

    #[inline(never)]
    pub fn by_hand(n: u64, limit: u64) -> u64 {
        assert!(n > 0 && n < limit);
        let ret = n.wrapping_mul(3) >> 1;
        assert!(ret >= n);
        ret
    }

    #[inline(never)]
    #[pred(calls = n > 0 && n < limit, success = ret >= n)]
    pub fn by_contract(n: u64, limit: u64) -> u64 {
        n.wrapping_mul(3) >> 1
    }
}

/// Arithmetic, which asks the switch first only where an overflow would panic.
mod arithmetic {
    use super::*;

    #[inline(never)]
    pub fn by_hand(n: u64, limit: u64) -> u64 {
        assert!(n + 1 < limit);
        let ret = n.wrapping_mul(3) >> 1;
        assert!(ret - n <= limit / 2);
        ret
    }

    #[inline(never)]
    #[requires(n + 1 < limit)]
    #[ensures(ret - n <= limit / 2)]
    pub fn by_contract(n: u64, limit: u64) -> u64 {
        n.wrapping_mul(3) >> 1
    }
}

/// Calls to the user's functions, which need the switch and the guard against endless recursion.
mod function_call {
    use super::*;

    fn is_round(n: u64) -> bool {
        n.is_power_of_two()
    }

    fn distance(a: u64, b: u64) -> u64 {
        a.abs_diff(b)
    }

    #[inline(never)]
    pub fn by_hand(n: u64, limit: u64) -> u64 {
        assert!(is_round(limit));
        let ret = n.wrapping_mul(3) >> 1;
        assert!(distance(ret, n) < limit);
        ret
    }

    #[inline(never)]
    #[requires(is_round(limit))]
    #[ensures(distance(ret, n) < limit)]
    pub fn by_contract(n: u64, limit: u64) -> u64 {
        n.wrapping_mul(3) >> 1
    }
}

/// Switched off at run time by their own paths, beside a function that has no contract.
mod switched_off {
    use super::*;

    pub const SWITCHES: &str = "scalar_contract::switched_off::function=off,scalar_contract::switched_off::Scale::method=off";

    #[inline(never)]
    pub fn plain(n: u64, limit: u64) -> u64 {
        n.wrapping_mul(limit) >> 1
    }

    #[inline(never)]
    #[requires(black_box(n) == 0)]
    #[ensures(black_box(ret) == 0)]
    pub fn function(n: u64, limit: u64) -> u64 {
        n.wrapping_mul(limit) >> 1
    }

    pub struct Scale(pub u64);

    #[invariant(black_box(self.0) == 0)]
    impl Scale {
        #[inline(never)]
        #[requires(black_box(n) == 0)]
        pub fn method(&self, n: u64) -> u64 {
            n.wrapping_mul(self.0) >> 1
        }
    }
}

const CALLS: u64 = 1000;

/// Calls are direct: through one shared pointer, the branch predictor favours the first subject.
#[inline(never)]
fn call_repeatedly(subject: impl Fn(u64, u64) -> u64) -> u64 {
    let (first, limit) = black_box((1, 1 << 20));
    (first..first + CALLS).fold(0, |sum, n| sum ^ subject(n, limit))
}

fn compare(
    criterion: &mut Criterion,
    kind: &str,
    by_hand: impl Fn(u64, u64) -> u64 + Copy,
    by_contract: impl Fn(u64, u64) -> u64 + Copy,
) {
    let mut group = criterion.benchmark_group(kind);
    group.throughput(Throughput::Elements(CALLS));
    group.bench_function("assert", |b| b.iter(|| call_repeatedly(by_hand)));
    group.bench_function("contract", |b| b.iter(|| call_repeatedly(by_contract)));
    group.finish();
    let (ratio, extra) = in_turns(by_hand, by_contract);
    // A call has two checks.
    println!(
        "{kind}: {ratio:.2}x assert!, {:.1} ns more a check, timed in turns\n",
        extra / 2.0
    );
}

/// The ratio, and the nanoseconds more for a call: medians over short turns, which a machine's
/// drifting speed does not disturb.
fn in_turns(
    by_hand: impl Fn(u64, u64) -> u64 + Copy,
    by_contract: impl Fn(u64, u64) -> u64 + Copy,
) -> (f64, f64) {
    const REPEATS: u64 = 20;
    fn time(calls: impl Fn() -> u64) -> Duration {
        let start = Instant::now();
        (0..REPEATS).for_each(|_| _ = black_box(calls()));
        start.elapsed()
    }
    let turn = |_| {
        let baseline = time(|| call_repeatedly(by_hand));
        let checked = time(|| call_repeatedly(by_contract));
        let extra =
            (checked.as_secs_f64() - baseline.as_secs_f64()) * 1e9 / (REPEATS * CALLS) as f64;
        (checked.div_duration_f64(baseline), extra)
    };
    let median = |mut values: Vec<f64>| {
        values.sort_by(f64::total_cmp);
        values[values.len() / 2]
    };
    let (ratios, extras) = (0..1001).map(turn).unzip();
    (median(ratios), median(extras))
}

fn scalar_contract(c: &mut Criterion) {
    compare(
        c,
        "comparison",
        comparison::by_hand,
        comparison::by_contract,
    );
    compare(
        c,
        "arithmetic",
        arithmetic::by_hand,
        arithmetic::by_contract,
    );
    compare(
        c,
        "function_call",
        function_call::by_hand,
        function_call::by_contract,
    );
    set_checks(switched_off::SWITCHES).unwrap();
    let method = |n, limit| switched_off::Scale(limit).method(n);
    let (_, function) = in_turns(switched_off::plain, switched_off::function);
    let (_, method) = in_turns(switched_off::plain, method);
    println!(
        "switched off: a function takes {function:.1} ns more than with no contract, a method {method:.1}"
    );
}

criterion_group!(benches, scalar_contract);
criterion_main!(benches);
