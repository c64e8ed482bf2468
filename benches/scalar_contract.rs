//! A scalar contract beside the same checks written with `assert!`.
//!
//! No function is inlined, so that no check is hoisted out of the loop or proved away.

use std::hint::black_box;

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

/// Arithmetic, which may overflow, and so asks the switch first.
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

/// Calls to the user's functions, which also need the guard against endless recursion.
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

type Subject = fn(u64, u64) -> u64;

/// One loop calls every subject, so that all are timed through the same instructions.
#[inline(never)]
fn call_repeatedly(subject: Subject, limit: u64) -> u64 {
    (1..=CALLS).fold(0, |sum, n| sum ^ subject(n, limit))
}

fn scalar_contract(criterion: &mut Criterion) {
    let kinds: [(&str, Subject, Subject); 3] = [
        ("comparison", comparison::by_hand, comparison::by_contract),
        ("arithmetic", arithmetic::by_hand, arithmetic::by_contract),
        (
            "function_call",
            function_call::by_hand,
            function_call::by_contract,
        ),
    ];
    for (kind, by_hand, by_contract) in kinds {
        let mut group = criterion.benchmark_group(kind);
        group.throughput(Throughput::Elements(CALLS));
        for (name, subject) in [("assert", by_hand), ("contract", by_contract)] {
            group.bench_function(name, |bencher| {
                bencher.iter(|| call_repeatedly(black_box(subject), black_box(1 << 20)));
            });
        }
        group.finish();
    }
}

criterion_group!(benches, scalar_contract);
criterion_main!(benches);
