//! Finding the clauses that may match, one by one, for calls of dynamic predicates, `clause/2` and `retract/1`.
//!
//! A search always looks one match ahead, so that its last match leaves no choice point.

use super::Database;
use super::clauses::{BY_KEY, Clause, IN_ORDER};
use crate::code::{ClauseId, Key, PredId};
use crate::term::{Cell, Heap};

/// What a search does with a clause whose head may match the argument registers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    Call,
    /// Unifies its body with the register after the arguments.
    Inspect,
    /// The same, and then erases it.
    Retract,
}

/// A search's place. Its choice point saves it as integers, after the other registers.
#[derive(Clone, Copy)]
pub(crate) struct Search {
    pub(crate) pred: PredId,
    pub(crate) purpose: Purpose,
    pub(crate) generation: u64,
    /// Which links to follow.
    chain: usize,
    /// The next match in each of two chains, which are merged by rank.
    cursors: [ClauseId; 2],
}

impl Search {
    pub(crate) const CELLS: usize = 4;

    /// Whether there is another match.
    #[inline(always)]
    pub(crate) fn has_more(&self) -> bool {
        self.cursors != [ClauseId::NONE; 2]
    }

    pub(crate) fn to_cells(self) -> [Cell; Self::CELLS] {
        let flags = (self.pred.0 as usize) << 3 | (self.purpose as usize) << 1 | self.chain;
        [
            flags,
            self.generation as usize,
            self.cursors[0].0 as usize,
            self.cursors[1].0 as usize,
        ]
        .map(Cell::index)
    }

    pub(crate) fn from_cells(cells: &[Cell]) -> Search {
        let flags = cells[0].address();
        Search {
            pred: PredId((flags >> 3) as u32),
            purpose: [Purpose::Call, Purpose::Inspect, Purpose::Retract][flags >> 1 & 3],
            generation: cells[1].address() as u64,
            chain: flags & 1,
            cursors: [cells[2], cells[3]].map(|cell| ClauseId(cell.address() as u32)),
        }
    }
}

/// The arguments that a search is to match.
#[derive(Clone, Copy)]
pub(crate) struct Call<'m> {
    pub heap: &'m Heap,
    pub args: &'m [Cell],
}

impl Call<'_> {
    #[inline(always)]
    fn key(self, index: usize) -> Key {
        Key::of(&self.heap.cells, self.heap.deref(self.args[index]))
    }
}

impl Database {
    #[inline(always)]
    pub(crate) fn begin_search(&self, pred: PredId, purpose: Purpose, call: Call) -> Search {
        let list = &self.pred(pred).clauses;
        let (chain, starts) = match if call.args.is_empty() {
            Key::ANY
        } else {
            call.key(0)
        } {
            Key::ANY => (IN_ORDER, [list.all.first, ClauseId::NONE]),
            key => (
                BY_KEY,
                [
                    list.keyed
                        .get(&key)
                        .map_or(ClauseId::NONE, |chain| chain.first),
                    list.unkeyed.first,
                ],
            ),
        };
        let mut search = Search {
            pred,
            purpose,
            generation: self.clauses.generation,
            chain,
            cursors: starts,
        };
        search.cursors = [
            self.next_match(&search, starts[0], call),
            self.next_match(&search, starts[1], call),
        ];
        search
    }

    /// The first clause from `id` on that the search can see and that may match.
    #[inline(always)]
    fn next_match(&self, search: &Search, mut id: ClauseId, call: Call) -> ClauseId {
        let may_match = |clause: &Clause| {
            (1..call.args.len()).all(|index| match call.key(index) {
                Key::ANY => true,
                key => [key, Key::ANY].contains(&clause.argument_key(index)),
            })
        };
        while id != ClauseId::NONE {
            let clause = &self.clauses[id];
            if clause.is_visible(search.generation) && may_match(clause) {
                break;
            }
            id = clause.links[search.chain].next;
        }
        id
    }

    #[inline(always)]
    pub(crate) fn take_match(&self, search: &mut Search, call: Call) -> Option<ClauseId> {
        let clauses = &self.clauses;
        let side = match search.cursors {
            [ClauseId::NONE, ClauseId::NONE] => return None,
            [_, ClauseId::NONE] => 0,
            [ClauseId::NONE, _] => 1,
            [left, right] => usize::from(clauses[right].rank < clauses[left].rank),
        };
        let id = search.cursors[side];
        search.cursors[side] = self.next_match(search, clauses[id].links[search.chain].next, call);
        Some(id)
    }
}
