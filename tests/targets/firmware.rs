//! A program for a microcontroller, which must link with each kind of check in it.
#![no_std]
#![no_main]

extern crate alloc;

use alloc::rc::Rc;
use core::alloc::{GlobalAlloc, Layout};
use core::hint::black_box;

use contracts_runtime::{Memoized, Regtype, TrackedBTreeMap, TrackedVec};
use contracts_runtime::{ensures, invariant, measure, set_task_id};

struct NoMemory;

// SAFETY: an allocator may always fail.
unsafe impl GlobalAlloc for NoMemory {
    unsafe fn alloc(&self, _: Layout) -> *mut u8 {
        black_box(core::ptr::null_mut())
    }

    unsafe fn dealloc(&self, _: *mut u8, _: Layout) {}
}

#[global_allocator]
static ALLOCATOR: NoMemory = NoMemory;

#[panic_handler]
fn halt(_: &core::panic::PanicInfo) -> ! {
    loop {}
}

#[derive(Regtype)]
#[regtype(Digits = List(0..10, None | Some(Digits)))]
struct List(u8, Option<Rc<Memoized<List>>>);

#[measure]
fn length(list: &Memoized<List>) -> u64 {
    1 + list.1.as_deref().map_or(0, length)
}

#[ensures(Digits::holds(&ret) && length(&ret) == 1)]
fn single(digit: u8) -> Rc<Memoized<List>> {
    Rc::new(List(digit, None).into())
}

#[derive(Default)]
struct Readings(TrackedVec<u8>, TrackedBTreeMap<u8, u32>);

#[invariant(self.0.every_with(&self.1, |all, counts, at| counts.get(&all[at]).is_some()))]
#[invariant(self.1.total(|counts, reading| counts[reading]) == self.0.len() as i128)]
impl Readings {
    fn add(&mut self, reading: u8) {
        self.0.push(reading);
        *self.1.entry(reading).or_default() += 1;
    }
}

#[unsafe(no_mangle)]
extern "C" fn _start() {
    set_task_id(|| 0);
    Readings::default().add(single(black_box(7)).0);
}
