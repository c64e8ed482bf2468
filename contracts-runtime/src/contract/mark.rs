//! Which check of a contract is running, and which of its literals.
//!
//! `contracts-macros` writes marks, in `contract/expand/mark.rs`. A mark is one word, so that where
//! a condition is inlined, the compiler merges all the stores of it.

#[derive(Clone, Copy)]
pub(super) struct Mark(pub u32);

impl Mark {
    /// A report may show why this literal failed.
    pub const WATCHED: u32 = 1;
    /// Its being false is a violation.
    pub const DECISIVE: u32 = 1 << 1;
    /// It stands under a `!`.
    pub const NEGATED: u32 = 1 << 2;
    /// It reads what `#[redact]` names.
    pub const SECRET: u32 = 1 << 3;
    const LITERAL_SHIFT: u32 = 4;
    /// The bits so far, which change from one literal to the next.
    const OF_LITERAL: u32 = Self::ON_EXIT - 1;

    pub const ON_EXIT: u32 = 1 << 17;
    pub const INVARIANT: u32 = 1 << 18;
    /// It is the invariant of a type, or of one of its blocks.
    pub const OF_TYPE: u32 = 1 << 19;
    /// It is an invariant that may call methods, and is to blame for what those find.
    pub const HAS_CALLS: u32 = 1 << 20;
    /// `#[redact]` covers the whole check.
    pub const ALL_SECRET: u32 = 1 << 21;
    /// It can have no effect, so the switch is asked only if it fails.
    pub const PURE: u32 = 1 << 22;
    /// It is the work of `check_invariant`, and not of a function's wrapper.
    pub const ASKED: u32 = 1 << 23;
    /// Ending it takes more than a store: it is inside another evaluation, or it has notes.
    pub const BUSY: u32 = 1 << 24;
    /// Only its verdict is wanted.
    pub const SILENT: u32 = 1 << 25;
    /// These bits count the rules that are running again for a report, one inside another.
    pub const RERUNS: u32 = 3 * Self::RERUN;
    pub const RERUN: u32 = 1 << 26;
    const CHECK_SHIFT: u32 = 28;

    /// Whether it has any of these flags.
    #[inline]
    pub fn has(self, flags: u32) -> bool {
        self.0 & flags != 0
    }

    #[inline]
    pub fn with(self, flags: u32) -> Self {
        Mark(self.0 | flags)
    }

    #[inline]
    pub fn at_literal(self, literal: u32) -> Self {
        self.replacing(Self::OF_LITERAL, literal)
    }

    #[inline]
    pub fn replacing(self, mask: u32, bits: u32) -> Self {
        Mark((self.0 & !mask) | bits)
    }

    #[inline]
    pub fn reruns(self) -> u32 {
        (self.0 & Self::RERUNS) / Self::RERUN
    }

    /// The indices, in the description, of the check and of its literal.
    #[inline]
    pub fn position(self) -> (usize, usize) {
        let literal = (self.0 & Self::OF_LITERAL) >> Self::LITERAL_SHIFT;
        ((self.0 >> Self::CHECK_SHIFT) as usize, literal as usize)
    }
}
