//! The evaluations under way on each thread.
//!
//! Nothing here owns memory between checks, so nothing needs a destructor, and contracts keep
//! working inside the destructors of other thread-locals.

use core::cell::{Cell, RefCell};
use core::mem::{self, ManuallyDrop};

use super::record::{Evaluation, Note};
use crate::contract::cold::cold_fn;
use crate::contract::cost;
use crate::contract::descriptor::{Contract, Function};
use crate::contract::identity::Type;
use crate::contract::mark::Mark;

/// So many evaluations can wait without an allocation.
const INLINE: usize = 8;

/// The evaluations around the innermost, outermost first, each with its notes.
struct Outer {
    len: usize,
    inline: [Option<(Evaluation, Vec<Note>)>; INLINE],
    spilled: Vec<(Evaluation, Vec<Note>)>,
}

impl Outer {
    const EMPTY: ManuallyDrop<Self> = ManuallyDrop::new(Outer {
        len: 0,
        inline: [const { None }; INLINE],
        spilled: Vec::new(),
    });

    fn find(&self, test: impl Fn(&Evaluation) -> bool) -> Option<Evaluation> {
        let inline = self.inline.iter().map_while(Option::as_ref);
        inline.chain(&self.spilled).map(|it| it.0).find(test)
    }
}

