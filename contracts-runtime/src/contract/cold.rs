//! Keeps the rare paths of a wrapper from costing its usual one anything.

/// Defines a function that wrappers call on rare paths, and that returns to them.
///
/// What a wrapper holds across such a call must be in registers that the callee preserves,
/// and the wrapper pays for saving those on every path. The Windows convention preserves
/// more, among them the two in which arguments arrive, which for small functions is enough.
macro_rules! cold_fn {
    ($(#[$attribute:meta])* fn $($rest:tt)*) => {
        $(#[$attribute])*
        #[cfg(all(target_arch = "x86_64", not(contracts_no_std)))]
        #[cold]
        #[inline(never)]
        #[allow(improper_ctypes_definitions, reason = "both sides are Rust")]
        extern "win64-unwind" fn $($rest)*

        $(#[$attribute])*
        #[cfg(not(all(target_arch = "x86_64", not(contracts_no_std))))]
        #[cold]
        #[inline(never)]
        fn $($rest)*
    };
}
pub(crate) use cold_fn;
