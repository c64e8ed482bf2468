//! Copies of terms, on the heap or off it. A copy keeps the sharing and cycles of its original.

use super::{Cell, Heap, Tag};

/// A term that outlives backtracking and collection: a small heap with the term in cell 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Stored(Box<[Cell]>);

impl Stored {
    pub(crate) fn cells(&self) -> &[Cell] {
        &self.0
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(self.cells())
    }
}

impl Heap {
    /// A copy with new variables.
    pub(crate) fn copy(&mut self, term: Cell) -> Cell {
        let start = self.len();
        self.cells.push(term);
        // The copy is its own queue: cells from `scan` on still point into the original.
        // What has been copied is overwritten with a pointer to its copy.
        let mut scan = start;
        while scan < self.len() {
            let cell = self.deref(self.at(scan));
            let address = cell.address();
            self.cells[scan] = match cell.tag() {
                Tag::Ref if address < start => {
                    let var = Cell::pointer(Tag::Ref, scan);
                    self.overwrite(address, var);
                    var
                }
                Tag::Struct if self.at(address).is(Tag::Struct) => self.at(address),
                Tag::Struct => {
                    let functor = self.at(address).functor();
                    let copy = cell.with_address(self.len());
                    self.cells.push(functor.header());
                    for arg in address + 1..address + 1 + functor.arity() {
                        self.cells.push(self.at(arg));
                    }
                    self.overwrite(address, copy);
                    copy
                }
                tag @ (Tag::Float | Tag::Wide) => self.boxed(tag, self.boxed_bits(cell)),
                _ => cell,
            };
            scan += 1;
        }
        self.restore();
        self.at(start)
    }

    pub(crate) fn store(&mut self, term: Cell) -> Stored {
        let mut cells = Vec::new();
        self.store_into(term, &mut cells);
        Stored(cells.into_boxed_slice())
    }

    /// Appends a copy to another heap's cells. The first cell appended is the term.
    pub(crate) fn store_into(&mut self, term: Cell, cells: &mut Vec<Cell>) {
        let start = self.len();
        self.copy(term);
        cells.reserve_exact(if cells.is_empty() {
            self.len() - start
        } else {
            0
        });
        append_moved(cells, &self.cells[start..], start);
        self.cells.truncate(start);
    }

    /// A new instance of a stored term.
    #[inline]
    pub(crate) fn load(&mut self, stored: &Stored) -> Cell {
        self.load_cells(stored.cells())
    }

    /// Appends the cells of another heap, and returns the first of them.
    #[inline]
    pub(crate) fn load_cells(&mut self, cells: &[Cell]) -> Cell {
        let start = self.len();
        append_moved(&mut self.cells, cells, 0);
        self.at(start)
    }
}

/// Appends `block`, whose pointers assume that it starts at address `origin`.
#[inline]
fn append_moved(cells: &mut Vec<Cell>, block: &[Cell], origin: usize) {
    let shift = Cell::index(cells.len())
        .bits()
        .wrapping_sub(Cell::index(origin).bits());
    cells.extend(block.iter().map(|&cell| {
        Cell::from_bits(
            cell.bits()
                .wrapping_add(if cell.is_pointer() { shift } else { 0 }),
        )
    }));
}
