//! Loom's atomics with the interface of `core`'s: `const fn new`, and `get_mut`.
//!
//! Loom can make no atomic in a `const fn`, so each is made on its first use through `&`. Loom takes
//! that for an unsynchronized write, so it is done in a way that orders it before every other use.

use std::cell::{Cell, OnceCell};
pub use std::sync::atomic::Ordering;

thread_local! {
    /// Loom runs all of a model's threads on one real thread.
    pub static IS_WEAKENED: Cell<bool> = const { Cell::new(false) };
    /// Atomics made by the model's first thread, before it started any other.
    static SPARE: std::cell::RefCell<Vec<loom::sync::atomic::AtomicU64>> = Default::default();
}

fn effective(order: Ordering) -> Ordering {
    match IS_WEAKENED.get() {
        true => Ordering::Relaxed,
        false => order,
    }
}

/// Makes the atomics for one run of a model.
pub fn prepare() {
    SPARE.set(
        (0..16)
            .map(|_| loom::sync::atomic::AtomicU64::new(0))
            .collect(),
    );
}

/// Loom's atomic starts at 0, and holds the difference from `first`, so making one stores nothing.
pub struct Atomic<T: Bits> {
    first: T,
    difference: OnceCell<loom::sync::atomic::AtomicU64>,
}

// SAFETY: there is one real thread, and loom switches only inside its own operations.
unsafe impl<T: Bits> Sync for Atomic<T> {}
// SAFETY: as for `Sync`.
unsafe impl<T: Bits> Send for Atomic<T> {}
impl<T: Bits> std::panic::RefUnwindSafe for Atomic<T> {}

pub type AtomicBool = Atomic<bool>;
pub type AtomicPtr<T> = Atomic<*mut T>;
pub type AtomicU8 = Atomic<u8>;
pub type AtomicU32 = Atomic<u32>;
pub type AtomicU64 = Atomic<u64>;
pub type AtomicUsize = Atomic<usize>;

impl<T: Bits> Atomic<T> {
    pub const fn new(first: T) -> Self {
        let difference = OnceCell::new();
        Self { first, difference }
    }

    fn inner(&self) -> &loom::sync::atomic::AtomicU64 {
        (self.difference).get_or_init(|| SPARE.with_borrow_mut(Vec::pop).expect("too many atomics"))
    }

    fn encode(&self, value: T) -> u64 {
        value.to_bits().wrapping_sub(self.first.to_bits())
    }

    fn decode(&self, difference: u64) -> T {
        T::from_bits(difference.wrapping_add(self.first.to_bits()))
    }

    pub fn get_mut(&mut self) -> &mut T {
        // A failing model's values are dropped after loom has shut down.
        if let Some(mut inner) = self.difference.take().filter(|_| !std::thread::panicking()) {
            self.first = self.decode(inner.with_mut(|it| *it));
        }
        &mut self.first
    }

    pub fn load(&self, order: Ordering) -> T {
        self.decode(self.inner().load(effective(order)))
    }

    pub fn store(&self, value: T, order: Ordering) {
        if !std::thread::panicking() {
            self.inner().store(self.encode(value), effective(order));
        }
    }

    pub fn swap(&self, value: T, order: Ordering) -> T {
        self.decode(self.inner().swap(self.encode(value), effective(order)))
    }

    pub fn fetch_add(&self, value: T, order: Ordering) -> T {
        self.decode(self.inner().fetch_add(value.to_bits(), effective(order)))
    }

    pub fn compare_exchange(
        &self,
        old: T,
        new: T,
        success: Ordering,
        failure: Ordering,
    ) -> Result<T, T> {
        let (old, new) = (self.encode(old), self.encode(new));
        let result =
            (self.inner()).compare_exchange(old, new, effective(success), effective(failure));
        result
            .map(|it| self.decode(it))
            .map_err(|it| self.decode(it))
    }
}

/// What an atomic can hold.
pub trait Bits: Copy {
    fn to_bits(self) -> u64;
    fn from_bits(bits: u64) -> Self;
}

macro_rules! bits {
    ($([$($parameter:ident)?] $type:ty, $to:expr, $from:expr;)*) => {$(
        impl<$($parameter)?> Bits for $type {
            fn to_bits(self) -> u64 {
                $to(self)
            }

            fn from_bits(bits: u64) -> Self {
                $from(bits)
            }
        }
    )*};
}

bits! {
    [] bool, u64::from, |bits| bits != 0;
    [] u8, u64::from, |bits| bits as u8;
    [] u32, u64::from, |bits| bits as u32;
    [] u64, u64::from, u64::from;
    [] usize, |it| it as u64, |bits| bits as usize;
    [T] *mut T, |it| it as u64, |bits| bits as Self;
}
