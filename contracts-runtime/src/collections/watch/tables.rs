//! The results of the rules and measures on one collection, kept in step with the journals of the
//! collections that they read.

use super::Watched;
use super::graph::{CellId, Column, Graph};
use super::owner::{KEPT_ARGUMENTS, Owner};
use super::place::Place;
use alloc::{boxed::Box, vec::Vec};
use core::any::TypeId;
use core::marker::PhantomData;
use core::{mem, ptr};

pub(crate) struct ResultTables {
    pub(crate) graph: Graph,
    /// The collection that holds the tables.
    home: FollowedCollection,
    /// The collections in arguments. Each belongs to one table, as do the measures on it.
    arguments: Vec<FollowedCollection>,
    tables: Vec<AnyResults>,
    owned: Vec<OwnedTable>,
    /// Whether a check has begun and not ended. Between checks, that means it has panicked.
    is_open: bool,
    /// Whether a measure has panicked, which a rule may have caught.
    pub(crate) is_torn: bool,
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
}

/// What one rule or measure has given on one collection.
struct AnyResults {
    /// That of a `ResultTable<P, T>`.
    kind: TypeId,
    source: Column,
    column: Column,
    /// The `T`.
    values: Box<dyn Send>,
}

/// The table of one rule for one argument. Those of a rule are in order, the oldest first.
struct OwnedTable {
    owner: Owner,
    number: u16,
    column: Column,
    /// That of the first collection in the argument.
    first_argument: usize,
}

/// Names a table in which the rule or measure `P` keeps a `T`.
///
/// Lifetimes in `P` are ignored, which is right because no function can depend on one.
pub(crate) struct ResultTable<P, T> {
    number: u16,
    pub(crate) column: Column,
    kind: PhantomData<(*mut P, *mut T)>,
}

impl<P, T> ResultTable<P, T> {
    fn new(number: u16, column: Column) -> Self {
        let kind = PhantomData;
        Self {
            number,
            column,
            kind,
        }
    }
}

impl<P, T> Copy for ResultTable<P, T> {}

impl<P, T> Clone for ResultTable<P, T> {
    fn clone(&self) -> Self {
        *self
    }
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
            owned: Vec::new(),
            is_open: false,
            is_torn: false,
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

