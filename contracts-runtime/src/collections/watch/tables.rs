//! The results of the rules and measures on one collection, kept in step with the journals of the
//! collections that they read.

use super::graph::{Column, Graph, Id};
use super::journal::{Journal, Position};
use super::place::Place;
use alloc::{boxed::Box, vec::Vec};
use core::any::{Any, TypeId};

/// The first source is the collection that holds the tables. The others are the arguments of
/// rules: each belongs to one rule, as do the measures on it.
pub struct Tables {
    pub(crate) graph: Graph,
    sources: Vec<Source>,
    tables: Vec<Table>,
    /// Runs that have begun and not ended. Between checks, these are the ones that panicked.
    pub(crate) unfinished: usize,
}

/// A collection that is read.
struct Source {
    column: Column,
    position: Position,
    /// Its places when its journal was last read.
    places: usize,
    /// The most that it has had, which is the length of its columns.
    cells: usize,
    /// The columns of the rules and measures on it.
    results: Vec<Column>,
}

/// One rule or measure on one source.
struct Table {
    property: TypeId,
    source: Column,
    column: Column,
    values: Box<dyn Any + Send>,
}

impl Tables {
    pub(crate) const HOME: Column = 0;

    pub(super) fn new() -> Self {
        let mut tables = Self {
            graph: Graph::new(),
            sources: Vec::new(),
            tables: Vec::new(),
            unfinished: 0,
        };
        tables.add_source();
        tables
    }

    /// Whether nothing at all is remembered.
    pub(crate) fn is_blank(&self) -> bool {
        self.tables.is_empty()
    }

    /// Starts a check on the collection that holds the tables. It lasts until [`close`](Self::close).
    #[inline(always)]
    pub(crate) fn open(&mut self, journal: &Journal, places: usize) {
        if self.unfinished > 0 || !self.follow(0, journal, places) {
            self.start_afresh(journal, places);
        }
        self.unfinished = 1;
    }

    #[inline(always)]
    pub(crate) fn close(&mut self) {
        self.unfinished -= 1;
    }

    #[cold]
    fn start_afresh(&mut self, journal: &Journal, places: usize) {
        if !self.is_blank() {
            *self = Self::new();
        }
        self.follow(0, journal, places);
    }

    /// The number that the next source will have.
    pub(crate) fn sources(&self) -> usize {
        self.sources.len()
    }

    /// Its column is the one after the last that was added.
    pub(crate) fn add_source(&mut self) {
        self.sources.push(Source {
            column: self.graph.add_column(false),
            position: Position::default(),
            places: 0,
            cells: 0,
            results: Vec::new(),
        });
    }

    /// Makes stale what has read the places written since the last time. Returns false if those
    /// are not known, and then any rule that has read this source must run again everywhere.
    #[inline(always)]
    pub(crate) fn follow(&mut self, source: usize, journal: &Journal, places: usize) -> bool {
        let source = &mut self.sources[source];
        if journal.ends_at(&source.position) && places == source.places {
            return true;
        }
        // A panic here, when memory runs out, must not leave the journal half read.
        self.unfinished += 1;
        let is_known = source.follow(&mut self.graph, journal, places);
        self.unfinished -= 1;
        is_known
    }

    /// The number and column of the table for `property`, if there is one.
    #[inline(always)]
    pub(crate) fn find(&self, source: Column, property: TypeId) -> Option<(usize, Column)> {
        let is_match = |it: &Table| it.property == property && it.source == source;
        let number = self.tables.iter().position(is_match)?;
        Some((number, self.tables[number].column))
    }

    #[cold]
    pub(crate) fn add(
        &mut self,
        source: Column,
        property: TypeId,
        is_rule: bool,
        values: Box<dyn Any + Send>,
    ) -> (usize, Column) {
        let column = self.graph.add_column(is_rule);
        for it in self.sources.iter_mut().filter(|it| it.column == source) {
            it.results.push(column);
            self.graph.grow(column, it.cells);
        }
        self.tables.push(Table {
            property,
            source,
            column,
            values,
        });
        (self.tables.len() - 1, column)
    }

    /// What was given to [`add`](Self::add).
    #[inline(always)]
    pub(crate) fn values<T: 'static>(&mut self, table: usize) -> &mut T {
        let values = self.tables[table].values.downcast_mut();
        values.expect("a property has one type of value")
    }
}

impl Source {
    #[inline(never)]
    fn follow(&mut self, graph: &mut Graph, journal: &Journal, places: usize) -> bool {
        if places > self.cells {
            self.cells = places;
            for &column in self.results.iter().chain([&self.column]) {
                graph.grow(column, places);
            }
        }
        let before = core::mem::replace(&mut self.places, places);
        let Some(written) = journal.read(&mut self.position) else {
            (self.results.iter()).for_each(|&column| graph.spoil_column(column));
            return false;
        };
        let mut previous = Place::WHOLE;
        for &place in written {
            // Swaps along a path name most places twice in a row.
            if core::mem::replace(&mut previous, place) != place {
                self.spoil(graph, place);
            }
        }
        // Growth is not in the journal, which makes `push` and `extend` free.
        for index in before..places {
            self.spoil(graph, Place::at(index));
        }
        if graph.has_sparse_readers() {
            let filled = (before..places).map(Place::absent);
            for place in filled.chain([Place::WHOLE]) {
                graph.spoil_readers(Id::new(self.column, place));
            }
            graph.spoil_readers(Id::ANYTHING);
        }
        graph.propagate();
        true
    }

    #[inline(always)]
    fn spoil(&self, graph: &mut Graph, place: Place) {
        for &column in &self.results {
            graph.spoil(Id::new(column, place));
        }
        graph.spoil_readers(Id::new(self.column, place));
    }
}
