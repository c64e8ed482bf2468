//! Clauses, chained in order and by the key of their first argument.
//!
//! Each change starts a generation, and a search sees the clauses alive in the generation that it
//! began in: the logical update view. An erased clause stays chained until no search can see it.

use std::ops::{Index, IndexMut};

use hashbrown::HashMap;

use super::Module;
use crate::code::{Block, ClauseId, Key, PredId};
use crate::term::{Stored, Tag};

/// The two chains that a clause is in: all its predicate's clauses, and those with its key.
pub(super) const IN_ORDER: usize = 0;
pub(super) const BY_KEY: usize = 1;

#[derive(Clone, Copy)]
pub(super) struct Links {
    previous: ClauseId,
    pub(super) next: ClauseId,
}

pub(crate) struct Clause {
    /// `Head :- Body`, or the head alone.
    pub term: Stored,
    pub is_rule: bool,
    /// Where the goals of its body are looked up.
    pub module: Module,
    /// Where the head's arguments start in `term`.
    args: u32,
    pub(super) pred: PredId,
    pub(super) key: Key,
    /// Increases along the predicate.
    pub(super) rank: i64,
    pub(super) born: u64,
    pub(super) erased: u64,
    pub(super) links: [Links; 2],
    pub code: Option<Block>,
    /// Whether a static predicate's index has pointed at `code`.
    pub(super) is_linked: bool,
}

impl Clause {
    const ALIVE: u64 = u64::MAX;

    #[inline]
    pub(super) fn is_visible(&self, generation: u64) -> bool {
        self.born <= generation && generation < self.erased
    }

    pub fn is_erased(&self) -> bool {
        self.erased != Self::ALIVE
    }

    #[inline]
    pub(super) fn argument_key(&self, index: usize) -> Key {
        Key::of(
            self.term.cells(),
            self.term.cells()[self.args as usize + index],
        )
    }

