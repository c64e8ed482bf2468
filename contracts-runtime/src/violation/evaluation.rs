//! Which contracts a thread is evaluating, and which literal of each.
//!
//! This keeps a condition that calls back into its own contract from recursing without end: only
//! the contracts that are being evaluated are passed over. It also tells a regtype, measure or
//! collection that fails whether a report may want to know why.

use core::cell::{Cell, RefCell};
use core::mem::ManuallyDrop;

use super::seldom::seldom_called;

/// One evaluation. It fits a word, so that where a condition is inlined, every store of it is dead.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct State(u64);

const IDLE: State = State(0);

/// Leaving has more to do: it is inside another evaluation, or it has notes.
const BUSY: u64 = 1;
/// `#[redact]` covers all of its literals.
const ALL_SECRET: u64 = 1 << 1;
// A literal's mark, which `contracts-macros` writes in `contract/expand/mark.rs`, has these
// flags, and above them the literal's index.
const WATCHED: u64 = 1 << 2;
const DECISIVE: u64 = 1 << 3;
const NEGATED: u64 = 1 << 4;
const SECRET: u64 = 1 << 5;
const INDEX_SHIFT: u32 = 6;
const MARK: u64 = HAS_SITE - WATCHED;
/// It is an invariant that may call methods, whose failures are then blamed on `SITE`.
const HAS_SITE: u64 = 1 << (KEY_SHIFT - 1);
const KEY_SHIFT: u32 = 20;
/// One of these two is part of each key, so that none is zero.
const FUNCTION: u64 = 1 << KEY_SHIFT;
const INVARIANT: u64 = 2 << KEY_SHIFT;

impl State {
    #[inline]
    pub fn of_function(key: u64) -> Self {
        State((key << (KEY_SHIFT + 2)) | FUNCTION)
    }

    #[inline]
    pub fn of_invariant(key: u64, is_secret: bool) -> Self {
        let secrecy = if is_secret { ALL_SECRET } else { 0 };
        State((key << (KEY_SHIFT + 2)) | INVARIANT | secrecy)
    }

    #[inline]
    fn is_same_contract(self, other: Self) -> bool {
        (self.0 ^ other.0) >> KEY_SHIFT == 0
    }

    /// The same for each evaluation of one literal of one contract.
    pub fn identity(self) -> u64 {
        self.0 >> INDEX_SHIFT
    }

    pub fn literal(self) -> usize {
        ((self.0 & MARK) >> INDEX_SHIFT) as usize
    }

    /// Whether a report may show why this literal failed.
    #[inline]
    pub fn is_watched(self) -> bool {
        self.0 & WATCHED != 0
    }

    /// Whether the literal's being false is a violation.
    pub fn is_decisive(self) -> bool {
        self.0 & DECISIVE != 0
    }

    /// Whether the literal stands under a `!`.
    pub fn is_negated(self) -> bool {
        self.0 & NEGATED != 0
    }

    pub fn is_secret(self) -> bool {
        self.0 & (SECRET | ALL_SECRET) != 0
    }

    fn has_site(self) -> bool {
        self.0 & HAS_SITE != 0
    }

    pub fn is_invariant(self) -> bool {
        self.0 & INVARIANT != 0
    }
}

/// The function around which an invariant is checked.
pub struct Site {
    /// The head of a description.
    pub head: &'static str,
    /// Its module's path.
    pub module: &'static str,
    /// Gives the name of `Self`.
    pub owner: fn() -> &'static str,
    /// Whether `#[redact]` covers the value.
    pub is_secret: bool,
}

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
    /// Where the outermost evaluation with `HAS_SITE` is, while there is one.
    static SITE: Cell<Option<&'static Site>> = const { Cell::new(None) };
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

/// How many evaluations are around the innermost.
pub(crate) fn depth() -> usize {
    OUTER.with_borrow(|outer| outer.len)
}

/// Whether any evaluation that is under way passes the test.
pub(crate) fn any(test: impl Fn(State) -> bool) -> bool {
    test(current()) || OUTER.with_borrow(|outer| outer.any(test))
}

/// Where an invariant is being checked around the innermost evaluation, if one is.
pub(crate) fn enclosing_invariant() -> Option<&'static Site> {
    let is_inside = OUTER.with_borrow(|outer| outer.any(State::has_site));
    SITE.get().filter(|_| is_inside)
}

/// Starts an evaluation, unless the thread is already inside one of the same contract.
#[inline]
pub(crate) fn enter(mut state: State, site: Option<&'static Site>) -> bool {
    let outer = current();
    state.0 |= if site.is_some() { HAS_SITE } else { 0 };
    if outer != IDLE {
        if outer.is_same_contract(state) || !push_unless_active(state, site) {
            return false;
        }
        state.0 |= BUSY;
    } else if site.is_some() {
        SITE.set(site);
    }
    INNERMOST.set(state);
    true
}

/// Starts an evaluation in any case.
pub(crate) fn enter_again(state: State) {
    if !enter(state, None) {
        push();
        INNERMOST.set(State(state.0 | BUSY));
    }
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

/// Says which literal runs next.
#[inline]
pub(crate) fn mark(mark: u32) {
    INNERMOST.set(State((current().0 & !MARK) | u64::from(mark)));
}

/// Runs code that explains a failure, and whose own failures need no explanation.
pub(crate) fn unwatched<R>(explain: impl FnOnce() -> R) -> R {
    struct Restore(u64);

    impl Drop for Restore {
        fn drop(&mut self) {
            INNERMOST.set(State(current().0 | self.0));
        }
    }

    let _restore = Restore(current().0 & WATCHED);
    INNERMOST.set(State(current().0 & !WATCHED));
    explain()
}

/// Makes [`leave_quickly`] refuse.
pub(crate) fn set_busy() {
    INNERMOST.set(State(current().0 | BUSY));
}

/// Ends the innermost evaluation, if that takes no more than a store.
#[inline]
pub(crate) fn leave_quickly() -> bool {
    let is_quick = current().0 & BUSY == 0;
    if is_quick {
        INNERMOST.set(IDLE);
    }
    is_quick
}

/// Ends the innermost evaluation.
pub(crate) fn leave() {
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

#[cfg(test)]
mod tests {
    use super::*;

    fn nest(key: u64, deepest: u64) {
        let enter = |key| enter(State::of_function(key), None);
        assert!(enter(key));
        mark((key as u32) << INDEX_SHIFT);
        if key < deepest {
            nest(key + 1, deepest);
        }
        assert!((0..=key).all(|active| !enter(active)));
        assert!(enter(key + 1) && !leave_quickly());
        leave();
        assert_eq!(current().literal() as u64, key);
        leave();
    }

    #[test]
    fn only_active_keys_are_refused_at_any_depth() {
        nest(0, 3 * INLINE_STATES as u64);
        assert!(current() == IDLE);
        assert_eq!(OUTER.with_borrow(|outer| outer.spilled.capacity()), 0);
    }
}
