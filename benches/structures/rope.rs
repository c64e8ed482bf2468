//! A rope: text in leaves of about 1 KiB, under branches of up to 32 children that each store their
//! child's bytes and lines. The invariant is that those counts are right and that all leaves are
//! equally deep, so checking a leaf means scanning it.

use crate::harness::{Bench, Timed};
use crate::support::key;
use contracts_runtime::{Memoized, SeqHash, ensures, measure};
use std::hash::{BuildHasher, RandomState};
use std::hint::black_box;
use std::time::{Duration, Instant};

const LEAF: usize = 1024;
/// A leaf that grows past this is split.
const LARGEST_LEAF: usize = LEAF * 3 / 2;
const FAN_OUT: usize = 32;

#[derive(Clone, Copy, PartialEq, contracts_runtime::Regtype)]
pub struct Counts {
    bytes: usize,
    lines: usize,
}

impl Counts {
    fn of(text: &[u8]) -> Self {
        // Sums that fit in a byte let the compiler compare many at once.
        let lines_in = |chunk: &[u8]| chunk.iter().map(|&it| u8::from(it == b'\n')).sum::<u8>();
        Self {
            bytes: text.len(),
            lines: text.chunks(128).map(|it| usize::from(lines_in(it))).sum(),
        }
    }

    fn plus(self, other: Self) -> Self {
        Self {
            bytes: self.bytes + other.bytes,
            lines: self.lines + other.lines,
        }
    }
}

macro_rules! rope {
    ($module:ident, $held:ty, $measured:ty) => {
        mod $module {
            use super::{Counts, FAN_OUT, LARGEST_LEAF, LEAF};
            use contracts_runtime::{Regtype, measure, pred};
            use std::sync::Arc;

            pub type Rope = Arc<$held>;

            #[derive(Clone, Regtype)]
            pub enum Node {
                Leaf(Vec<u8>),
                Branch(Vec<(Counts, Rope)>),
            }

            /// The counts and the height, if the rope is valid.
            #[measure]
            fn outline(node: &$measured) -> Option<(Counts, u8)> {
                let node: &Node = node;
                let children = match node {
                    Node::Leaf(text) => return Some((Counts::of(text), 0)),
                    Node::Branch(children) => children,
                };
                let (mut total, mut heights) = (Counts::of(&[]), None);
                for (stored, child) in children {
                    let (counts, height) = outline(child)?;
                    if counts != *stored || *heights.get_or_insert(height) != height {
                        return None;
                    }
                    total = total.plus(counts);
                }
                Some((total, heights? + 1))
            }

            fn counted(node: Node) -> (Counts, Rope) {
                let counts = match &node {
                    Node::Leaf(text) => Counts::of(text),
                    Node::Branch(all) => {
                        (all.iter()).fold(Counts::of(&[]), |sum, it| sum.plus(it.0))
                    }
                };
                (counts, Arc::new(<$held>::from(node)))
            }

            pub fn of(text: &[u8]) -> Rope {
                let leaves = text.chunks(LEAF).map(|it| counted(Node::Leaf(it.to_vec())));
                let mut level: Vec<_> = leaves.collect();
                while level.len() > 1 {
                    let branches = level.chunks(FAN_OUT).map(|it| Node::Branch(it.to_vec()));
                    level = branches.map(counted).collect();
                }
                level.remove(0).1
            }

            /// Gives the node's second half, if it had to be split.
            fn descend(rope: &mut Rope, mut at: usize, byte: u8) -> Option<Node> {
                let node: &mut Node = Arc::<$held>::make_mut(rope);
                match node {
                    Node::Leaf(text) => {
                        text.insert(at, byte);
                        (text.len() > LARGEST_LEAF)
                            .then(|| Node::Leaf(text.split_off(text.len() / 2)))
                    }
                    Node::Branch(children) => {
                        let mut index = 0;
                        while at > children[index].0.bytes {
                            at -= children[index].0.bytes;
                            index += 1;
                        }
                        let (counts, child) = &mut children[index];
                        *counts = counts.plus(Counts::of(&[byte]));
                        let sibling = counted(descend(child, at, byte)?);
                        counts.bytes -= sibling.0.bytes;
                        counts.lines -= sibling.0.lines;
                        children.insert(index + 1, sibling);
                        (children.len() > FAN_OUT)
                            .then(|| Node::Branch(children.split_off(FAN_OUT / 2)))
                    }
                }
            }

            pub fn insert(rope: &mut Rope, at: usize, byte: u8) {
                if let Some(sibling) = descend(rope, at, byte) {
                    let halves = [Node::clone(rope), sibling].map(counted);
                    *rope = counted(Node::Branch(halves.into())).1;
                }
            }

            #[pred(calls = outline(rope).is_some(), success = outline(rope).is_some())]
            pub fn insert_checked(rope: &mut Rope, at: usize, byte: u8) {
                insert(rope, at, byte);
            }
        }
    };
}

