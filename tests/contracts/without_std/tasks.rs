//! The runtime without std, under threads that stand for the tasks of an operating system.

use std::cell::Cell;
use std::panic::catch_unwind;
use std::sync::Barrier;
use std::thread;

use contracts_runtime::{ensures, invariant, requires, set_task_id};

#[ensures(ret == gcd(b, a))]
fn gcd(a: u32, b: u32) -> u32 {
    if b == 0 { a } else { gcd(b, a % b) }
}

/// Calls `then` from at least this many KiB further down the stack.
#[inline(never)]
fn far_down(kib: usize, then: &dyn Fn() -> bool) -> bool {
    let frame = std::hint::black_box([0_u8; 1024]);
    let held = if kib > 1 {
        far_down(kib - 1, then)
    } else {
        then()
    };
    held & (std::hint::black_box(&frame)[0] == 0)
}

const FAR: usize = if cfg!(debug_assertions) { 12 } else { 2 };

#[requires(far_down(FAR, &|| distant(n)) && n > 0)]
fn distant(n: u8) -> bool {
    true
}

struct Span(u8, u8, Cell<u8>);

#[invariant(self.2.replace(self.2.get() + 1) < 99 && self.low() <= self.high())]
impl Span {
    fn low(&self) -> u8 {
        self.0
    }

    fn high(&self) -> u8 {
        self.1
    }

    fn raise(&mut self) {
        self.0 += 1;
    }
}

struct Even(u8);

#[invariant(self.0 % 2 == 0, only = outermost)]
impl Even {
    fn add(&mut self, n: u8) {
        self.0 += n;
    }

    fn add_twice(&mut self, n: u8) {
        self.add(n);
        self.add(n);
    }
}

fn report<R>(call: impl FnOnce() -> R + std::panic::UnwindSafe) -> String {
    let panic = catch_unwind(call)
        .err()
        .expect("a violation went unnoticed");
    *panic.downcast().unwrap()
}

fn reentry_ends() {
    assert_eq!(gcd(12, 18), 6);
    let span = Span(1, 2, Cell::new(0));
    assert_eq!((span.low(), span.2.get()), (1, 2));
    assert!(report(|| Span(1, 1, Cell::new(0)).raise()).contains("Span::raise"));
    assert!(distant(1));
    report(|| distant(0));
}

#[requires({ meanwhile(); n > 0 })]
fn positive(n: u8, meanwhile: &dyn Fn()) {}

/// More of them than the table first has room for.
fn parked_tasks_make_no_other_skip_a_check() {
    const PARKED: usize = 9;
    let (inside, done) = (Barrier::new(PARKED + 1), Barrier::new(PARKED + 1));
    thread::scope(|scope| {
        for _ in 0..PARKED {
            scope.spawn(|| positive(1, &|| drop((inside.wait(), done.wait()))));
        }
        inside.wait();
        let outcome = scope.spawn(|| report(|| positive(0, &|| ()))).join();
        done.wait();
        outcome.unwrap();
    });
}

thread_local!(static IN_INTERRUPT: Cell<bool> = const { Cell::new(false) });

fn task_id() -> usize {
    IN_INTERRUPT.with(|flag| std::ptr::from_ref(flag).addr() * 2 + usize::from(flag.get()))
}

fn an_interrupt_on_the_same_stack_is_checked() {
    positive(1, &|| {
        IN_INTERRUPT.set(true);
        report(|| positive(0, &|| ()));
        IN_INTERRUPT.set(false);
    });
}

fn main() {
    Even(0).add_twice(1);
    report(|| Even(0).add(1));
    reentry_ends();
    parked_tasks_make_no_other_skip_a_check();
    set_task_id(task_id);
    reentry_ends();
    parked_tasks_make_no_other_skip_a_check();
    an_interrupt_on_the_same_stack_is_checked();
}
