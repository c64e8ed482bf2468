//! Keeps a condition that calls back into its own contract from recursing without end.
//!
//! Each contract has a key, and a thread knows the keys whose conditions it is
//! evaluating. Only those contracts are passed over; all others are still checked.

use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;

/// The key of no contract.
const IDLE: u64 = 0;
const INLINE_KEYS: usize = 16;

/// The keys below the innermost. It owns no memory while it is empty, so it needs no
/// destructor, and contracts keep working inside the destructors of other thread-locals.
struct Outer {
    len: usize,
    inline: [u64; INLINE_KEYS],
    spilled: ManuallyDrop<Vec<u64>>,
}

thread_local! {
    static INNERMOST: Cell<u64> = const { Cell::new(IDLE) };
    static OUTER: RefCell<Outer> = const {
        RefCell::new(Outer {
            len: 0,
            inline: [IDLE; INLINE_KEYS],
            spilled: ManuallyDrop::new(Vec::new()),
        })
    };
}

/// Alive while a contract's conditions are being evaluated.
pub struct Evaluating {
    outer: u64,
}

/// Starts evaluating the contract with this nonzero key, unless the thread is already doing so.
#[inline]
pub fn enter(key: u64) -> Option<Evaluating> {
    let outer = INNERMOST.get();
    if outer != IDLE && (outer == key || !push_unless_active(outer, key)) {
        return None;
    }
    INNERMOST.set(key);
    Some(Evaluating { outer })
}

impl Drop for Evaluating {
    #[inline]
    fn drop(&mut self) {
        INNERMOST.set(self.outer);
        if self.outer != IDLE {
            pop();
        }
    }
}

seldom_called! {
    fn push_unless_active(innermost: u64, key: u64) -> bool {
        OUTER.with_borrow_mut(|outer| {
            let inline = &outer.inline[..outer.len.min(INLINE_KEYS)];
            if inline.contains(&key) || outer.spilled.contains(&key) {
                return false;
            }
            match outer.inline.get_mut(outer.len) {
                Some(slot) => *slot = innermost,
                None => outer.spilled.push(innermost),
            }
            outer.len += 1;
            true
        })
    }
}

seldom_called! {
    fn pop() {
        OUTER.with_borrow_mut(|outer| {
            outer.len -= 1;
            if outer.spilled.pop().is_some() && outer.spilled.is_empty() {
                *outer.spilled = Vec::new();
            }
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn nest(key: u64, deepest: u64) {
        let _evaluating = enter(key).expect("a new key is entered");
        if key < deepest {
            nest(key + 1, deepest);
        }
        assert!((1..=key).all(|active| enter(active).is_none()));
        assert!(enter(key + 1).is_some());
    }

    #[test]
    fn only_active_keys_are_refused_at_any_depth() {
        nest(1, 3 * INLINE_KEYS as u64);
        assert_eq!(INNERMOST.get(), IDLE);
        assert_eq!(OUTER.with_borrow(|outer| outer.spilled.capacity()), 0);
    }
}
