//! All that one check works with: the tables, and where its innermost run stands.

use super::graph::{CellId, ResultCell};
use super::reads::ReadCursor;
use super::tables::ResultTables;
use core::cell::{Cell, RefCell};

pub(crate) struct CheckState {
    /// Never borrowed while a rule or measure runs.
    pub(crate) tables: RefCell<ResultTables>,
    pub(crate) cursor: Cell<ReadCursor>,
}

impl CheckState {
    pub(super) fn new() -> Self {
        Self {
            tables: RefCell::new(ResultTables::new()),
            cursor: Cell::new(ReadCursor::LOST),
        }
    }

    /// Records that the innermost run has read `target`.
    #[inline(always)]
    pub(crate) fn read(&self, target: CellId) {
        // SAFETY: the reference is gone before anything else can borrow the tables.
        let tables = unsafe { self.tables.try_borrow_unguarded() }.ok();
        match tables.and_then(|it| it.graph.read_again(self.cursor.get(), target)) {
            Some(cursor) => self.cursor.set(cursor),
            None => self.read_another(target),
        }
    }

    #[cold]
    #[inline(never)]
    fn read_another(&self, target: CellId) {
        let graph = &mut self.tables.borrow_mut().graph;
        (self.cursor).set(graph.read_another(self.cursor.get(), target));
    }

    /// Whether the innermost run, which has ended, needs [`rewrite`](Self::rewrite).
    #[inline]
    pub(crate) fn has_read_otherwise(&self) -> bool {
        !self.cursor.get().is_at_end()
    }

    /// Changes the edges of a rule's `result`, whose `cell` is away from the graph, to what it has read.
    #[cold]
    pub(crate) fn rewrite(&self, result: CellId, cell: &mut ResultCell) {
        let graph = &mut self.tables.borrow_mut().graph;
        graph.rewrite(result, &mut cell.first_read, self.cursor.get());
    }
}
