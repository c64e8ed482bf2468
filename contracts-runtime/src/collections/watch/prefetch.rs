//! Fetches an array's element ahead of its use.

pub(super) use crate::cache::prefetch::prefetch;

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
