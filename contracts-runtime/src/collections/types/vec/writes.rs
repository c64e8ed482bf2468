//! Every way to change a [`TrackedVec`], and so every use of its `Vec` through `&mut`.
//!
//! Places are noted before the caller's code can run, so a panic or a forgotten guard hides no
//! write. Growth needs no note: a check sees the new length. So whatever shrinks the vector must
//! note the places that it empties.

use super::TrackedVec;
use crate::collections::tracked::{ByIndex, Touched};
use crate::collections::types::{lends_all, writes_all};
use crate::contract::cost::{Cause, IS_WATCHED};
use alloc::boxed::Box;
use alloc::collections::TryReserveError;
use alloc::vec::{self, Drain, Splice, Vec};
use core::cmp::Ordering;
use core::mem::MaybeUninit;
use core::ops::{Bound, IndexMut, RangeBounds};
use core::ptr;
use core::slice::{self, SliceIndex};

/// Methods that leave the elements which are there as they are.
macro_rules! writes_none {
    ($($name:ident($($parameter:ident: $type:ty),*) $(-> $output:ty)? $(where [$($bounds:tt)*])?;)*) => {$(
        #[doc = concat!("As [`Vec::", stringify!($name), "`].")]
        #[track_caller]
        pub fn $name(&mut self, $($parameter: $type),*) $(-> $output)? $(where $($bounds)*)? {
            self.modify(|items, _| items.$name($($parameter),*))
        }
    )*};
}

impl<T> TrackedVec<T> {
    /// The plain vector, to change in any way. It counts as a write to every element.
    #[inline]
    #[cfg_attr(any(debug_assertions, feature = "profile"), track_caller)]
    pub fn as_mut_vec(&mut self) -> &mut Vec<T> {
        self.lend_all(Cause::PlainBorrow)
    }

    lends_all! { PlainBorrow, Vec:
        as_mut_slice() -> &mut [T];
        as_mut_ptr() -> *mut T;
    }

    lends_all! { WideBorrow, slice:
        iter_mut() -> slice::IterMut<'_, T>;
    }

    writes_all! { slice:
        sort() where [T: Ord];
        sort_by[F: FnMut(&T, &T) -> Ordering](compare: F);
        sort_by_key[K: Ord, F: FnMut(&T) -> K](key: F);
        sort_by_cached_key[K: Ord, F: FnMut(&T) -> K](key: F);
        sort_unstable() where [T: Ord];
        sort_unstable_by[F: FnMut(&T, &T) -> Ordering](compare: F);
        sort_unstable_by_key[K: Ord, F: FnMut(&T) -> K](key: F);
        reverse();
        rotate_left(count: usize);
        rotate_right(count: usize);
        fill(value: T) where [T: Clone];
        fill_with[F: FnMut() -> T](new: F);
        clone_from_slice(source: &[T]) where [T: Clone];
        copy_from_slice(source: &[T]) where [T: Copy];
    }

    writes_all! { Vec:
        clear();
        retain[F: FnMut(&T) -> bool](keep: F);
        retain_mut[F: FnMut(&mut T) -> bool](keep: F);
        dedup() where [T: PartialEq];
        dedup_by[F: FnMut(&mut T, &mut T) -> bool](is_same: F);
        dedup_by_key[F: FnMut(&mut T) -> K, K: PartialEq](key: F);
        // These free the tables too, which are as long as the vector has ever been.
        shrink_to_fit();
        shrink_to(capacity: usize);
    }

    writes_none! {
        extend_from_slice(other: &[T]) where [T: Clone];
        extend_from_within(range: impl RangeBounds<usize>) where [T: Clone];
        reserve(additional: usize);
        reserve_exact(additional: usize);
        try_reserve(additional: usize) -> Result<(), TryReserveError>;
        try_reserve_exact(additional: usize) -> Result<(), TryReserveError>;
        spare_capacity_mut() -> &mut [MaybeUninit<T>];
    }

    /// A range lends out all its elements, whichever are then written.
    #[inline]
    #[cfg_attr(any(debug_assertions, feature = "profile"), track_caller)]
    pub(super) fn suspect_range<I>(&mut self) {
        if IS_WATCHED && typeid::of::<I>() != typeid::of::<usize>() {
            self.suspect(Cause::WideBorrow);
        }
    }

