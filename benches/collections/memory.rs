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
use contracts_runtime::set_checks;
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
