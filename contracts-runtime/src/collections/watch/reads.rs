//! Records what a rule or measure reads as it runs.
//!
//! It mostly reads what it read the last time, in the same order. So each read is compared with
//! the next edge that it already has, and only a difference changes the graph.

use super::graph::{END, Edge, Graph, Id, State};

/// The graph may have this many edges, and this many more for each cell. Past that a result
/// depends on everything, so that rules which each scan the collection take no quadratic memory.
const BASE_EDGES: usize = 1 << 16;
const EDGES_PER_CELL: usize = 16;

/// Where a running result stands in its list of reads.
#[derive(Clone, Copy)]
pub(crate) struct Cursor {
    previous: u32,
    next: u32,
}

impl Cursor {
    /// Records nothing.
    pub(crate) const MUTED: Self = Self {
        previous: u32::MAX,
        next: END,
    };

    #[inline(always)]
    fn is_muted(self) -> bool {
        self.previous == Self::MUTED.previous
    }
}

impl Graph {
    /// Puts a result in `state`, and goes to the start of its reads.
    #[inline(always)]
    pub(crate) fn begin(&mut self, reader: Id, state: State) -> Cursor {
        let cell = self.cell(reader);
        cell.set_state(state);
        Cursor {
            previous: END,
            next: cell.first_read(),
        }
    }

    #[inline(always)]
    pub(crate) fn read(&mut self, reader: Id, cursor: Cursor, target: Id) -> Cursor {
        match self.edges.get(cursor.next as usize) {
            Some(edge) if edge.target() == target => Cursor {
                previous: cursor.next,
                next: edge.next_read,
            },
            _ if cursor.is_muted() => cursor,
            _ => self.read_another(reader, cursor, target),
        }
    }

    #[inline(never)]
    fn read_another(&mut self, reader: Id, cursor: Cursor, target: Id) -> Cursor {
        let is_full = self.is_full();
        let mut at = cursor.next;
        if at == END {
            at = self.new_edge(reader);
            self.set_next_read(reader, cursor.previous, at);
        } else {
            self.detach(at);
        }
        let next = self.edges[at as usize].next_read;
        if is_full && next == END {
            self.attach(at, Id::ANYTHING);
            return Cursor::MUTED;
        }
        self.attach(at, target);
        Cursor { previous: at, next }
    }

    /// Drops the reads that were not made again.
    #[inline(always)]
    pub(crate) fn end(&mut self, reader: Id, cursor: Cursor) {
        if cursor.next != END {
            self.drop_reads(reader, cursor);
        }
    }

    #[inline(never)]
    fn drop_reads(&mut self, reader: Id, cursor: Cursor) {
        self.set_next_read(reader, cursor.previous, END);
        let mut at = cursor.next;
        while at != END {
            self.detach(at);
            let next = core::mem::replace(&mut self.edges[at as usize].next_read, self.spare);
            (self.spare, at) = (at, next);
        }
    }

    fn set_next_read(&mut self, reader: Id, previous: u32, next: u32) {
        match self.edges.get_mut(previous as usize) {
            Some(edge) => edge.next_read = next,
            None => self.cell(reader).set_first_read(next),
        }
    }

    fn is_full(&self) -> bool {
        let most = BASE_EDGES.saturating_add(self.size.saturating_mul(EDGES_PER_CELL));
        self.spare == END && self.edges.len() >= most.min(END as usize / 2)
    }

    fn new_edge(&mut self, reader: Id) -> u32 {
        if let Some(edge) = self.edges.get_mut(self.spare as usize) {
            let next = core::mem::replace(edge, Edge::detached(reader)).next_read;
            return core::mem::replace(&mut self.spare, next);
        }
        let at = self.edges.len();
        assert!(at < END as usize, "too many results on one collection");
        super::make_room(&mut self.edges, at + 1);
        self.edges.push(Edge::detached(reader));
        at as u32
    }
}
