//! The evaluations under way, where there are no thread-locals to keep them in.
//!
//! All tasks share one table. A record is taken for this task's if the function given to
//! [`set_task_id`] says so, or else if it was made just above here on the stack.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed, Release};
use core::sync::atomic::{AtomicPtr, AtomicUsize};
use core::{iter, mem, ptr};

use super::note::Note;
use super::state::{Site, State};

/// How far above a record may be. Another task's is that close only if that task has next to no
/// stack left.
const NEAR: usize = if cfg!(debug_assertions) {
    8 << 10
} else {
    1 << 10
};
/// How far below: the frames that make a record are gone by the time that it is looked for.
const SLACK: usize = NEAR / 4;
/// A contract that comes back from further away is evaluated again, until it has left this many
/// records in a row, each within `FAR` of the next.
const CHAIN: usize = 3;
const FAR: usize = 8 * NEAR;

/// Only its owner writes to a record.
struct Record {
    /// Where on the stack it was made, or zero while it is free.
    address: AtomicUsize,
    /// The id of its task plus one, or zero.
    task: AtomicUsize,
    /// Greater than that of the records around it.
    order: AtomicUsize,
    /// The low and the high half of a [`State`].
    state: [AtomicUsize; 2],
    site: AtomicPtr<Site>,
    notes: AtomicPtr<Vec<Note>>,
}

/// The table grows by chunks that are never freed, so reading it takes no lock.
struct Chunk {
    records: [Record; 4],
    next: AtomicPtr<Chunk>,
}

impl Chunk {
    const fn new() -> Self {
        Chunk {
            records: [const {
                Record {
                    address: AtomicUsize::new(0),
                    task: AtomicUsize::new(0),
                    order: AtomicUsize::new(0),
                    state: [AtomicUsize::new(0), AtomicUsize::new(0)],
                    site: AtomicPtr::new(ptr::null_mut()),
                    notes: AtomicPtr::new(ptr::null_mut()),
                }
            }; 4],
            next: AtomicPtr::new(ptr::null_mut()),
        }
    }

    fn next(&self) -> Option<&'static Chunk> {
        // SAFETY: it is null, or a leaked chunk that was complete before it was stored.
        unsafe { self.next.load(Acquire).as_ref() }
    }

    /// If another task adds one first, this one goes after it.
    #[cold]
    fn grow(&'static self) {
        let new = Box::into_raw(Box::new(Chunk::new()));
        let mut chunks = iter::successors(Some(self), |chunk| chunk.next());
        chunks.any(|it| {
            (it.next
                .compare_exchange(ptr::null_mut(), new, AcqRel, Acquire))
            .is_ok()
        });
    }
}

static TABLE: Chunk = Chunk::new();
static TASK_ID: AtomicPtr<()> = AtomicPtr::new(ptr::null_mut());
static FAILURES: AtomicUsize = AtomicUsize::new(0);

/// Tells contracts which task is running. It exists only without std.
///
/// A condition may call back into its own contract, which is then passed over. Without this
/// function, such a call is known by how close it is on the stack. That goes wrong if tasks have
/// small stacks side by side, or if an interrupt handler runs on the stack of what it interrupts.
///
/// `current` must differ between any two tasks or handlers that can be under way at once, must
/// not be `usize::MAX`, and must have no contract. A program with only one task can pass `|| 0`.
pub fn set_task_id(current: fn() -> usize) {
    TASK_ID.store(current as *mut (), Release);
}

/// Who is asking, and from where.
#[derive(Clone, Copy)]
struct Here {
    address: usize,
    /// As in a [`Record`].
    task: usize,
}

impl Here {
    #[inline(always)]
    fn now() -> Self {
        let marker = 0_u8;
        // SAFETY: it is null or such a function, and that is how their `Option` is laid out.
        let id = unsafe { mem::transmute::<*mut (), Option<fn() -> usize>>(TASK_ID.load(Acquire)) };
        Here {
            address: ptr::from_ref(core::hint::black_box(&marker)).addr(),
            task: id.map_or(0, |id| id().wrapping_add(1)),
        }
    }

    fn owns(self, record: &Record) -> bool {
        match self.task {
            0 => {
                record
                    .address
                    .load(Relaxed)
                    .wrapping_add(SLACK)
                    .wrapping_sub(self.address)
                    <= NEAR + SLACK
            }
            task => record.task.load(Relaxed) == task,
        }
    }

    fn own(self) -> impl Iterator<Item = &'static Record> {
        active().filter(move |record| self.owns(record))
    }

    fn innermost(self) -> Option<&'static Record> {
        self.own().max_by_key(|record| record.order.load(Relaxed))
    }

    fn is_inside(self, contract: State) -> bool {
        let same = || active().filter(|record| record.state().is_same_contract(contract));
        let above = |&address: &usize| {
            let addresses = same().map(|record| record.address.load(Relaxed));
            addresses
                .filter(|other| (1..=FAR).contains(&other.wrapping_sub(address)))
                .min()
        };
        same().any(|record| self.owns(record))
            || (self.task == 0
                && iter::successors(Some(self.address), above)
                    .nth(CHAIN)
                    .is_some())
    }

    fn claim(self, state: State, site: Option<&'static Site>) -> Ticket {
        let order = self
            .innermost()
            .map_or(0, |outer| outer.order.load(Relaxed) + 1);
        let take = |record: &&Record| {
            record.address.load(Relaxed) == 0
                && (record
                    .address
                    .compare_exchange(0, self.address, Acquire, Relaxed))
                .is_ok()
        };
        let record = loop {
            match records().find(take) {
                Some(record) => break record,
                None => TABLE.grow(),
            }
        };
        record.task.store(self.task, Relaxed);
        record.order.store(order, Relaxed);
        let site = site.map_or(ptr::null(), ptr::from_ref);
        record.site.store(site.cast_mut(), Release);
        record.set_state(state);
        Ticket(record)
    }
}

