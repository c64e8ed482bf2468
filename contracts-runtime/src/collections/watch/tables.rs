//! The results of the rules and measures on one collection, kept in step with the journals of the
//! collections that they read.

use super::Watched;
use super::cause::{Effort, Suspect};
use super::graph::{CellId, Column, Graph};
use super::owner::{KEPT_ARGUMENTS, Owner};
use super::place::Place;
use crate::contract::cost::{Cause, IS_WATCHED};
use alloc::{boxed::Box, vec::Vec};
use core::any::TypeId;
use core::{mem, ptr};

pub(crate) struct ResultTables {
    pub(crate) graph: Graph,
    /// The collection that holds the tables.
    home: FollowedCollection,
    /// The collections in arguments. Each belongs to one table, as do the measures on it.
    arguments: Vec<FollowedCollection>,
    tables: Vec<AnyResults>,
    /// Whether a check has begun and not ended. Between checks, that means it has panicked.
    is_open: bool,
    /// Whether a measure has panicked, which a rule may have caught.
    pub(crate) is_torn: bool,
    /// Counts evictions, so that they take turns.
    turn: usize,
    pub(crate) effort: [Effort; IS_WATCHED as usize],
}

struct FollowedCollection {
    column: Column,
    /// Its version, its places and the end of its journal, when that was last read.
    version: Option<u64>,
    places: usize,
    position: u64,
    /// The most places that it has had, which is the length of its columns.
    cells: usize,
    /// The columns of the rules and measures on it.
    results: Vec<Column>,
    /// Those of the measures that have it as a further view.
    viewers: Vec<Column>,
    /// Among the writes that were last caught up with.
    suspect: Suspect,
}

/// What one rule or measure has given on one collection, for one argument.
struct AnyResults {
    owner: Owner,
    source: Column,
    name: TableName,
    /// Greater in the table that was given its argument later.
    age: u64,
    values: AnyValues,
}

/// A table's terms or summaries, and their type.
pub(crate) struct AnyValues(Box<dyn Send>, TypeId);

impl AnyValues {
    pub(crate) fn new<T: Default + Send + 'static>() -> Self {
        Self(Box::new(T::default()), TypeId::of::<T>())
    }
}

/// Where a table is.
#[derive(Clone, Copy)]
#[repr(align(8))]
pub(crate) struct TableName {
    number: u32,
    pub(crate) column: Column,
    /// The number of the first collection in its argument.
    pub(crate) first_argument: u16,
}

impl ResultTables {
    pub(crate) const HOME: Column = 0;

    pub(super) fn new() -> Self {
        let mut graph = Graph::new();
        Self {
            home: FollowedCollection::new(&mut graph),
            graph,
            arguments: Vec::new(),
            tables: Vec::new(),
            is_open: false,
            is_torn: false,
            turn: 0,
            effort: [Effort::default(); IS_WATCHED as usize],
        }
    }

    #[inline]
    pub(crate) fn prefetch(&self, place: Place) {
        self.graph.prefetch_results(&self.home.results, place);
    }

    /// Whether nothing at all is remembered.
    pub(crate) fn is_blank(&self) -> bool {
        self.tables.is_empty()
    }

    /// Starts a check on the collection that holds the tables. It lasts until [`close`](Self::close).
    #[inline]
    pub(crate) fn open(&mut self, home: Watched<'_>) {
        let is_sound = !mem::replace(&mut self.is_open, true) && !self.is_torn;
        if !(is_sound && self.home.follow(&mut self.graph, &home)) {
            self.start_afresh(&home);
        }
    }

    #[inline]
    pub(crate) fn close(&mut self) {
        self.is_open = false;
    }

    #[cold]
    fn start_afresh(&mut self, home: &Watched<'_>) {
        if !self.is_blank() {
            *self = Self::new();
        }
        self.is_open = true;
        self.home.follow(&mut self.graph, home);
    }

