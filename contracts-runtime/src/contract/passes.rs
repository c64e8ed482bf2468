//! A checker that asserts, as a condition.

use alloc::format;
use alloc::string::String;
use core::fmt::Debug;

use super::explain::checker_failed;
use crate::report::text::debug_text;

/// Runs a checker as a condition: `false` if it panics, or gives `false`, `None` or an `Err`.
///
/// The panic prints nothing. Its message and place, or the error, are in the report of the contract
/// that fails because of it, and what happens then is up to the response, as for any condition.
///
/// ```
/// use contracts_runtime::{passes, record_violations, requires};
///
/// fn check(items: &[u32]) {
///     assert!(items.is_sorted(), "out of order");
/// }
///
/// #[requires(passes(|| check(items)))]
/// fn search(items: &[u32]) {}
///
/// let ((), violations) = record_violations(|| search(&[2, 1]));
/// assert!(violations[0].to_string().contains("out of order"));
/// ```
///
/// No panic can be caught under `panic = "abort"`, on wasm or without std. There a checker's panic
/// is an ordinary one, with its own message and no report. The other results work everywhere.
///
/// The first call puts a panic hook in front of the program's, which it leaves out for such panics
/// only.
#[must_use]
pub fn passes<R: CheckerResult>(checker: impl FnOnce() -> R) -> bool {
    #[cfg(contracts_no_std)]
    let result = checker();
    #[cfg(not(contracts_no_std))]
    let result = match super::panic_hook::catch_quietly(checker) {
        Ok(result) => result,
        // This one is on its way to whoever asked for the first violation.
        Err(caught) if caught.payload.is::<crate::report::capture::Stop>() => {
            std::panic::resume_unwind(caught.payload)
        }
        Err(caught) => {
            checker_failed(|| match &caught.location {
                Some(location) => format!("panicked at {location}: {}", caught.message()),
                None => format!("panicked: {}", caught.message()),
            });
            return false;
        }
    };
    if result.is_failure() {
        checker_failed(|| format!("gave {}", result.failure()));
    }
    !result.is_failure()
}

/// What a checker may return. It is public in a private module, so no other crate can name it.
#[diagnostic::on_unimplemented(
    message = "`passes` cannot tell whether a `{Self}` is a failure",
    label = "expected `()`, a `bool`, an `Option`, or a `Result` whose error is `Debug`",
    note = "if the checker only asserts, drop its result: `passes(|| {{ check(); }})`"
)]
pub trait CheckerResult {
    /// Whether the checker has found a fault.
    fn is_failure(&self) -> bool;
    /// How that is shown.
    fn failure(&self) -> String;
}

macro_rules! results {
    ($([$($parameters:tt)*] $result:ty, $it:pat => $is_failure:expr, $failure:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        #[allow(unused_variables)]
        impl<$($parameters)*> CheckerResult for $result {
            fn is_failure(&self) -> bool {
                let $it = self;
                $is_failure
            }

            fn failure(&self) -> String {
                let $it = self;
                $failure
            }
        }
    )*};
}

results! {
    [] (), () => false, String::new();
    [] bool, it => !it, "false".into();
    [T] Option<T>, it => it.is_none(), "None".into();
    [T, E: Debug] Result<T, E>, it => it.is_err(), debug_text(&it.as_ref().map(|_| ()));
}
