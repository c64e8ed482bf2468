//! The latest sum of each rule, where any thread can read it without the tables.
//!
//! An entry belongs for good to one rule and argument. Its stamp changes with any write to a
//! collection that the rule reads. A check borrows all those collections. So checks that run at the
//! same time have the same stamp and store the same sum, and no lock is needed.

use super::once::OnceBox;
use super::owner::{KEPT_ARGUMENTS, Owner};
use crate::atomic::AtomicBool;
use crate::atomic::Ordering::{Acquire, Relaxed, Release};
use core::any::TypeId;

/// The sums of some collections' versions and of their lengths. Versions only grow, and while they
/// stay the same so do lengths: a push is the one write that leaves the version alone.
#[derive(Clone, Copy, Default)]
pub struct Stamp(pub(crate) u64, pub(crate) u64);

impl core::ops::Add for Stamp {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1.wrapping_add(other.1))
    }
}

/// A sum of any type.
pub(crate) type SumWords = [u64; 3];

pub(crate) struct SumCache {
    first: OnceBox<CachedSum>,
    /// Whether a rule has had more arguments than it may have entries.
    is_full: AtomicBool,
}

pub(crate) struct CachedSum {
    owner: Owner,
    /// No version is zero.
    stamp: [Word; 2],
    sum: [Word; 3],
    next: OnceBox<CachedSum>,
}

impl SumCache {
    pub(super) fn new() -> Self {
        Self {
            first: OnceBox::new(),
            is_full: AtomicBool::new(false),
        }
    }

    /// Finds or makes an entry. `None` if the rule has all that it may.
    #[inline]
    pub(crate) fn entry<I>(&self, rule: TypeId, argument: I) -> Option<&CachedSum>
    where
        I: Copy + Eq + Send + Sync + 'static,
    {
        let mut link = &self.first;
        while let Some(entry) = link.get() {
            if entry.owner.is(rule, &argument) {
                return Some(entry);
            }
            link = &entry.next;
        }
        self.add(rule, &move |it| it.is(rule, &argument), &move || {
            Owner::new(rule, argument)
        })
    }

    #[cold]
    fn add(
        &self,
        rule: TypeId,
        is_wanted: &dyn Fn(&Owner) -> bool,
        owner: &dyn Fn() -> Owner,
    ) -> Option<&CachedSum> {
        let (mut link, mut others) = (&self.first, 0);
        while others < KEPT_ARGUMENTS {
            // Another thread may have been first, with any rule.
            let entry = link.get_or_init(|| CachedSum {
                owner: owner(),
                stamp: [const { Word::new(0) }; 2],
                sum: [const { Word::new(0) }; 3],
                next: OnceBox::new(),
            });
            if is_wanted(&entry.owner) {
                return Some(entry);
            }
            others += usize::from(entry.owner.rule == rule);
            link = &entry.next;
        }
        self.is_full.store(true, Relaxed);
        None
    }

    /// Makes room for the arguments that are now in use. Only a write can, as it has `&mut`.
    pub(super) fn clear_if_full(&mut self) {
        if *self.is_full.get_mut() {
            *self = Self::new();
        }
    }
}

impl CachedSum {
    /// The sum, if it was stored under this stamp. A stamp that is read partly new and partly old is
    /// current only if the old part has not changed. Then the new part shows that the sum is stored.
    #[inline]
    pub(crate) fn load(&self, stamp: Stamp) -> Option<SumWords> {
        let is_current =
            self.stamp[0].load(Acquire) == stamp.0 && self.stamp[1].load(Acquire) == stamp.1;
        is_current.then(|| self.sum.each_ref().map(|word| word.load(Relaxed)))
    }

    #[inline]
    pub(crate) fn store(&self, stamp: Stamp, sum: SumWords) {
        (self.sum.iter().zip(sum)).for_each(|(word, value)| word.store(value, Relaxed));
        self.stamp[0].store(stamp.0, Release);
        self.stamp[1].store(stamp.1, Release);
    }
}

#[cfg(target_has_atomic = "64")]
type Word = crate::atomic::AtomicU64;

#[cfg(not(target_has_atomic = "64"))]
struct Word([crate::atomic::AtomicU32; 2]);

#[cfg(not(target_has_atomic = "64"))]
impl Word {
    const fn new(value: u32) -> Self {
        Self([
            crate::atomic::AtomicU32::new(0),
            crate::atomic::AtomicU32::new(value),
        ])
    }

    fn load(&self, order: crate::atomic::Ordering) -> u64 {
        u64::from(self.0[0].load(order)) << 32 | u64::from(self.0[1].load(order))
    }

    fn store(&self, value: u64, order: crate::atomic::Ordering) {
        self.0[0].store((value >> 32) as u32, order);
        self.0[1].store(value as u32, order);
    }
}