    /// The table of a rule or measure for this argument, on the collection whose column is `source`.
    #[inline]
    pub(crate) fn find<I: Eq + 'static>(
        &self,
        rule: TypeId,
        argument: &I,
        source: Column,
    ) -> Option<TableName> {
        for table in &self.tables {
            if table.owner.is(rule, argument) && table.source == source {
                return Some(table.name);
            }
        }
        None
    }

    /// A table, stale everywhere, for a rule's new argument that has so many `collections`. It is the
    /// rule's oldest, or else one with `new` values.
    #[cold]
    pub(crate) fn hand_over(
        &mut self,
        owner: Owner,
        collections: usize,
        new: fn() -> AnyValues,
    ) -> TableName {
        let own = || self.tables.iter().filter(|it| it.owner.rule == owner.rule);
        let age = own().map(|it| it.age + 1).max().unwrap_or(0);
        let oldest = own().min_by_key(|it| it.age).map(|it| it.name);
        let name = match oldest.filter(|_| own().count() == KEPT_ARGUMENTS) {
            Some(name) => {
                self.tables[name.number as usize].owner = owner;
                self.effort.iter_mut().for_each(|it| it.has_evicted = true);
                for argument in &mut self.arguments[name.first_argument.into()..][..collections] {
                    (argument.version, argument.position) = (None, 0);
                }
                name
            }
            None => {
                let name = self.add(owner, Self::HOME, true, new());
                // The columns of the collections in the argument follow the rule's own.
                let arguments = (0..collections).map(|_| FollowedCollection::new(&mut self.graph));
                self.arguments.extend(arguments);
                name
            }
        };
        self.tables[name.number as usize].age = age;
        self.graph.invalidate_rule(name.column, self.home.places);
        name
    }

    /// Makes a `rule` stale where the `next` collection in its argument has been written. Returns false
    /// if that cannot be followed.
    #[inline]
    pub(crate) fn follow(
        &mut self,
        rule: Column,
        next: &mut u16,
        watched: Option<Watched<'_>>,
    ) -> bool {
        *next += 1;
        let Some(watched) = watched else { return false };
        if !self.arguments[usize::from(*next - 1)].follow(&mut self.graph, &watched) {
            self.graph.invalidate_rule(rule, self.home.places);
        }
        true
    }

    /// A table for a measure on the collection `source`, which also reads these `views`.
    #[cold]
    pub(crate) fn add_measure(
        &mut self,
        owner: Owner,
        source: Column,
        views: &[Column],
        new: fn() -> AnyValues,
    ) -> TableName {
        let name = self.add(owner, source, false, new());
        let viewed = self
            .arguments
            .iter_mut()
            .filter(|it| views.contains(&it.column));
        viewed.for_each(|it| it.viewers.push(name.column));
        name
    }

    pub(crate) fn next_turn(&mut self) -> usize {
        self.turn = self.turn.wrapping_add(1);
        self.turn
    }

    /// The latest write to the collection that holds the tables, if it is a cause.
    pub(crate) fn written(&self) -> Option<Cause> {
        self.home.suspect.cause()
    }

    /// The same for any of the so many `collections` in a table's argument.
    pub(crate) fn written_in(&self, table: TableName, collections: usize) -> Option<Cause> {
        let arguments = &self.arguments[table.first_argument.into()..][..collections];
        arguments.iter().find_map(|it| it.suspect.cause())
    }

    fn add(&mut self, owner: Owner, source: Column, is_rule: bool, values: AnyValues) -> TableName {
        let name = TableName {
            number: self.tables.len() as u32,
            column: self.graph.add_column(!is_rule),
            first_argument: self.arguments.len() as u16,
        };
        let argument = self.arguments.iter_mut().find(|it| it.column == source);
        let collection = argument.unwrap_or(&mut self.home);
        collection.results.push(name.column);
        self.graph.grow(name.column, collection.cells);
        self.tables.push(AnyResults {
            owner,
            source,
            name,
            age: 0,
            values,
        });
        name
    }

    /// This is `Any::downcast_mut` without its indirect call, which every hit would pay for.
    #[inline]
    pub(crate) fn values<T: 'static>(&mut self, table: TableName) -> (&mut T, &mut Graph) {
        let AnyValues(values, kind) = &mut self.tables[table.number as usize].values;
        assert!(*kind == TypeId::of::<T>());
        // SAFETY: the box holds a `T`, and `'static` types have no lifetime to differ in.
        let values = unsafe { &mut *ptr::from_mut::<dyn Send>(&mut **values).cast() };
        (values, &mut self.graph)
    }
}

impl FollowedCollection {
    fn new(graph: &mut Graph) -> Self {
        Self {
            column: graph.add_column(false),
            version: None,
            places: 0,
            position: 0,
            cells: 0,
            results: Vec::new(),
            viewers: Vec::new(),
            suspect: Suspect::NONE,
        }
    }

    /// Makes stale what has read the places written since the last time. Returns false if those
    /// are not known, and then only the measures that read this collection have been made stale.
    #[inline]
    fn follow(&mut self, graph: &mut Graph, watched: &Watched<'_>) -> bool {
        (self.version == Some(watched.watch.version) && self.places == watched.places)
            || self.catch_up(graph, watched)
    }

    #[inline(never)]
    fn catch_up(&mut self, graph: &mut Graph, watched: &Watched<'_>) -> bool {
        let Watched { watch, places, .. } = *watched;
        self.suspect = watch
            .suspect
            .since(self.version.replace(watch.version).unwrap_or(0));
        if places > self.cells {
            graph.size += places - mem::replace(&mut self.cells, places);
            (self.results.iter()).for_each(|&column| graph.grow(column, places));
        }
        let before = mem::replace(&mut self.places, places);
        let (source, results) = (self.column, &self.results[..]);
        let Some(written) = watch.journal.read(&mut self.position, places) else {
            (results.iter().chain(&self.viewers)).for_each(|&it| graph.invalidate_measure(it));
            return false;
        };
        graph.prefetch_around(source, results, written);
        graph.invalidate(source, results, written);
        // A vector's growth is not in the journal, so that `extend` need not go through what it adds.
        for index in before..places {
            graph.invalidate(source, results, &[Place::at(index)]);
            graph.invalidate_sparse(CellId::new(source, Place::presence(index)));
        }
        if let Some(vacated) = &watched.vacated {
            graph.invalidate(source, results, vacated);
        }
        graph.invalidate_wide(source);
        graph.propagate();
        true
    }
}