thread_local! {
    // The innermost evaluation is in parts, so that a check writes only those that it needs.
    static CONTRACT: Cell<Option<&'static Contract>> = const { Cell::new(None) };
    static MARK: Cell<Mark> = const { Cell::new(Mark(0)) };
    static AROUND: Cell<Option<(Function, &'static Type)>> = const { Cell::new(None) };
    static NOTES: RefCell<ManuallyDrop<Vec<Note>>> = const { RefCell::new(ManuallyDrop::new(Vec::new())) };

    static OUTER: RefCell<ManuallyDrop<Outer>> = const { RefCell::new(Outer::EMPTY) };
    static FAILURES: Cell<u32> = const { Cell::new(0) };
}

/// The innermost evaluation's contract and mark.
#[inline]
pub(in crate::contract) fn current() -> Option<(&'static Contract, Mark)> {
    Some((CONTRACT.get()?, MARK.get()))
}

/// Whether [`current`] is right at any depth of a recursion.
#[inline]
pub(in crate::contract) fn can_follow() -> bool {
    true
}

/// Its `function` and `subject` are right only where they are read: for an invariant, and for advice.
#[inline]
pub(in crate::contract) fn innermost() -> Option<Evaluation> {
    let (contract, mark) = current()?;
    let unknown = (Function::of::<()>(contract), Type::of::<()>());
    let (function, subject) = AROUND.get().unwrap_or(unknown);
    Some(Evaluation {
        contract,
        mark,
        function,
        subject,
    })
}

#[inline]
fn set_innermost(evaluation: Evaluation) {
    CONTRACT.set(Some(evaluation.contract));
    MARK.set(evaluation.mark);
    if evaluation.mark.has(Mark::INVARIANT) || cost::IS_WATCHED {
        AROUND.set(Some((evaluation.function, evaluation.subject)));
    }
}

pub(in crate::contract) fn is_inside_secret() -> bool {
    let is_secret = |it: &Evaluation| it.mark.has(Mark::SECRET | Mark::ALL_SECRET);
    innermost().is_some_and(|it| is_secret(&it))
        || OUTER.with_borrow(|outer| outer.find(is_secret).is_some())
}

/// An evaluation that has been entered. Whenever it is used, that is the thread's innermost.
#[derive(Clone, Copy)]
pub(in crate::contract) struct Ticket(());

/// Starts an evaluation, unless the thread is inside one of the same contract and it was not asked for.
#[inline]
pub(in crate::contract) fn enter(mut evaluation: Evaluation) -> Option<Ticket> {
    if CONTRACT.get().is_some() {
        if !make_room(evaluation.contract, evaluation.mark, evaluation.subject) {
            return None;
        }
        evaluation.mark = evaluation.mark.with(Mark::BUSY);
    }
    set_innermost(evaluation);
    Some(Ticket(()))
}

cold_fn! {
    /// Moves the innermost evaluation outwards, unless the new one is to be passed over.
    fn make_room(contract: &'static Contract, mark: Mark, subject: &'static Type) -> bool {
        let Some(inner) = innermost() else {
            return true;
        };
        let new = Evaluation { contract, mark, subject, ..inner };
        let is_same = |it: &Evaluation| new.is_same_contract(it) && !mark.has(Mark::ASKED);
        !is_same(&inner) && OUTER.with_borrow_mut(|outer| {
            let outer = &mut **outer;
            let is_new = outer.find(is_same).is_none();
            if is_new {
                let waiting = (inner, swap_notes(Vec::new()));
                match outer.inline.get_mut(outer.len) {
                    Some(slot) => *slot = Some(waiting),
                    None => outer.spilled.push(waiting),
                }
                outer.len += 1;
            }
            is_new
        })
    }
}

fn swap_notes(notes: Vec<Note>) -> Vec<Note> {
    NOTES.with_borrow_mut(|current| mem::replace(&mut **current, notes))
}

impl Ticket {
    pub fn mark(self) -> Mark {
        MARK.get()
    }

    #[inline]
    pub fn at_literal(self, literal: u32) {
        MARK.set(MARK.get().at_literal(literal));
    }

    /// The outermost evaluation around this one that has the flag.
    pub fn enclosing(self, flag: u32) -> Option<Evaluation> {
        OUTER.with_borrow(|outer| outer.find(|it| it.mark.has(flag)))
    }

    pub fn take_notes(self) -> Vec<Note> {
        swap_notes(Vec::new())
    }

    /// Ends the evaluation, if that takes no more than a store.
    #[inline]
    pub fn leave_quickly(self) -> bool {
        let is_quick = !MARK.get().has(Mark::BUSY);
        if is_quick {
            CONTRACT.set(None);
        }
        is_quick
    }

    pub fn leave(self) {
        let waiting = OUTER.with_borrow_mut(|outer| {
            let outer = &mut **outer;
            outer.len = outer.len.checked_sub(1)?;
            match outer.inline.get_mut(outer.len) {
                Some(slot) => slot.take(),
                None if outer.spilled.len() == 1 => mem::take(&mut outer.spilled).pop(),
                None => outer.spilled.pop(),
            }
        });
        match waiting {
            Some((evaluation, notes)) => {
                set_innermost(evaluation);
                swap_notes(notes);
            }
            None => CONTRACT.set(None),
        }
    }
}

/// Ends every evaluation, for a panic that will not unwind through them.
pub(in crate::contract) fn forget_all() {
    while CONTRACT.get().is_some() {
        Ticket(()).leave();
    }
    swap_notes(Vec::new());
}

/// Runs code that explains a failure, with these bits of the mark set to `bits` meanwhile.
pub(in crate::contract) fn with_bits<R>(mask: u32, bits: u32, explain: impl FnOnce() -> R) -> R {
    struct Restore(u32, u32);

    impl Drop for Restore {
        fn drop(&mut self) {
            MARK.set(MARK.get().replacing(self.0, self.1));
        }
    }

    let _restore = Restore(
        mask,
        MARK.replace(MARK.get().replacing(mask, bits)).0 & mask,
    );
    explain()
}

/// Gives `act` the innermost evaluation's notes.
pub(in crate::contract) fn with_notes<R>(act: impl FnOnce(&mut Vec<Note>) -> R) -> Option<R> {
    MARK.set(current()?.1.with(Mark::BUSY));
    Some(NOTES.with_borrow_mut(|notes| act(notes)))
}

/// How many times a regtype has failed on this thread.
#[inline]
pub fn failures() -> u32 {
    FAILURES.get()
}

pub(in crate::contract) fn count_failure() {
    FAILURES.set(failures().wrapping_add(1));
}

#[cfg(test)]
mod tests {
    use super::*;

    const DEEPEST: usize = 3 * INLINE;
    static CONTRACTS: [Contract; DEEPEST + 2] = [const { Contract::new("", "") }; DEEPEST + 2];

    fn enter(number: usize) -> Option<Ticket> {
        super::enter(Evaluation::of::<()>(&CONTRACTS[number], 0))
    }

    fn nest(number: usize) {
        let ticket = enter(number).expect("a new contract is entered");
        ticket.at_literal((number as u32) << 4);
        if number < DEEPEST {
            nest(number + 1);
        }
        assert!((0..=number).all(|active| enter(active).is_none()));
        let inner = enter(number + 1).expect("a contract that was left is entered again");
        assert!(!inner.leave_quickly());
        inner.leave();
        assert_eq!(ticket.mark().position().1, number);
        ticket.leave();
    }

    #[test]
    fn only_active_contracts_are_passed_over_at_any_depth() {
        nest(0);
        assert!(current().is_none());
        assert_eq!(OUTER.with_borrow(|outer| outer.spilled.capacity()), 0);
    }
}
