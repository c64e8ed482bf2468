//! Who is reading. A [`View`](super::View) carries this, so no thread-local is needed.

use super::cycle::Trail;
use crate::collections::watch::{Column, Cursor, Id, State, Tables};
use core::cell::{Cell, RefCell};

/// One evaluation of a rule or measure at one place, whose reads are recorded.
pub(super) struct Run<'a> {
    pub(super) tables: &'a RefCell<Tables>,
    result: Id,
    /// A result always depends on its own place, with no edge to say so.
    pub(super) own: Id,
    /// Reading several fields of one element takes one edge.
    last: Cell<Id>,
    cursor: Cell<Cursor>,
}

impl<'a> Run<'a> {
    /// Begins the run of `result`, a cell of a table on `source`, and puts that in `state`.
    #[inline(always)]
    pub(super) fn begin(
        tables: &'a RefCell<Tables>,
        source: Column,
        result: Id,
        state: State,
    ) -> Self {
        let own = Id::new(source, result.place);
        Self {
            tables,
            result,
            own,
            last: Cell::new(own),
            cursor: Cell::new(tables.borrow_mut().graph.begin(result, state)),
        }
    }

    /// Stands for the caller of a measure that no rule or measure called.
    #[inline(always)]
    pub(super) fn outermost(tables: &'a RefCell<Tables>) -> Self {
        Self {
            tables,
            result: Id::NOTHING,
            own: Id::NOTHING,
            last: Cell::new(Id::NOTHING),
            cursor: Cell::new(Cursor::MUTED),
        }
    }

    #[inline(always)]
    pub(super) fn read(&self, target: Id) {
        if target != self.own && target != self.last.replace(target) {
            self.read_in(&mut self.tables.borrow_mut(), target);
        }
    }

    /// Records a read where the tables are already borrowed.
    #[inline(always)]
    pub(super) fn read_in(&self, tables: &mut Tables, target: Id) {
        (self.cursor).set(tables.graph.read(self.result, self.cursor.get(), target));
    }

    #[inline(always)]
    pub(super) fn end(self) {
        (self.tables.borrow_mut().graph).end(self.result, self.cursor.get());
    }
}

/// What a view knows of the check that it is part of. With neither run nor trail, there is none.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub(super) run: Option<&'a Run<'a>>,
    /// The calls under way that have no cell to mark them as running.
    pub(super) trail: Option<&'a Trail<'a>>,
    /// The column of the view's collection.
    pub(super) source: Column,
}

impl<'a> Context<'a> {
    pub(super) const OUTSIDE: Self = Self {
        run: None,
        trail: None,
        source: Tables::HOME,
    };

    pub(super) const UNCACHED: Self = Self {
        trail: Some(&Trail::START),
        ..Self::OUTSIDE
    };

    #[inline(always)]
    pub(super) fn of(run: &'a Run<'a>, source: Column) -> Self {
        Self {
            run: Some(run),
            trail: None,
            source,
        }
    }

    /// Moves on to a rule's next argument, whose column follows the last one's.
    #[inline(always)]
    pub(crate) fn next_source(&mut self) -> Self {
        self.source += 1;
        *self
    }
}
