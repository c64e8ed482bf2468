//! Without std every violation is a panic, so there are no warnings to thin out.

use super::descriptor::Contract;
use super::mark::Mark;

pub(super) fn admit(_: &Contract, _: Mark) -> Option<Option<u64>> {
    Some(None)
}

pub(super) fn is_muted(_: &Contract, _: Mark) -> bool {
    false
}
