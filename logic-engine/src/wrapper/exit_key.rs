//! The status of a call whose exit check is a decision tree: one small integer.

use crate::term::{Cell, Tag};

/// Names the tree, and says enough about it to tell in a few instructions whether one call's exit
/// check does the work of another's.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct ExitKey(u64);

impl ExitKey {
    const RUN: u32 = 32;
    const FIRST_ARGUMENT: u32 = 16;
    const HAS_MORE: u64 = 1 << 3;
    const SHAPE: u32 = 4;
    /// Shapes are numbered from 1 to this.
    pub const MOST_SHAPES: usize = (1 << (Self::FIRST_ARGUMENT - Self::SHAPE)) - 1;

    /// Trees of one `shape` are conjunctions of the same states in the same order.
    pub fn new(run: u32, first_argument: u32, has_more: bool, shape: Option<usize>) -> Self {
        Self(
            u64::from(run) << Self::RUN
                | u64::from(first_argument) << Self::FIRST_ARGUMENT
                | (shape.unwrap_or(0) as u64) << Self::SHAPE
                | if has_more { Self::HAS_MORE } else { 0 },
        )
    }

    #[inline(always)]
    pub fn of(status: Cell) -> Option<Self> {
        status.is(Tag::Int).then_some(Self(status.bits()))
    }

    #[inline(always)]
    pub fn status(self) -> Cell {
        Cell::from_bits(self.0)
    }

    /// The tree's first run.
    #[inline(always)]
    pub fn run(self) -> u32 {
        (self.0 >> Self::RUN) as u32
    }

    /// The argument that the first probe applies to.
    #[inline(always)]
    pub fn first_argument(self) -> usize {
        usize::from((self.0 >> Self::FIRST_ARGUMENT) as u16)
    }

    /// Whether the first run has more than one probe.
    #[inline(always)]
    pub fn has_more(self) -> bool {
        self.0 & Self::HAS_MORE != 0
    }

    /// Whether `status` is an exit key too, and the two have a shape in common.
    #[inline(always)]
    pub fn has_shape_of(self, status: Cell) -> bool {
        self.0 as u16 == status.bits() as u16 && self.0 as u16 >> Self::SHAPE != 0
    }
}
