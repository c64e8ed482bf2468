//! A scalar contract beside the same checks written with `assert!`.
//!
//! No function is inlined, so that no check is hoisted out of the loop or proved away.

use std::hint::black_box;
use std::time::{Duration, Instant};

use contracts_runtime::{ensures, pred, requires};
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
    println!(
        "{kind}: {:.2}x assert!, timed in turns\n",
        paired_ratio(by_hand, by_contract)
    );
}

/// The median ratio over short turns, which a machine's drifting speed does not disturb.
fn paired_ratio(
    by_hand: impl Fn(u64, u64) -> u64 + Copy,
    by_contract: impl Fn(u64, u64) -> u64 + Copy,
) -> f64 {
    fn time(calls: impl Fn() -> u64) -> Duration {
        let start = Instant::now();
        (0..20).for_each(|_| _ = black_box(calls()));
        start.elapsed()
    }
    let turn = |_| {
        let baseline = time(|| call_repeatedly(by_hand));
        time(|| call_repeatedly(by_contract)).div_duration_f64(baseline)
    };
    let mut ratios: Vec<f64> = (0..1001).map(turn).collect();
    ratios.sort_by(f64::total_cmp);
    ratios[ratios.len() / 2]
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
}

criterion_group!(benches, scalar_contract);
criterion_main!(benches);
