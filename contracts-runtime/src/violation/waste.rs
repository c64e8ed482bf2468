//! Stops explaining failures that are none.
//!
//! A culprit must be described while it is alive, which is before anyone knows whether the check
//! will fail. Where `false` is an ordinary answer, that work would be lost on every call. So each
//! source of culprits may waste only so much in each literal.

use core::cell::Cell;

/// In nodes and elements.
const ALLOWANCE: u32 = 256;
const ACCOUNTS: usize = 128;
const RECENT: usize = 16;

#[derive(Clone, Copy)]
struct Account {
    /// Zero while it is free.
    owner: u32,
    wasted: u32,
}

thread_local! {
    /// The literal in which some measures were last found not to be worth a trace.
    static HUSHED: [Cell<u64>; RECENT] = const { [const { Cell::new(0) }; RECENT] };
    static TABLE: [Cell<Account>; ACCOUNTS] =
        const { [const { Cell::new(Account { owner: 0, wasted: 0 }) }; ACCOUNTS] };
}

/// Names the account of one source in one literal.
pub(super) fn owner(literal: u64, source: usize) -> u32 {
    let mixed = (literal ^ (source as u64).rotate_left(17)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    ((mixed >> 32) as u32).max(1)
}

/// Gives `None` if the table is full.
fn with_account<R>(owner: u32, act: impl FnOnce(&Cell<Account>) -> R) -> Option<R> {
    TABLE.with(|table| {
        let (before, after) = table.split_at(owner as usize % ACCOUNTS);
        let mut accounts = after.iter().chain(before);
        let account = accounts.find(|account| [owner, 0].contains(&account.get().owner));
        account.map(act)
    })
}

pub(super) fn is_affordable(owner: u32) -> bool {
    with_account(owner, |account| account.get().wasted < ALLOWANCE).unwrap_or(false)
}

pub(super) fn charge(owner: u32, work: u32) {
    with_account(owner, |account| {
        let wasted = account.get().wasted.saturating_add(work);
        account.set(Account { owner, wasted });
    });
}

/// A quick look, for a measure that fails at every node that it visits.
#[inline(always)]
pub(super) fn is_hushed(literal: u64, measure: u32) -> bool {
    HUSHED.with(|recent| recent[measure as usize % RECENT].get() == literal ^ u64::from(measure))
}

pub(super) fn hush(literal: u64, measure: u32) {
    HUSHED.with(|recent| recent[measure as usize % RECENT].set(literal ^ u64::from(measure)));
}
