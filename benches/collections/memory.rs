//! The tracked collections' part of `cargo bench --bench memory`.
#![allow(
    dead_code,
    reason = "the `contracts` crate takes no memory to speak of"
)]

mod heap;
mod ledger;
mod tree;
mod workload;

use crate::{IN_USE, PEAK};
use contracts_runtime::{TrackedVec, set_checks};
use std::sync::atomic::Ordering::Relaxed;
use workload::Workload;

/// The peak bytes within each stage. After the first step, checks are as `checks` says.
fn peaks<W: Workload>(size: u64, stages: &[u64], checks: &str) -> Vec<f64> {
    let mut peaks = Vec::with_capacity(stages.len());
    let before = IN_USE.load(Relaxed);
    let mut workload = W::build(size);
    PEAK.store(0, Relaxed);
    workload.step();
    set_checks(checks).unwrap();
    for &steps in stages {
        (0..steps).for_each(|_| workload.step());
        peaks.push((PEAK.swap(0, Relaxed).max(IN_USE.load(Relaxed)) - before) as f64);
    }
    set_checks("on").unwrap();
    peaks
}

pub fn print_ratios(size: u64, stages: &[u64]) {
    macro_rules! rows {
        ($($module:ident::$workload:ident),*) => {$(
            let plain = peaks::<$module::plain::$workload>(size, stages, "on");
            for (variant, peaks) in [
                ("checked", peaks::<$module::checked::$workload>(size, stages, "on")),
                ("checked once", peaks::<$module::checked::$workload>(size, stages, "off")),
                ("never checked", peaks::<$module::unchecked::$workload>(size, stages, "on")),
            ] {
                let ratios = peaks.iter().zip(&plain).map(|(peak, plain)| format!("{:.2}x", peak / plain));
                let name = format!("{}, {variant}", stringify!($module));
                println!("  {name:<22}{}", ratios.collect::<Vec<_>>().join("  "));
            }
        )*};
    }
    rows!(heap::Heap, tree::Tree, ledger::Ledger);
}

/// A tree of so many nodes, in chains of a hundred, each of which has its one child in a vector.
pub fn print_nested(nodes: usize) {
    struct Plain(u64, Vec<Plain>);
    struct Checked(u64, TrackedVec<Checked>);
    fn is_sound(node: &Checked) -> bool {
        node.0 < 100 && node.1.every(|children, at| is_sound(&children[at]))
    }
    macro_rules! bytes {
        ($node:ident, $check:expr) => {{
            let before = IN_USE.load(Relaxed);
            let parent = |child, n| {
                let mut node = $node(n, Default::default());
                node.1.push(child);
                node
            };
            let chain = |_| (1..100).fold($node(0, Default::default()), parent);
            let root = $node(0, (0..nodes / 100).map(chain).collect());
            assert!($check(&root));
            (IN_USE.load(Relaxed) - before) as f64 / nodes as f64
        }};
    }
    let (plain, checked) = (bytes!(Plain, |_| true), bytes!(Checked, is_sound));
    println!(
        "  {plain:.0} bytes a node when plain, and {checked:.0} when checked: {:.2}x",
        checked / plain
    );
}
