//! A B-tree map, with ten faults that can be switched on one at a time.

use contracts_runtime::{Regtype, Tracked};

pub const MIN_ENTRIES: usize = 7;
pub const MAX_ENTRIES: usize = 2 * MIN_ENTRIES + 1;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    OverwriteKeepsOldValue,
    RemovalSwapsInLastEntry,
    SplitRepeatsMiddleKey,
    InnerRemovalKeepsLength,
    InnerBorrowLeavesChild,
    InnerMergeLosesValue,
    TallRootStaysWhenEmpty,
    SplitAtHeight3SwapsChildren,
    BorrowAtHeight3TakesLastChild,
    LengthHas12Bits,
}

use Fault::*;

pub const FAULTS: [Fault; 10] = [
    OverwriteKeepsOldValue,
    RemovalSwapsInLastEntry,
    SplitRepeatsMiddleKey,
    InnerRemovalKeepsLength,
    InnerBorrowLeavesChild,
    InnerMergeLosesValue,
    TallRootStaysWhenEmpty,
    SplitAtHeight3SwapsChildren,
    BorrowAtHeight3TakesLastChild,
    LengthHas12Bits,
];

#[derive(Clone, Default, Regtype)]
pub struct Node {
    pub entries: Vec<(u32, u32)>,
    pub children: Vec<Tracked<Node>>,
}

#[derive(Clone)]
pub struct Map {
    pub root: Tracked<Node>,
    pub len: usize,
    fault: Option<Fault>,
}

impl Map {
    pub fn new(fault: Option<Fault>) -> Self {
        Map {
            root: Tracked::default(),
            len: 0,
            fault,
        }
    }

    pub fn get(&self, key: u32) -> Option<u32> {
        let mut node = &self.root;
        loop {
            match node.search(key) {
                Ok(at) => return Some(node.entries[at].1),
                Err(at) => node = node.children.get(at)?,
            }
        }
    }

    pub fn insert(&mut self, key: u32, value: u32) -> Option<u32> {
        let (fault, mut node) = (self.fault, &mut self.root);
        if node.entries.len() == MAX_ENTRIES {
            let old_root = std::mem::take(node);
            node.children.push(old_root);
            node.split(0, fault);
        }
        loop {
            match node.search(key) {
                Ok(at) if fault == Some(OverwriteKeepsOldValue) => return Some(node.entries[at].1),
                Ok(at) => return Some(std::mem::replace(&mut node.entries[at].1, value)),
                Err(at) if node.children.is_empty() => break node.entries.insert(at, (key, value)),
                Err(at) if node.children[at].entries.len() == MAX_ENTRIES => {
                    node.split(at, fault);
                    if fault == Some(SplitRepeatsMiddleKey) && node.entries[at].0 == key {
                        node = &mut node.children[at];
                    }
                }
                Err(at) => node = &mut node.children[at],
            }
        }
        self.len += 1;
        if fault == Some(LengthHas12Bits) {
            self.len %= 1 << 12;
        }
        None
    }

    pub fn remove(&mut self, key: u32) -> Option<u32> {
        let is_inner = !self.root.children.is_empty() && self.root.search(key).is_ok();
        let value = self.root.remove(key, self.fault)?;
        if !(is_inner && self.fault == Some(InnerRemovalKeepsLength)) {
            self.len -= 1;
        }
        let stays = self.fault == Some(TallRootStaysWhenEmpty) && self.root.height() > 2;
        if self.root.entries.is_empty() && !stays {
            self.root = self.root.children.pop().unwrap_or_default();
        }
        Some(value)
    }

    pub fn clear(&mut self) {
        *self = Map::new(self.fault);
    }
}

impl Node {
    fn search(&self, key: u32) -> Result<usize, usize> {
        self.entries.binary_search_by_key(&key, |it| it.0)
    }

    fn height(&self) -> usize {
        1 + self.children.first().map_or(0, |it| it.height())
    }

    fn last(&self) -> (u32, u32) {
        let own = || self.entries[self.entries.len() - 1];
        self.children.last().map_or_else(own, |it| it.last())
    }

    fn split(&mut self, at: usize, fault: Option<Fault>) {
        let left = &mut self.children[at];
        let is_faulty = fault == Some(SplitAtHeight3SwapsChildren) && left.height() == 3;
        let entries = left.entries.split_off(MIN_ENTRIES + 1);
        let middle = left.entries.remove(MIN_ENTRIES);
        let kept = left.children.len() / 2;
        let mut children = left.children.split_off(kept);
        if is_faulty {
            children.swap(0, 1);
        }
        self.entries.insert(at, middle);
        (self.children).insert(at + 1, Tracked::new(Node { entries, children }));
    }

    fn remove(&mut self, key: u32, fault: Option<Fault>) -> Option<u32> {
        let (at, value) = match (self.search(key), self.children.is_empty()) {
            (Ok(at), true) if fault == Some(RemovalSwapsInLastEntry) => {
                return Some(self.entries.swap_remove(at).1);
            }
            (found, true) => return Some(self.entries.remove(found.ok()?).1),
            (Ok(at), false) => {
                let previous = self.children[at].last();
                self.children[at].remove(previous.0, fault);
                (at, std::mem::replace(&mut self.entries[at], previous).1)
            }
            (Err(at), false) => (at, self.children[at].remove(key, fault)?),
        };
        if self.children[at].entries.len() < MIN_ENTRIES {
            self.refill(at, fault);
        }
        Some(value)
    }

    /// Borrows an entry from a sibling of this child, or else merges the two.
    fn refill(&mut self, child: usize, fault: Option<Fault>) {
        let at = child.saturating_sub(1);
        let height = self.children[at].height();
        let [left, right] = self.children.get_disjoint_mut([at, at + 1]).unwrap();
        let (left, right, middle) = (&mut **left, &mut **right, &mut self.entries[at]);
        if left.entries.len() > MIN_ENTRIES {
            let entry = std::mem::replace(middle, left.entries.pop().unwrap());
            right.entries.insert(0, entry);
            if height > 1 && fault != Some(InnerBorrowLeavesChild) {
                right.children.insert(0, left.children.pop().unwrap());
            }
        } else if right.entries.len() > MIN_ENTRIES {
            (left.entries).push(std::mem::replace(middle, right.entries.remove(0)));
            if height == 3 && fault == Some(BorrowAtHeight3TakesLastChild) {
                left.children.extend(right.children.pop());
            } else if height > 1 {
                left.children.push(right.children.remove(0));
            }
        } else {
            let is_faulty = height > 1 && fault == Some(InnerMergeLosesValue);
            (left.entries).push(if is_faulty { (middle.0, 0) } else { *middle });
            left.entries.append(&mut right.entries);
            left.children.append(&mut right.children);
            self.entries.remove(at);
            self.children.remove(at + 1);
        }
    }
}