    fn bytes(&self) -> usize {
        /// A bucket of the key index, and the allocator's own words.
        const OVERHEAD: usize = 48;
        size_of::<Clause>()
            + OVERHEAD
            + self.term.bytes()
            + self.code.as_ref().map_or(0, Block::bytes)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Chain {
    /// The first clause that is not erased.
    pub(super) first: ClauseId,
    last: ClauseId,
}

impl Default for Chain {
    fn default() -> Chain {
        Chain {
            first: ClauseId::NONE,
            last: ClauseId::NONE,
        }
    }
}

/// The chains of one predicate.
#[derive(Default)]
pub(super) struct ClauseList {
    pub(super) all: Chain,
    /// The clauses whose first argument is a variable.
    pub(super) unkeyed: Chain,
    pub(super) keyed: HashMap<Key, Chain>,
}

impl ClauseList {
    fn chains(&mut self, key: Key) -> [&mut Chain; 2] {
        [
            &mut self.all,
            if key == Key::ANY {
                &mut self.unkeyed
            } else {
                self.keyed.entry(key).or_default()
            },
        ]
    }
}

/// The clauses of all predicates.
#[derive(Default)]
pub(super) struct Clauses {
    slots: Vec<Clause>,
    vacant: Vec<ClauseId>,
    pub(super) generation: u64,
    /// Erased, but not yet freed.
    pub(super) erased: Vec<ClauseId>,
    /// The length of `erased` at which to try to free them.
    pub(super) reclaim_at: usize,
    pub(super) newly_erased_bytes: usize,
    bytes: usize,
}

impl Index<ClauseId> for Clauses {
    type Output = Clause;

    #[inline(always)]
    fn index(&self, id: ClauseId) -> &Clause {
        &self.slots[id.0 as usize]
    }
}

impl IndexMut<ClauseId> for Clauses {
    #[inline(always)]
    fn index_mut(&mut self, id: ClauseId) -> &mut Clause {
        &mut self.slots[id.0 as usize]
    }
}

impl Clauses {
    pub(super) fn bytes(&self) -> usize {
        self.bytes
    }

    /// The clauses of a predicate that are not erased, in order.
    pub(super) fn alive(&self, list: &ClauseList) -> Vec<ClauseId> {
        let some = |id: ClauseId| (id != ClauseId::NONE).then_some(id);
        let chain = std::iter::successors(some(list.all.first), |&id| {
            some(self[id].links[IN_ORDER].next)
        });
        chain.filter(|&id| !self[id].is_erased()).collect()
    }

    pub(super) fn insert(
        &mut self,
        list: &mut ClauseList,
        pred: PredId,
        term: Stored,
        body: Option<Module>,
        at_front: bool,
    ) {
        self.generation += 1;
        let (cells, is_rule) = (term.cells(), body.is_some());
        let head = if is_rule {
            cells[cells[0].address() + 1]
        } else {
            cells[0]
        };
        let args = if head.is(Tag::Struct) {
            head.address() + 1
        } else {
            0
        };
        let key = if args == 0 {
            Key::ANY
        } else {
            Key::of(cells, cells[args])
        };
        let clause = Clause {
            term,
            is_rule,
            module: body.unwrap_or(Module::USER),
            args: args as u32,
            pred,
            key,
            rank: if at_front {
                -(self.generation as i64)
            } else {
                self.generation as i64
            },
            born: self.generation,
            erased: Clause::ALIVE,
            links: [Links {
                previous: ClauseId::NONE,
                next: ClauseId::NONE,
            }; 2],
            code: None,
            is_linked: false,
        };
        self.bytes += clause.bytes();
        let id = self
            .vacant
            .pop()
            .unwrap_or(ClauseId(self.slots.len() as u32));
        match self.slots.get_mut(id.0 as usize) {
            Some(slot) => *slot = clause,
            None => self.slots.push(clause),
        }
        for (which, chain) in list.chains(key).into_iter().enumerate() {
            let next = if at_front {
                chain.first
            } else {
                ClauseId::NONE
            };
            let previous = if next == ClauseId::NONE {
                chain.last
            } else {
                self[next].links[which].previous
            };
            self.join(chain, which, previous, id);
            self.join(chain, which, id, next);
            if chain.first == next {
                chain.first = id;
            }
        }
    }

    /// Makes `right` follow `left`. Either may be `NONE`.
    fn join(&mut self, chain: &mut Chain, which: usize, left: ClauseId, right: ClauseId) {
        if left != ClauseId::NONE {
            self[left].links[which].next = right;
        }
        match right {
            ClauseId::NONE => chain.last = left,
            _ => self[right].links[which].previous = left,
        }
    }

    pub(super) fn set_code(&mut self, id: ClauseId, code: Block) {
        self.bytes += code.bytes();
        self[id].code = Some(code);
    }

    /// Hides a clause from searches that begin later.
    pub(super) fn erase(&mut self, list: &mut ClauseList, id: ClauseId) {
        self.generation += 1;
        self[id].erased = self.generation;
        self.erased.push(id);
        self.newly_erased_bytes += self[id].bytes();
        for (which, chain) in list.chains(self[id].key).into_iter().enumerate() {
            while chain.first != ClauseId::NONE && self[chain.first].is_erased() {
                chain.first = self[chain.first].links[which].next;
            }
        }
    }

    /// Frees an erased clause that nothing refers to.
    pub(super) fn free(&mut self, list: &mut ClauseList, id: ClauseId) {
        let key = self[id].key;
        let mut is_last_of_key = false;
        for (which, chain) in list.chains(key).into_iter().enumerate() {
            let Links { previous, next } = self[id].links[which];
            self.join(chain, which, previous, next);
            is_last_of_key = chain.last == ClauseId::NONE;
        }
        if is_last_of_key {
            list.keyed.remove(&key);
        }
        self.bytes -= self[id].bytes();
        self[id].term = Stored::default();
        self[id].code = None;
        self.vacant.push(id);
    }
}
