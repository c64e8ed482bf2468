//! What invariants over tracked collections cost, as multiples of the same steps on plain ones.
//!
//! `cargo bench --bench collections [FILTER]`

#[path = "../structures/harness.rs"]
#[expect(
    dead_code,
    reason = "the other benchmark grows its trees, and this one does not"
)]
mod harness;
#[path = "../support/mod.rs"]
mod support;

mod access;
mod heap;
mod ledger;
mod order_book;
mod treap;
mod tree;
mod workload;

use harness::Bench;
use std::time::{Duration, Instant};
use workload::Workload;

/// Builds a `W` when it is first timed, so that a filter saves the building too.
fn steps<W: Workload>(size: u64) -> impl FnMut(u64) -> Duration {
    let mut workload = None;
    move |steps| {
        let workload = workload.get_or_insert_with(|| {
            let mut workload = W::build(size);
            // The first check goes through everything, and the first write to a map clones its keys.
            workload.step();
            workload
        });
        let start = Instant::now();
        (0..steps).for_each(|_| workload.step());
        start.elapsed()
    }
}

fn main() {
    let mut bench = Bench::new();
    // `cargo test --benches` runs this too, without the flag and without optimization.
    let sizes: &[u64] = match std::env::args().any(|argument| argument == "--bench") {
        true => &[1_000, 10_000, 100_000, 1_000_000],
        false => &[100],
    };
    macro_rules! compare {
        ($($module:ident::$workload:ident),*) => {$(
            for &size in sizes {
                let name = |variant| (stringify!($module), variant, size);
                let plain = || steps::<$module::plain::$workload>(size);
                bench.compare(name("checked"), &mut plain(), &mut steps::<$module::checked::$workload>(size));
                bench.compare(name("never checked"), &mut plain(), &mut steps::<$module::unchecked::$workload>(size));
                bench.compare(name("contracts crate"), &mut plain(), &mut steps::<$module::peer::$workload>(size));
            }
        )*};
    }
    compare!(heap::Heap, tree::Tree, ledger::Ledger);
    let mut checked = |name, size, plain: harness::Timed<'_>, checked: harness::Timed<'_>| {
        bench.compare((name, "checked", size), plain, checked);
    };
    for &size in sizes {
        use treap::{checked as ours, plain};
        checked(
            "treap",
            size,
            &mut steps::<plain::Treap>(size),
            &mut steps::<ours::Treap>(size),
        );
    }
    use order_book::{checked as ours, plain};
    for size in [10, 500].into_iter().take(sizes.len()) {
        checked(
            "order book",
            size,
            &mut steps::<plain::Book>(size),
            &mut steps::<ours::Book>(size),
        );
    }
    checked(
        "order book, idle",
        10,
        &mut steps::<plain::Idle>(10),
        &mut steps::<ours::Idle>(10),
    );
    access::run(&mut bench);
    bench.print_ratios();
}
