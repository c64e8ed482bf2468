//! Elements and keys whose every use can be made to panic.

use crate::support::quietly;
use fastrand::Rng;
use std::cell::Cell;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::panic::resume_unwind;
use std::thread;

thread_local! {
    static FUSE: Cell<Option<u32>> = const { Cell::new(None) };
    static YIELDS: Cell<bool> = const { Cell::new(false) };
    static TICKS: Cell<u32> = const { Cell::new(0) };
}

struct Sprung;

/// A point at which the trap may spring, or another thread get its turn.
pub fn tick() {
    if YIELDS.get() && TICKS.replace(TICKS.get() + 1) % 256 == 0 {
        thread::yield_now();
    }
    if FUSE.replace(FUSE.get().and_then(|left| left.checked_sub(1))) == Some(0) {
        resume_unwind(Box::new(Sprung));
    }
}

pub fn yield_in_rules() {
    YIELDS.set(true);
}

/// Runs `run`, and gives `None` if it panics after so many ticks.
pub fn with_trap<R>(fuse: Option<u32>, run: impl FnOnce() -> R) -> Option<R> {
    FUSE.set(fuse);
    let result = quietly(run);
    FUSE.set(None);
    match result {
        Ok(result) => Some(result),
        Err(panic) if panic.is::<Sprung>() => None,
        Err(panic) => panic!("{}", crate::support::text_of(panic)),
    }
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Item {
    pub value: i8,
    /// An index or key, which need not be there.
    pub link: u8,
}

impl Item {
    pub fn any(rng: &mut Rng, range: u8) -> Self {
        tick();
        Self {
            value: rng.i8(-9..10),
            link: rng.u8(..range),
        }
    }
}

impl Clone for Item {
    fn clone(&self) -> Self {
        tick();
        Self { ..*self }
    }
}

/// It owns memory, so that valgrind sees a pointer to a key that has gone.
#[derive(Debug, Eq)]
pub struct Key(pub Box<u8>);

pub fn key(number: u8) -> Key {
    Key(Box::new(number))
}

impl Clone for Key {
    fn clone(&self) -> Self {
        tick();
        key(*self.0)
    }
}

impl PartialEq for Key {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl PartialOrd for Key {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Key {
    fn cmp(&self, other: &Self) -> Ordering {
        tick();
        self.0.cmp(&other.0)
    }
}

/// Some keys collide.
impl Hash for Key {
    fn hash<H: Hasher>(&self, state: &mut H) {
        tick();
        state.write_u8((*self.0).max(2));
    }
}
