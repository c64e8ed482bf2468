//! Frozen borrows: what a `&T` parameter reaches cannot change until the call ends, so until then
//! its `Box` nodes can be remembered by their place.
//!
//! A check may add entries only if it starts at a value that a loan has listed. Anything else might
//! be a temporary. The ledger holds no reference: places are compared, and never followed.

use super::store::Store;
use super::value_id::ValueId;
use crate::regcheck::walk::HIT_WEIGHT;
use alloc::vec::Vec;
use core::marker::PhantomData;
use hashbrown::HashTable;

/// A parameter's loan, by its place among the open ones. It must be dropped before the borrow ends.
pub struct Loan<'a>(Option<usize>, PhantomData<*const &'a ()>);

/// Frozen values of one type, evenly spaced.
pub struct FrozenValues {
    pub(crate) first: ValueId,
    pub(crate) count: usize,
    pub(crate) stride: usize,
}

impl FrozenValues {
    fn contains(&self, place: ValueId) -> bool {
        let (offset, mut moved) = (place.address.wrapping_sub(self.first.address), place);
        moved.address = self.first.address;
        let is_in_step = || offset < self.count * self.stride && offset % self.stride == 0;
        (offset == 0 || is_in_step()) && moved == self.first
    }
}

/// The open loans, innermost last, with what they listed and the entries made under them.
#[derive(Default)]
struct LoanTable {
    loans: Vec<OpenLoan>,
    rows: Vec<FrozenValues>,
    entries: Vec<ValueId>,
    index: HashTable<ValueId>,
}

struct OpenLoan {
    rows_before: usize,
    entries_before: usize,
}

#[cfg(not(contracts_no_std))]
mod local {
    use super::LoanTable;
    use core::cell::{Cell, RefCell};

    thread_local! {
        static LEDGER: RefCell<LoanTable> = RefCell::default();
        /// Spares checks outside any loan the look at the ledger.
        static HAS_LOANS: Cell<bool> = const { Cell::new(false) };
    }

    #[inline(always)]
    pub(super) fn has_loans() -> bool {
        HAS_LOANS.get()
    }

    /// Nothing is lent while the thread is ending, or to a check that the allocator runs.
    pub(super) fn with_ledger<R>(run: impl FnOnce(&mut LoanTable) -> R) -> Option<R> {
        let enter = |ledger: &RefCell<LoanTable>| {
            let mut ledger = ledger.try_borrow_mut().ok()?;
            let result = run(&mut ledger);
            HAS_LOANS.set(!ledger.loans.is_empty());
            Some(result)
        };
        LEDGER.try_with(enter).ok()?
    }
}

/// Without thread-locals nothing is lent.
#[cfg(contracts_no_std)]
mod local {
    #[inline(always)]
    pub(super) fn has_loans() -> bool {
        false
    }

    #[inline(always)]
    pub(super) fn with_ledger<R>(_: impl FnOnce(&mut super::LoanTable) -> R) -> Option<R> {
        None
    }
}

use local::{has_loans, with_ledger};

/// The running function's own parameters are the innermost loans.
const SEARCHED_LOANS: usize = 4;
/// What an empty ledger may keep allocated.
const IDLE_CAPACITY: usize = 1024;

impl Loan<'_> {
    pub(crate) const NONE: Self = Self(None, PhantomData);

    /// `list` adds the values that stay as they are until the result is dropped.
    pub(crate) fn open(list: impl FnOnce(&mut Vec<FrozenValues>)) -> Self {
        let index = with_ledger(|ledger| {
            ledger.loans.push(OpenLoan {
                rows_before: ledger.rows.len(),
                entries_before: ledger.entries.len(),
            });
            list(&mut ledger.rows);
            ledger.loans.len() - 1
        });
        Self(index, PhantomData)
    }
}

impl Drop for Loan<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        if let Some(index) = self.0 {
            with_ledger(|ledger| ledger.close(index));
        }
    }
}

