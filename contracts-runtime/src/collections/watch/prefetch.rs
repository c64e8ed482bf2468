//! Asks the processor to fetch memory. It does nothing but on x86-64, where its gain was measured.

/// Where an array by place lies. It is only a hint, and may be out of date.
#[derive(Clone, Copy, Default)]
pub(crate) struct Extent {
    start: usize,
    stride: usize,
}

impl Extent {
    #[inline]
    pub(crate) fn of<T>(items: &[T]) -> Self {
        Self {
            start: items.as_ptr().addr(),
            stride: size_of::<T>(),
        }
    }

    #[inline]
    pub(crate) fn prefetch(self, index: usize) {
        prefetch(self.start.wrapping_add(index.wrapping_mul(self.stride)));
    }
}

#[inline]
pub(super) fn prefetch(address: usize) {
    let _address = core::ptr::without_provenance::<i8>(address);
    #[cfg(all(target_arch = "x86_64", target_feature = "sse"))]
    // SAFETY: the processor has SSE, and a prefetch of any address has no effect on the program.
    unsafe {
        core::arch::x86_64::_mm_prefetch::<{ core::arch::x86_64::_MM_HINT_T0 }>(_address);
    }
}
