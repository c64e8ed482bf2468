//! Frozen borrows: what a `&T` parameter reaches cannot change until the call ends, so until then
//! its `Box` nodes can be remembered by their id.
//!
//! A check may add entries only if it starts at a value that a loan has listed. Anything else might
//! be a temporary. The table holds no reference: ids are compared, and never followed.

use super::value_id::ValueId;
use crate::regcheck::algorithm::Store;
use crate::regcheck::walk::{HIT_WEIGHT, Walk};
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
    fn contains(&self, id: ValueId) -> bool {
        let (offset, mut moved) = (id.address.wrapping_sub(self.first.address), id);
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
thread_local! {
    static TABLE: core::cell::RefCell<LoanTable> = Default::default();
    /// Spares checks outside any loan the look at the table.
    static HAS_LOANS: core::cell::Cell<bool> = const { core::cell::Cell::new(false) };
}

/// Nothing is lent while the thread is ending, or to a check that the allocator runs.
#[cfg(not(contracts_no_std))]
fn with_table<R>(run: impl FnOnce(&mut LoanTable) -> R) -> Option<R> {
    // There a panic is a trap, which the host outlives and which would leave a loan open for ever.
    if cfg!(all(target_family = "wasm", not(panic = "unwind"))) {
        return None;
    }
    let result = TABLE.try_with(|table| {
        let mut table = table.try_borrow_mut().ok()?;
        let result = run(&mut table);
        HAS_LOANS.set(!table.loans.is_empty());
        Some(result)
    });
    result.ok()?
}

/// Nor is anything lent without thread-locals.
#[cfg(contracts_no_std)]
fn with_table<R>(_: impl FnOnce(&mut LoanTable) -> R) -> Option<R> {
    None
}

/// The running function's own parameters are the innermost loans.
const SEARCHED_LOANS: usize = 4;
/// What an empty table may keep allocated.
const IDLE_CAPACITY: usize = 1024;

impl Loan<'_> {
    pub(crate) const NONE: Self = Self(None, PhantomData);

    /// `list` adds the values that stay as they are until the result is dropped.
    pub(crate) fn open(list: impl FnOnce(&mut Vec<FrozenValues>)) -> Self {
        let index = with_table(|table| {
            table.loans.push(OpenLoan {
                rows_before: table.rows.len(),
                entries_before: table.entries.len(),
            });
            list(&mut table.rows);
            table.loans.len() - 1
        });
        Self(index, PhantomData)
    }
}

impl Drop for Loan<'_> {
    #[inline]
    fn drop(&mut self) {
        if let Some(index) = self.0 {
            with_table(|table| table.close(index));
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
        for id in self.entries.drain(loan.entries_before..) {
            if let Ok(entry) = self.index.find_entry(id.hash(), |it| *it == id) {
                entry.remove();
            }
        }
    }

    fn lists(&self, id: ValueId) -> bool {
        let outermost = self
            .loans
            .get(self.loans.len().saturating_sub(SEARCHED_LOANS));
        let rows = outermost.map_or(&[][..], |loan| &self.rows[loan.rows_before..]);
        rows.iter().rev().any(|row| row.contains(id))
    }

    fn has(&self, id: ValueId) -> bool {
        self.index.find(id.hash(), |it| *it == id).is_some()
    }

    fn enter(&mut self, id: ValueId) {
        if !self.loans.is_empty() && !self.has(id) {
            self.index.insert_unique(id.hash(), id, ValueId::hash);
            self.entries.push(id);
        }
    }
}

/// What the table can do for a check.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum LoanAccess {
    None,
    /// An entry's value is frozen, so it holds for any check that comes upon that value.
    Read,
    /// All that the check reaches stays as it is until the innermost loan ends.
    Write,
}

impl LoanAccess {
    /// For a check that starts at `value`.
    pub(crate) fn at<T: ?Sized>(value: &T) -> Self {
        #[cfg(not(contracts_no_std))]
        if HAS_LOANS.get() {
            return Self::at_id(ValueId::of::<(), T>(value));
        }
        let _ = value;
        Self::None
    }

    fn at_id(id: ValueId) -> Self {
        let access = with_table(|table| match table.lists(id) {
            true => Self::Write,
            false if table.entries.is_empty() => Self::None,
            false => Self::Read,
        });
        access.unwrap_or(Self::None)
    }
}

/// A value with no store of its own, which may be frozen.
pub(crate) struct Borrowed<'a, T: ?Sized>(pub(crate) &'a T, pub(crate) LoanAccess);

impl<T: ?Sized> Copy for Borrowed<'_, T> {}

impl<T: ?Sized> Clone for Borrowed<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Store<()> for Borrowed<'_, T> {
    fn may_be_shared(self) -> bool {
        false
    }

    fn may_have_entry(self) -> bool {
        self.1 != LoanAccess::None
    }

    fn recall<K: ?Sized, R>(
        self,
        hit: impl FnOnce(&()) -> R + Copy,
        miss: impl FnOnce() -> R,
    ) -> R {
        if with_table(|table| table.has(ValueId::of::<K, T>(self.0))) != Some(true) {
            return miss();
        }
        Walk::current().add_weight(HIT_WEIGHT as usize);
        hit(&())
    }

    fn remember<K: ?Sized>(self, (): &(), _: u32) -> bool {
        self.1 == LoanAccess::Write && enter(ValueId::of::<K, T>(self.0))
    }
}

fn enter(id: ValueId) -> bool {
    with_table(|table| table.enter(id)).is_some()
}

#[cfg(test)]
mod tests {
    use super::{Loan, ValueId, enter, with_table};

    #[test]
    fn an_idle_table_stays_small() {
        for (entries, is_kept) in [(10, true), (5000, false)] {
            let bytes = vec![0; entries];
            let loan = Loan::open(|_| ());
            assert!(bytes.iter().map(ValueId::of::<(), u8>).all(enter));
            drop(loan);
            let left = with_table(|table| (table.index.len(), table.index.capacity() > 0));
            assert_eq!(left, Some((0, is_kept)));
        }
    }
}
