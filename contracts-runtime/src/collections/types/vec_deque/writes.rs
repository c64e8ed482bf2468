//! The ways to change a [`TrackedVecDeque`] that touch few elements.

use super::TrackedVecDeque;
use crate::collections::types::{lends_all, writes_all};
use crate::contract::cost::Cause;
use alloc::collections::TryReserveError;
use alloc::collections::vec_deque::{self, VecDeque};
use core::ops::{Bound, IndexMut, Range, RangeBounds};

const NONE: Range<usize> = 0..0;

fn one(index: usize) -> Range<usize> {
    index..index.saturating_add(1)
}

/// Methods that leave the front where it is, and the elements that stay as they are.
macro_rules! writes_back {
    ($($name:ident($($parameter:ident: $type:ty),*) $(-> $output:ty)? $(where [$($bounds:tt)*])?;)*) => {$(
        #[doc = concat!("As [`VecDeque::", stringify!($name), "`].")]
        #[inline]
        pub fn $name(&mut self, $($parameter: $type),*) $(-> $output)? $(where $($bounds)*)? {
            self.change([NONE; 2], 0, |queue| queue.$name($($parameter),*))
        }
    )*};
}

impl<T> TrackedVecDeque<T> {
    /// [`modify_ends`](Self::modify_ends), for a write that is over when it returns.
    #[inline]
    fn change<R>(
        &mut self,
        written: [Range<usize>; 2],
        shift: isize,
        write: impl FnOnce(&mut VecDeque<T>) -> R,
    ) -> R {
        self.modify_ends(written, shift, |queue| (write(queue), queue.len()))
    }

    /// Notes some elements, and gives the queue to change those.
    #[inline]
    fn part_mut(&mut self, written: Range<usize>) -> &mut VecDeque<T> {
        let length = self.len();
        self.modify_ends([written, NONE], 0, |queue| (queue, length))
    }

    /// The elements that move if `count` of them come or go at `index`, and whether those are the
    /// ones in front of it.
    fn nearer_end(&self, index: usize, count: usize) -> (Range<usize>, bool) {
        let end = index.saturating_add(count);
        match end <= self.len() && index < self.len() - end {
            true if index == 0 => (NONE, true),
            true => (0..end, true),
            false => (index..self.len(), false),
        }
    }

    /// A range's bounds, which are asked for once, as they might change.
    fn bounds(&self, range: impl RangeBounds<usize>) -> Range<usize> {
        let start = match range.start_bound() {
            Bound::Included(&start) => start,
            Bound::Excluded(&before) => before.saturating_add(1),
            Bound::Unbounded => 0,
        };
        match range.end_bound() {
            Bound::Included(&last) => start..last.saturating_add(1),
            Bound::Excluded(&end) => start..end,
            Bound::Unbounded => start..self.len(),
        }
    }

    writes_back! {
        push_back(value: T);
        pop_back() -> Option<T>;
        truncate(length: usize);
        resize(length: usize, value: T) where [T: Clone];
        resize_with(length: usize, new: impl FnMut() -> T);
        append(other: &mut VecDeque<T>);
        reserve(additional: usize);
        reserve_exact(additional: usize);
        try_reserve(additional: usize) -> Result<(), TryReserveError>;
        try_reserve_exact(additional: usize) -> Result<(), TryReserveError>;
    }

    writes_all! { VecDeque:
        clear();
        retain[F: FnMut(&T) -> bool](keep: F);
        retain_mut[F: FnMut(&mut T) -> bool](keep: F);
        rotate_left(count: usize);
        rotate_right(count: usize);
        shrink_to_fit();
    }

    lends_all! { WideBorrow, VecDeque:
        iter_mut() -> vec_deque::IterMut<'_, T>;
    }

    /// As [`VecDeque::push_front`].
    #[inline]
    pub fn push_front(&mut self, value: T) {
        self.change([NONE; 2], 1, |queue| queue.push_front(value));
    }

    /// As [`VecDeque::pop_front`].
    #[inline]
    pub fn pop_front(&mut self) -> Option<T> {
        self.change(
            [NONE; 2],
            -isize::from(!self.is_empty()),
            VecDeque::pop_front,
        )
    }

    /// Pops the front element if `is_due` accepts it.
    pub fn pop_front_if(&mut self, is_due: impl FnOnce(&mut T) -> bool) -> Option<T> {
        is_due(self.front_mut()?).then(|| self.pop_front())?
    }

