//! Where in a collection something was read or written.

/// An element's number, such as a vector's index, or else something that a read can depend on without there
/// being an element: whether there is one, a gap between keys, or the whole collection.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place(u32);

impl Place {
    /// A collection with more elements than this is checked uncached.
    pub(crate) const LIMIT: usize = 1 << 28;
    const PRESENCE: u32 = 1 << 31;

    pub(crate) const WHOLE: Self = Self(u32::MAX);
    /// Every place of every collection that a table reads.
    pub(crate) const ANYWHERE: Self = Self(u32::MAX - 1);

    pub(crate) const NOWHERE: Self = Self(u32::MAX - 2);

    /// Past the limit this is some other place, which can only make a rule run needlessly.
    #[inline]
    pub(crate) fn at(index: usize) -> Self {
        Self(index as u32)
    }

    /// Whether there is an element at the index, or at any key with this hash.
    #[inline]
    pub(crate) fn presence(index_or_hash: usize) -> Self {
        Self(Self::PRESENCE + (index_or_hash % (1 << 30)) as u32)
    }

    /// The gap in an order just before the element at `next`, or else at the end.
    #[inline]
    pub(crate) fn gap_before(next: Option<Self>) -> Self {
        let next = next.map_or(Self::LIMIT, |it| it.index() % Self::LIMIT);
        Self(Self::PRESENCE + (1 << 30) + next as u32)
    }

    #[inline]
    pub(crate) fn is_element(self) -> bool {
        self.0 < Self::PRESENCE
    }

    /// Out of every collection's bounds, unless this is an element's place.
    #[inline]
    pub(crate) const fn index(self) -> usize {
        self.0 as usize
    }
}
