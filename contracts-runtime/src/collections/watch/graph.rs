//! Who has read what.
//!
//! Each collection, rule and measure has a column. A rule's or measure's has a cell for each place.
//! An edge joins such a result to something that it read, and is on two lists: that of its reader's
//! reads, in order, and that of its target's readers. All the lists are linked by index.

use super::arrays::{grow, grown_to};
use super::place::Place;
use super::prefetch::Extent;
use alloc::vec::Vec;
use hashbrown::HashTable;

/// The end of any list.
pub(super) const END: u32 = (1 << 30) - 1;
/// In place of the edge before one that is on no list of readers.
const DETACHED: u32 = u32::MAX;

pub(crate) type Column = u16;

/// A column and a place, in 48 bits so that one comparison tells two apart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct CellId(u64);

impl CellId {
    /// What a result depends on when there is no room to say more.
    pub(super) const ANYTHING: Self = Self::new(0, Place::ANYWHERE);
    /// What nothing reads.
    const NOTHING: Self = Self::new(Column::MAX, Place::NOWHERE);

    #[inline]
    pub(crate) const fn new(column: Column, place: Place) -> Self {
        Self((column as u64) << 32 | place.index() as u64)
    }

    #[inline]
    pub(super) fn column(self) -> usize {
        (self.0 >> 32) as usize
    }

    #[inline]
    pub(crate) fn place(self) -> Place {
        Place::at(self.0 as usize)
    }

    #[inline]
    fn hash(self) -> u64 {
        self.0.wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(32)
    }
}

/// One result.
#[derive(Clone, Copy)]
pub(crate) struct ResultCell {
    pub(super) first_read: u32,
    /// A [`Freshness`], or else the next place on its column's list of stale ones.
    pub(super) state: u32,
}

#[derive(Clone, Copy)]
#[repr(u32)]
pub(crate) enum Freshness {
    Fresh = u32::MAX,
    Running = u32::MAX - 1,
    Stale = u32::MAX - 2,
}

impl ResultCell {
    #[inline]
    pub(crate) fn is(self, state: Freshness) -> bool {
        self.state == state as u32
    }

    #[inline]
    pub(crate) fn set(&mut self, state: Freshness) {
        self.state = state as u32;
    }
}

#[derive(Clone, Copy)]
pub(super) struct Edge {
    /// The target, and the reader's column in the 16 bits below it.
    ends: u64,
    reader_place: Place,
    pub(super) next_read: u32,
    previous_reader: u32,
    pub(super) next_reader: u32,
}

impl Edge {
    pub(super) fn detached(reader: CellId) -> Self {
        Self {
            ends: CellId::NOTHING.0 << 16 | reader.column() as u64,
            reader_place: reader.place(),
            next_read: END,
            previous_reader: DETACHED,
            next_reader: END,
        }
    }

    #[inline]
    pub(super) fn target(&self) -> CellId {
        CellId(self.ends >> 16)
    }

    #[inline]
    fn set_target(&mut self, target: CellId) {
        self.ends = target.0 << 16 | u64::from(self.ends as Column);
    }

    #[inline]
    pub(super) fn reader(&self) -> CellId {
        CellId::new(self.ends as Column, self.reader_place)
    }
}

pub(super) struct ColumnCells {
    /// Empty for a collection.
    pub(super) cells: Vec<ResultCell>,
    /// The first reader of each place, as far as any has had one.
    pub(super) readers: Vec<u32>,
    /// The list of places where a rule must run again, or a measure's readers have yet to go stale.
    pub(super) first_stale: u32,
    /// Whether anything has ever read a place of this column that is not an element's.
    pub(super) has_sparse_readers: bool,
    pub(super) values: Extent,
}

pub(crate) struct Graph {
    pub(super) columns: Vec<ColumnCells>,
    pub(super) measures: Vec<Column>,
    pub(super) edges: Vec<Edge>,
    /// The first of the unused edges, which are a list of reads.
    pub(super) spare: u32,
    /// The first reader of each place that is not an element's, if it has any.
    sparse: HashTable<(CellId, u32)>,
    /// Whether anything has ever depended on a whole collection.
    pub(super) has_wide_readers: bool,
    /// The cells in all columns, and the places in all collections.
    pub(super) size: usize,
    /// The reads that runs under way have made and that have no edges yet.
    pub(super) log: Vec<CellId>,
}

