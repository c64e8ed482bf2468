//! What `total` can add up, and what a rule has given at each place.

use crate::collections::watch::{Place, SumWords, grown_to};
use crate::contents::BagHash;
use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::{format, vec::Vec};
use core::mem;

/// What `total` can add up.
#[diagnostic::on_unimplemented(
    message = "`total` cannot add up a `{Self}`",
    note = "its rule gives a `bool`, an integer or a `BagHash`"
)]
pub trait Term: Copy + Default + PartialEq + Send + 'static {
    /// `i128`, or `BagHash`.
    type Total;

    /// Takes `before` out of a sum, and puts this in.
    fn replace(self, before: Self, sum: &mut SumWords);

    fn total(sum: SumWords) -> Self::Total;

    fn text(self) -> String;
}

/// With one impl of [`Term`] for all of these, a total's type is known even for a bare literal.
pub trait Integer: Copy + Default + PartialEq + core::fmt::Display + Send + 'static {
    /// Its lowest 128 bits, and whether it is negative.
    fn bits(self) -> (u128, bool);
}

macro_rules! integers {
    ($($integer:ty),*) => {$(
        impl Integer for $integer {
            #[inline]
            fn bits(self) -> (u128, bool) {
                (self as u128, self < Self::default())
            }
        }
    )*};
}

integers!(bool, u8, u16, u32, u64, u128, usize);
integers!(i8, i16, i32, i64, i128, isize);

/// The sum has 192 bits, so that it is exact whatever the order of the terms.
#[diagnostic::do_not_recommend]
impl<T: Integer> Term for T {
    type Total = i128;

    #[inline]
    fn replace(self, before: Self, sum: &mut SumWords) {
        let ((added, is_negative), (taken, was_negative)) = (self.bits(), before.bits());
        let (low, carry) = (u128::from(sum[1]) << 64 | u128::from(sum[0])).overflowing_add(added);
        let (low, borrow) = low.overflowing_sub(taken);
        (sum[0], sum[1]) = (low as u64, (low >> 64) as u64);
        // Narrower terms cannot outgrow 128 bits.
        if size_of::<T>() > 8 {
            let gain = i64::from(carry) + i64::from(was_negative);
            sum[2] = sum[2].wrapping_add_signed(gain - i64::from(borrow) - i64::from(is_negative));
        }
    }

    #[inline]
    fn total([low, middle, high]: SumWords) -> i128 {
        let total = i128::from(middle) << 64 | i128::from(low);
        let fits = size_of::<T>() <= 8 || high as i64 == middle as i64 >> 63;
        assert!(fits, "the total does not fit an `i128`");
        total
    }

    fn text(self) -> String {
        format!("{self}")
    }
}

#[diagnostic::do_not_recommend]
impl Term for BagHash {
    type Total = Self;

    #[inline]
    fn replace(self, before: Self, sum: &mut SumWords) {
        [sum[0], sum[1]] = (Self::total(*sum) + self - before).to_words();
    }

    #[inline]
    fn total([low, high, _]: SumWords) -> Self {
        Self::from_words([low, high])
    }

    fn text(self) -> String {
        format!("{self:?}")
    }
}

/// What the rule of a `total` has given for one argument.
#[derive(Default)]
pub(super) struct Terms<T> {
    /// By place. Past its end, and where there is no element, the term is zero.
    pub(super) terms: Vec<T>,
    /// Instead, for `every`: where its term is not zero. A report needs no search to find one.
    pub(super) failures: Failures,
    pub(super) sum: SumWords,
}

impl<T: Term> Terms<T> {
    #[inline]
    pub(super) fn set(&mut self, place: Place, term: T) {
        let before = mem::replace(grown_to(&mut self.terms, place, T::default), term);
        term.replace(before, &mut self.sum);
    }
}

#[derive(Default)]
pub(super) struct Failures(BTreeSet<Place>);

impl Failures {
    /// Gives how many there are now.
    pub(super) fn set(&mut self, place: Place, fails: bool) -> u64 {
        match fails {
            true => self.0.insert(place),
            false => self.0.remove(&place),
        };
        self.0.len() as u64
    }

    pub(super) fn contains(&self, place: Place) -> bool {
        self.0.contains(&place)
    }

    /// Gives `choose` the places, in order.
    pub(super) fn choose(
        &self,
        choose: &dyn Fn(&mut dyn Iterator<Item = Place>) -> Option<Place>,
    ) -> Option<Place> {
        choose(&mut self.0.iter().copied())
    }
}
