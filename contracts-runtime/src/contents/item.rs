//! One item as one number: what it writes, cut into pieces that are the terms of a polynomial.
//!
//! The fast hashes of hash tables will not do. `foldhash` gives `(a, b)` and `(!a, !b)` one hash
//! under about one key in 2^27, and SipHash would cost more than the rest of a node's check.

use super::field::PRIME;
use super::keys::Keys;
use core::hash::{Hash, Hasher};

/// It is not yet reduced. An item that is one piece, such as a byte, takes no arithmetic at all.
#[inline]
pub(super) fn hash_item(item: impl Hash, keys: &Keys) -> u64 {
    let point = keys.item_point;
    let mut hasher = ItemHasher { value: 0, point };
    item.hash(&mut hasher);
    hasher.value
}

struct ItemHasher {
    value: u64,
    point: u64,
}

impl ItemHasher {
    /// Adds a piece of up to seven bytes. A bit above them tells their number, and keeps zeros.
    #[inline]
    fn push(&mut self, piece: u64, bytes: usize) {
        let small = (self.value & PRIME) + (self.value >> 61);
        let product = u128::from(small) * u128::from(self.point);
        self.value = (product as u64 & PRIME) + (product >> 61) as u64 + (piece | 1 << (8 * bytes));
    }
}

impl Hasher for ItemHasher {
    #[inline]
    fn write(&mut self, mut bytes: &[u8]) {
        while let Some(word) = bytes.first_chunk() {
            self.push(u64::from_le_bytes(*word) & (u64::MAX >> 8), 7);
            bytes = &bytes[7..];
        }
        let rest = (bytes.iter().rev()).fold(0, |rest, &byte| rest << 8 | u64::from(byte));
        self.push(rest, bytes.len());
    }

    fn finish(&self) -> u64 {
        self.value
    }
}
