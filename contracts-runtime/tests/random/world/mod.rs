//! A few values, and random operations on them.

mod change;
mod node;
mod plain;
mod verify;

pub use verify::check_all;

use crate::run::{Tally, pick};
use crate::trap::{unwind, unwinds, with_trap};
use change::{bad_key, descend, descend_mut, exchange_pointers, heal, parent, set_key, tree};
use contracts_runtime::{Policy, clear_cache, stats, with_cache};
use fastrand::Rng;
use node::Node;
use std::{mem, slice};
use verify::{QUESTIONS, REGTYPES, check, check_pointer, lend, lend_all};

const VALUES: usize = 8;
/// Bounds the plain checker's work: a shared node counts once for each path to it.
const MAX_SIZE: usize = 80;
const MAX_LOANS: u8 = 4;

pub struct World {
    values: [Node; VALUES],
    rng: Rng,
    loans: u8,
    pub tally: Tally,
}

impl World {
    pub fn new(mut rng: Rng) -> Self {
        Self {
            values: [(); VALUES].map(|()| tree(&mut rng, 6)),
            rng,
            loans: 0,
            tally: Tally::default(),
        }
    }

    #[allow(dead_code, reason = "only the sendable world meets other threads")]
    pub fn values(&self) -> impl Iterator<Item = &Node> {
        self.values.iter()
    }

    #[allow(dead_code, reason = "only the sendable world meets other threads")]
    pub fn trade(&mut self, other: &mut Self) {
        let mine = &mut self.values[self.rng.usize(..VALUES)];
        let theirs = &mut other.values[self.rng.usize(..VALUES)];
        match self.rng.u8(..4) {
            0 => mine.clone_from(theirs),
            1 => theirs.clone_from(mine),
            _ => mem::swap(mine, theirs),
        }
    }

    pub fn steps(&mut self, count: u64) {
        let before = stats().hits;
        (0..count).for_each(|_| self.step());
        self.tally.hits += stats().hits - before;
    }

    fn step(&mut self) {
        self.tally.operations += 1;
        let slot = self.rng.usize(..VALUES);
        let mut value = mem::replace(&mut self.values[slot], Node::Leaf(0));
        let depth = self.rng.u8(..8);
        match self.rng.u8(..100) {
            0..20 => self.check(&value),
            20..28 => {
                let part = descend(&value, depth, &mut self.rng);
                self.check(part);
            }
            28..46 => self.spoil(&mut value, Self::check_everything),
            46..58 => heal(&mut value, &mut self.rng),
            58..62 => value = tree(&mut self.rng, depth),
            62..70 => value = self.parent_of_shared(),
            70..74 => *descend_mut(&mut value, depth, &mut self.rng) = self.parent_of_shared(),
            74..80 => self.exchange(&mut value, depth),
            80..88 => self.interrupt(&value),
            88..99 if self.loans < MAX_LOANS => self.spoil(&mut value, Self::lend_and_catch),
            _ if self.rng.u8(..10) == 0 => clear_cache(),
            _ => {}
        }
        self.values[slot] = value;
        if plain::size(&self.values[slot]) > MAX_SIZE {
            self.values[slot] = tree(&mut self.rng, 5);
        }
    }

    fn count(&mut self, verdict: Option<bool>) {
        self.tally.good += u64::from(verdict == Some(true));
        self.tally.bad += u64::from(verdict == Some(false));
    }

    fn check(&mut self, node: &Node) {
        let check = pick(&mut self.rng, &[check, check_pointer]);
        let verdict = check(node, self.rng.u8(..QUESTIONS), self.rng.u8(..4) == 0);
        self.count(verdict);
    }

    fn check_everything(&mut self, node: &Node) {
        let first = self.rng.u8(..QUESTIONS);
        for question in (first..QUESTIONS).chain(0..first) {
            self.count(check(node, question, false));
        }
    }

    /// Lets `look` fill the caches, changes one key, and looks again at once.
    fn spoil(&mut self, value: &mut Node, look: fn(&mut Self, &Node)) {
        let question = self.rng.u8(..REGTYPES);
        look(self, value);
        let before = check(value, question, false);
        let (depth, key) = (self.rng.u8(1..20), bad_key(&mut self.rng));
        set_key(descend_mut(value, depth, &mut self.rng), key);
        let after = check(value, question, false);
        self.tally.spoiled += u64::from(before == Some(true) && after == Some(false));
        look(self, value);
        if self.rng.bool() {
            heal(value, &mut self.rng);
        }
    }

    fn parent_of_shared(&mut self) -> Node {
        parent(&mut self.rng, &mut |rng| {
            descend(&self.values[rng.usize(..VALUES)], rng.u8(..2), rng).clone()
        })
    }

    fn exchange(&mut self, value: &mut Node, depth: u8) {
        let rng = &mut self.rng;
        let other = &mut self.values[rng.usize(..VALUES)];
        let (one, other) = (
            descend_mut(value, depth, rng),
            descend_mut(other, depth, rng),
        );
        exchange_pointers(one, other, rng);
    }

    /// Unwinds from inside a check, or changes the caches under it.
    fn interrupt(&mut self, value: &Node) {
        fn check_another() {
            check_all(&tree(&mut Rng::with_seed(5), 4));
        }
        let springs: [fn(); 6] = [
            unwind,
            unwind,
            clear_cache,
            check_another,
            || with_cache(Policy::Lru, || ()),
            || with_cache(Policy::Direct, unwind),
        ];
        let trap = (self.rng.u32(..8), pick(&mut self.rng, &springs));
        let unwound = with_trap(trap, || self.check_everything(value));
        self.tally.unwound += u64::from(unwound);
        self.check_everything(value);
    }

    fn lend_and_catch(&mut self, value: &Node) {
        let loans = self.loans;
        let unwound = unwinds(|| self.lend(value));
        self.tally.unwound += u64::from(unwound);
        self.loans = loans;
    }

    /// While `value` is frozen, checks and lends its parts, and goes on changing other values.
    fn lend(&mut self, value: &Node) {
        self.loans += 1;
        let as_slice = self.rng.u8(..4) == 0;
        let mut body = || {
            for _ in 0..self.rng.u8(..4) {
                let part = descend(value, self.rng.u8(..4), &mut self.rng);
                match self.rng.u8(..10) {
                    0..4 => self.check(part),
                    4..7 if self.loans < MAX_LOANS => self.lend(part),
                    7 => unwind(),
                    _ => self.step(),
                }
            }
        };
        match value {
            Node::Many(children) => lend_all(children, &mut body),
            _ if as_slice => lend_all(slice::from_ref(value), &mut body),
            _ => lend(value, &mut body),
        }
        self.loans -= 1;
    }
}
