//! A list for a `static`. It only grows, so reading it takes no lock.

use alloc::boxed::Box;
use once_cell::race::OnceBox;

pub(super) struct AppendList<T>(OnceBox<(T, AppendList<T>)>);

impl<T> AppendList<T> {
    pub const fn new() -> Self {
        AppendList(OnceBox::new())
    }

    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = &T> {
        core::iter::successors(self.0.get(), |(_, rest)| rest.0.get()).map(|(item, _)| item)
    }

    /// The first item that is wanted. New ones are appended until one is.
    #[inline]
    pub fn find_or_push(&self, is_wanted: impl Fn(&T) -> bool, new: impl Fn() -> T) -> &T {
        let mut list = self;
        loop {
            let (item, rest) = list.0.get_or_init(|| Box::new((new(), Self::new())));
            if is_wanted(item) {
                return item;
            }
            list = rest;
        }
    }
}
