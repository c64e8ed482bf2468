//! Verdicts kept in the spare bits of a structure's header.

use hashbrown::HashMap;

/// Names the states that a structure is known to be in: none, one, or an interned set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::assertions) struct Mark(pub u16);

impl Mark {
    /// On every new structure.
    pub const EMPTY: Self = Self(0);
    /// The mark of a state that is not cached. No header has it.
    pub const NEVER: Self = Self(u16::MAX);
    const FIRST_SET: u16 = 0xC000;

    /// The mark after this one, unless states have used up theirs.
    pub fn next_for_state(self) -> Option<Self> {
        (self.0 + 1 < Self::FIRST_SET).then_some(Self(self.0 + 1))
    }
}

/// The marks of structures that are in several states.
#[derive(Default)]
pub(super) struct MarkSets {
    members: Vec<Box<[Mark]>>,
    unions: HashMap<(Mark, Mark), Mark>,
}

impl MarkSets {
    #[inline(always)]
    fn members(&self, mark: Mark) -> Option<&[Mark]> {
        let index = mark.0.checked_sub(Mark::FIRST_SET)?;
        self.members
            .get(usize::from(index))
            .map(|members| &**members)
    }

    #[inline(always)]
    pub fn contains(&self, found: Mark, state: Mark) -> bool {
        found == state
            || self
                .members(found)
                .is_some_and(|set| set.iter().any(|&m| m == state))
    }

    /// `found` and `state` together. When there is no mark left for that, `state` alone.
    pub fn with(&mut self, found: Mark, state: Mark) -> Mark {
        if found == Mark::EMPTY {
            return state;
        }
        if self.contains(found, state) {
            return found;
        }
        if let Some(&union) = self.unions.get(&(found, state)) {
            return union;
        }
        let union = Mark(Mark::FIRST_SET + self.members.len() as u16);
        let members = self.members(found).unwrap_or(std::slice::from_ref(&found));
        if union == Mark::NEVER || members.len() == LARGEST_SET {
            return state;
        }
        self.members.push([members, &[state]].concat().into());
        self.unions.insert((found, state), union);
        union
    }
}

/// Keeps a lookup short, and the table of sets under a few megabytes.
const LARGEST_SET: usize = 128;

#[cfg(test)]
mod tests {
    use super::{Mark, MarkSets};

    #[test]
    fn a_set_holds_what_was_added_and_never_more() {
        let mut sets = MarkSets::default();
        let both = sets.with(Mark(1), Mark(2));
        assert!(sets.contains(both, Mark(1)) && sets.contains(both, Mark(2)));
        assert_eq!(sets.with(Mark(1), Mark(2)), both);
        // Enough pairs to use up every mark for sets.
        for state in 4..20_000 {
            let mark = sets.with(both, Mark(state));
            assert!(mark != Mark::NEVER && sets.contains(mark, Mark(state)));
            assert!(!sets.contains(mark, Mark(3)) && !sets.contains(mark, Mark::NEVER));
        }
    }
}
