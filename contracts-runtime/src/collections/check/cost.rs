//! Tells the running contract when a check has cost as much as its collection is large, and why.

use crate::collections::watch::{ResultTables, TableName};
use crate::contract::cost::Cause;

/// Ends a check that has run its rule so often, on a collection of `count` elements. `argument` is the
/// table that the so many collections of its argument belong to.
#[inline]
pub(super) fn account(
    tables: &mut ResultTables,
    argument: Option<(TableName, usize)>,
    is_first: bool,
    runs: usize,
    count: usize,
) {
    let Some(effort) = tables.effort.first_mut().map(core::mem::take) else {
        return;
    };
    if runs.max(effort.runs) <= count / 2 {
        return;
    }
    // A new table is no cause in itself, but the write that did away with the last one may be.
    let cause = (argument.and_then(|(table, collections)| tables.written_in(table, collections)))
        .or(effort.has_evicted.then_some(Cause::ChangedArgument))
        .or(tables.written())
        .or(effort.wide_read.filter(|_| !is_first));
    #[cfg(not(contracts_no_std))]
    cause.inspect(|&cause| crate::contract::advice::rechecked(cause, count));
    #[cfg(contracts_no_std)]
    let _ = cause;
}
