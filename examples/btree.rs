//! A B-tree set that is changed in place. Its nodes sit in `Tracked` instead of `Box`, so the
//! invariant (order, occupancy, equal leaf depth) is worked out again only along the changed path.
//!
//! A postcondition adds that an insert keeps all the keys. An insert takes O(log n), checks included.

mod support;

use contracts_runtime::{BagHash, Regtype, Tracked, ensures, invariant, measure};

const MIN_KEYS: usize = 3;
const MAX_KEYS: usize = 2 * MIN_KEYS + 1;

/// Was `Box<Node>`; nothing else had to change.
type Child = Tracked<Node>;

#[derive(Default, Regtype)]
struct Node {
    keys: Vec<u32>,
    /// None in a leaf, else one more than there are keys.
    children: Vec<Child>,
}

#[derive(Clone, Copy)]
struct Outline {
    least: u32,
    greatest: u32,
    leaf_depth: u32,
}

/// What a parent needs to know of a node that has keys, or the first fault at or below it.
#[measure]
fn outline(node: &Child) -> Result<Outline, &'static str> {
    let Node { keys, children } = &**node;
    let ([least, ..], [.., greatest]) = (&keys[..], &keys[..]) else {
        return Err("a node is empty");
    };
    let mut whole = Outline {
        least: *least,
        greatest: *greatest,
        leaf_depth: 0,
    };
    require(keys.is_sorted_by(|a, b| a < b), "keys are out of order")?;
    require(keys.len() <= MAX_KEYS, "a node is too full")?;
    require(
        [0, keys.len() + 1].contains(&children.len()),
        "keys and children do not match",
    )?;
    for (at, child) in children.iter().enumerate() {
        let part = outline(child)?;
        require(child.keys.len() >= MIN_KEYS, "a node is not full enough")?;
        require(
            at == 0 || keys[at - 1] < part.least,
            "keys are out of order",
        )?;
        require(
            keys.get(at).is_none_or(|&key| part.greatest < key),
            "keys are out of order",
        )?;
        require(
            at == 0 || whole.leaf_depth == part.leaf_depth + 1,
            "leaves differ in depth",
        )?;
        whole = Outline {
            least: whole.least.min(part.least),
            greatest: whole.greatest.max(part.greatest),
            leaf_depth: part.leaf_depth + 1,
        };
    }
    Ok(whole)
}

fn require(holds: bool, fault: &'static str) -> Result<(), &'static str> {
    holds.then_some(()).ok_or(fault)
}

#[measure]
fn contents(node: &Child) -> BagHash {
    BagHash::of(&node.keys) + node.children.iter().map(contents).sum()
}

/// What an insert does when it has just split a child. The right thing is to look again.
const LOOKS_AGAIN: u8 = 0;
const GOES_LEFT: u8 = 1;
/// This leaves a good tree, so the invariant cannot see it.
const STOPS: u8 = 2;

struct Set<const AFTER_SPLIT: u8> {
    root: Option<Child>,
}

#[invariant(self.root.iter().all(|root| outline(root).is_ok()))]
impl<const AFTER_SPLIT: u8> Set<AFTER_SPLIT> {
    pub fn new() -> Self {
        Self { root: None }
    }

    pub fn contains(&self, key: u32) -> bool {
        let mut next = self.root.as_ref();
        while let Some(node) = next {
            match node.keys.binary_search(&key) {
                Ok(_) => return true,
                Err(at) => next = node.children.get(at),
            }
        }
        false
    }

    #[skip_invariant]
    fn contents(&self) -> BagHash {
        self.root.iter().map(contents).sum()
    }

    /// Splits each full node on the way down, so that there is always room for a key from below.
    #[ensures(self.contents() == old(self.contents() + BagHash::of((!self.contains(key)).then_some(key))))]
    pub fn insert(&mut self, key: u32) {
        let mut node = self.root.get_or_insert_default();
        if node.keys.len() == MAX_KEYS {
            let old_root = std::mem::take(node);
            node.children.push(old_root);
            node.split_child(0);
        }
        while let Err(at) = node.keys.binary_search(&key) {
            if node.children.is_empty() {
                return node.keys.insert(at, key);
            }
            if node.children[at].keys.len() == MAX_KEYS {
                node.split_child(at);
                match AFTER_SPLIT {
                    LOOKS_AGAIN => continue,
                    STOPS => return,
                    _ => {}
                }
            }
            node = &mut node.children[at];
        }
    }
}

impl Node {
    fn split_child(&mut self, at: usize) {
        let left = &mut self.children[at];
        let keys = left.keys.split_off(MIN_KEYS + 1);
        let middle = left.keys.remove(MIN_KEYS);
        let kept = left.children.len() / 2;
        let children = left.children.split_off(kept);
        self.keys.insert(at, middle);
        self.children
            .insert(at + 1, Child::new(Node { keys, children }));
    }
}

fn scattered<const AFTER_SPLIT: u8>(count: u32) -> Set<AFTER_SPLIT> {
    let mut set = Set::new();
    (0..count).for_each(|n| set.insert(n.wrapping_mul(2_654_435_761)));
    set
}

fn main() {
    let set = scattered::<LOOKS_AGAIN>(100_000);
    println!(
        "100,000 checked inserts; 0 is in the set: {}.",
        set.contains(0)
    );
    println!(
        "{}\n\nWith a bug after splitting:\n",
        contracts_runtime::stats()
    );
    let report = support::caught(|| drop(scattered::<GOES_LEFT>(100)));
    println!("{}", report.as_deref().unwrap_or(support::NOT_CAUGHT));
    println!("\nWith one that loses the new key:\n");
    let report = support::caught(|| drop(scattered::<STOPS>(100)));
    println!("{}", report.as_deref().unwrap_or(support::NOT_CAUGHT));
}

#[test]
fn the_contract_passes_good_code_and_stops_the_bug() {
    let set = scattered::<LOOKS_AGAIN>(2000);
    assert!((0..4000_u32).all(|n| set.contains(n.wrapping_mul(2_654_435_761)) == (n < 2000)));
    let report = support::caught(|| drop(scattered::<GOES_LEFT>(100))).unwrap();
    assert!(
        report.contains("insert") && report.contains("out of order"),
        "{report}"
    );
    // The invariant is checked first, so it has passed.
    let report = support::caught(|| drop(scattered::<STOPS>(100))).unwrap();
    assert!(report.contains("1 item lost"), "{report}");
}

#[cfg(feature = "explore")]
#[test]
fn a_list_of_calls_finds_the_bugs() {
    fn calls<const AFTER_SPLIT: u8>() -> contracts_runtime::Explorer {
        contracts_runtime::explore! {
            let mut set = Set::<AFTER_SPLIT>::new();
            (key: u32) => set.insert(key),
        }
    }
    support::explore(calls::<LOOKS_AGAIN>(), calls::<GOES_LEFT>(), "out of order");
    support::explore(calls::<LOOKS_AGAIN>(), calls::<STOPS>(), "1 item lost");
}
