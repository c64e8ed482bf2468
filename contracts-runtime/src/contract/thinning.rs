//! Keeps one fault from filling the log: a contract's warnings come ever more seldom.

use super::descriptor::Contract;
use super::mark::Mark;
use crate::report::response::would_warn;

/// So many are shown in a row, and then the tenth, the hundredth and so on.
const FIRST_FEW: u64 = 3;

fn is_shown(count: u64) -> bool {
    count <= FIRST_FEW || count == 10_u64.pow(count.ilog10())
}

/// Exits count apart, since they name the function that did the damage.
fn key(mark: Mark) -> (usize, bool) {
    (mark.position().0, mark.has(Mark::ON_EXIT))
}

/// Counts a violation of this check. Gives `None` if nobody would see its report, and otherwise how
/// many there have been, if the report is to say that.
pub(super) fn admit(contract: &Contract, mark: Mark) -> Option<Option<u64>> {
    if mark.has(Mark::ASKED) || !would_warn() {
        return Some(None);
    }
    let count = contract.state.warnings.add(key(mark));
    is_shown(count).then_some((count >= FIRST_FEW).then_some(count))
}

/// Whether nobody would see the report if this check failed, so that it needs no notes.
#[inline]
pub(super) fn is_muted(contract: &Contract, mark: Mark) -> bool {
    let count = contract.state.warnings.get(key(mark));
    count > 0 && !is_shown(count + 1) && !mark.has(Mark::ASKED) && would_warn()
}