    /// Notes the elements from `start` to the end, and gives the vector to change those.
    fn tail_mut(&mut self, start: usize) -> &mut Vec<T> {
        self.modify(|items, touched| {
            touched.indices(start..items.len());
            items
        })
    }

    /// As [`slice::get_mut`].
    #[inline]
    #[cfg_attr(any(debug_assertions, feature = "profile"), track_caller)]
    pub fn get_mut<I: SliceIndex<[T]>>(&mut self, index: I) -> Option<&mut I::Output> {
        self.suspect_range::<I>();
        self.modify(|items, touched| Some(touch(items.as_ptr(), items.get_mut(index)?, touched)))
    }

    /// As [`slice::get_unchecked_mut`].
    ///
    /// # Safety
    /// `index` is in bounds.
    pub unsafe fn get_unchecked_mut<I: SliceIndex<[T]>>(&mut self, index: I) -> &mut I::Output {
        // SAFETY: the caller has promised that there is such a part.
        unsafe { self.get_mut(index).unwrap_unchecked() }
    }

    /// As [`slice::first_mut`].
    pub fn first_mut(&mut self) -> Option<&mut T> {
        self.get_mut(0)
    }

    /// As [`slice::last_mut`].
    #[inline]
    pub fn last_mut(&mut self) -> Option<&mut T> {
        self.get_mut(self.len().checked_sub(1)?)
    }

    /// As [`slice::swap`].
    #[inline]
    #[track_caller]
    pub fn swap(&mut self, a: usize, b: usize) {
        self.modify(|items, touched| {
            items.swap(a, b);
            touched.index(a);
            touched.index(b);
        });
    }

    /// Pushes `value`, and gives it to change.
    pub fn push_mut(&mut self, value: T) -> &mut T {
        self.insert_mut(self.len(), value)
    }

    /// As [`Vec::pop`].
    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        let last = self.len().checked_sub(1)?;
        self.modify(|items, touched| {
            touched.index(last);
            items.pop()
        })
    }

    /// Pops the last element if `is_due` accepts it.
    pub fn pop_if(&mut self, is_due: impl FnOnce(&mut T) -> bool) -> Option<T> {
        is_due(self.last_mut()?).then(|| self.pop())?
    }

    /// As [`Vec::swap_remove`].
    #[inline]
    #[track_caller]
    pub fn swap_remove(&mut self, index: usize) -> T {
        self.modify(|items, touched| {
            let element = items.swap_remove(index);
            touched.index(index);
            touched.index(items.len());
            element
        })
    }

    /// As [`Vec::insert`].
    #[track_caller]
    pub fn insert(&mut self, index: usize, element: T) {
        self.tail_mut(index).insert(index, element);
    }

    /// Inserts `element`, and gives it to change.
    #[track_caller]
    pub fn insert_mut(&mut self, index: usize, element: T) -> &mut T {
        self.insert(index, element);
        &mut self[index]
    }

    /// As [`Vec::remove`].
    #[track_caller]
    pub fn remove(&mut self, index: usize) -> T {
        self.tail_mut(index).remove(index)
    }

    /// As [`Vec::truncate`].
    pub fn truncate(&mut self, length: usize) {
        self.tail_mut(length).truncate(length);
    }

    /// As [`Vec::resize`].
    pub fn resize(&mut self, length: usize, value: T)
    where
        T: Clone,
    {
        self.tail_mut(length).resize(length, value);
    }

    /// As [`Vec::resize_with`].
    pub fn resize_with<F: FnMut() -> T>(&mut self, length: usize, new: F) {
        self.tail_mut(length).resize_with(length, new);
    }

    /// As [`Vec::set_len`].
    ///
    /// # Safety
    /// As for a `Vec`: so many elements are initialized.
    pub unsafe fn set_len(&mut self, length: usize) {
        // SAFETY: the caller's promise is the one that `Vec` asks for.
        unsafe { self.tail_mut(length).set_len(length) }
    }

    /// As [`Vec::split_off`].
    #[must_use = "use `truncate` if the other half is not needed"]
    #[track_caller]
    pub fn split_off(&mut self, at: usize) -> Self {
        self.tail_mut(at).split_off(at).into()
    }

    /// As [`Vec::append`]. `other` is a `TrackedVec` or a `Vec`.
    pub fn append(&mut self, other: &mut impl AsMut<Vec<T>>) {
        self.modify(|items, _| items.append(other.as_mut()));
    }

    /// As [`Vec::drain`].
    #[track_caller]
    pub fn drain<R: RangeBounds<usize>>(&mut self, range: R) -> Drain<'_, T> {
        let (start, range) = bounds(&range);
        self.tail_mut(start).drain(range)
    }

    /// As [`Vec::splice`].
    #[track_caller]
    pub fn splice<R, I>(&mut self, range: R, replacement: I) -> Splice<'_, I::IntoIter>
    where
        R: RangeBounds<usize>,
        I: IntoIterator<Item = T>,
    {
        let (start, range) = bounds(&range);
        self.tail_mut(start).splice(range, replacement)
    }

    /// Takes out, as the iterator advances, the elements in `range` that `is_due` accepts. It
    /// counts as a write from the start of the range to the end of the vector.
    #[track_caller]
    pub fn extract_if<F, R>(
        &mut self,
        range: R,
        is_due: F,
    ) -> impl Iterator<Item = T> + use<'_, T, F, R>
    where
        F: FnMut(&mut T) -> bool,
        R: RangeBounds<usize>,
    {
        let (start, range) = bounds(&range);
        let untried = self[range].len();
        let kept = self.tail_mut(start);
        Extract {
            rest: kept.split_off(start).into_iter(),
            kept,
            untried,
            is_due,
        }
    }

    /// As [`Vec::into_boxed_slice`].
    pub fn into_boxed_slice(self) -> Box<[T]> {
        self.into_inner().into_boxed_slice()
    }

    /// As [`Vec::leak`].
    pub fn leak<'a>(self) -> &'a mut [T] {
        self.into_inner().leak()
    }
}

