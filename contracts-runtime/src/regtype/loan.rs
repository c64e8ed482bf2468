//! Frozen borrows: what a `&T` parameter reaches cannot change until the call ends, so until then
//! its `Box` nodes can be remembered by address.
//!
//! A check may add entries only if it starts at a value that a lent parameter is seen to reach,
//! through fields that hold no interior mutability. Anything else might be a temporary.

use super::check::{Keeper, Place};
use super::lend::Lendable;
use crate::erased::Room;
use crate::regcheck::walk::HIT_WEIGHT;
use hashbrown::HashSet;
use std::cell::{Cell, RefCell};
use std::marker::PhantomData;

/// A parameter's loan, by its place among the open ones.
pub struct Loan<'a>(Option<usize>, PhantomData<*const &'a ()>);

/// The open loans, innermost last, and the entries made under them, latest last.
#[derive(Default)]
struct Ledger {
    loans: Vec<OpenLoan>,
    entries: Vec<Place>,
    index: HashSet<Place>,
}

struct OpenLoan {
    /// The parameter, a `&T` that may be two words wide.
    parameter: Room<2>,
    reaches: unsafe fn(&Room<2>, Place) -> bool,
    entries_before: usize,
}

thread_local! {
    static LEDGER: RefCell<Ledger> = RefCell::default();
    /// Spares checks outside any loan the look at the ledger.
    static HAS_LOANS: Cell<bool> = const { Cell::new(false) };
}

/// Nothing is lent while the thread is ending. The ledger is never borrowed across user code.
fn with_ledger<R>(run: impl FnOnce(&mut Ledger) -> R) -> Option<R> {
    LEDGER.try_with(|ledger| run(&mut ledger.borrow_mut())).ok()
}

/// A condition looks at a parameter, or a little below it.
const SEARCHED_POINTERS: u8 = 2;
/// The running function's own parameters are the innermost loans.
const SEARCHED_LOANS: usize = 4;
/// What an empty ledger may keep allocated.
const IDLE_CAPACITY: usize = 1024;

impl<'a> Loan<'a> {
    pub(super) const NONE: Self = Self(None, PhantomData);

    pub(super) fn open<T: Lendable + ?Sized>(value: &'a T) -> Self {
        let mut parameter = Room::empty();
        parameter.put(value);
        let index = with_ledger(|ledger| {
            HAS_LOANS.set(true);
            ledger.loans.push(OpenLoan {
                parameter,
                reaches: |room, place| {
                    // SAFETY: the caller passes the room filled above, while the loan is open.
                    let value = unsafe { room.get::<&T>() };
                    value.reaches(place, SEARCHED_POINTERS)
                },
                entries_before: ledger.entries.len(),
            });
            ledger.loans.len() - 1
        });
        Self(index, PhantomData)
    }
}

impl Drop for Loan<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        if let Some(index) = self.0 {
            close(index);
        }
    }
}

/// Ends a loan, any opened after it, and every entry made since it was opened.
fn close(index: usize) {
    with_ledger(|ledger| {
        let Some(loan) = ledger.loans.drain(index.min(ledger.loans.len())..).next() else {
            return;
        };
        if ledger.loans.is_empty() {
            HAS_LOANS.set(false);
            if ledger.index.capacity() > IDLE_CAPACITY {
                *ledger = Ledger::default();
                return;
            }
        }
        for place in ledger.entries.drain(loan.entries_before..) {
            ledger.index.remove(&place);
        }
    });
}

/// Whether `value` stays as it is until the innermost loan ends.
#[inline(always)]
pub(super) fn covers<T: ?Sized>(value: &T) -> bool {
    HAS_LOANS.get() && is_reached(Place::of::<(), T>(value))
}

fn is_reached(place: Place) -> bool {
    let search = |ledger: &mut Ledger| {
        let mut innermost = ledger.loans.iter().rev().take(SEARCHED_LOANS);
        // SAFETY: a loan is in the ledger only while its `Loan` holds the borrow.
        innermost.any(|loan| unsafe { (loan.reaches)(&loan.parameter, place) })
    };
    with_ledger(search).unwrap_or(false)
}

/// Keeps a node's verdict in the ledger, if the check is of a lent value.
pub(super) struct Lent<'a, K: ?Sized, T: ?Sized>(Option<&'a T>, PhantomData<K>);

impl<K: ?Sized, T: ?Sized> Copy for Lent<'_, K, T> {}

impl<K: ?Sized, T: ?Sized> Clone for Lent<'_, K, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<'a, K: ?Sized, T: ?Sized> Lent<'a, K, T> {
    #[inline(always)]
    pub(super) fn new(value: &'a T, is_lent: bool) -> Self {
        Self(is_lent.then_some(value), PhantomData)
    }

    #[inline(always)]
    fn place(self) -> Option<Place> {
        Some(Place::of::<K, T>(self.0?)).filter(|place| place.is_telling())
    }
}

impl<K: ?Sized, T: ?Sized> Keeper for Lent<'_, K, T> {
    #[inline(always)]
    fn may_have_entry(self) -> bool {
        self.0.is_some()
    }

    #[inline(always)]
    fn recall(self) -> Option<u32> {
        is_entered(self.place()?).then_some(HIT_WEIGHT)
    }

    #[inline(always)]
    fn remember(self, _: u32) -> bool {
        self.place().is_some_and(enter)
    }
}

fn is_entered(place: Place) -> bool {
    with_ledger(|ledger| ledger.index.contains(&place)).unwrap_or(false)
}

fn enter(place: Place) -> bool {
    let add = |ledger: &mut Ledger| {
        if !ledger.loans.is_empty() && ledger.index.insert(place) {
            ledger.entries.push(place);
        }
    };
    with_ledger(add).is_some()
}

#[cfg(test)]
mod tests {
    use super::{Lendable, Loan, Place, enter, with_ledger};

    struct Bytes(Vec<u8>);

    impl Lendable for Bytes {
        const HAS_PLAIN_NODES: bool = true;

        fn reaches(&self, _: Place, _: u8) -> bool {
            true
        }
    }

    #[test]
    fn an_idle_ledger_keeps_only_a_small_table() {
        for (entries, is_kept) in [(10, true), (5000, false)] {
            let bytes = Bytes(vec![0; entries]);
            let loan = Loan::open(&bytes);
            assert!(bytes.0.iter().map(Place::of::<(), u8>).all(enter));
            drop(loan);
            let left = with_ledger(|ledger| (ledger.index.len(), ledger.index.capacity() > 0));
            assert_eq!(left, Some((0, is_kept)));
        }
    }
}
