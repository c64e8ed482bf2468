//! A library for `wasm.mjs`, which goes on calling it after each panic, as a web page does.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use contracts_runtime::{OnViolation, Regtype, Tracked, TrackedVec, invariant, measure, requires};
use contracts_runtime::{set_on_violation, set_violation_handler, take_violations};

#[unsafe(no_mangle)]
#[requires(n > 0)]
pub fn positive(n: u32) {}

/// The condition itself panics, past the end.
#[unsafe(no_mangle)]
#[requires([true, false].to_vec()[at])]
pub fn look_up(at: usize) {}

#[derive(Regtype)]
struct List(u32, Option<Tracked<List>>);

#[measure]
fn sum(list: &Tracked<List>) -> u32 {
    100 / list.0 + list.1.as_ref().map_or(0, sum)
}

struct Store(TrackedVec<u32>, Tracked<List>);

#[invariant(self.0.every(|items, at| 100 / items[at] > 9) && sum(&self.1) > 9)]
impl Store {
    fn new(item: u32, link: u32) -> Self {
        let list = List(100, Some(Tracked::new(List(link, None))));
        Store([1, item].into(), Tracked::new(list))
    }
}

/// A zero makes the rule or the measure panic, and a large number breaks it.
#[unsafe(no_mangle)]
pub fn store(item: u32, link: u32) {
    Store::new(item, link);
}

#[derive(Regtype)]
#[regtype(Small = Chain(0..10, None | Some(Small)))]
struct Chain(u32, Option<Box<Chain>>);

#[requires(Small::holds(chain))]
fn read(chain: &Chain, panics: bool) {
    assert!(!panics);
}

/// The same nodes each time, which a call that never ended had borrowed.
#[unsafe(no_mangle)]
pub fn chain(last: u32, panics: bool) {
    static mut CHAIN: Option<Box<Chain>> = None;
    // SAFETY: there is one thread, and an earlier call has either returned or trapped.
    let slot = unsafe { &mut *std::ptr::addr_of_mut!(CHAIN) };
    let link = |next, _| Some(Box::new(Chain(1, next)));
    let first = slot.get_or_insert_with(|| (0..200).fold(None, link).unwrap());
    let mut node = &mut **first;
    while let Some(next) = &mut node.1 {
        node = next;
    }
    node.0 = last;
    read(first, panics);
}

static HANDLED: AtomicU32 = AtomicU32::new(0);

#[unsafe(no_mangle)]
pub fn handle_by_panicking() {
    set_violation_handler(|_| panic!("{}", HANDLED.fetch_add(1, Relaxed)));
}

#[unsafe(no_mangle)]
pub fn handled() -> u32 {
    HANDLED.load(Relaxed)
}

#[unsafe(no_mangle)]
pub fn warn() {
    set_on_violation(OnViolation::Warn);
}

#[unsafe(no_mangle)]
pub fn recorded() -> usize {
    take_violations().len()
}
