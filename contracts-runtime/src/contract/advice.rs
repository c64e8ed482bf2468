//! Names, once, a contract whose rules keep running everywhere.

use std::sync::LazyLock;

use super::cost::Cause;
use super::evaluation;
use crate::report::warning::tell;
use crate::settings::{ConfigError, from_env};

/// On fewer elements, a full recheck takes microseconds.
const LARGE: usize = 500;
/// A few full rechecks are part of setting up.
const OFTEN: u64 = 10;

static IS_WANTED: LazyLock<bool> = LazyLock::new(|| {
    let parse = |text: &str| match text.to_ascii_lowercase().as_str() {
        "on" => Ok(true),
        "off" => Ok(false),
        _ => Err(ConfigError::new("advice", text, "on or off")),
    };
    from_env("CONTRACTS_ADVICE", parse).unwrap_or(true)
});

/// Called when a rule or measure has had to run at all of a collection's `len` elements.
#[cold]
pub(crate) fn rechecked(cause: Cause, len: usize) {
    let Some(evaluation) = evaluation::innermost() else {
        return;
    };
    #[cfg(feature = "profile")]
    evaluation.function.usage().rechecked(cause, len);
    if len < LARGE || evaluation.contract.state.rechecks.add(cause) != OFTEN || !*IS_WANTED {
        return;
    }
    let (check, literal) = evaluation.mark.position();
    let conditions = evaluation.contract.identity.description.conditions(check);
    let (path, condition) = (
        evaluation.function.path(),
        conditions.with_literal(Some(literal)),
    );
    let remedy = cause.remedy();
    tell(&format_args!(
        "slow contract in `{path}`: it keeps rechecking all {len} elements of a collection{condition}\n  \
         cause: {cause}\n  remedy: {remedy}\n  (said once; CONTRACTS_ADVICE=off silences it)"
    ));
}