fn records() -> impl Iterator<Item = &'static Record> {
    iter::successors(Some(&TABLE), |chunk| chunk.next()).flat_map(|chunk| &chunk.records)
}

fn active() -> impl Iterator<Item = &'static Record> {
    records().filter(|record| record.state() != State::IDLE)
}

impl Record {
    fn state(&self) -> State {
        let [low, high] = self.state.each_ref().map(|half| half.load(Acquire) as u32);
        State::from_bits(u64::from(high) << 32 | u64::from(low))
    }

    fn set_state(&self, state: State) {
        let [low, high] = &self.state;
        high.store((state.bits() >> 32) as usize, Release);
        low.store(state.bits() as u32 as usize, Release);
    }

    fn swap_notes(&self, notes: Vec<Note>) -> Vec<Note> {
        let new = match notes.is_empty() {
            true if self.notes.load(Relaxed).is_null() => return notes,
            true => ptr::null_mut(),
            false => Box::into_raw(Box::new(notes)),
        };
        let old = self.notes.swap(new, AcqRel);
        match old.is_null() {
            true => Vec::new(),
            // SAFETY: it came from `into_raw` above, and the swap has made this its only holder.
            false => *unsafe { Box::from_raw(old) },
        }
    }
}

/// An evaluation that has been entered.
#[derive(Clone, Copy)]
pub(crate) struct Ticket(&'static Record);

/// Starts an evaluation, unless the task is already inside one of the same contract.
#[inline(never)]
pub(crate) fn enter(state: State, site: Option<&'static Site>) -> Option<Ticket> {
    let here = Here::now();
    (!here.is_inside(state)).then(|| here.claim(state, site))
}

/// Starts an evaluation in any case.
pub(crate) fn enter_again(state: State) -> Ticket {
    Here::now().claim(state, None)
}

impl Ticket {
    pub fn state(self) -> State {
        self.0.state()
    }

    /// Says which literal runs next.
    #[inline]
    pub fn mark(self, mark: u32) {
        self.0.set_state(self.state().marked(mark));
    }

    /// Where an invariant is being checked around this evaluation, if one is.
    pub fn enclosing_invariant(self) -> Option<&'static Site> {
        let here = Here {
            address: self.0.address.load(Relaxed),
            task: self.0.task.load(Relaxed),
        };
        let around = here.own().filter(|record| !ptr::eq(*record, self.0));
        let sites = around.map(|record| (record.order.load(Relaxed), record.site.load(Acquire)));
        let (_, site) = sites.filter(|(_, site)| !site.is_null()).min()?;
        // SAFETY: all that is ever stored there, besides null, is a `&'static Site`.
        unsafe { site.as_ref() }
    }

    pub fn take_notes(self) -> Vec<Note> {
        self.0.swap_notes(Vec::new())
    }

    /// Ends the evaluation, unless it has notes.
    #[inline]
    pub fn leave_quickly(self) -> bool {
        let is_quick = self.0.notes.load(Relaxed).is_null();
        if is_quick {
            self.leave();
        }
        is_quick
    }

    pub fn leave(self) {
        self.0.set_state(State::IDLE);
        self.0.task.store(0, Relaxed);
        self.0.address.store(0, Release);
    }
}

pub(crate) fn current() -> State {
    Here::now().innermost().map_or(State::IDLE, Record::state)
}

/// Whether [`current`] is right at any depth of a recursion.
#[inline]
pub(crate) fn can_follow() -> bool {
    !TASK_ID.load(Relaxed).is_null()
}

/// Where it is not known whose a secret is, it is taken for this task's.
pub(crate) fn is_inside_secret() -> bool {
    let here = Here::now();
    active().any(|record| record.state().is_secret() && (here.task == 0 || here.owns(record)))
}

/// Runs code that explains a failure, and whose own failures need no explanation.
pub(crate) fn unwatched<R>(explain: impl FnOnce() -> R) -> R {
    let here = Here::now();
    let _quiet = LeaveOnDrop(here.claim(State::EXPLAINING, None));
    explain()
}

struct LeaveOnDrop(Ticket);

impl Drop for LeaveOnDrop {
    fn drop(&mut self) {
        self.0.leave();
    }
}

/// Gives `act` a list that ends in the innermost evaluation's notes, and the depth that they have.
pub(crate) fn with_notes<R>(act: impl FnOnce(&mut Vec<Note>, usize) -> R) -> Option<R> {
    let record = Here::now().innermost()?;
    let mut notes = record.swap_notes(Vec::new());
    let result = act(&mut notes, 0);
    record.swap_notes(notes);
    Some(result)
}

/// How many times a regtype has failed, in any task.
#[inline]
pub fn failures() -> u32 {
    FAILURES.load(Relaxed) as u32
}

pub(crate) fn count_failure() {
    FAILURES.fetch_add(1, Relaxed);
}
