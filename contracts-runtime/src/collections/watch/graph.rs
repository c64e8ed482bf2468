//! Who has read what, and which results are stale.
//!
//! There is a column of cells for each collection, rule and measure, with a cell for each place.
//! An edge joins a result's cell to a cell that it read. It is on two lists: that of its reader's
//! reads, in order, and that of its target's readers. If a result is stale, so are all its readers.

use super::Place;
use alloc::vec::Vec;
use hashbrown::HashTable;

/// The end of a list of edges.
pub(super) const END: u32 = (1 << 30) - 1;
/// In place of the edge before one that is on no list of readers.
const DETACHED: u32 = u32::MAX;

/// Readers past this many are taken off their list when they go stale. Otherwise a crowd that is
/// never asked for again would be gone through on every write.
const FEW_READERS: usize = 8;

pub(crate) type Column = u16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Id {
    pub(crate) column: Column,
    pub(crate) place: Place,
}

impl Id {
    /// What a result depends on when there is no room to say more.
    pub(super) const ANYTHING: Self = Self::new(0, Place::ANYWHERE);
    /// What nothing reads.
    pub(crate) const NOTHING: Self = Self::new(Column::MAX, Place::WHOLE);

    #[inline(always)]
    pub(crate) const fn new(column: Column, place: Place) -> Self {
        Self { column, place }
    }

    #[inline]
    fn hash(self) -> u64 {
        let word = (u64::from(self.column) << 32) + self.place.index() as u64;
        word.wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(32)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum State {
    Fresh,
    Stale,
    Running,
}

#[derive(Clone, Copy)]
pub(super) struct Cell {
    first_reader: u32,
    /// The first read, and the state in the two bits above it.
    reads: u32,
}

impl Cell {
    #[inline(always)]
    pub(super) fn is(self, state: State) -> bool {
        self.reads >> 30 == state as u32
    }

    #[inline(always)]
    pub(super) fn set_state(&mut self, state: State) {
        self.reads = self.first_read() + ((state as u32) << 30);
    }

    #[inline(always)]
    pub(super) fn first_read(self) -> u32 {
        self.reads & END
    }

    pub(super) fn set_first_read(&mut self, edge: u32) {
        self.reads = (self.reads & !END) + edge;
    }
}

/// Its two [`Id`]s are taken apart to save their padding.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    target_place: Place,
    reader_place: Place,
    target_column: Column,
    reader_column: Column,
    pub(super) next_read: u32,
    previous_reader: u32,
    next_reader: u32,
}

impl Edge {
    pub(super) fn detached(reader: Id) -> Self {
        Self {
            target_place: Id::NOTHING.place,
            reader_place: reader.place,
            target_column: Id::NOTHING.column,
            reader_column: reader.column,
            next_read: END,
            previous_reader: DETACHED,
            next_reader: END,
        }
    }

    #[inline(always)]
    pub(super) fn target(&self) -> Id {
        Id::new(self.target_column, self.target_place)
    }

    #[inline(always)]
    fn reader(&self) -> Id {
        Id::new(self.reader_column, self.reader_place)
    }
}

struct Cells {
    cells: Vec<Cell>,
    /// A rule runs again at each stale place, so it lists them. A measure waits until it is asked.
    lists_stale: bool,
    stale: Vec<Place>,
}

pub(crate) struct Graph {
    columns: Vec<Cells>,
    pub(super) edges: Vec<Edge>,
    /// The first of the unused edges, which are a list of reads.
    pub(super) spare: u32,
    /// The cells in all columns.
    pub(super) size: usize,
    /// The first reader of each place that is not an element's, if it has any.
    sparse: HashTable<(Id, u32)>,
    /// Lists of readers that have yet to go stale.
    pending: Vec<u32>,
}

impl Graph {
    pub(super) fn new() -> Self {
        Self {
            columns: Vec::new(),
            edges: Vec::new(),
            spare: END,
            size: 0,
            sparse: HashTable::new(),
            pending: Vec::new(),
        }
    }

    pub(super) fn add_column(&mut self, lists_stale: bool) -> Column {
        let column = self.columns.len();
        assert!(
            column < Id::NOTHING.column.into(),
            "too many rules and measures on one collection"
        );
        self.columns.push(Cells {
            cells: Vec::new(),
            lists_stale,
            stale: Vec::new(),
        });
        column as Column
    }

    /// Adds cells, up to `places`. A rule's are fresh: nothing is there until it is written.
    pub(super) fn grow(&mut self, column: Column, places: usize) {
        let Cells {
            cells, lists_stale, ..
        } = &mut self.columns[usize::from(column)];
        let mut cell = Cell {
            first_reader: END,
            reads: END,
        };
        if !*lists_stale {
            cell.set_state(State::Stale);
        }
        self.size += places - cells.len();
        super::grow(cells, places, || cell);
    }

