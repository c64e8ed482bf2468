//! Trying clauses one by one: calls of dynamic predicates, `clause/2` and `retract/1`.
//!
//! A search always looks one match ahead, so that its last match leaves no choice point.

use super::clauses::{BY_KEY, Clause, IN_ORDER};
use super::{ClauseId, Key, PredId};
use crate::machine::{Code, Machine};
use crate::term::{Atom, Cell, Tag};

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
pub(super) struct Search {
    pub(super) pred: PredId,
    purpose: Purpose,
    pub(super) generation: u64,
    /// Which links to follow.
    chain: usize,
    /// The next match in each of two chains, which are merged by rank.
    cursors: [ClauseId; 2],
}

impl Search {
    pub(super) const CELLS: usize = 4;

    fn to_cells(self) -> [Cell; Self::CELLS] {
        let flags = (self.pred.0 as usize) << 3 | (self.purpose as usize) << 1 | self.chain;
        [
            flags,
            self.generation as usize,
            self.cursors[0].0 as usize,
            self.cursors[1].0 as usize,
        ]
        .map(Cell::index)
    }

    pub(super) fn from_cells(cells: &[Cell]) -> Search {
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

impl Machine {
    #[inline(never)]
    pub(crate) fn call_clauses(&mut self, pred: PredId) -> Code {
        let search = self.begin_search(pred, Purpose::Call);
        self.continue_search(search)
    }

    #[inline(never)]
    pub(crate) fn retry_clauses(&mut self) -> Code {
        let level = self.choices.len() - 1;
        let search =
            Search::from_cells(&self.registers[self.choices[level].saved - Search::CELLS..]);
        self.cut(level);
        self.continue_search(search)
    }

    /// From a built-in, as its result: matches each clause in turn with `head` and `body`.
    pub(crate) fn match_clauses(
        &mut self,
        pred: PredId,
        head: Cell,
        body: Cell,
        purpose: Purpose,
    ) -> bool {
        let arity = self.spread_arguments(head);
        self.registers[arity] = body;
        let search = self.begin_search(pred, purpose);
        self.continue_search(search) != self.stubs.fail()
    }

    /// Erases every clause whose head unifies with `head`.
    pub(crate) fn retract_all(&mut self, pred: PredId, head: Cell) {
        let arity = self.spread_arguments(head);
        let mut search = self.begin_search(pred, Purpose::Retract);
        while let Some(id) = self.take_match(&mut search, arity) {
            let start = self.heap.len();
            let (candidate, _) = self.instantiate(id);
            if self.heap.unifiable(head, candidate) {
                self.erase(id);
            }
            self.heap.cells.truncate(start);
        }
    }

    fn spread_arguments(&mut self, head: Cell) -> usize {
        let args = self.heap.callable(head).map_or(&[][..], |(_, args)| args);
        self.registers[..args.len()].copy_from_slice(args);
        args.len()
    }

    #[inline(always)]
    fn begin_search(&self, pred: PredId, purpose: Purpose) -> Search {
        let arity = self.database.functor(pred).arity();
        let list = &self.database.pred(pred).clauses;
        let (chain, starts) = match if arity == 0 {
            Key::ANY
        } else {
            self.argument_key(0)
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
            generation: self.database.clauses.generation,
            chain,
            cursors: starts,
        };
        search.cursors = [
            self.next_match(&search, starts[0], arity),
            self.next_match(&search, starts[1], arity),
        ];
        search
    }

    #[inline(always)]
    fn argument_key(&self, index: usize) -> Key {
        Key::of(&self.heap.cells, self.heap.deref(self.registers[index]))
    }

    /// The first clause from `id` on that the search can see and that may match.
    #[inline(always)]
    fn next_match(&self, search: &Search, mut id: ClauseId, arity: usize) -> ClauseId {
        let may_match = |clause: &Clause| {
            (1..arity).all(|index| match self.argument_key(index) {
                Key::ANY => true,
                key => [key, Key::ANY].contains(&clause.argument_key(index)),
            })
        };
        while id != ClauseId::NONE {
            let clause = &self.database.clauses[id];
            if clause.is_visible(search.generation) && may_match(clause) {
                break;
            }
            id = clause.links[search.chain].next;
        }
        id
    }

    #[inline(always)]
    fn take_match(&self, search: &mut Search, arity: usize) -> Option<ClauseId> {
        let clauses = &self.database.clauses;
        let side = match search.cursors {
            [ClauseId::NONE, ClauseId::NONE] => return None,
            [_, ClauseId::NONE] => 0,
            [ClauseId::NONE, _] => 1,
            [left, right] => usize::from(clauses[right].rank < clauses[left].rank),
        };
        let id = search.cursors[side];
        search.cursors[side] = self.next_match(search, clauses[id].links[search.chain].next, arity);
        Some(id)
    }

    fn continue_search(&mut self, mut search: Search) -> Code {
        let arity = self.database.functor(search.pred).arity();
        let Some(id) = self.take_match(&mut search, arity) else {
            return self.stubs.fail();
        };
        if search.cursors != [ClauseId::NONE; 2] {
            let saved = arity + usize::from(search.purpose != Purpose::Call);
            self.registers[saved..saved + Search::CELLS].copy_from_slice(&search.to_cells());
            self.push_choice(self.stubs.retry_clauses(), saved + Search::CELLS);
        }
        if search.purpose == Purpose::Call {
            // A fact is run as it stands: it may well be retracted before compiling would pay.
            return if self.database.clauses[id].is_rule {
                self.clause_code(id)
            } else {
                self.interpret(id)
            };
        }
        let (head, body) = self.instantiate(id);
        let matched = self.unify_head(head) && self.heap.unify(self.registers[arity], body);
        if matched && search.purpose == Purpose::Retract && !self.database.clauses[id].is_erased() {
            self.erase(id);
        }
        self.resume(matched)
    }

    /// Runs a clause without compiling it.
    #[inline(never)]
    pub(crate) fn interpret(&mut self, id: ClauseId) -> Code {
        let (head, body) = self.instantiate(id);
        let matched = self.unify_head(head);
        let next = self.resume(matched);
        if matched && self.database.clauses[id].is_rule {
            self.interpret_body(body)
        } else {
            next
        }
    }

    /// A new instance of a clause, as its head and body.
    #[inline]
    pub(super) fn instantiate(&mut self, id: ClauseId) -> (Cell, Cell) {
        let clause = &self.database.clauses[id];
        let term = self.heap.load(&clause.term);
        if clause.is_rule {
            (
                self.heap.at(term.address() + 1),
                self.heap.at(term.address() + 2),
            )
        } else {
            (term, Atom::TRUE.into())
        }
    }

    #[inline]
    fn unify_head(&mut self, head: Cell) -> bool {
        let arity = if head.is(Tag::Struct) {
            self.heap.at(head.address()).functor().arity()
        } else {
            0
        };
        (0..arity).all(|index| {
            self.heap.unify(
                self.registers[index],
                self.heap.at(head.address() + 1 + index),
            )
        })
    }
}
