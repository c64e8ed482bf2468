//! The latest sum of each rule, posted where any thread can read it without taking a lane.
//!
//! A notice says for which state of which collections it was worked out, so it never turns false
//! and is never taken down. Its words are guarded by a sequence lock that nobody waits for.

use super::once::OnceBox;
use core::any::TypeId;
use core::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use core::sync::atomic::{AtomicUsize, fence};

const STAMP_WORDS: usize = 14;
const SUM_WORDS: usize = size_of::<i128>() / size_of::<usize>();

/// All that a rule's sum depends on, as words. A rule whose arguments take too many matches no notice.
pub(crate) trait Stamp {
    fn each_word(&self, visit: &mut impl FnMut(usize));
}

pub(crate) struct Board(OnceBox<Notice>);

struct Notice {
    rule: TypeId,
    /// Odd while the rest is being written, and at first.
    version: AtomicUsize,
    sum: [AtomicUsize; SUM_WORDS],
    stamp: [AtomicUsize; STAMP_WORDS],
    others: Board,
}

impl Board {
    pub(super) const fn new() -> Self {
        Self(OnceBox::new())
    }

    #[inline(always)]
    pub(crate) fn read(&self, rule: TypeId, stamp: impl Stamp) -> Option<i128> {
        let mut notice = self.0.get()?;
        while notice.rule != rule {
            notice = notice.others.0.get()?;
        }
        let version = notice.version.load(Acquire);
        let (mut posted, mut is_same) = (notice.stamp.iter(), true);
        stamp.each_word(&mut |word| {
            is_same &= posted.next().is_some_and(|it| it.load(Relaxed) == word)
        });
        let words = notice.sum.iter().rev();
        let sum = words.fold(0, |sum, word| {
            sum << usize::BITS | word.load(Relaxed) as i128
        });
        fence(Acquire);
        (is_same && version & !1 == notice.version.load(Relaxed)).then_some(sum)
    }

    /// Only one thread at a time may post, or a reader could get a mixture of two notices.
    #[inline(always)]
    pub(super) fn post(&self, rule: TypeId, stamp: impl Stamp, mut sum: i128) {
        let new = || Notice {
            rule,
            version: AtomicUsize::new(1),
            sum: Default::default(),
            stamp: Default::default(),
            others: Self::new(),
        };
        let mut notice = self.0.get_or_init(new);
        while notice.rule != rule {
            notice = notice.others.0.get_or_init(new);
        }
        let version = notice.version.load(Relaxed) | 1;
        notice.version.store(version, Relaxed);
        fence(Release);
        let mut posted = notice.stamp.iter();
        stamp.each_word(&mut |word| _ = posted.next().map(|it| it.store(word, Relaxed)));
        for word in &notice.sum {
            word.store(sum as usize, Relaxed);
            sum >>= usize::BITS;
        }
        notice.version.store(version.wrapping_add(1), Release);
    }
}
