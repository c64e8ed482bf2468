//! Room on the native stack for the few walks that recurse.
//!
//! Nothing tells how much is left of a caller's stack, which may be a coroutine's or a check's. So
//! the engine counts only on segments that it made itself.

use std::cell::Cell;

use contracts_runtime::__private::regcheck::Segment;

/// As much as a main thread usually has. Only the pages that are used take memory.
const SEGMENT: usize = 8 << 20;
/// Room for one level of unoptimized frames.
const RED_ZONE: usize = 128 << 10;

thread_local! {
    /// The lowest and the highest address of the innermost segment in use.
    static BOUNDS: Cell<(usize, usize)> = const { Cell::new((0, 0)) };
    /// Spares a system call at each switch.
    static SPARE: Cell<Option<Segment>> = const { Cell::new(None) };
}

/// Runs one level of a recursion, on a new piece of stack if this one is nearly used up.
pub(crate) fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    with_room(RED_ZONE, work)
}

/// Runs `work` with so many bytes of stack at least.
pub(crate) fn with_room<T>(bytes: usize, work: impl FnOnce() -> T) -> T {
    let (low, high) = BOUNDS.get();
    if (low + bytes..high).contains(&here()) {
        return work();
    }
    // One copy of the switch serves all callers.
    let (mut work, mut result) = (Some(work), None);
    on_segment(bytes, &mut || result = work.take().map(|work| work()));
    result.expect("the work has run")
}

fn on_segment(bytes: usize, work: &mut dyn FnMut()) {
    struct Restore((usize, usize));
    impl Drop for Restore {
        fn drop(&mut self) {
            BOUNDS.set(self.0);
        }
    }
    let size = SEGMENT.max(2 * bytes);
    let is_usual = size == SEGMENT;
    let spare = SPARE.try_with(|spare| is_usual.then(|| spare.take()).flatten());
    let mut segment = spare.ok().flatten().unwrap_or_else(|| Segment::new(size));
    segment.run(|| {
        let _outer = Restore(BOUNDS.replace((here().saturating_sub(size), here())));
        work();
    });
    if is_usual {
        let _ = SPARE.try_with(|spare| spare.set(Some(segment)));
    }
}

fn here() -> usize {
    let marker = 0_u8;
    std::hint::black_box(&raw const marker).addr()
}
