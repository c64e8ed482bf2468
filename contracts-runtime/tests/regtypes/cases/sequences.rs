//! A rope's text after an insert is the old text with the new one in it, however the leaves are cut.
use contracts_runtime::{Regtype, SeqHash, Tracked, ensures, measure};
use std::panic::{AssertUnwindSafe, catch_unwind};

#[derive(Regtype)]
enum Rope {
    Leaf(Vec<u8>),
    Fork(Tracked<Rope>, Tracked<Rope>),
}

#[measure]
fn text(rope: &Tracked<Rope>) -> SeqHash {
    match &**rope {
        Rope::Leaf(bytes) => SeqHash::of(bytes),
        Rope::Fork(left, right) => text(left) + text(right),
    }
}

fn prefix(rope: &Tracked<Rope>, len: usize) -> SeqHash {
    match &**rope {
        Rope::Leaf(bytes) => SeqHash::of(&bytes[..len]),
        Rope::Fork(left, _) if len <= text(left).len() => prefix(left, len),
        Rope::Fork(left, right) => text(left) + prefix(right, len - text(left).len()),
    }
}

fn put(rope: &mut Tracked<Rope>, at: usize, new: &[u8]) {
    match &mut **rope {
        Rope::Fork(left, _) if at <= text(left).len() => put(left, at, new),
        Rope::Fork(left, right) => put(right, at - text(left).len(), new),
        Rope::Leaf(bytes) => {
            bytes.splice(at..at, new.iter().copied());
            if bytes.len() > 64 {
                let halves = [&bytes[..32], &bytes[32..]];
                let [left, right] = halves.map(|half| Tracked::new(Rope::Leaf(half.to_vec())));
                **rope = Rope::Fork(left, right);
            }
        }
    }
}

#[ensures(text(rope) == old({
    let before = prefix(rope, at);
    before + SeqHash::of(new) + text(rope).after(before)
}))]
fn insert(rope: &mut Tracked<Rope>, at: usize, new: &[u8], slip: usize) {
    put(rope, at + slip, new);
}

pub fn main() {
    let of = |text: &str| SeqHash::of(text.bytes());
    assert_eq!(of("ab") + of("cde"), of("abcd") + of("e"));
    assert_eq!(of("abcde").after(of("ab")), of("cde"));
    assert_eq!(
        [of("a"), of(""), of("b")].into_iter().sum::<SeqHash>(),
        of("ab")
    );
    assert_ne!(of("ab"), of("ba"));
    assert_ne!(of("\0a"), of("a"));
    // Polynomial hashes modulo a power of two confuse these two, whatever their base.
    let parities = |flip| SeqHash::of((0..4096_u32).map(|n| (n.count_ones() + flip) as u8 & 1));
    assert_ne!(parities(0), parities(1));

    let (mut rope, mut plain) = (Tracked::new(Rope::Leaf(vec![])), vec![]);
    for n in 0..20_000_usize {
        let (at, new) = (n * 7919 % (plain.len() + 1), n.to_string());
        insert(&mut rope, at, new.as_bytes(), 0);
        plain.splice(at..at, new.bytes());
    }
    assert_eq!(text(&rope), SeqHash::of(&plain));
    assert!(catch_unwind(AssertUnwindSafe(|| insert(&mut rope, 500, b"x", 1))).is_err());
}
