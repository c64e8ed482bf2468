//! The evaluations under way, where there are no thread-locals to keep them in.
//!
//! All tasks share one table. A record is taken for this task's if the function given to
//! [`set_task_id`] says so, or else if it was made just above here on the stack.

use alloc::vec::Vec;
use core::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use core::sync::atomic::{AtomicPtr, AtomicU32, AtomicUsize};
use core::{iter, mem, ptr};

use super::record::{Evaluation, Note};
use crate::contract::append_list::AppendList;
use crate::contract::descriptor::{Contract, Function};
use crate::contract::identity::Type;
use crate::contract::mark::Mark;
use crate::contract::shared::{Owner, StaticRef, SwappedList};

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

/// Only its owner writes to a record. Another task may read a mix of two evaluations, and then
/// finds that the record is not its own.
struct Record {
    owner: Owner,
    /// Greater than that of the records around it.
    order: AtomicUsize,
    /// An [`Evaluation`], if this part is set. It is set last and cleared first.
    contract: StaticRef<Contract>,
    mark: AtomicU32,
    function: StaticRef<Contract>,
    function_owner: StaticRef<Type>,
    subject: StaticRef<Type>,
    notes: SwappedList<Note>,
}

/// These take no allocation.
static FIRST_RECORDS: [Record; 4] = [const { Record::new() }; 4];
static MORE_RECORDS: AppendList<Record> = AppendList::new();
static TASK_ID: AtomicPtr<()> = AtomicPtr::new(ptr::null_mut());
static FAILURES: AtomicU32 = AtomicU32::new(0);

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
    #[inline]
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
        let (address, task) = record.owner.get();
        match self.task {
            0 => address.wrapping_add(SLACK).wrapping_sub(self.address) <= NEAR + SLACK,
            own => task == own,
        }
    }

    fn innermost(self) -> Option<(&'static Record, Evaluation)> {
        let own = active().filter(|(record, _)| self.owns(record));
        own.max_by_key(|(record, _)| record.order.load(Relaxed))
    }

    fn is_inside(self, new: &Evaluation) -> bool {
        let same =
            || active().filter_map(|(record, it)| new.is_same_contract(&it).then_some(record));
        let above = |&address: &usize| {
            let addresses = same().map(|record| record.owner.get().0);
            let near = addresses.filter(|other| (1..=FAR).contains(&other.wrapping_sub(address)));
            near.min()
        };
        let mut chain = iter::successors(Some(self.address), above);
        same().any(|record| self.owns(record)) || (self.task == 0 && chain.nth(CHAIN).is_some())
    }

    fn claim(self, evaluation: &Evaluation) -> Ticket {
        let outer = self.innermost();
        let order = outer.map_or(0, |(outer, _)| outer.order.load(Relaxed) + 1);
        let take = |record: &Record| record.owner.try_set(self.address, self.task);
        let first = FIRST_RECORDS.iter().find(|record| take(record));
        let record = first.unwrap_or_else(|| MORE_RECORDS.find_or_push(take, Record::new));
        record.order.store(order, Relaxed);
        record.mark.store(evaluation.mark.0, Relaxed);
        record.function.set(Some(evaluation.function.contract));
        record.function_owner.set(Some(evaluation.function.owner));
        record.subject.set(Some(evaluation.subject));
        record.contract.set(Some(evaluation.contract));
        Ticket(record)
    }
}

fn active() -> impl Iterator<Item = (&'static Record, Evaluation)> {
    let records = FIRST_RECORDS.iter().chain(MORE_RECORDS.iter());
    records.filter_map(|record| Some((record, record.evaluation()?)))
}

impl Record {
    const fn new() -> Self {
        Record {
            owner: Owner::new(),
            order: AtomicUsize::new(0),
            contract: StaticRef::new(),
            mark: AtomicU32::new(0),
            function: StaticRef::new(),
            function_owner: StaticRef::new(),
            subject: StaticRef::new(),
            notes: SwappedList::new(),
        }
    }

