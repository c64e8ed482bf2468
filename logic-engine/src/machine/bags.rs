//! The solutions that running calls of `findall/3` have found so far.

use crate::term::{Cell, Heap};

struct Bag {
    /// How many choice points there were when it was opened.
    level: usize,
    /// Copies of the solutions, and where each starts.
    cells: Vec<Cell>,
    starts: Vec<usize>,
}

impl Bag {
    fn bytes(&self) -> usize {
        size_of::<Bag>() + size_of_val(self.cells.as_slice()) + size_of_val(self.starts.as_slice())
    }
}

/// One bag for each running `findall/3`, the innermost last.
#[derive(Default)]
pub(crate) struct Bags {
    open: Vec<Bag>,
    bytes: usize,
}

impl Bags {
    pub(crate) fn open(&mut self, level: usize) {
        self.open.push(Bag {
            level,
            cells: Vec::new(),
            starts: Vec::new(),
        });
        self.bytes += size_of::<Bag>();
    }

    pub(crate) fn add(&mut self, heap: &mut Heap, solution: Cell) {
        if let Some(bag) = self.open.last_mut() {
            let before = bag.bytes();
            bag.starts.push(bag.cells.len());
            heap.store_into(solution, &mut bag.cells);
            self.bytes += bag.bytes() - before;
        }
    }

    /// Closes the innermost bag, and builds its solutions in front of `tail`.
    pub(crate) fn close(&mut self, heap: &mut Heap, tail: Cell) -> Cell {
        let Some(bag) = self.pop().filter(|bag| !bag.starts.is_empty()) else {
            return tail;
        };
        let base = heap.len();
        heap.load_cells(&bag.cells);
        let solutions: Vec<Cell> = bag
            .starts
            .iter()
            .map(|start| heap.at(base + start))
            .collect();
        heap.list_with_tail(solutions, tail)
    }

    /// Drops the bags opened since the choice point at `level`, after an exception.
    pub(super) fn abandon_above(&mut self, level: usize) {
        while self.open.last().is_some_and(|bag| bag.level > level) {
            self.pop();
        }
    }

    fn pop(&mut self) -> Option<Bag> {
        self.open.pop().inspect(|bag| self.bytes -= bag.bytes())
    }

    pub(crate) fn bytes(&self) -> usize {
        self.bytes
    }
}