impl Graph {
    pub(super) fn new() -> Self {
        Self {
            columns: Vec::new(),
            measures: Vec::new(),
            edges: Vec::new(),
            spare: END,
            sparse: HashTable::new(),
            has_wide_readers: false,
            size: 0,
            log: Vec::new(),
        }
    }

    pub(super) fn add_column(&mut self, is_measure: bool) -> Column {
        let column = self.columns.len();
        assert!(
            column < CellId::NOTHING.column(),
            "too many rules and measures on one collection"
        );
        self.columns.push(ColumnCells {
            cells: Vec::new(),
            readers: Vec::new(),
            first_stale: END,
            has_sparse_readers: false,
            values: Extent::default(),
        });
        self.measures.extend(is_measure.then_some(column as Column));
        column as Column
    }

    /// Adds cells, up to `places`. A rule's are fresh: nothing is there until it is written.
    pub(super) fn grow(&mut self, column: Column, places: usize) {
        let is_measure = self.measures.contains(&column);
        let cell = ResultCell {
            first_read: END,
            state: if is_measure {
                Freshness::Stale
            } else {
                Freshness::Fresh
            } as u32,
        };
        let cells = &mut self.columns[usize::from(column)].cells;
        self.size += places - cells.len();
        grow(cells, places, || cell);
    }

    #[inline]
    pub(crate) fn cell(&mut self, id: CellId) -> &mut ResultCell {
        &mut self.columns[id.column()].cells[id.place().index()]
    }

    #[inline]
    pub(super) fn first_sparse_reader(&self, target: CellId) -> u32 {
        let entry = self.sparse.find(target.hash(), |it| it.0 == target);
        entry.map_or(END, |it| it.1)
    }

    /// Returns the one that was first before.
    #[inline]
    fn replace_first_reader(&mut self, target: CellId, edge: u32) -> u32 {
        if !target.place().is_element() {
            return self.replace_first_sparse_reader(target, edge);
        }
        let readers = &mut self.columns[target.column()].readers;
        core::mem::replace(grown_to(readers, target.place(), || END), edge)
    }

    fn replace_first_sparse_reader(&mut self, target: CellId, edge: u32) -> u32 {
        self.columns[target.column()].has_sparse_readers = true;
        self.has_wide_readers |= matches!(target.place(), Place::WHOLE | Place::ANYWHERE);
        let entry = (self.sparse).entry(target.hash(), |it| it.0 == target, |it| it.0.hash());
        let mut entry = entry.or_insert((target, END));
        let before = core::mem::replace(&mut entry.get_mut().1, edge);
        if edge == END {
            entry.remove();
        }
        before
    }

    /// Puts a detached edge on the list of `target`'s readers.
    #[inline]
    pub(super) fn attach(&mut self, at: u32, target: CellId) {
        let next = self.replace_first_reader(target, at);
        let edge = &mut self.edges[at as usize];
        edge.set_target(target);
        (edge.previous_reader, edge.next_reader) = (END, next);
        if let Some(next) = self.edges.get_mut(next as usize) {
            next.previous_reader = at;
        }
    }

    /// Takes an edge off its list of readers, if it is on one.
    #[inline]
    pub(super) fn detach(&mut self, at: u32) {
        let edge = self.edges[at as usize];
        match edge.previous_reader {
            DETACHED => return,
            END => _ = self.replace_first_reader(edge.target(), edge.next_reader),
            previous => self.edges[previous as usize].next_reader = edge.next_reader,
        }
        if let Some(next) = self.edges.get_mut(edge.next_reader as usize) {
            next.previous_reader = edge.previous_reader;
        }
        self.edges[at as usize] = Edge {
            next_read: edge.next_read,
            ..Edge::detached(edge.reader())
        };
    }
}