impl<T, const N: usize> TrackedVec<[T; N]> {
    /// As [`Vec::into_flattened`].
    pub fn into_flattened(self) -> TrackedVec<T> {
        self.into_inner().into_flattened().into()
    }
}

impl<T, I: SliceIndex<[T]>> IndexMut<I> for TrackedVec<T> {
    #[inline]
    fn index_mut(&mut self, index: I) -> &mut I::Output {
        self.suspect_range::<I>();
        self.modify(|items, touched| touch(items.as_ptr(), &mut items[index], touched))
    }
}

impl<T> Extend<T> for TrackedVec<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        self.modify(|own, _| own.extend(items));
    }
}

impl<'a, T: Copy + 'a> Extend<&'a T> for TrackedVec<T> {
    fn extend<I: IntoIterator<Item = &'a T>>(&mut self, items: I) {
        self.modify(|own, _| own.extend(items));
    }
}

/// Notes a `part`, which is an element or a slice of them. A `SliceIndex` does not tell its bounds,
/// but the address of what it picks does.
#[inline]
pub(super) fn touch<'a, T, P: ?Sized>(
    first: *const T,
    part: &'a mut P,
    touched: &mut Touched<'_, ByIndex>,
) -> &'a mut P {
    let offset = ptr::from_ref(part).addr() - first.addr();
    // What has no size cannot change, but it can go: whatever removes it must note its index.
    if let Some(start) = offset.checked_div(size_of::<T>()) {
        touched.indices(start..start + size_of_val(part) / size_of::<T>());
    }
    part
}

/// Where a range starts, and its bounds. They are asked for once, as they might change.
fn bounds(range: &impl RangeBounds<usize>) -> (usize, (Bound<usize>, Bound<usize>)) {
    let bounds = (range.start_bound().cloned(), range.end_bound().cloned());
    let start = match bounds.0 {
        Bound::Included(start) => start,
        Bound::Excluded(before) => before.saturating_add(1),
        Bound::Unbounded => 0,
    };
    (start, bounds)
}

/// `Vec::extract_if` is newer than the oldest compiler that this crate supports.
struct Extract<'a, T, F> {
    kept: &'a mut Vec<T>,
    rest: vec::IntoIter<T>,
    untried: usize,
    is_due: F,
}

impl<T, F: FnMut(&mut T) -> bool> Iterator for Extract<'_, T, F> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        loop {
            self.untried = self.untried.checked_sub(1)?;
            // Asked in place, so that a panic loses no element.
            if (self.is_due)(self.rest.as_mut_slice().first_mut()?) {
                return self.rest.next();
            }
            self.kept.extend(self.rest.next());
        }
    }
}

impl<T, F> Drop for Extract<'_, T, F> {
    fn drop(&mut self) {
        self.kept.extend(&mut self.rest);
    }
}
