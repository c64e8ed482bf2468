//! The results of the rules and measures on one collection, kept in step with the journals of the
//! collections that they read.

use super::graph::{Column, Graph, Id};
use super::journal::Position;
use super::place::Place;
use super::{Watch, Watched};
use alloc::{boxed::Box, vec::Vec};
use core::any::TypeId;
use core::marker::PhantomData;
use core::{mem, ptr};

pub(crate) struct Tables {
    pub(crate) graph: Graph,
    /// The collection that holds the tables.
    home: Source,
    /// The collections that rules were given. Each belongs to one rule, as do the measures on it.
    arguments: Vec<Source>,
    /// The rest of what they were given.
    words: Vec<usize>,
    tables: Vec<Values>,
    /// Whether a check has begun and not ended. Between checks, that means it has panicked.
    is_open: bool,
    /// Whether a measure has panicked, which a rule may have caught.
    pub(crate) is_torn: bool,
}

/// Where the parts of one rule's argument start.
#[derive(Clone, Copy)]
pub(crate) struct ArgumentIndex {
    word: usize,
    collection: usize,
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

/// What one rule or measure has given on one source.
struct Values {
    /// That of a `Table<P, T>`.
    kind: TypeId,
    source: Column,
    column: Column,
    /// The `T`.
    values: Box<dyn Send>,
}

/// Names the table in which the rule or measure `P` keeps a `T`.
pub(crate) struct Table<P, T> {
    number: u16,
    pub(crate) column: Column,
    kind: PhantomData<(*mut P, *mut T)>,
}

impl<P, T> Copy for Table<P, T> {}

impl<P, T> Clone for Table<P, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl Tables {
    pub(crate) const HOME: Column = 0;

    pub(super) fn new() -> Self {
        let mut graph = Graph::new();
        Self {
            home: Source::new(&mut graph),
            graph,
            arguments: Vec::new(),
            words: Vec::new(),
            tables: Vec::new(),
            is_open: false,
            is_torn: false,
        }
    }

    #[inline(always)]
    pub(crate) fn prefetch(&self, place: Place) {
        self.graph.prefetch_results(&self.home.results, place);
    }

    /// Whether nothing at all is remembered.
    pub(crate) fn is_blank(&self) -> bool {
        self.tables.is_empty()
    }

    /// Starts a check on the collection that holds the tables. It lasts until [`close`](Self::close).
    #[inline(always)]
    pub(crate) fn open(&mut self, home: Watched<'_>) {
        let is_sound = !mem::replace(&mut self.is_open, true) && !self.is_torn;
        if !(is_sound && self.home.follow(&mut self.graph, home)) {
            self.start_afresh(home.watch, home.places, home.elements);
        }
    }

    #[inline(always)]
    pub(crate) fn close(&mut self) {
        self.is_open = false;
    }

    #[cold]
    fn start_afresh(&mut self, watch: &Watch, places: usize, elements: usize) {
        if !self.is_blank() {
            *self = Self {
                is_open: true,
                ..Self::new()
            };
        }
        self.home.catch_up(&mut self.graph, watch, places, elements);
    }

    /// Where the parts that are added next will be.
    pub(crate) fn next_argument(&self) -> ArgumentIndex {
        ArgumentIndex {
            word: self.words.len(),
            collection: self.arguments.len(),
        }
    }

    pub(crate) fn add_word(&mut self) {
        self.words.push(0);
    }

    /// Its column is the one after the last that was added.
    pub(crate) fn add_collection(&mut self) {
        self.arguments.push(Source::new(&mut self.graph));
    }

    /// Notes the next word of an argument. Returns false if the rule must run again everywhere.
    #[inline(always)]
    pub(crate) fn follow_word(&mut self, next: &mut ArgumentIndex, word: usize) -> bool {
        next.word += 1;
        mem::replace(&mut self.words[next.word - 1], word) == word
    }

    /// Catches up with the next collection of an argument, and returns the same.
    #[inline(always)]
    pub(crate) fn follow(&mut self, next: &mut ArgumentIndex, collection: Watched<'_>) -> bool {
        next.collection += 1;
        self.arguments[next.collection - 1].follow(&mut self.graph, collection)
    }

