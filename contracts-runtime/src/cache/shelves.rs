//! Each thread's tables, found by their type.
//!
//! A table is used by its own thread alone, so checks never wait for one another. The exception
//! is `release`, which must take a `Weak` out of every thread that has seen an `Arc`.

use super::thread::Thread;
use hashbrown::HashMap;
use std::any::TypeId;
use std::cell::{Cell, RefCell, RefMut};
use std::hash::{Hash, Hasher};
use std::ops::DerefMut;
use std::ptr::{self, NonNull};
use std::sync::{Mutex, MutexGuard, PoisonError, TryLockError};
use std::time::{Duration, Instant};

/// A table, whatever its types. It holds `Weak` pointers and `'static` values, nothing else.
pub trait Entries {
    /// Drops the `Weak` of every entry for `address`. It must not run any code of the values,
    /// which may belong to another thread: they become orphans.
    fn release(&mut self, address: usize);
    /// Drops the values that `release` left.
    fn drop_orphans(&mut self);
    /// Drops everything.
    fn clear(&mut self);
    /// The memory that counts against the cap.
    fn bytes(&self) -> usize {
        0
    }
    /// Halves `bytes`, and returns how many living entries that cost.
    fn evict_half(&mut self) -> u64 {
        0
    }
}

/// Exclusive access that never waits. A table is busy when a value's `clone` or `drop` runs a
/// check of its own, and that check then does without it.
pub trait Lock<T> {
    /// Whether other threads may take this lock.
    const IS_SHARED: bool;
    /// The access.
    type Guard<'a>: DerefMut<Target = T>
    where
        Self: 'a;
    /// Wraps a table.
    fn new(table: T) -> Self;
    /// The table, unless it is in use.
    fn enter(&self) -> Option<Self::Guard<'_>>;
}

impl<T> Lock<T> for RefCell<T> {
    const IS_SHARED: bool = false;
    type Guard<'a>
        = RefMut<'a, T>
    where
        T: 'a;

    fn new(table: T) -> Self {
        Self::new(table)
    }

    #[inline(always)]
    fn enter(&self) -> Option<RefMut<'_, T>> {
        self.try_borrow_mut().ok()
    }
}

impl<T> Lock<T> for Mutex<T> {
    const IS_SHARED: bool = true;
    type Guard<'a>
        = MutexGuard<'a, T>
    where
        T: 'a;

    fn new(table: T) -> Self {
        Self::new(table)
    }

    #[inline(always)]
    fn enter(&self) -> Option<MutexGuard<'_, T>> {
        match self.try_lock() {
            Ok(table) => Some(table),
            // A value's `clone` or `drop` panicked. The entries that are left are still true.
            Err(TryLockError::Poisoned(table)) => Some(table.into_inner()),
            Err(TryLockError::WouldBlock) => None,
        }
    }
}

/// Owns a boxed, locked table whose type is forgotten.
#[derive(Clone, Copy)]
struct Shelf {
    lock: NonNull<()>,
    /// Runs a function on the table, and returns whether it was free.
    visit: unsafe fn(NonNull<()>, &mut Visitor<'_>) -> bool,
    free: unsafe fn(NonNull<()>),
}

type Visitor<'a> = dyn FnMut(&mut dyn Entries) + 'a;

impl Shelf {
    fn new<T: Entries + Default, L: Lock<T>>() -> Self {
        Self {
            lock: NonNull::from(Box::leak(Box::new(L::new(T::default())))).cast(),
            visit: |lock, visitor| {
                // SAFETY: the caller passes this shelf's own pointer, before it is freed.
                let table = unsafe { lock.cast::<L>().as_ref() }.enter();
                table.map(|mut table| visitor(&mut *table)).is_some()
            },
            // SAFETY: the caller passes this shelf's own pointer, once. Lifetimes in `T` may have
            // ended, but they occur only behind a `Weak`, which does not touch its value.
            free: |lock| drop(unsafe { Box::from_raw(lock.cast::<L>().as_ptr()) }),
        }
    }

