//! Helpers for the tests beside other crates.

use contracts_runtime::record_violations;

/// The conditions that the call breaks.
pub fn broken<R>(call: impl FnOnce() -> R) -> Vec<String> {
    let violations = record_violations(call).1.into_iter();
    violations.map(|it| it.cases[0].condition.clone()).collect()
}

/// The conditions that the future breaks. It must be `Send`, as it would be without them.
pub fn broken_by<R>(future: impl Future<Output = R> + Send) -> Vec<String> {
    let runtime = tokio::runtime::Builder::new_current_thread().build();
    broken(|| runtime.unwrap().block_on(future))
}

pub const NONE: [&str; 0] = [];
