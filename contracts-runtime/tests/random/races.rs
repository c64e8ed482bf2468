//! Threads that meet at one table or one `Tracked` node, as often as they can.

use contracts_runtime::{Policy, Regtype, Tracked, clear_cache, measure, release, with_cache};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Barrier};
use std::thread;

#[derive(Regtype)]
#[regtype(Digit = Number(..10))]
struct Number(u8);

#[test]
fn clear_cache_lets_go_while_another_thread_releases() {
    let is_over = AtomicBool::new(false);
    let refusals = thread::scope(|scope| {
        scope.spawn(|| {
            // With a `Weak` that no cache holds, each release goes through every table.
            let other = Arc::new(Number(0));
            let _weak = Arc::downgrade(&other);
            while !is_over.load(Relaxed) {
                release(&other);
            }
        });
        let mut number = Arc::new(Number(1));
        let is_refused = |_: &_| {
            let holds = Digit::holds(&number);
            clear_cache();
            !holds || Arc::get_mut(&mut number).is_none()
        };
        let refusals = with_cache(Policy::Adaptive, || (0..5000).filter(is_refused).count());
        is_over.store(true, Relaxed);
        refusals
    });
    assert_eq!(refusals, 0);
}

#[test]
fn threads_add_different_summaries_to_the_same_nodes() {
    #[measure]
    fn repeated<const TIMES: usize>(number: &Tracked<Number>) -> Vec<u8> {
        vec![number.0; TIMES]
    }
    let measures = [repeated::<0>, repeated::<1>, repeated::<2>, repeated::<3>];
    let numbers: Vec<_> = (0..5000).map(|n| Tracked::new(Number(n as u8))).collect();
    let start = Barrier::new(measures.len());
    let measure_all = |first: usize| {
        start.wait();
        for number in &numbers {
            for times in (first..first + 8).map(|at| at % measures.len()) {
                assert_eq!(measures[times](number), vec![number.0; times]);
            }
        }
    };
    thread::scope(|scope| {
        for first in 0..measures.len() {
            scope.spawn(move || with_cache(Policy::Adaptive, || measure_all(first)));
        }
    });
}
