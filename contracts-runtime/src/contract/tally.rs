//! Counts that all threads share.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::append_list::AppendList;

/// How often each of a few things has happened.
pub(super) struct Tally<K>(AppendList<(K, AtomicU64)>);

impl<K: Copy + PartialEq> Tally<K> {
    pub const fn new() -> Self {
        Tally(AppendList::new())
    }

    /// Counts it once more, and gives the count.
    pub fn add(&self, key: K) -> u64 {
        let (_, count) = (self.0).find_or_push(|it| it.0 == key, || (key, AtomicU64::new(0)));
        count.fetch_add(1, Relaxed) + 1
    }

    #[inline]
    pub fn get(&self, key: K) -> u64 {
        let found = self.0.iter().find(|it| it.0 == key);
        found.map_or(0, |it| it.1.load(Relaxed))
    }
}
