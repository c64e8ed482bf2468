//! The hash of items in order.

use super::field::{PRIME, multiply_add, power, reduce};
use super::item::hash_item;
use super::keys::{BATCH, Keys};
use core::fmt;
use core::hash::Hash;
use core::iter::Sum;
use core::ops::{Add, AddAssign};

/// Stands for items in order, however they are cut up, in three words.
///
/// `+` joins two sequences in constant time, so a [measure](macro@crate::measure) can return the hash
/// of a rope or a list, and a postcondition can say where an edit went.
///
/// ```
/// use contracts_runtime::SeqHash;
///
/// let of = |text: &str| SeqHash::of(text.bytes());
/// assert_eq!(of("con") + of("tract"), of("contra") + of("ct"));
/// assert_ne!(of("tract") + of("con"), of("contract"));
///
/// // What an insert after "con" must give.
/// let (whole, before) = (of("context"), of("con"));
/// assert_eq!(before + of("-") + whole.after(before), of("con-text"));
/// ```
///
/// Items and the key are as for a [`BagHash`](crate::BagHash).
///
/// # How far to trust it
///
/// Equal sequences always compare equal, and those of different lengths never do. The items are the
/// terms of a polynomial, and each is one itself, in its pieces of 7 bytes. Both are evaluated at
/// random points modulo the prime 2^61 - 1. By the Schwartz-Zippel lemma, two different sequences
/// agree with a chance of at most their length plus the pieces of the longest item, over 2^61: once
/// in 2^41 at a million items. That holds for any input that was chosen without seeing hashes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct SeqHash {
    /// Each item, times the point to the power of its position.
    sum: u64,
    /// The point to the power of the length: what moves another sequence to after this one.
    shift: u64,
    count: u64,
}

impl SeqHash {
    /// The hash of these items.
    #[inline]
    pub fn of(items: impl IntoIterator<Item: Hash>) -> Self {
        let (keys, mut items, mut whole) = (Keys::get(), items.into_iter(), Self::default());
        loop {
            // The products of a batch do not wait for one another, and are reduced only once.
            let (mut sum, mut count) = (0, 0);
            for (&power, item) in keys.powers[..BATCH].iter().zip(&mut items) {
                sum += u128::from(power) * u128::from(reduce(hash_item(item, keys).into()));
                count += 1;
            }
            whole += Self {
                sum: reduce(sum),
                shift: keys.powers[count],
                count: count as u64,
            };
            if count < BATCH {
                return whole;
            }
        }
    }

    /// What follows `prefix`, in time logarithmic in its length. If the sequence does not start with
    /// `prefix`, the result stands for no sequence.
    ///
    /// # Panics
    /// If `prefix` is the longer one.
    #[must_use]
    #[track_caller]
    pub fn after(self, prefix: Self) -> Self {
        let (whole, part) = (self.count, prefix.count);
        assert!(
            part <= whole,
            "`after` was given a prefix of {part} items, but the sequence has {whole}"
        );
        let shift_back = power(Keys::get().inverse, part);
        Self {
            sum: multiply_add(self.sum + PRIME - prefix.sum, shift_back, 0),
            shift: multiply_add(self.shift, shift_back, 0),
            count: whole - part,
        }
    }

    /// The number of items. It wraps if they are too many.
    pub fn len(self) -> usize {
        self.count as usize
    }

    /// Whether it stands for no items.
    pub fn is_empty(self) -> bool {
        self == Self::default()
    }
}

impl Default for SeqHash {
    #[inline]
    fn default() -> Self {
        Self {
            sum: 0,
            shift: 1,
            count: 0,
        }
    }
}

impl Add for SeqHash {
    type Output = Self;

    #[inline]
    fn add(self, next: Self) -> Self {
        Self {
            sum: multiply_add(self.shift, next.sum, self.sum),
            shift: multiply_add(self.shift, next.shift, 0),
            count: self.count.wrapping_add(next.count),
        }
    }
}

impl AddAssign for SeqHash {
    #[inline]
    fn add_assign(&mut self, next: Self) {
        *self = *self + next;
    }
}

impl Sum for SeqHash {
    #[inline]
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        parts.reduce(Add::add).unwrap_or_default()
    }
}

/// Reports read this form.
impl fmt::Debug for SeqHash {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "SeqHash(len {}, {:#018x})", self.count, self.sum)
    }
}