    #[inline(always)]
    pub(crate) fn find<P, T>(&self, source: Column) -> Option<Table<P, T>> {
        let is_match = |it: &Values| it.kind == typeid::of::<Table<P, T>>() && it.source == source;
        let number = self.tables.iter().position(is_match)?;
        Some(Table {
            number: number as u16,
            column: self.tables[number].column,
            kind: PhantomData,
        })
    }

    #[cold]
    pub(crate) fn add<P, T: Send + 'static>(
        &mut self,
        source: Column,
        is_rule: bool,
        values: T,
    ) -> Table<P, T> {
        let column = self.add_column(source, is_rule);
        let number = self.tables.len() as u16;
        self.tables.push(Values {
            kind: typeid::of::<Table<P, T>>(),
            source,
            column,
            values: Box::new(values),
        });
        Table {
            number,
            column,
            kind: PhantomData,
        }
    }

    fn add_column(&mut self, source: Column, is_rule: bool) -> Column {
        let column = self.graph.add_column(!is_rule);
        let argument = self.arguments.iter_mut().find(|it| it.column == source);
        let source = argument.unwrap_or(&mut self.home);
        source.results.push(column);
        self.graph.grow(column, source.cells);
        column
    }

    #[inline(always)]
    pub(crate) fn values<P, T: 'static>(&mut self, table: Table<P, T>) -> &mut T {
        self.values_and_graph(table).0
    }

    /// This is `Any::downcast_mut` without its indirect call, which every hit would pay for.
    #[inline(always)]
    pub(crate) fn values_and_graph<P, T: 'static>(
        &mut self,
        table: Table<P, T>,
    ) -> (&mut T, &mut Graph) {
        let Values { kind, values, .. } = &mut self.tables[usize::from(table.number)];
        assert!(*kind == typeid::of::<Table<P, T>>());
        // SAFETY: `add` boxed a `T` under this kind, and `'static` types have no lifetime to differ in.
        let values = unsafe { &mut *ptr::from_mut::<dyn Send>(&mut **values).cast() };
        (values, &mut self.graph)
    }
}

impl Source {
    fn new(graph: &mut Graph) -> Self {
        Self {
            column: graph.add_column(false),
            position: Position::default(),
            places: 0,
            cells: 0,
            results: Vec::new(),
        }
    }

    /// Makes stale what has read the places written since the last time. Returns false if those
    /// are not known, and then only the measures on this source have been made stale.
    #[inline(always)]
    fn follow(&mut self, graph: &mut Graph, collection: Watched<'_>) -> bool {
        let Watched {
            watch,
            places,
            elements,
        } = collection;
        (watch.journal.end() == self.position && places == self.places)
            || self.catch_up(graph, watch, places, elements)
    }

    #[inline(never)]
    fn catch_up(
        &mut self,
        graph: &mut Graph,
        watch: &Watch,
        places: usize,
        elements: usize,
    ) -> bool {
        if places > self.cells {
            self.grow(graph, places);
        }
        let before = mem::replace(&mut self.places, places);
        let (source, results) = (self.column, &self.results[..]);
        let Some(written) = watch.journal.read(&mut self.position) else {
            results.iter().for_each(|&it| graph.spoil_measure(it));
            return false;
        };
        if !written.is_empty() {
            graph.prefetch_around(source, results, written);
            graph.spoil(source, results, written);
        }
        // Growth is not in the journal, which makes `push` and `extend` free.
        for index in before..places {
            graph.spoil(source, results, &[Place::at(index)]);
            graph.spoil_sparse(Id::new(source, Place::presence(index)));
        }
        // Nor is a removal through an `Entry`, until the next write.
        if let Some(slot) = watch.slots.vacated(elements) {
            graph.spoil_sparse(Id::new(source, slot.presence()));
        }
        graph.spoil_wide(source);
        graph.propagate();
        true
    }

    #[cold]
    fn grow(&mut self, graph: &mut Graph, places: usize) {
        graph.size += places - mem::replace(&mut self.cells, places);
        (self.results.iter()).for_each(|&column| graph.grow(column, places));
    }
}
