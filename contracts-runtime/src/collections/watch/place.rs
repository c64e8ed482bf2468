//! Where in a collection something was read or written.

/// A vector's index or a map's slot, or else something that a read can depend on without there
/// being an element: the lack of one, or the whole collection.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Place(u32);

impl Place {
    /// A collection with more elements than this is checked uncached.
    pub(crate) const LIMIT: usize = 1 << 28;
    const ABSENT: u32 = 1 << 31;

    pub(crate) const WHOLE: Self = Self(u32::MAX);
    /// Every place of every collection that a table reads.
    pub(crate) const ANYWHERE: Self = Self(u32::MAX - 1);

    /// Past the limit this is some other place, which can only make a rule run needlessly.
    #[inline(always)]
    pub(crate) fn at(index: usize) -> Self {
        Self(index as u32)
    }

    /// The lack of the index, or of any key with this hash.
    #[inline(always)]
    pub(crate) fn absent(index_or_hash: usize) -> Self {
        Self(Self::ABSENT + (index_or_hash % Self::LIMIT) as u32)
    }

    #[inline(always)]
    pub(crate) fn is_element(self) -> bool {
        self.0 < Self::ABSENT
    }

    /// Out of every collection's bounds, unless this is an element's place.
    #[inline(always)]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}
