//! Queries: running a goal from Rust, one solution at a time, to any depth of nesting.
//!
//! A query starts with a barrier, a choice point that it cannot cut or fail past. The collector
//! leaves everything older than the innermost barrier in place, so Rust code may hold such cells.

use super::{Exception, Machine, Outcome};
use crate::term::Cell;

/// How deep queries may nest, through Rust predicates, properties or `consult/1`.
const MAX_NESTING: usize = 1000;

/// Native stack that one query may need before it reaches another.
const STACK_RESERVE: usize = 512 * 1024;

/// An open query. Using or closing it closes those opened since.
pub(crate) struct Query {
    depth: usize,
    id: u64,
}

/// What the machine keeps for an open query.
pub(crate) struct OpenQuery {
    id: u64,
    /// The level of its barrier.
    pub(super) barrier: usize,
    /// The goal, until the first solution is asked for.
    goal: Option<Cell>,
    /// What the interrupted code needs, beside what the barrier holds.
    clause_level: usize,
    arguments: Vec<Cell>,
}

impl Machine {
    /// Cells made before this stay where they are until the query is closed.
    pub(crate) fn open_query(&mut self, goal: Cell) -> Query {
        if self.queries.is_empty() {
            self.restart_proofs_if_due();
            self.database.reclaim_all();
        }
        self.queries_opened += 1;
        let query = Query {
            depth: self.queries.len(),
            id: self.queries_opened,
        };
        self.queries.push(OpenQuery {
            id: query.id,
            barrier: self.choices.len(),
            goal: Some(goal),
            clause_level: self.clause_level,
            arguments: self.registers[..self.database.widest_wrapper()].to_vec(),
        });
        self.push_choice(self.stubs.exhausted(), 0);
        query
    }

    fn is_open(&self, query: &Query) -> bool {
        self.queries
            .get(query.depth)
            .is_some_and(|open| open.id == query.id)
    }

    /// Finds the next solution. After an exception there are no more.
    pub(crate) fn next_solution(&mut self, query: &mut Query) -> Outcome {
        if !self.is_open(query) {
            return Ok(false);
        }
        self.close_queries_above(query.depth + 1);
        let open = &mut self.queries[query.depth];
        let barrier = open.barrier;
        let mut start = self.stubs.fail();
        if let Some(goal) = open.goal.take() {
            if query.depth >= MAX_NESTING {
                return Err(self.with_context(Exception::resource("nested_queries"), None));
            }
            if query.depth == 0 {
                self.restart_step_count();
            }
            self.registers[0] = goal;
            self.frame = self.stack_top();
            self.continuation = self.stubs.solved();
            start = self.stubs.call_goal();
        }
        let outcome = crate::stack::with_room(STACK_RESERVE, || {
            loop {
                match self.run(start) {
                    Err(exception) => start = self.unwind(exception, barrier)?,
                    solved => return solved,
                }
            }
        });
        if outcome.is_err() {
            self.return_to(barrier);
            self.release_spare_memory();
        }
        outcome
    }

    /// Whether asking for another solution could find one.
    pub(crate) fn has_alternatives(&self, query: &Query) -> bool {
        self.is_open(query) && {
            let open = &self.queries[query.depth];
            open.goal.is_some() || self.choices.len() > open.barrier + 1
        }
    }

    /// Undoes all that the query did to the heap.
    pub(crate) fn close_query(&mut self, query: Query) {
        if self.is_open(&query) {
            self.close_queries_above(query.depth);
        }
    }

    pub(super) fn close_queries_above(&mut self, depth: usize) {
        if let Some(open) = self.queries.get(depth) {
            self.return_to(open.barrier);
            self.leave_query(depth);
        }
    }

    fn return_to(&mut self, barrier: usize) {
        self.cut(barrier + 1);
        self.backtrack();
        self.bags.abandon_above(barrier);
    }

    /// Drops a query's choice points and gives the machine back to the code that opened it.
    fn leave_query(&mut self, depth: usize) {
        self.queries.truncate(depth + 1);
        let Some(open) = self.queries.pop() else {
            return;
        };
        let barrier = self.choices[open.barrier];
        self.cut(open.barrier);
        self.frame = barrier.frame;
        self.continuation = barrier.continuation;
        self.clause_level = open.clause_level;
        self.registers[..open.arguments.len()].copy_from_slice(&open.arguments);
    }

    /// Runs a goal to its first solution and keeps the bindings.
    pub(crate) fn once(&mut self, goal: Cell) -> Outcome {
        let mut query = self.open_query(goal);
        let outcome = self.next_solution(&mut query);
        self.leave_query(query.depth);
        outcome
    }

    /// Whether a goal has a solution that changes no cell below `older_than`. Undoes it all.
    pub(crate) fn solve_pure(&mut self, goal: Cell, older_than: usize) -> Outcome {
        let start = self.heap.trail.len();
        let mut query = self.open_query(goal);
        let outcome = loop {
            match self.next_solution(&mut query) {
                Ok(true) => {}
                outcome => break outcome,
            }
            let changes = &self.heap.trail[start..];
            let Some(first) = changes.iter().position(|entry| entry.address < older_than) else {
                break Ok(true);
            };
            // Newer choice points would all keep that change, and there may be no end of them.
            self.cut(
                self.choices
                    .partition_point(|choice| choice.trail <= start + first),
            );
        };
        self.close_query(query);
        outcome
    }

    /// Runs `work`, then undoes its bindings and frees the cells that it made.
    pub(crate) fn scoped<T>(&mut self, work: impl FnOnce(&mut Machine) -> T) -> T {
        let (depth, barrier, clause_level) =
            (self.queries.len(), self.choices.len(), self.clause_level);
        self.push_choice(self.stubs.exhausted(), 0);
        let result = work(self);
        self.close_queries_above(depth);
        self.return_to(barrier);
        self.cut(barrier);
        self.clause_level = clause_level;
        result
    }

    /// The level of the innermost query's barrier.
    pub(crate) fn barrier(&self) -> usize {
        self.queries.last().map_or(0, |open| open.barrier)
    }
}
