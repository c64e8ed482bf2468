//! Stops explaining failures that are none.
//!
//! A culprit must be described while it is alive, which is before anyone knows whether the check
//! will fail. Where `false` is an ordinary answer, that work would be lost on every call. So each
//! source of culprits may waste only so much in each literal. Threads share the accounts, which
//! are soon only read.

use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// In nodes and elements.
const ALLOWANCE: usize = 256;
const ACCOUNTS: usize = if cfg!(contracts_no_std) { 32 } else { 1024 };
const RECENT: usize = ACCOUNTS / 2;

struct Account {
    /// Zero while it is free.
    owner: AtomicUsize,
    wasted: AtomicUsize,
}

static TABLE: [Account; ACCOUNTS] = [const {
    Account {
        owner: AtomicUsize::new(0),
        wasted: AtomicUsize::new(0),
    }
}; ACCOUNTS];
/// Some of the measures and literals that were found not to be worth a trace.
static HUSHED: [AtomicUsize; RECENT] = [const { AtomicUsize::new(0) }; RECENT];

/// Names the account of one source in one literal.
pub(super) fn owner(literal: u64, source: usize) -> usize {
    let mixed = (literal ^ (source as u64).rotate_left(17)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    ((mixed >> 32) as usize).max(1)
}

/// The owner's account or a free one, unless the table is full.
fn account(owner: usize) -> Option<&'static Account> {
    let (before, after) = TABLE.split_at(owner % ACCOUNTS);
    let mut accounts = after.iter().chain(before);
    accounts.find(|account| [owner, 0].contains(&account.owner.load(Relaxed)))
}

pub(super) fn is_affordable(owner: usize) -> bool {
    account(owner).is_some_and(|account| account.wasted.load(Relaxed) < ALLOWANCE)
}

/// A charge that loses a race for a free account is dropped, and the next one finds another.
pub(super) fn charge(owner: usize, work: u32) {
    let Some(account) = account(owner) else {
        return;
    };
    let holder = account.owner.compare_exchange(0, owner, Relaxed, Relaxed);
    if holder.is_ok() || holder == Err(owner) {
        account
            .wasted
            .fetch_add(ALLOWANCE.min(work as usize), Relaxed);
    }
}

#[inline(always)]
fn hush_slot(literal: u64, measure: u32) -> (&'static AtomicUsize, usize) {
    let tag = (literal ^ (literal >> 22) ^ u64::from(measure)) as usize;
    (&HUSHED[tag % RECENT], tag)
}

/// A quick look, for a measure that fails at every node that it visits.
#[inline(always)]
pub(super) fn is_hushed(literal: u64, measure: u32) -> bool {
    let (slot, tag) = hush_slot(literal, measure);
    slot.load(Relaxed) == tag
}

pub(super) fn hush(literal: u64, measure: u32) {
    let (slot, tag) = hush_slot(literal, measure);
    slot.store(tag, Relaxed);
}
