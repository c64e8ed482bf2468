//! What is known of one evaluation.

/// One evaluation. It fits a word, so that where a condition is inlined, every store of it is dead.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct State(u64);

/// Leaving has more to do: it is inside another evaluation, or it has notes.
const BUSY: u64 = 1;
/// `#[redact]` covers all of its literals.
const ALL_SECRET: u64 = 1 << 1;
// A literal's mark, which `contracts-macros` writes in `contract/expand/mark.rs`, has these
// flags, and above them the literal's index.
const WATCHED: u64 = 1 << 2;
const DECISIVE: u64 = 1 << 3;
const NEGATED: u64 = 1 << 4;
const SECRET: u64 = 1 << 5;
const INDEX_SHIFT: u32 = 6;
const MARK: u64 = HAS_SITE - WATCHED;
/// It is an invariant that may call methods, whose failures are then blamed on its [`Site`].
const HAS_SITE: u64 = 1 << (KEY_SHIFT - 1);
const KEY_SHIFT: u32 = 20;
/// One of these two is part of each key, so that none is zero.
const FUNCTION: u64 = 1 << KEY_SHIFT;
const INVARIANT: u64 = 2 << KEY_SHIFT;

impl State {
    pub const IDLE: Self = State(0);
    /// Of no contract. It keeps those around it from being told of failures.
    #[cfg(contracts_no_std)]
    pub const EXPLAINING: Self = State(BUSY);

    #[cfg(contracts_no_std)]
    pub fn from_bits(bits: u64) -> Self {
        State(bits)
    }

    #[cfg(contracts_no_std)]
    pub fn bits(self) -> u64 {
        self.0
    }

    #[inline]
    pub fn of_function(key: u64) -> Self {
        State((key << (KEY_SHIFT + 2)) | FUNCTION)
    }

    #[inline]
    pub fn of_invariant(key: u64, is_secret: bool) -> Self {
        let secrecy = if is_secret { ALL_SECRET } else { 0 };
        State((key << (KEY_SHIFT + 2)) | INVARIANT | secrecy)
    }

    #[inline]
    pub fn is_same_contract(self, other: Self) -> bool {
        (self.0 ^ other.0) >> KEY_SHIFT == 0
    }

    #[inline]
    pub fn marked(self, mark: u32) -> Self {
        State((self.0 & !MARK) | u64::from(mark))
    }

    pub fn watched(self, is_watched: bool) -> Self {
        State((self.0 & !WATCHED) | if is_watched { WATCHED } else { 0 })
    }

    #[inline]
    pub fn busy(self) -> Self {
        State(self.0 | BUSY)
    }

    #[inline]
    pub fn is_busy(self) -> bool {
        self.0 & BUSY != 0
    }

    #[inline]
    pub fn with_site(self, has_site: bool) -> Self {
        State(self.0 | if has_site { HAS_SITE } else { 0 })
    }

    /// The same for each evaluation of one literal of one contract.
    #[inline]
    pub fn identity(self) -> u64 {
        self.0 >> INDEX_SHIFT
    }

    pub fn literal(self) -> usize {
        ((self.0 & MARK) >> INDEX_SHIFT) as usize
    }

    /// Whether a report may show why this literal failed.
    #[inline]
    pub fn is_watched(self) -> bool {
        self.0 & WATCHED != 0
    }

    /// Whether the literal's being false is a violation.
    pub fn is_decisive(self) -> bool {
        self.0 & DECISIVE != 0
    }

    /// Whether the literal stands under a `!`.
    pub fn is_negated(self) -> bool {
        self.0 & NEGATED != 0
    }

    pub fn is_secret(self) -> bool {
        self.0 & (SECRET | ALL_SECRET) != 0
    }

    pub fn has_site(self) -> bool {
        self.0 & HAS_SITE != 0
    }

    pub fn is_invariant(self) -> bool {
        self.0 & INVARIANT != 0
    }
}

/// The function around which an invariant is checked.
pub struct Site {
    /// The head of a description.
    pub head: &'static str,
    /// Its module's path.
    pub module: &'static str,
    /// Gives the name of `Self`.
    pub owner: fn() -> &'static str,
    /// Whether `#[redact]` covers the value.
    pub is_secret: bool,
}
