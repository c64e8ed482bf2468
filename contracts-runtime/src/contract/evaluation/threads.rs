//! The evaluations under way on each thread.

use core::cell::{Cell, RefCell};
use core::mem::{self, ManuallyDrop};

use super::note::Note;
use super::state::{Site, State};
use crate::contract::seldom::seldom_called;

const IDLE: State = State::IDLE;
const INLINE_STATES: usize = 16;

/// The evaluations around the innermost. It owns no memory while it is empty, so it needs no
/// destructor, and contracts keep working inside the destructors of other thread-locals.
struct Outer {
    len: usize,
    inline: [State; INLINE_STATES],
    spilled: ManuallyDrop<Vec<State>>,
}

impl Outer {
    fn any(&self, test: impl Fn(State) -> bool) -> bool {
        let inline = &self.inline[..self.len.min(INLINE_STATES)];
        inline
            .iter()
            .chain(&*self.spilled)
            .any(|state| test(*state))
    }
}

thread_local! {
    static INNERMOST: Cell<State> = const { Cell::new(IDLE) };
    /// Where the outermost evaluation that has a site is, while there is one.
    static SITE: Cell<Option<&'static Site>> = const { Cell::new(None) };
    static FAILURES: Cell<u32> = const { Cell::new(0) };
    // Empty between checks, so it needs no destructor either.
    static NOTES: RefCell<ManuallyDrop<Vec<Note>>> = const { RefCell::new(ManuallyDrop::new(Vec::new())) };
    static OUTER: RefCell<Outer> = const {
        RefCell::new(Outer {
            len: 0,
            inline: [IDLE; INLINE_STATES],
            spilled: ManuallyDrop::new(Vec::new()),
        })
    };
}

#[inline]
pub(crate) fn current() -> State {
    INNERMOST.get()
}

/// Whether [`current`] is right at any depth of a recursion.
#[inline(always)]
pub(crate) fn can_follow() -> bool {
    true
}

/// How many evaluations are around the innermost.
fn depth() -> usize {
    OUTER.with_borrow(|outer| outer.len)
}

/// Whether any evaluation that is under way passes the test.
fn any(test: impl Fn(State) -> bool) -> bool {
    test(current()) || OUTER.with_borrow(|outer| outer.any(test))
}

pub(crate) fn is_inside_secret() -> bool {
    any(State::is_secret)
}

/// An evaluation that has been entered. Whenever it is used, that is the thread's innermost.
#[derive(Clone, Copy)]
pub(crate) struct Ticket(());

/// Starts an evaluation, unless the thread is already inside one of the same contract.
#[inline]
pub(crate) fn enter(state: State, site: Option<&'static Site>) -> Option<Ticket> {
    let (outer, mut state) = (current(), state.with_site(site.is_some()));
    if outer != IDLE {
        if outer.is_same_contract(state) || !push_unless_active(state, site) {
            return None;
        }
        state = state.busy();
    } else if site.is_some() {
        SITE.set(site);
    }
    INNERMOST.set(state);
    Some(Ticket(()))
}

/// Starts an evaluation in any case.
pub(crate) fn enter_again(state: State) -> Ticket {
    enter(state, None).unwrap_or_else(|| {
        push();
        INNERMOST.set(state.busy());
        Ticket(())
    })
}

seldom_called! {
    fn push_unless_active(state: State, site: Option<&'static Site>) -> bool {
        if any(|active| active.is_same_contract(state)) {
            return false;
        }
        if site.is_some() && !any(State::has_site) {
            SITE.set(site);
        }
        push();
        true
    }
}

fn push() {
    OUTER.with_borrow_mut(|outer| {
        match outer.inline.get_mut(outer.len) {
            Some(slot) => *slot = current(),
            None => outer.spilled.push(current()),
        }
        outer.len += 1;
    });
}

impl Ticket {
    pub fn state(self) -> State {
        current()
    }

    /// Says which literal runs next.
    #[inline]
    pub fn mark(self, mark: u32) {
        INNERMOST.set(current().marked(mark));
    }

    /// Where an invariant is being checked around this evaluation, if one is.
    pub fn enclosing_invariant(self) -> Option<&'static Site> {
        let is_inside = OUTER.with_borrow(|outer| outer.any(State::has_site));
        SITE.get().filter(|_| is_inside)
    }

    pub fn take_notes(self) -> Vec<Note> {
        NOTES.with_borrow_mut(
            |notes| match notes.partition_point(|note| note.depth < depth()) {
                0 => mem::take(&mut **notes),
                outer => notes.split_off(outer),
            },
        )
    }

    /// Ends the evaluation, if that takes no more than a store.
    #[inline]
    pub fn leave_quickly(self) -> bool {
        let is_quick = !current().is_busy();
        if is_quick {
            INNERMOST.set(IDLE);
        }
        is_quick
    }

    pub fn leave(self) {
        INNERMOST.set(OUTER.with_borrow_mut(|outer| {
            let Some(len) = outer.len.checked_sub(1) else {
                return IDLE;
            };
            outer.len = len;
            let spilled = outer.spilled.pop();
            if spilled.is_some() && outer.spilled.is_empty() {
                *outer.spilled = Vec::new();
            }
            spilled.unwrap_or_else(|| outer.inline[len])
        }));
    }
}

/// Runs code that explains a failure, and whose own failures need no explanation.
pub(crate) fn unwatched<R>(explain: impl FnOnce() -> R) -> R {
    struct Restore(bool);

    impl Drop for Restore {
        fn drop(&mut self) {
            INNERMOST.set(current().watched(self.0));
        }
    }

    let _restore = Restore(current().is_watched());
    INNERMOST.set(current().watched(false));
    explain()
}

/// Gives `act` a list that ends in the innermost evaluation's notes, and the depth that they have.
pub(crate) fn with_notes<R>(act: impl FnOnce(&mut Vec<Note>, usize) -> R) -> Option<R> {
    (current() != IDLE).then(|| {
        INNERMOST.set(current().busy());
        NOTES.with_borrow_mut(|notes| act(notes, depth()))
    })
}

/// How many times a regtype has failed on this thread.
#[inline]
pub fn failures() -> u32 {
    FAILURES.get()
}

pub(crate) fn count_failure() {
    FAILURES.set(failures().wrapping_add(1));
}

#[cfg(test)]
mod tests {
    use super::*;

    fn nest(key: u64, deepest: u64) {
        let enter = |key| enter(State::of_function(key), None);
        let ticket = enter(key).expect("a new key is entered");
        ticket.mark((key as u32) << 6);
        if key < deepest {
            nest(key + 1, deepest);
        }
        assert!((0..=key).all(|active| enter(active).is_none()));
        let inner = enter(key + 1).expect("a key that was left is entered again");
        assert!(!inner.leave_quickly());
        inner.leave();
        assert_eq!(current().literal() as u64, key);
        ticket.leave();
    }

    #[test]
    fn only_active_keys_are_refused_at_any_depth() {
        nest(0, 3 * INLINE_STATES as u64);
        assert!(current() == IDLE);
        assert_eq!(OUTER.with_borrow(|outer| outer.spilled.capacity()), 0);
    }
}