    /// Pops the back element if `is_due` accepts it.
    pub fn pop_back_if(&mut self, is_due: impl FnOnce(&mut T) -> bool) -> Option<T> {
        is_due(self.back_mut()?).then(|| self.pop_back())?
    }

    /// As [`VecDeque::get_mut`].
    #[inline]
    pub fn get_mut(&mut self, index: usize) -> Option<&mut T> {
        self.part_mut(one(index)).get_mut(index)
    }

    /// As [`VecDeque::front_mut`].
    #[inline]
    pub fn front_mut(&mut self) -> Option<&mut T> {
        self.get_mut(0)
    }

    /// As [`VecDeque::back_mut`].
    #[inline]
    pub fn back_mut(&mut self) -> Option<&mut T> {
        self.get_mut(self.len().checked_sub(1)?)
    }

    /// As [`VecDeque::range_mut`]. It counts as a write to every element in the range.
    #[cfg_attr(any(debug_assertions, feature = "profile"), track_caller)]
    pub fn range_mut<R: RangeBounds<usize>>(&mut self, range: R) -> vec_deque::IterMut<'_, T> {
        self.suspect(Cause::WideBorrow);
        let range = self.bounds(range);
        self.part_mut(range.clone()).range_mut(range)
    }

    /// As [`VecDeque::swap`].
    pub fn swap(&mut self, a: usize, b: usize) {
        self.change([one(a), one(b)], 0, |queue| queue.swap(a, b));
    }

    /// As [`VecDeque::swap_remove_back`].
    pub fn swap_remove_back(&mut self, index: usize) -> Option<T> {
        self.change([one(index), NONE], 0, |queue| queue.swap_remove_back(index))
    }

    /// As [`VecDeque::swap_remove_front`].
    pub fn swap_remove_front(&mut self, index: usize) -> Option<T> {
        let shift = -isize::from(index < self.len());
        self.change([one(index), NONE], shift, |queue| {
            queue.swap_remove_front(index)
        })
    }

    /// As [`VecDeque::insert`].
    pub fn insert(&mut self, index: usize, value: T) {
        let (moved, is_front) = self.nearer_end(index, 0);
        self.change([moved, NONE], is_front.into(), |queue| {
            queue.insert(index, value)
        });
    }

    /// As [`VecDeque::remove`].
    pub fn remove(&mut self, index: usize) -> Option<T> {
        let (moved, is_front) = self.nearer_end(index, 1);
        self.change([moved, NONE], -isize::from(is_front), |queue| {
            queue.remove(index)
        })
    }

    /// As [`VecDeque::drain`].
    pub fn drain<R: RangeBounds<usize>>(&mut self, range: R) -> vec_deque::Drain<'_, T> {
        let range = self.bounds(range);
        let (moved, is_front) = self.nearer_end(range.start, range.len());
        let shift = if is_front { -(range.len() as isize) } else { 0 };
        let left = self.len().saturating_sub(range.len());
        self.modify_ends([moved, NONE], shift, |queue| (queue.drain(range), left))
    }

    /// As [`VecDeque::split_off`].
    #[must_use = "use `truncate` if the other half is not needed"]
    pub fn split_off(&mut self, at: usize) -> Self {
        self.change([NONE; 2], 0, |queue| queue.split_off(at))
            .into()
    }
}

impl<T> IndexMut<usize> for TrackedVecDeque<T> {
    #[inline]
    fn index_mut(&mut self, index: usize) -> &mut T {
        &mut self.part_mut(one(index))[index]
    }
}

impl<T> Extend<T> for TrackedVecDeque<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        self.change([NONE; 2], 0, |queue| queue.extend(items));
    }
}

impl<'a, T: Copy + 'a> Extend<&'a T> for TrackedVecDeque<T> {
    fn extend<I: IntoIterator<Item = &'a T>>(&mut self, items: I) {
        self.extend(items.into_iter().copied());
    }
}

#[cfg(not(contracts_no_std))]
impl std::io::Write for TrackedVecDeque<u8> {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.extend(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

#[cfg(not(contracts_no_std))]
impl std::io::Read for TrackedVecDeque<u8> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let count = self.as_slices().0.read(buffer)?;
        self.drain(..count);
        Ok(count)
    }
}

#[cfg(not(contracts_no_std))]
impl std::io::BufRead for TrackedVecDeque<u8> {
    fn fill_buf(&mut self) -> std::io::Result<&[u8]> {
        Ok(self.as_slices().0)
    }

    fn consume(&mut self, count: usize) {
        self.drain(..count);
    }
}