    /// The table of a rule for this argument, and the number of the first collection in that.
    #[inline]
    pub(crate) fn owned_by<T, I: Eq + 'static>(
        &self,
        rule: TypeId,
        argument: &I,
    ) -> Option<(ResultTable<(), T>, usize)> {
        for table in &self.owned {
            if table.owner.is(rule, argument) {
                return Some((
                    ResultTable::new(table.number, table.column),
                    table.first_argument,
                ));
            }
        }
        None
    }

    /// The same for a new argument that has so many `collections`. The table is stale everywhere. It
    /// is the rule's oldest, or else a `new` one.
    #[cold]
    pub(crate) fn hand_over<T: Send + 'static>(
        &mut self,
        owner: Owner,
        collections: usize,
        new: fn() -> T,
    ) -> (ResultTable<(), T>, usize) {
        let (number, column, first_argument) = self
            .take_oldest(owner.rule, collections)
            .unwrap_or_else(|| {
                let table = self.add::<(), T>(Self::HOME, true, new());
                (table.number, table.column, self.add_arguments(collections))
            });
        self.owned.push(OwnedTable {
            owner,
            number,
            column,
            first_argument,
        });
        self.graph.invalidate_rule(column, self.home.places);
        (ResultTable::new(number, column), first_argument)
    }

    /// `None` if the rule may have another table.
    fn take_oldest(&mut self, rule: TypeId, collections: usize) -> Option<(u16, Column, usize)> {
        let mut own = (0..self.owned.len()).filter(|&at| self.owned[at].owner.rule == rule);
        let oldest = own.next().filter(|_| own.count() + 1 == KEPT_ARGUMENTS)?;
        let table = self.owned.remove(oldest);
        for argument in &mut self.arguments[table.first_argument..][..collections] {
            (argument.version, argument.position) = (None, 0);
        }
        Some((table.number, table.column, table.first_argument))
    }

    /// Their columns follow the last one, which is their rule's. Gives the number of the first.
    fn add_arguments(&mut self, collections: usize) -> usize {
        let arguments = (0..collections).map(|_| FollowedCollection::new(&mut self.graph));
        self.arguments.extend(arguments);
        self.arguments.len() - collections
    }

    /// Makes a `rule` stale where the `next` collection in its argument has been written. Returns false
    /// if that cannot be followed.
    #[inline]
    pub(crate) fn follow(
        &mut self,
        rule: Column,
        next: &mut usize,
        watched: Option<Watched<'_>>,
    ) -> bool {
        *next += 1;
        let Some(watched) = watched else { return false };
        if !self.arguments[*next - 1].follow(&mut self.graph, &watched) {
            self.graph.invalidate_rule(rule, self.home.places);
        }
        true
    }

    /// The tables of `P` on the collection whose column is `source`.
    #[inline]
    pub(crate) fn each<P, T: 'static>(
        &self,
        source: Column,
    ) -> impl Iterator<Item = (ResultTable<P, T>, &T)> {
        let tables = self.tables.iter().zip(0..);
        tables.filter_map(move |(results, number)| {
            let is_match =
                results.kind == typeid::of::<ResultTable<P, T>>() && results.source == source;
            let table = ResultTable::new(number, results.column);
            // SAFETY: as in `values`.
            is_match.then(|| (table, unsafe { &*ptr::from_ref(&*results.values).cast() }))
        })
    }

    #[cold]
    pub(crate) fn add<P, T: Send + 'static>(
        &mut self,
        source: Column,
        is_rule: bool,
        values: T,
    ) -> ResultTable<P, T> {
        let column = self.graph.add_column(!is_rule);
        let argument = self.arguments.iter_mut().find(|it| it.column == source);
        let collection = argument.unwrap_or(&mut self.home);
        collection.results.push(column);
        self.graph.grow(column, collection.cells);
        self.tables.push(AnyResults {
            kind: typeid::of::<ResultTable<P, T>>(),
            source,
            column,
            values: Box::new(values),
        });
        ResultTable::new(self.tables.len() as u16 - 1, column)
    }

    /// This is `Any::downcast_mut` without its indirect call, which every hit would pay for.
    #[inline]
    pub(crate) fn values<P, T: 'static>(
        &mut self,
        table: ResultTable<P, T>,
    ) -> (&mut T, &mut Graph) {
        let AnyResults { kind, values, .. } = &mut self.tables[usize::from(table.number)];
        assert!(*kind == typeid::of::<ResultTable<P, T>>());
        // SAFETY: `add` boxed a `T` under this kind, and `'static` types have no lifetime to differ in.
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
        }
    }

    /// Makes stale what has read the places written since the last time. Returns false if those
    /// are not known, and then only the measures on this collection have been made stale.
    #[inline]
    fn follow(&mut self, graph: &mut Graph, watched: &Watched<'_>) -> bool {
        (self.version == Some(watched.watch.version) && self.places == watched.places)
            || self.catch_up(graph, watched)
    }

    #[inline(never)]
    fn catch_up(&mut self, graph: &mut Graph, watched: &Watched<'_>) -> bool {
        let Watched { watch, places, .. } = *watched;
        self.version = Some(watch.version);
        if places > self.cells {
            graph.size += places - mem::replace(&mut self.cells, places);
            (self.results.iter()).for_each(|&column| graph.grow(column, places));
        }
        let before = mem::replace(&mut self.places, places);
        let (source, results) = (self.column, &self.results[..]);
        let Some(written) = watch.journal.read(&mut self.position, places) else {
            results.iter().for_each(|&it| graph.invalidate_measure(it));
            return false;
        };
        graph.prefetch_around(source, results, written);
        graph.invalidate(source, results, written);
        // A vector's growth is not in the journal, so that `extend` need not go through what it adds.
        for index in before..places {
            graph.invalidate(source, results, &[Place::at(index)]);
            graph.invalidate_sparse(CellId::new(source, Place::presence(index)));
        }
        if let Some(presence) = watched.vacated {
            graph.invalidate_sparse(CellId::new(source, presence));
        }
        graph.invalidate_wide(source);
        graph.propagate();
        true
    }
}
