//! Keeps each result's edges the same as what it last read.
//!
//! A run mostly reads what it read the time before, in the same order, so it only steps along its
//! edges. From the first read that differs it writes to a log instead, and its edges are changed
//! when it ends. Runs nest, so the log is a stack.

use super::arrays::grow;
use super::graph::{CellId, END, Edge, Freshness, Graph, ResultCell};
use super::place::Place;
use core::mem;

/// The graph may have this many edges, and this many more for each cell, and the log may be this
/// long. A result that needs more depends on everything, so that rules which each scan the
/// collection take no quadratic memory.
const BASE_EDGES: usize = 1 << 16;
const EDGES_PER_CELL: usize = 16;
const LONGEST_LOG: usize = 1 << 20;

/// Where a run stands: at an edge, at [`END`], or past that by where its part of the log starts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct ReadCursor(u32);

impl ReadCursor {
    /// Records nothing, and ends as a dependence on everything.
    pub(crate) const LOST: Self = Self(u32::MAX);
    const LOGGING: u32 = END + 1;

    /// At the start of a result's reads.
    #[inline]
    pub(crate) fn new(result: ResultCell) -> Self {
        Self(result.first_read)
    }

    /// Whether a run that ends here has read just what it read before.
    #[inline]
    pub(super) fn is_at_end(self) -> bool {
        self.0 == END
    }

    fn start_in_log(self) -> Option<usize> {
        let start = self.0.checked_sub(Self::LOGGING)?;
        (self != Self::LOST).then_some(start as usize)
    }
}

impl Graph {
    /// Steps past a read, if it is the one that was made here the last time.
    #[inline]
    pub(super) fn read_again(&self, cursor: ReadCursor, target: CellId) -> Option<ReadCursor> {
        let edge = self.edges.get(cursor.0 as usize)?;
        (edge.target() == target).then_some(ReadCursor(edge.next_read))
    }

    /// Records any other read.
    #[inline]
    pub(super) fn read_another(&mut self, mut cursor: ReadCursor, target: CellId) -> ReadCursor {
        if cursor == ReadCursor::LOST || self.log.len() >= LONGEST_LOG {
            self.abandon(cursor);
            return ReadCursor::LOST;
        }
        if cursor.start_in_log().is_none() {
            // A run's part of the log starts with the edge at which it stood.
            let start = ReadCursor(ReadCursor::LOGGING + self.log.len() as u32);
            let edge = mem::replace(&mut cursor, start).0;
            self.log.push(CellId::new(0, Place::at(edge as usize)));
        }
        self.log.push(target);
        cursor
    }

    /// Forgets what a run has logged.
    #[inline]
    pub(crate) fn abandon(&mut self, cursor: ReadCursor) {
        if let Some(start) = cursor.start_in_log() {
            self.log.truncate(start);
        }
    }

    /// Ends a measure's run, which stands at `cursor`.
    #[inline]
    pub(crate) fn finish(&mut self, result: CellId, cursor: ReadCursor) {
        let cell = self.cell(result);
        cell.set(Freshness::Fresh);
        if !cursor.is_at_end() {
            let mut first = cell.first_read;
            self.rewrite(result, &mut first, cursor);
            self.cell(result).first_read = first;
        }
    }

    /// Ends a run whose reads are not the same as before.
    #[cold]
    pub(super) fn rewrite(&mut self, result: CellId, first: &mut u32, cursor: ReadCursor) {
        if cursor == ReadCursor::LOST {
            return self.rewrite_as_anything(result, first);
        }
        let (mut at, reads) = match cursor.start_in_log() {
            Some(start) => (
                self.log[start].place().index() as u32,
                start + 1..self.log.len(),
            ),
            None => (cursor.0, 0..0),
        };
        let mut previous = END;
        while *self.link_after(first, previous) != at {
            previous = *self.link_after(first, previous);
        }
        for read in reads {
            if at == END {
                if self.is_full() {
                    self.abandon(cursor);
                    return self.rewrite_as_anything(result, first);
                }
                at = self.new_edge(result);
                *self.link_after(first, previous) = at;
            }
            if self.edges[at as usize].target() != self.log[read] {
                self.detach(at);
                self.attach(at, self.log[read]);
            }
            (previous, at) = (at, self.edges[at as usize].next_read);
        }
        self.abandon(cursor);
        self.free_after(first, previous);
    }

    #[cold]
    fn rewrite_as_anything(&mut self, result: CellId, first: &mut u32) {
        self.free_after(first, END);
        let only = self.new_edge(result);
        self.attach(only, CellId::ANYTHING);
        *first = only;
    }

    /// The link to the read after `edge`, or to the `first` if that is [`END`].
    #[inline]
    fn link_after<'a>(&'a mut self, first: &'a mut u32, edge: u32) -> &'a mut u32 {
        match edge {
            END => first,
            _ => &mut self.edges[edge as usize].next_read,
        }
    }

    #[inline]
    fn free_after(&mut self, first: &mut u32, edge: u32) {
        let mut at = mem::replace(self.link_after(first, edge), END);
        while at != END {
            self.detach(at);
            let next = mem::replace(&mut self.edges[at as usize].next_read, self.spare);
            (self.spare, at) = (at, next);
        }
    }

    fn is_full(&self) -> bool {
        let most = BASE_EDGES.saturating_add(self.size.saturating_mul(EDGES_PER_CELL));
        self.spare == END && self.edges.len() >= most.min(END as usize / 2)
    }

    fn new_edge(&mut self, reader: CellId) -> u32 {
        if let Some(edge) = self.edges.get_mut(self.spare as usize) {
            let next = mem::replace(edge, Edge::detached(reader)).next_read;
            return mem::replace(&mut self.spare, next);
        }
        let at = self.edges.len();
        assert!(at < END as usize, "too many results on one collection");
        grow(&mut self.edges, at + 1, || Edge::detached(reader));
        at as u32
    }
}
