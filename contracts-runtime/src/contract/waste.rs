//! Stops explaining failures that are none.
//!
//! A culprit must be described while it is alive, which is before anyone knows whether the check
//! will fail. Where `false` is an ordinary answer, that work would be lost on every call. So each
//! source of notes may waste only so much in each literal. Threads share the accounts, which are
//! soon only read.

use core::sync::atomic::{AtomicU32, Ordering::Relaxed};

use super::append_list::AppendList;
use super::mark::Mark;

/// In nodes and elements.
const ALLOWANCE: u32 = 256;

/// What has something to say about a literal.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Source {
    Regtype,
    Collection,
    /// An operand of `&&` in a rule.
    Part,
    /// A call of `passes`.
    Checker,
    /// An `all` or `any`, inside so many others.
    Iteration(usize),
    /// The side of a comparison that has this index among the check's values.
    Operand(usize),
    /// By the address of its `static`.
    Measure(usize),
}

pub(super) struct Account {
    pub source: Source,
    /// Of its literal.
    pub position: (usize, usize),
    pub reruns: u32,
    wasted: AtomicU32,
}

impl Account {
    #[inline]
    pub fn can_afford(&self) -> bool {
        self.wasted.load(Relaxed) < ALLOWANCE
    }

    pub fn charge(&self, work: u32) {
        if self.can_afford() {
            self.wasted.fetch_add(work.min(ALLOWANCE), Relaxed);
        }
    }
}

/// Those of one contract.
pub(super) struct Accounts(AppendList<Account>);

impl Accounts {
    pub const fn new() -> Self {
        Accounts(AppendList::new())
    }

    #[inline]
    pub fn of(&self, literal: Mark, source: Source) -> &Account {
        let (position, reruns) = (literal.position(), literal.reruns());
        self.0.find_or_push(
            |account| {
                (account.source, account.position, account.reruns) == (source, position, reruns)
            },
            || Account {
                source,
                position,
                reruns,
                wasted: AtomicU32::new(0),
            },
        )
    }
}
