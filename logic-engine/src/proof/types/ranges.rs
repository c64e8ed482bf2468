//! Sets of integers.

/// Sorted ranges `(least, greatest)` with gaps between them.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Ranges(Vec<(i64, i64)>);

impl Ranges {
    pub fn all() -> Self {
        Self::between(i64::MIN, i64::MAX)
    }

    pub fn naturals() -> Self {
        Self::between(0, i64::MAX)
    }

    pub fn between(least: i64, greatest: i64) -> Self {
        Self::of([(least, greatest)])
    }

    pub fn of(ranges: impl IntoIterator<Item = (i64, i64)>) -> Self {
        let mut ranges: Vec<_> = ranges.into_iter().filter(|it| it.0 <= it.1).collect();
        ranges.sort_unstable();
        ranges.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1.saturating_add(1);
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        Self(ranges)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The least and the greatest.
    pub fn bounds(&self) -> Option<(i64, i64)> {
        Some((self.0.first()?.0, self.0.last()?.1))
    }

    pub fn union(&self, other: &Self) -> Self {
        Self::of(self.0.iter().chain(&other.0).copied())
    }

    pub fn intersection(&self, other: &Self) -> Self {
        let overlaps = |&(least, greatest): &(i64, i64)| {
            let first = other.0.partition_point(|it| it.1 < least);
            let met = other.0[first..]
                .iter()
                .take_while(move |it| it.0 <= greatest);
            met.map(move |it| (it.0.max(least), it.1.min(greatest)))
        };
        Self(self.0.iter().flat_map(overlaps).collect())
    }

    pub fn is_within(&self, other: &Self) -> bool {
        self.intersection(other) == *self
    }

    pub fn without(&self, value: i64) -> Self {
        let below = value.checked_sub(1).map(|last| (i64::MIN, last));
        let above = value.checked_add(1).map(|first| (first, i64::MAX));
        self.intersection(&Self::of(below.into_iter().chain(above)))
    }

    /// One of four sets that has these, so that a counter does not make a new type at each step.
    pub fn widened(&self) -> Self {
        match self.bounds() {
            None => Self::default(),
            Some((..0, _)) => Self::all(),
            Some((least, _)) => Self::between(least.min(1), i64::MAX),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Ranges;

    #[test]
    fn the_operations_agree_with_those_on_bits() {
        let set = |bits: u32| Ranges::of((0..6).filter(|n| bits >> n & 1 != 0).map(|n| (n, n)));
        for (left, right) in (0..64).flat_map(|left| (0..64).map(move |right| (left, right))) {
            assert_eq!(set(left).union(&set(right)), set(left | right));
            assert_eq!(set(left).intersection(&set(right)), set(left & right));
            assert_eq!(set(left).is_within(&set(right)), left & !right == 0);
            assert_eq!(
                set(left).without((right % 6).into()),
                set(left & !(1 << (right % 6)))
            );
        }
        assert_eq!(
            Ranges::all().without(i64::MIN).without(i64::MAX).bounds(),
            Some((i64::MIN + 1, i64::MAX - 1))
        );
    }
}
