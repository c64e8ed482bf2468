//! A set of heap addresses.

use std::ops::Range;

const BITS: usize = u64::BITS as usize;

/// A bit for each cell.
#[derive(Default)]
pub(super) struct CellSet {
    words: Vec<u64>,
    /// No address outside this is in the set.
    span: Range<usize>,
}

impl CellSet {
    /// Says whether the address is new.
    pub fn insert(&mut self, address: usize) -> bool {
        let (index, bit) = (address / BITS, 1 << (address % BITS));
        if index >= self.words.len() {
            self.words.resize(index + 1, 0);
        }
        self.span = match self.span.is_empty() {
            true => address..address + 1,
            false => self.span.start.min(address)..self.span.end.max(address + 1),
        };
        let is_new = self.words[index] & bit == 0;
        self.words[index] |= bit;
        is_new
    }

    pub fn contains(&self, address: usize) -> bool {
        self.span.contains(&address) && self.words[address / BITS] >> (address % BITS) & 1 != 0
    }

    pub fn iter(&self) -> impl Iterator<Item = usize> {
        let used = self.used_words().filter(|&index| self.words[index] != 0);
        let cells = used.flat_map(|index| index * BITS..(index + 1) * BITS);
        cells.filter(|&address| self.contains(address))
    }

    /// Above every address in the set.
    #[inline(always)]
    pub fn end(&self) -> usize {
        self.span.end
    }

    /// Removes the addresses from `end` on.
    pub fn truncate(&mut self, end: usize) {
        let used = self.used_words();
        if end <= self.span.start {
            self.words[used].fill(0);
            self.span = 0..0;
        } else if end < self.span.end {
            self.words[end / BITS] &= (1 << (end % BITS)) - 1;
            self.words[end / BITS + 1..used.end].fill(0);
            self.span.end = end;
        }
    }

    pub fn bytes(&self) -> usize {
        self.used_words().len() * size_of::<u64>()
    }

    fn used_words(&self) -> Range<usize> {
        self.span.start / BITS..self.span.end.div_ceil(BITS)
    }
}

#[cfg(test)]
mod tests {
    use super::CellSet;

    #[test]
    fn what_is_cut_off_does_not_come_back_when_the_set_grows_again() {
        let addresses = [63, 64, 65, 127, 128, 300];
        for end in [0, 63, 64, 65, 128, 129, 300, 301, 999] {
            let mut set = CellSet::default();
            assert!(addresses.iter().all(|&address| set.insert(address)));
            set.truncate(end);
            assert!(set.insert(1) && set.insert(1000) && !set.insert(1));
            let kept = addresses.into_iter().filter(|&address| address < end);
            assert!(
                set.iter().eq([1].into_iter().chain(kept).chain([1000])),
                "{end}"
            );
        }
    }

    #[test]
    fn it_spans_the_words_from_its_least_address_to_its_greatest() {
        let mut set = CellSet::default();
        assert_eq!((set.end(), set.bytes()), (0, 0));
        set.insert(200);
        assert_eq!((set.end(), set.bytes()), (201, 8));
        set.insert(400);
        assert_eq!((set.end(), set.bytes()), (401, 32));
        assert!(!set.insert(400) && set.contains(400) && !set.contains(399));
        set.truncate(200);
        assert_eq!((set.end(), set.bytes()), (0, 0));
    }
}
