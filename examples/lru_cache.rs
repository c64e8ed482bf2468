//! A least-recently-used cache: a doubly linked list in a `TrackedVec`, and a map from each key to
//! its place in the list. The invariant says that the two agree, and costs each call a few runs of
//! its rules however large the cache is.

mod support;

use contracts_runtime::{TrackedHashMap, TrackedVec, View, invariant};
use std::fmt::Debug;
use std::hash::Hash;

#[derive(Debug)]
struct Node<K, V> {
    key: K,
    value: V,
    older: Option<usize>,
    newer: Option<usize>,
    /// When it was last used. As that rises along the links, they cannot form a ring.
    used: u64,
}

/// The node at `at` and its neighbours point at each other, and are in the order of their use.
#[inline]
fn is_linked<K, V>(nodes: View<'_, TrackedVec<Node<K, V>>>, at: usize) -> bool {
    let node = &nodes[at];
    let follows = |newer: &Node<K, V>| newer.older == Some(at) && newer.used > node.used;
    node.older
        .is_none_or(|older| nodes[older].newer == Some(at))
        && node.newer.is_none_or(|newer| follows(&nodes[newer]))
}

#[invariant(self.nodes.len() <= self.capacity && self.nodes.len() == self.places.len())]
#[invariant(
    self.places.every_with(&self.nodes, |places, nodes, key| {
        nodes.get(places[key]).is_some_and(|node| node.key == *key)
    }),
    "each key leads to its own node"
)]
#[invariant(self.nodes.every(is_linked), "neighbours point at each other")]
#[invariant(
    self.nodes.total(|nodes, at| nodes[at].older.is_none()) == i128::from(!self.nodes.is_empty())
        && self.oldest.is_none_or(|at| self.nodes[at].older.is_none())
        && self.newest.is_none_or(|at| self.nodes[at].newer.is_none()),
    "there is one list, and its ends are known"
)]
struct Cache<K: Clone + Debug + Hash + Eq, V: Debug, const BUG: bool> {
    nodes: TrackedVec<Node<K, V>>,
    places: TrackedHashMap<K, usize>,
    oldest: Option<usize>,
    newest: Option<usize>,
    capacity: usize,
    clock: u64,
}

// The private methods run while the list is broken, and are not checked.
#[invariant]
impl<K: Clone + Debug + Hash + Eq, V: Debug, const BUG: bool> Cache<K, V, BUG> {
    pub fn new(capacity: usize) -> Self {
        Self {
            nodes: TrackedVec::new(),
            places: TrackedHashMap::new(),
            oldest: None,
            newest: None,
            capacity,
            clock: 0,
        }
    }

    /// The value of `key`, which is made and stored if it is not there.
    pub fn get_or_make(&mut self, key: K, make: impl FnOnce() -> V) -> V
    where
        V: Clone,
    {
        let at = match self.places.get(&key) {
            Some(&at) => self.unlink(at),
            None => self.store(key, make()),
        };
        self.link_as_newest(at);
        self.nodes[at].value.clone()
    }

    /// Gives the place of a new node that is not linked yet.
    fn store(&mut self, key: K, value: V) -> usize {
        let node = Node {
            key: key.clone(),
            value,
            older: None,
            newer: None,
            used: 0,
        };
        let at = match self.oldest.filter(|_| self.nodes.len() == self.capacity) {
            Some(at) => {
                self.unlink(at);
                self.places.remove(&self.nodes[at].key);
                self.nodes[at] = node;
                at
            }
            None => {
                self.nodes.push(node);
                self.nodes.len() - 1
            }
        };
        self.places.insert(key, at);
        at
    }

    /// With `BUG`, a node that leaves the middle of the list stays its newer neighbour's `older`.
    /// Every answer is still right until that neighbour leaves too, which may be much later.
    fn unlink(&mut self, at: usize) -> usize {
        let Node { older, newer, .. } = self.nodes[at];
        match older {
            Some(older) => self.nodes[older].newer = newer,
            None => self.oldest = newer,
        }
        match newer {
            Some(_) if BUG && older.is_some() => {}
            Some(newer) => self.nodes[newer].older = older,
            None => self.newest = older,
        }
        at
    }

    fn link_as_newest(&mut self, at: usize) {
        self.clock += 1;
        let node = &mut self.nodes[at];
        (node.older, node.newer, node.used) = (self.newest, None, self.clock);
        match self.newest.replace(at) {
            Some(older) => self.nodes[older].newer = Some(at),
            None => self.oldest = Some(at),
        }
    }
}

/// Asks for squares of numbers below twice the capacity, and tells how many had to be worked out.
fn misses(capacity: usize, requests: u64) -> u64 {
    let (mut cache, mut misses) = (Cache::<u64, u64, false>::new(capacity), 0);
    for request in 0..requests {
        let number = (request.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) % (2 * capacity as u64);
        let square = cache.get_or_make(number, || {
            misses += 1;
            number * number
        });
        assert_eq!(square, number * number);
    }
    misses
}

fn touch_the_middle() {
    let mut cache = Cache::<&str, u32, true>::new(3);
    for name in ["ash", "birch", "cedar", "birch"] {
        cache.get_or_make(name, || 0);
    }
}

fn main() {
    let misses = misses(100_000, 1_000_000);
    println!("A million requests to a cache of 100,000, of which {misses} missed.");
    println!(
        "{}\n\nWith one link left as it was:\n",
        contracts_runtime::stats()
    );
    let report = support::caught(touch_the_middle);
    println!("{}", report.as_deref().unwrap_or(support::NOT_CAUGHT));
}

#[test]
fn the_contract_passes_good_code_and_stops_the_bug() {
    assert!((200..4000).contains(&misses(100, 4000)));
    assert!(contracts_runtime::stats().misses < 4000 * 20);
    let report = support::caught(touch_the_middle).unwrap();
    for part in [
        "success violation",
        "get_or_make",
        "neighbours point at each other",
        "[0] = Node",
    ] {
        assert!(report.contains(part), "{report}");
    }
}

#[cfg(feature = "explore")]
#[test]
fn a_list_of_calls_finds_the_bug() {
    fn calls<const BUG: bool>() -> contracts_runtime::Explorer {
        contracts_runtime::explore! {
            let mut cache = Cache::<_, _, BUG>::new(5);
            (key: u8) => cache.get_or_make(key, || ()),
        }
    }
    support::explore(calls::<false>(), calls::<true>(), "point at each other");
}