impl LoanTable {
    /// Ends a loan, any opened after it, and every entry made since it was opened.
    fn close(&mut self, index: usize) {
        let Some(loan) = self.loans.drain(index.min(self.loans.len())..).next() else {
            return;
        };
        let capacity = self.index.capacity().max(self.rows.capacity());
        if self.loans.is_empty() && capacity > IDLE_CAPACITY {
            *self = Self::default();
            return;
        }
        self.rows.truncate(loan.rows_before);
        for place in self.entries.drain(loan.entries_before..) {
            if let Ok(entry) = self.index.find_entry(place.hash(), |it| *it == place) {
                entry.remove();
            }
        }
    }

    fn lists(&self, place: ValueId) -> bool {
        let outermost = self
            .loans
            .get(self.loans.len().saturating_sub(SEARCHED_LOANS));
        let rows = outermost.map_or(&[][..], |loan| &self.rows[loan.rows_before..]);
        rows.iter().rev().any(|row| row.contains(place))
    }

    fn has(&self, place: ValueId) -> bool {
        self.index.find(place.hash(), |it| *it == place).is_some()
    }

    fn enter(&mut self, place: ValueId) {
        if !self.loans.is_empty() && !self.has(place) {
            self.index.insert_unique(place.hash(), place, ValueId::hash);
            self.entries.push(place);
        }
    }
}

/// What the ledger can do for a check.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Access {
    None,
    /// An entry's value is frozen, so it holds for any check that comes upon that value.
    Read,
    /// All that the check reaches stays as it is until the innermost loan ends.
    Write,
}

impl Access {
    /// For a check that starts at `value`.
    #[inline(always)]
    pub(crate) fn at<T: ?Sized>(value: &T) -> Self {
        match has_loans() {
            true => Self::at_place(ValueId::of::<(), T>(value)),
            false => Self::None,
        }
    }

    fn at_place(place: ValueId) -> Self {
        let access = with_ledger(|ledger| match ledger.lists(place) {
            true => Self::Write,
            false if ledger.entries.is_empty() => Self::None,
            false => Self::Read,
        });
        access.unwrap_or(Self::None)
    }
}

/// A value with no store of its own, which may be frozen.
pub(crate) struct Borrowed<'a, T: ?Sized>(pub(crate) &'a T, pub(crate) Access);

impl<T: ?Sized> Copy for Borrowed<'_, T> {}

impl<T: ?Sized> Clone for Borrowed<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Store<()> for Borrowed<'_, T> {
    #[inline(always)]
    fn may_be_shared(self) -> bool {
        false
    }

    #[inline(always)]
    fn may_have_entry(self) -> bool {
        self.1 != Access::None
    }

    #[inline(always)]
    fn recall<K: ?Sized, R>(self, hit: impl FnOnce(&(), u32) -> R, miss: impl FnOnce() -> R) -> R {
        match has(ValueId::of::<K, T>(self.0)) {
            true => hit(&(), HIT_WEIGHT),
            false => miss(),
        }
    }

    #[inline(always)]
    fn remember<K: ?Sized>(self, (): &(), _: u32) -> bool {
        self.1 == Access::Write && enter(ValueId::of::<K, T>(self.0))
    }
}

fn has(place: ValueId) -> bool {
    with_ledger(|ledger| ledger.has(place)) == Some(true)
}

fn enter(place: ValueId) -> bool {
    with_ledger(|ledger| ledger.enter(place)).is_some()
}

#[cfg(test)]
mod tests {
    use super::{Loan, ValueId, enter, with_ledger};

    #[test]
    fn an_idle_ledger_keeps_only_a_small_table() {
        for (entries, is_kept) in [(10, true), (5000, false)] {
            let bytes = vec![0; entries];
            let loan = Loan::open(|_| ());
            assert!(bytes.iter().map(ValueId::of::<(), u8>).all(enter));
            drop(loan);
            let left = with_ledger(|ledger| (ledger.index.len(), ledger.index.capacity() > 0));
            assert_eq!(left, Some((0, is_kept)));
        }
    }
}