    fn evaluation(&self) -> Option<Evaluation> {
        Some(Evaluation {
            contract: self.contract.get()?,
            mark: Mark(self.mark.load(Relaxed)),
            function: Function {
                contract: self.function.get()?,
                owner: self.function_owner.get()?,
            },
            subject: self.subject.get()?,
        })
    }
}

/// An evaluation that has been entered.
#[derive(Clone, Copy)]
pub(in crate::contract) struct Ticket(&'static Record);

/// Starts an evaluation, unless the task is inside one of the same contract and it was not asked for.
#[inline(never)]
pub(in crate::contract) fn enter(evaluation: Evaluation) -> Option<Ticket> {
    let here = Here::now();
    let is_due = evaluation.mark.has(Mark::ASKED) || !here.is_inside(&evaluation);
    is_due.then(|| here.claim(&evaluation))
}

impl Ticket {
    pub fn mark(self) -> Mark {
        Mark(self.0.mark.load(Relaxed))
    }

    pub fn at_literal(self, literal: u32) {
        let Mark(mark) = self.mark().at_literal(literal);
        self.0.mark.store(mark, Relaxed);
    }

    /// The outermost evaluation around this one that has the flag.
    pub fn enclosing(self, flag: u32) -> Option<Evaluation> {
        let (address, task) = self.0.owner.get();
        let here = Here { address, task };
        let around = active().filter(|(record, _)| here.owns(record) && !ptr::eq(*record, self.0));
        let flagged = around.filter(|(_, it)| it.mark.has(flag));
        Some(flagged.min_by_key(|(it, _)| it.order.load(Relaxed))?.1)
    }

    pub fn take_notes(self) -> Vec<Note> {
        self.0.notes.swap(Vec::new())
    }

    /// Ends the evaluation, unless it has notes.
    pub fn leave_quickly(self) -> bool {
        let is_quick = self.0.notes.is_empty();
        if is_quick {
            self.leave();
        }
        is_quick
    }

    pub fn leave(self) {
        self.0.contract.set(None);
        self.0.owner.clear();
    }
}

/// The innermost evaluation's contract and mark.
pub(in crate::contract) fn current() -> Option<(&'static Contract, Mark)> {
    let (_, evaluation) = Here::now().innermost()?;
    Some((evaluation.contract, evaluation.mark))
}

/// Whether [`current`] is right at any depth of a recursion.
#[inline]
pub(in crate::contract) fn can_follow() -> bool {
    !TASK_ID.load(Relaxed).is_null()
}

/// Where it is not known whose a secret is, it is taken for this task's.
pub(in crate::contract) fn is_inside_secret() -> bool {
    let here = Here::now();
    let mut secret = active().filter(|(_, it)| it.mark.has(Mark::SECRET | Mark::ALL_SECRET));
    secret.any(|(record, _)| here.task == 0 || here.owns(record))
}

/// Runs code that explains a failure, with these bits of the mark set to `bits` meanwhile.
pub(in crate::contract) fn with_bits<R>(mask: u32, bits: u32, explain: impl FnOnce() -> R) -> R {
    struct Restore(&'static Record, u32);

    impl Drop for Restore {
        fn drop(&mut self) {
            self.0.mark.store(self.1, Relaxed);
        }
    }

    let _restore = Here::now()
        .innermost()
        .map(|(record, Evaluation { mark, .. })| {
            record.mark.store(mark.replacing(mask, bits).0, Relaxed);
            Restore(record, mark.0)
        });
    explain()
}

/// Gives `act` the innermost evaluation's notes.
pub(in crate::contract) fn with_notes<R>(act: impl FnOnce(&mut Vec<Note>) -> R) -> Option<R> {
    let (record, _) = Here::now().innermost()?;
    let mut notes = record.notes.swap(Vec::new());
    let result = act(&mut notes);
    record.notes.swap(notes);
    Some(result)
}

/// How many times a regtype has failed, in any task.
#[inline]
pub fn failures() -> u32 {
    FAILURES.load(Relaxed)
}

pub(in crate::contract) fn count_failure() {
    FAILURES.fetch_add(1, Relaxed);
}
