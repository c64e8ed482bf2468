//! Arrays by place. They grow by a quarter, which wastes less than `Vec`'s doubling.

use super::place::Place;
use alloc::vec::Vec;

#[inline(never)]
pub(super) fn grow<T>(items: &mut Vec<T>, length: usize, new: impl Fn() -> T) {
    if length > items.capacity() {
        items.reserve_exact((length - items.len()).max(items.len() / 4).max(4));
    }
    while items.len() < length {
        items.push(new());
    }
}

/// The item at `place`, up to which the array grows if need be.
#[inline]
pub(crate) fn grown_to<T>(items: &mut Vec<T>, place: Place, new: impl Fn() -> T) -> &mut T {
    if place.index() >= items.len() {
        grow(items, place.index() + 1, new);
    }
    &mut items[place.index()]
}
