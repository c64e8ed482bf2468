//! Verdicts kept in the 16 spare bits of a structure's header.
//!
//! | Bits | The structure is known to be in |
//! |---|---|
//! | below `0x8000` | each of the first 15 states whose bit is set: none, in a new structure |
//! | below `0xC000` | one later state |
//! | the rest | the states of an interned set |

use hashbrown::HashMap;

const FLAGS: u16 = 15;
const FIRST_SINGLE: u16 = 1 << FLAGS;
const FIRST_SET: u16 = 0xC000;

/// Keeps a lookup short, and the table of sets under a few megabytes.
const LARGEST_SET: usize = 128;

/// How one state shows in a header.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Mark {
    mask: u16,
    bits: u16,
}

impl Mark {
    /// The mark of a state that is not cached. No header has it.
    pub const NEVER: Self = Self {
        mask: u16::MAX,
        bits: u16::MAX,
    };

    /// The mark for the state that is `number`th to need one.
    pub fn nth(number: usize) -> Self {
        const MARKS: u16 = FLAGS + (FIRST_SET - FIRST_SINGLE);
        match u16::try_from(number) {
            Ok(flag @ ..FLAGS) => Self {
                mask: FIRST_SINGLE | 1 << flag,
                bits: 1 << flag,
            },
            Ok(later @ FLAGS..MARKS) => Self {
                mask: u16::MAX,
                bits: FIRST_SINGLE + (later - FLAGS),
            },
            _ => Self::NEVER,
        }
    }

    /// Whether a header's bits have this mark, leaving interned sets aside.
    #[inline(always)]
    pub fn shows_in(self, found: u16) -> bool {
        found & self.mask == self.bits
    }

    /// Whether `found | bits` adds this mark and loses none.
    #[inline(always)]
    pub fn fits_in(self, found: u16) -> bool {
        found & self.mask == 0
    }

    #[inline(always)]
    pub fn bits(self) -> u16 {
        self.bits
    }

    pub fn is_flag(self) -> bool {
        self.bits < FIRST_SINGLE
    }
}

/// The sets of states that are too varied for a header.
#[derive(Default)]
pub(crate) struct MarkSets {
    members: Vec<Box<[u16]>>,
    unions: HashMap<(u16, u16), u16>,
}

impl MarkSets {
    #[inline(always)]
    fn members(&self, found: u16) -> Option<&[u16]> {
        let index = usize::from(found.checked_sub(FIRST_SET)?);
        self.members.get(index).map(|members| &**members)
    }

    #[inline(always)]
    pub fn contains(&self, found: u16, mark: Mark) -> bool {
        let is_member = |set: &[u16]| set.iter().any(|&member| mark.shows_in(member));
        mark.shows_in(found) || self.members(found).is_some_and(is_member)
    }

    /// `found` with a mark that it lacks. When there is no room for that, the mark alone.
    pub fn with(&mut self, found: u16, mark: Mark) -> u16 {
        if mark.fits_in(found) {
            return found | mark.bits;
        }
        if let Some(&union) = self.unions.get(&(found, mark.bits)) {
            return union;
        }
        let union = FIRST_SET + self.members.len() as u16;
        let members = self.members(found).unwrap_or(std::slice::from_ref(&found));
        if union == Mark::NEVER.bits || members.len() == LARGEST_SET {
            return mark.bits;
        }
        self.members.push([members, &[mark.bits]].concat().into());
        self.unions.insert((found, mark.bits), union);
        union
    }
}

#[cfg(test)]
mod tests {
    use super::{Mark, MarkSets};

    #[test]
    fn a_header_holds_the_marks_that_were_added_and_no_others() {
        let states = [0, 1, 14, 15, 16, 17, 300, 16_398];
        let mut sets = MarkSets::default();
        for chosen in 0..1_u32 << states.len() {
            let is_chosen = |index: &usize| chosen >> index & 1 != 0;
            let ascending: Vec<_> = (0..states.len()).filter(is_chosen).collect();
            for order in [ascending.clone(), ascending.into_iter().rev().collect()] {
                let marks = order.into_iter().map(|index| Mark::nth(states[index]));
                let found = marks.fold(0, |found, mark| sets.with(found, mark));
                for (index, &state) in states.iter().enumerate() {
                    assert_eq!(sets.contains(found, Mark::nth(state)), is_chosen(&index));
                }
                assert!(!sets.contains(found, Mark::NEVER));
            }
        }
        assert_eq!(Mark::nth(16_399), Mark::NEVER);
    }

    #[test]
    fn only_the_first_states_have_flags_that_fit_beside_others() {
        let [first, last_flag, later] = [0, 14, 15].map(Mark::nth);
        assert!(first.is_flag() && last_flag.is_flag() && !later.is_flag());
        assert!(later.shows_in(later.bits()) && later.fits_in(0));
        assert!(last_flag.fits_in(first.bits()) && !later.fits_in(first.bits()));
    }

    #[test]
    fn with_no_set_left_the_newest_mark_is_kept() {
        let mut sets = MarkSets::default();
        for (first, second) in (0..2).flat_map(|first| (15..9000).map(move |n| (first, n))) {
            let found = sets.with(Mark::nth(first).bits(), Mark::nth(second));
            assert!(sets.contains(found, Mark::nth(second)));
            assert!(!sets.contains(found, Mark::nth(2)) && !sets.contains(found, Mark::NEVER));
        }
    }
}
