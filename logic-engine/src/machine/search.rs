//! Trying clauses one by one: calls of dynamic predicates, `clause/2` and `retract/1`.

use super::Machine;
use crate::code::{ClauseId, Code, PredId};
use crate::database::{Call, Purpose, Search};
use crate::term::{Atom, Cell, Tag};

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
        while let Some(id) = self.database.take_match(&mut search, self.call(arity)) {
            let start = self.heap.len();
            let (candidate, _) = self.instantiate(id);
            if self.heap.unifiable(head, candidate) {
                self.database.erase(id);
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
    fn call(&self, arity: usize) -> Call<'_> {
        Call {
            heap: &self.heap,
            args: &self.registers[..arity],
        }
    }

    #[inline(always)]
    fn begin_search(&self, pred: PredId, purpose: Purpose) -> Search {
        let call = self.call(self.database.functor(pred).arity());
        self.database.begin_search(pred, purpose, call)
    }

    fn continue_search(&mut self, mut search: Search) -> Code {
        let arity = self.database.functor(search.pred).arity();
        let Some(id) = self.database.take_match(&mut search, self.call(arity)) else {
            return self.stubs.fail();
        };
        if search.has_more() {
            let saved = arity + usize::from(search.purpose != Purpose::Call);
            self.registers[saved..saved + Search::CELLS].copy_from_slice(&search.to_cells());
            self.push_choice(self.stubs.retry_clauses(), saved + Search::CELLS);
        }
        if search.purpose == Purpose::Call {
            // A fact is run as it stands: it may well be retracted before compiling would pay.
            return if self.database.clause(id).is_rule {
                self.clause_code(id)
            } else {
                self.interpret(id)
            };
        }
        let (head, body) = self.instantiate(id);
        let matched = self.unify_head(head) && self.heap.unify(self.registers[arity], body);
        if matched && search.purpose == Purpose::Retract && !self.database.clause(id).is_erased() {
            self.database.erase(id);
        }
        self.resume(matched)
    }

    /// Runs a clause without compiling it.
    #[inline(never)]
    pub(crate) fn interpret(&mut self, id: ClauseId) -> Code {
        let (head, body) = self.instantiate(id);
        let matched = self.unify_head(head);
        let next = self.resume(matched);
        if matched && self.database.clause(id).is_rule {
            self.interpret_body(self.database.clause(id).module, body)
        } else {
            next
        }
    }

    /// A new instance of a clause, as its head and body.
    #[inline]
    pub(super) fn instantiate(&mut self, id: ClauseId) -> (Cell, Cell) {
        let clause = self.database.clause(id);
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