    /// Runs `visitor` on the table, unless this same thread is using it.
    ///
    /// # Safety
    /// The shelf is this thread's, and is not yet freed.
    unsafe fn visit_own(self, visitor: &mut Visitor<'_>) {
        // SAFETY: the caller vouches for the shelf.
        let visit = |visitor: &mut Visitor<'_>| unsafe { (self.visit)(self.lock, visitor) };
        if !visit(visitor) {
            // Keeps other threads out until the table is ours. The visitor may call `release`.
            let mut others = Some(shared_shelves());
            visit(&mut |table| {
                drop(others.take());
                visitor(table);
            });
        }
    }
}

/// A shelf behind a `Mutex`, which its owner takes off `SHARED` before freeing it.
struct SharedShelf {
    shelf: Shelf,
    owner: *const Thread,
}

// SAFETY: other threads only call `Entries::release`, under the table's mutex. That drops a
// `sync::Weak`, which any thread may do, and moves values without running their code.
unsafe impl Send for SharedShelf {}

/// A thread holds this lock for as long as it is in another's table.
static SHARED: Mutex<Vec<SharedShelf>> = Mutex::new(Vec::new());

fn shared_shelves() -> MutexGuard<'static, Vec<SharedShelf>> {
    SHARED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// One thread's shelves. None is freed before the thread ends.
#[derive(Default)]
struct Shelves(RefCell<HashMap<TypeId, Shelf>>);

thread_local!(static SHELVES: Shelves = Shelves::default());

impl Drop for Shelves {
    fn drop(&mut self) {
        let thread = Thread::current();
        thread.index.forget();
        // Emptied while still on the list, so that `release` waits until the anchors are gone.
        for shelf in self.0.get_mut().values() {
            // SAFETY: the shelves are freed only below.
            unsafe { shelf.visit_own(&mut |table| table.clear()) };
        }
        shared_shelves().retain(|shared| !ptr::eq(shared.owner, thread));
        for (_, shelf) in self.0.take() {
            // SAFETY: the pointer is now in neither index, and no check is under way below a
            // thread-local's destructor.
            unsafe { (shelf.free)(shelf.lock) }
        }
    }
}

const INDEX_SIZE: usize = 128;

/// The shelves used lately. The slot of a type is known at compile time.
pub(super) struct QuickIndex([Cell<(TypeId, NonNull<()>)>; INDEX_SIZE]);

impl QuickIndex {
    const VACANT: (TypeId, NonNull<()>) = (TypeId::of::<()>(), NonNull::dangling());

    pub(super) const fn new() -> Self {
        Self([const { Cell::new(Self::VACANT) }; INDEX_SIZE])
    }

    #[inline(always)]
    fn slot(&self, id: TypeId) -> &Cell<(TypeId, NonNull<()>)> {
        let mut bits = TypeIdBits(0);
        id.hash(&mut bits);
        &self.0[bits.0 as usize % INDEX_SIZE]
    }

    fn forget(&self) {
        self.0.iter().for_each(|slot| slot.set(Self::VACANT));
    }
}

/// A `TypeId` is a hash already.
struct TypeIdBits(u64);

impl Hasher for TypeIdBits {
    #[inline(always)]
    fn write_u64(&mut self, bits: u64) {
        self.0 ^= bits;
    }

    fn write(&mut self, bytes: &[u8]) {
        self.0 = (bytes.iter()).fold(self.0, |bits, &byte| bits.rotate_left(8) ^ u64::from(byte));
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

/// This thread's table of type `T`, unless it is in use or the thread is ending.
#[inline(always)]
pub(super) fn open<'a, T: Entries + Default, L: Lock<T> + 'a>(
    thread: &'a Thread,
) -> Option<L::Guard<'a>> {
    let id = typeid::of::<L>();
    let (indexed, mut lock) = thread.index.slot(id).get();
    if indexed != id {
        lock = find_or_add(thread, id, Shelf::new::<T, L>, L::IS_SHARED)?;
    }
    // SAFETY: the shelf was made for `L`, up to lifetimes that occur only behind a `Weak`. It is
    // freed only by a thread-local's destructor, which cannot run during this borrow.
    unsafe { lock.cast::<L>().as_ref() }.enter()
}

#[cold]
#[inline(never)]
fn find_or_add(
    thread: &Thread,
    id: TypeId,
    new: fn() -> Shelf,
    is_shared: bool,
) -> Option<NonNull<()>> {
    let add = || {
        let shelf = new();
        if is_shared {
            shared_shelves().push(SharedShelf {
                shelf,
                owner: thread,
            });
        }
        shelf
    };
    let find = |shelves: &Shelves| {
        let mut shelves = shelves.0.try_borrow_mut().ok()?;
        Some(*shelves.entry(id).or_insert_with(add))
    };
    let lock = SHELVES.try_with(find).ok()??.lock;
    thread.index.slot(id).set((id, lock));
    Some(lock)
}

/// Runs `visitor` on each of this thread's tables that it is not already using.
pub(super) fn for_each(mut visitor: impl FnMut(&mut dyn Entries)) {
    // A value that the visitor drops may run a check, which then cannot add a table.
    let _ = SHELVES.try_with(|shelves| {
        for shelf in shelves.0.try_borrow().iter().flat_map(|all| all.values()) {
            // SAFETY: this thread's shelves are alive while `SHELVES` is accessible.
            unsafe { shelf.visit_own(&mut visitor) };
        }
    });
}

/// A table stays busy for longer only if its owner is waiting for us, from a value's destructor.
const PATIENCE: Duration = Duration::from_secs(2);

/// Releases an `Arc`'s address in the tables of every other thread, until `is_done`.
pub(super) fn release_everywhere(address: usize, is_done: impl Fn() -> bool) {
    let start = Instant::now();
    while !is_done() && start.elapsed() < PATIENCE {
        let mut reached_all = true;
        let is_foreign = |shared: &&SharedShelf| !ptr::eq(shared.owner, Thread::current());
        for SharedShelf { shelf, .. } in shared_shelves().iter().filter(is_foreign) {
            // SAFETY: a shelf is alive while it is on the list, which is locked.
            reached_all &=
                unsafe { (shelf.visit)(shelf.lock, &mut |table| table.release(address)) };
        }
        if reached_all {
            return;
        }
        std::thread::yield_now();
    }
}