rope!(plain, Node, Rope);
rope!(
    memoized,
    contracts_runtime::Memoized<Node>,
    contracts_runtime::Memoized<Node>
);

#[measure]
fn text(rope: &Memoized<memoized::Node>) -> SeqHash {
    match &**rope {
        memoized::Node::Leaf(bytes) => SeqHash::of(bytes),
        memoized::Node::Branch(children) => children.iter().map(|it| text(&it.1)).sum(),
    }
}

fn prefix(rope: &Memoized<memoized::Node>, length: usize) -> SeqHash {
    let children = match &**rope {
        memoized::Node::Leaf(bytes) => return SeqHash::of(&bytes[..length]),
        memoized::Node::Branch(children) => children,
    };
    let mut whole = SeqHash::default();
    for (_, child) in children {
        let (part, left) = (text(child), length - whole.len());
        if left < part.len() {
            return whole + prefix(child, left);
        }
        whole += part;
    }
    whole
}

#[ensures(text(rope) == old({
    let before = prefix(rope, at);
    before + SeqHash::of([byte]) + text(rope).after(before)
}))]
fn with_contents(rope: &mut memoized::Rope, at: usize, byte: u8) {
    memoized::insert_checked(rope, at, byte);
}

fn bytes(rope: &memoized::Node) -> Vec<u8> {
    fn append(rope: &memoized::Node, all: &mut Vec<u8>) {
        match rope {
            memoized::Node::Leaf(bytes) => all.extend_from_slice(bytes),
            memoized::Node::Branch(children) => children.iter().for_each(|it| append(&it.1, all)),
        }
    }
    let mut all = Vec::new();
    append(rope, &mut all);
    all
}

#[ensures(bytes(rope) == old({
    let mut expected = bytes(rope);
    expected.insert(at, byte);
    expected
}))]
fn copy_and_compare(rope: &mut memoized::Rope, at: usize, byte: u8) {
    memoized::insert_checked(rope, at, byte);
}

/// Hashes a megabyte so many times.
fn hashing<T>(hash: impl Fn(&[u8]) -> T) -> impl FnMut(u64) -> Duration {
    let text: Vec<_> = (0..1_000_000).map(letter).collect();
    move |times| {
        let start = Instant::now();
        (0..times).for_each(|_| drop(black_box(hash(black_box(&text)))));
        start.elapsed()
    }
}

fn letter(n: u64) -> u8 {
    if key(n).is_multiple_of(60) {
        b'\n'
    } else {
        b'x'
    }
}

/// Inserts at random places while a rope grows from `leaves` by a quarter, over and over. With
/// `keeps_version`, the rope before each edit is still held, as for undo, so its path is copied.
fn edits<R: Clone>(
    (leaves, keeps_version): (u64, bool),
    build: fn(&[u8]) -> R,
    insert: fn(&mut R, usize, u8),
) -> impl FnMut(u64) -> Duration {
    let bytes = leaves * LEAF as u64;
    let (mut rope, mut next) = (None, 0);
    move |operations| {
        let mut time = Duration::ZERO;
        let end = next + operations;
        while next < end {
            let rope = match &mut rope {
                Some(rope) if next % (bytes / 4) != 0 => rope,
                slot => {
                    let rope = slot.insert(build(&(0..bytes).map(letter).collect::<Vec<_>>()));
                    // The first check of a rope scans all of it.
                    insert(rope, 0, b'x');
                    rope
                }
            };
            let stop = end.min((next + 1).next_multiple_of(bytes / 4));
            let start = Instant::now();
            for n in next..stop {
                let _version = keeps_version.then(|| rope.clone());
                insert(rope, (key(!n) % bytes) as usize, letter(n));
            }
            time += start.elapsed();
            next = stop;
        }
        time
    }
}

pub fn run(bench: &mut Bench) {
    for (group, keeps_version) in [("persistent rope", true), ("rope in place", false)] {
        for leaves in [1_000, 30_000] {
            let job = (leaves, keeps_version);
            let baseline = &mut edits(job, plain::of, plain::insert);
            let mut time =
                |name, run: Timed<'_>| bench.compare((group, name, leaves), baseline, run);
            time(
                "plain Arc",
                &mut edits(job, plain::of, plain::insert_checked),
            );
            time(
                "Memoized",
                &mut edits(job, memoized::of, memoized::insert_checked),
            );
            time(
                "with contents",
                &mut edits(job, memoized::of, with_contents),
            );
            time(
                "copy and compare",
                &mut edits(job, memoized::of, copy_and_compare),
            );
        }
    }
    bench.compare(
        ("SeqHash of bytes", "over SipHash", 1_000_000),
        &mut hashing(|text| RandomState::new().hash_one(text)),
        &mut hashing(|text| SeqHash::of(text)),
    );
}
