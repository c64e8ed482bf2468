//! Asks the processor to fetch memory. It does nothing but on x86-64, where its gain was measured.

#[inline]
pub(crate) fn prefetch(address: usize) {
    let _address = core::ptr::without_provenance::<i8>(address);
    #[cfg(all(target_arch = "x86_64", target_feature = "sse"))]
    // SAFETY: the processor has SSE, and a prefetch of any address has no effect on the program.
    unsafe {
        core::arch::x86_64::_mm_prefetch::<{ core::arch::x86_64::_MM_HINT_T0 }>(_address);
    }
}