    #[inline(always)]
    pub(super) fn cell(&mut self, id: Id) -> &mut Cell {
        &mut self.columns[usize::from(id.column)].cells[id.place.index()]
    }

    #[inline(always)]
    pub(crate) fn is(&mut self, id: Id, state: State) -> bool {
        self.cell(id).is(state)
    }

    #[inline(always)]
    pub(crate) fn set_state(&mut self, id: Id, state: State) {
        self.cell(id).set_state(state);
    }

    /// The places where a rule has gone stale.
    #[inline(always)]
    pub(crate) fn stale(&mut self, rule: Column) -> &mut Vec<Place> {
        &mut self.columns[usize::from(rule)].stale
    }

    /// Makes a measure stale everywhere, without telling its readers.
    pub(super) fn spoil_column(&mut self, measure: Column) {
        let cells = &mut self.columns[usize::from(measure)].cells;
        cells.iter_mut().for_each(|it| it.set_state(State::Stale));
    }

    /// Makes a result stale, if there is one. Its readers follow in [`propagate`](Self::propagate).
    #[inline(always)]
    pub(super) fn spoil(&mut self, id: Id) {
        let column = &mut self.columns[usize::from(id.column)];
        let Some(cell) = column.cells.get_mut(id.place.index()) else {
            return;
        };
        if cell.is(State::Fresh) {
            cell.set_state(State::Stale);
            if column.lists_stale {
                column.stale.push(id.place);
            } else {
                self.pending.push(cell.first_reader);
            }
        }
    }

    #[inline(always)]
    pub(super) fn spoil_readers(&mut self, target: Id) {
        let first = self.first_reader(target);
        self.spoil_list(first);
    }

    #[inline(always)]
    fn spoil_list(&mut self, mut at: u32) {
        for _ in 0..FEW_READERS {
            let Some(edge) = self.edges.get(at as usize) else {
                return;
            };
            at = edge.next_reader;
            self.spoil(edge.reader());
        }
        self.spoil_and_detach(at);
    }

    #[cold]
    fn spoil_and_detach(&mut self, mut at: u32) {
        while let Some(&edge) = self.edges.get(at as usize) {
            self.spoil(edge.reader());
            self.detach(at);
            at = edge.next_reader;
        }
    }

    #[inline(always)]
    pub(super) fn propagate(&mut self) {
        while let Some(first) = self.pending.pop() {
            self.spoil_list(first);
        }
    }

    /// Whether anything depends on a place that is not an element's.
    #[inline(always)]
    pub(super) fn has_sparse_readers(&self) -> bool {
        !self.sparse.is_empty()
    }

    #[inline(always)]
    fn first_reader(&self, target: Id) -> u32 {
        let cells = &self.columns[usize::from(target.column)].cells;
        match cells.get(target.place.index()) {
            Some(cell) => cell.first_reader,
            None => self.first_sparse_reader(target),
        }
    }

    fn first_sparse_reader(&self, target: Id) -> u32 {
        let entry = self.sparse.find(target.hash(), |it| it.0 == target);
        entry.map_or(END, |it| it.1)
    }

    /// Returns the one that was first before.
    #[inline(always)]
    fn replace_first_reader(&mut self, target: Id, edge: u32) -> u32 {
        if target.place.is_element() {
            core::mem::replace(&mut self.cell(target).first_reader, edge)
        } else {
            self.replace_first_sparse_reader(target, edge)
        }
    }

    fn replace_first_sparse_reader(&mut self, target: Id, edge: u32) -> u32 {
        let entry = (self.sparse).entry(target.hash(), |it| it.0 == target, |it| it.0.hash());
        let mut entry = entry.or_insert((target, END));
        let before = core::mem::replace(&mut entry.get_mut().1, edge);
        if edge == END {
            entry.remove();
        }
        before
    }

    /// Puts a detached edge on the list of `target`'s readers.
    #[inline(always)]
    pub(super) fn attach(&mut self, at: u32, target: Id) {
        let next = self.replace_first_reader(target, at);
        let edge = &mut self.edges[at as usize];
        (edge.target_column, edge.target_place) = (target.column, target.place);
        (edge.previous_reader, edge.next_reader) = (END, next);
        if let Some(next) = self.edges.get_mut(next as usize) {
            next.previous_reader = at;
        }
    }

    /// Takes an edge off its list of readers, if it is on one.
    #[inline(always)]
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
