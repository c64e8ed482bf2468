//! The hash of items in no order.

use super::item::hash_item;
use super::keys::Keys;
use core::fmt;
use core::hash::Hash;
use core::iter::Sum;
use core::ops::{Add, AddAssign, Sub, SubAssign};

/// The largest prime of 64 bits. Modulo 2^64, half of all items would be alike at 2^63 repeats.
const MODULUS: u64 = u64::MAX - 58;

/// Stands for items in no order, with repeats, in two words.
///
/// The hash of a tree's contents is the sum of its parts', so a [measure](macro@crate::measure) can
/// return it. Then a postcondition says that nothing else was lost or gained, at the cost of the change.
///
/// ```
/// use contracts_runtime::{BagHash, Regtype, Tracked, ensures, measure};
///
/// #[derive(Regtype)]
/// struct Node(u32, Option<Tracked<Node>>);
///
/// #[measure]
/// fn contents(list: &Option<Tracked<Node>>) -> BagHash {
///     list.iter().map(|node| BagHash::of([node.0]) + contents(&node.1)).sum()
/// }
///
/// #[ensures(contents(list) == old(contents(list)) + BagHash::of([n]))]
/// fn push(list: &mut Option<Tracked<Node>>, n: u32) {
///     *list = Some(Tracked::new(Node(n, list.take())));
/// }
///
/// let mut list = None;
/// [3, 1, 3].into_iter().for_each(|n| push(&mut list, n));
/// assert_eq!(contents(&list), BagHash::of([1_u32, 3, 3]));
/// ```
///
/// Items that [`Hash`] alike are alike: a `&str` and a `String` are, but `1_u32` and `1_u64` are not.
/// The key is random for each process, so a hash is not for storing. Without std it is fixed.
///
/// # How far to trust it
///
/// Equal contents always compare equal. Unequal ones do so by chance, at most about once in 2^40
/// comparisons if a million 64-bit items differ, and far more seldom if few do.
///
/// An item is cut into pieces of 7 bytes, the terms of a polynomial, which is evaluated at a random
/// point modulo 2^61 - 1. A polynomial has no more roots than terms. So the chance that an item of one
/// bag is taken for any that only the other has is at most the number of their pieces, over 2^61.
/// Each value is then scrambled under the key, and added modulo a prime of 64 bits. As far as the
/// scrambling is as good as random, which is tested and not proved, unequal sums agree once in 2^64.
/// None of this holds against someone who picks items after seeing hashes.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct BagHash {
    sum: u64,
    /// It wraps, so that the order of `+` and `-` makes no difference.
    count: u64,
}

/// One round. Both halves of the product are kept, so each bit of `n` reaches the whole result.
#[inline]
fn scramble(n: u64) -> u64 {
    let product = u128::from(n) * 0x9E37_79B9_7F4A_7C15;
    product as u64 ^ (product >> 64) as u64
}

impl BagHash {
    /// The hash of these items.
    #[inline]
    pub fn of(items: impl IntoIterator<Item: Hash>) -> Self {
        let keys = Keys::get();
        let one = |item| {
            let bits =
                (keys.masks.iter()).fold(hash_item(item, keys), |n, mask| scramble(n ^ mask));
            Self::from_words([bits.min(bits.wrapping_sub(MODULUS)), 1])
        };
        items.into_iter().map(one).sum()
    }

    /// The same items, each `count` times as often. With an amount for `count`, it sums by group.
    #[must_use]
    pub fn times(self, count: u64) -> Self {
        Self {
            sum: (u128::from(self.sum) * u128::from(count) % u128::from(MODULUS)) as u64,
            count: self.count.wrapping_mul(count),
        }
    }

    /// The number of items. It wraps if more were taken away than added, or if they are too many.
    pub fn len(self) -> usize {
        self.count as usize
    }

    /// Whether it stands for no items.
    pub fn is_empty(self) -> bool {
        self == Self::default()
    }

    /// For a cache that holds plain words.
    pub(crate) fn to_words(self) -> [u64; 2] {
        [self.sum, self.count]
    }

    /// Takes back [`to_words`](Self::to_words).
    pub(crate) fn from_words([sum, count]: [u64; 2]) -> Self {
        Self { sum, count }
    }
}

/// `a - b` for numbers up to the modulus.
#[inline]
fn subtract(a: u64, b: u64) -> u64 {
    let (difference, is_negative) = a.overflowing_sub(b);
    difference.wrapping_add(if is_negative { MODULUS } else { 0 })
}

#[inline]
fn negated(n: u64) -> u64 {
    MODULUS - n
}

impl Add for BagHash {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self {
            sum: subtract(self.sum, negated(other.sum)),
            count: self.count.wrapping_add(other.count),
        }
    }
}

/// An item that was not there is owed: adding it later makes up for that.
impl Sub for BagHash {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self {
            sum: subtract(self.sum, other.sum),
            count: self.count.wrapping_sub(other.count),
        }
    }
}

impl AddAssign for BagHash {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl SubAssign for BagHash {
    #[inline]
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

impl Sum for BagHash {
    #[inline]
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        parts.reduce(Add::add).unwrap_or_default()
    }
}

/// Reports read this form.
impl fmt::Debug for BagHash {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [sum, count] = self.to_words();
        write!(f, "BagHash(len {}, {sum:#018x})", count as i64)
    }
}
