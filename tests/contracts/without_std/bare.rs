//! A program with no std. It ends in its panic handler, which prints the report.
#![no_std]
#![no_main]
#![deny(warnings)]

extern crate alloc;

use alloc::{format, rc::Rc, string::ToString};
use core::alloc::{GlobalAlloc, Layout};
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use contracts_runtime::{Invariant, Memoized, Prop, Regtype, Tracked, TrackedBTreeMap, TrackedVec};
use contracts_runtime::{ensures, invariant, measure, requires, set_task_id};

#[link(name = "c")]
unsafe extern "C" {
    fn write(file: i32, bytes: *const u8, length: usize) -> isize;
    fn exit(status: i32) -> !;
    fn memalign(align: usize, size: usize) -> *mut u8;
    fn free(block: *mut u8);
}

struct Libc;

unsafe impl GlobalAlloc for Libc {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        unsafe { memalign(layout.align(), layout.size()) }
    }

    unsafe fn dealloc(&self, block: *mut u8, _: Layout) {
        unsafe { free(block) }
    }
}

#[global_allocator]
static ALLOCATOR: Libc = Libc;

// The host's prebuilt `alloc` names these, though nothing unwinds.
#[unsafe(no_mangle)]
extern "C" fn rust_eh_personality() {}
#[unsafe(no_mangle)]
extern "C" fn _Unwind_Resume() {}

#[panic_handler]
fn panic(panic: &core::panic::PanicInfo) -> ! {
    let text = format!("{}\n", panic.message());
    unsafe {
        write(1, text.as_ptr(), text.len());
        exit(0)
    }
}

static STEPS: AtomicUsize = AtomicUsize::new(0);

fn step() -> bool {
    STEPS.fetch_add(1, Relaxed);
    true
}

fn steps<R>(run: impl FnOnce() -> R) -> usize {
    STEPS.store(0, Relaxed);
    run();
    STEPS.load(Relaxed)
}

struct Digit;

impl Prop<u8> for Digit {
    fn holds(n: &u8) -> bool {
        step() && *n < 10
    }
}

#[derive(Debug, Regtype)]
#[regtype(Digits = List(Digit, None | Some(Digits)))]
struct List(u8, Option<Rc<Memoized<List>>>);

#[measure]
fn sum(list: &Memoized<List>) -> Option<u8> {
    step();
    list.0.checked_add(list.1.as_deref().map_or(Some(0), sum)?)
}

#[ensures(Digits::holds(&ret), sum(&ret).is_some())]
fn push(list: Option<Rc<Memoized<List>>>, digit: u8) -> Rc<Memoized<List>> {
    Rc::new(Memoized::new(List(digit, list)))
}

#[derive(Regtype)]
#[regtype(PlainDigits = Plain(Digit, None | Some(PlainDigits)))]
struct Plain(u8, Option<Rc<Plain>>);

#[derive(Regtype)]
#[regtype(OwnedDigits = Owned(Digit, None | Some(OwnedDigits)))]
struct Owned(u8, Option<Tracked<Owned>>);

fn nodes_remember_and_a_plain_pointer_is_walked() {
    let list = (0..50).fold(None, |list, _| Some(push(list, 1)));
    assert_eq!(steps(|| push(list.clone(), 1)), 2);

    let plain = (0..50)
        .fold(None, |tail, _| Some(Rc::new(Plain(1, tail))))
        .unwrap();
    for _ in 0..2 {
        assert_eq!(steps(|| assert!(PlainDigits::holds(&plain))), 50);
    }

    let mut owned = (0..50)
        .fold(None, |tail, _| Some(Tracked::new(Owned(1, tail))))
        .unwrap();
    assert_eq!(steps(|| assert!(OwnedDigits::holds(&owned))), 50);
    owned.0 = 2;
    assert_eq!(steps(|| assert!(OwnedDigits::holds(&owned))), 1);
    owned.0 = 10;
    assert!(!OwnedDigits::holds(&owned));
}

#[invariant(self.levels.every(|levels, at| step() && levels[at] < 10))]
#[invariant(self.names.every(|names, name| step() && names[name] < 10) && self.len() > 0)]
struct Stock {
    levels: TrackedVec<u8>,
    names: TrackedBTreeMap<u8, u8>,
}

#[invariant]
impl Stock {
    pub fn len(&self) -> usize {
        self.levels.len()
    }

    pub fn set(&mut self, at: u8, level: u8) {
        self.levels[usize::from(at)] = level;
        self.names.insert(at, level);
    }
}

fn collections_remember() {
    let mut stock = Stock {
        levels: (0..100).map(|_| 0).collect(),
        names: (0..100).map(|name| (name, 0)).collect(),
    };
    assert_eq!(steps(|| stock.len()), 200);
    assert_eq!(steps(|| stock.set(7, 1)), 2);
    stock.levels[9] = 77;
    let report = stock.check_invariant().unwrap_err().to_string();
    assert!(report.contains("element [9] = 77"), "{report}");
}

#[invariant(sum(&self.0).is_some())]
struct Total(Memoized<List>);

fn with_a_task_id_a_measure_is_traced() {
    let tail = Rc::new(Memoized::new(List(
        200,
        Some(Rc::new(Memoized::new(List(100, None)))),
    )));
    let total = Total(Memoized::new(List(1, Some(tail))));
    set_task_id(|| 0);
    let report = total.check_invariant().unwrap_err().to_string();
    assert!(report.contains("`sum` gave None at List(200, "), "{report}");
}

#[requires(Digits::holds(list) || pin.len() > 9, "{pin} for {list:?}")]
#[redact(pin)]
fn take(list: &List, pin: &str) {}

#[unsafe(no_mangle)]
extern "C" fn main(arguments: i32) -> i32 {
    nodes_remember_and_a_plain_pointer_is_walked();
    collections_remember();
    if arguments > 1 {
        with_a_task_id_a_measure_is_traced();
    }
    take(&List(12, None), "tulip");
    1
}
