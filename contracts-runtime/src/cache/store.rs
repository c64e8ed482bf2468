//! The one interface to the places where verdicts are kept.

/// One node's way to keep a `V` for as long as it is unchanged. The type `K` stands for the
/// property.
pub(crate) trait Store<V>: Copy {
    /// Whether an entry is so cheap that `adaptive` gives every node one.
    const ADMITS_ALL: bool = false;

    /// Whether a check may reach the node by several ways, and count on an entry to notice.
    fn may_be_shared(self) -> bool;

    /// False if it is plain, without a look in any table, that there is no entry.
    #[inline(always)]
    fn may_have_entry(self) -> bool {
        true
    }

    /// Gives `hit` what was remembered and the steps that the hit counts for, or else calls `miss`.
    /// Unlike an `Option`, this form lets a summary be cloned straight into its place.
    fn recall<K: ?Sized, R>(self, hit: impl FnOnce(&V, u32) -> R, miss: impl FnOnce() -> R) -> R;

    /// Remembers what took `weight` steps to find, and returns whether the entry will last.
    fn remember<K: ?Sized>(self, value: &V, weight: u32) -> bool;
}

/// `None` is for a node of a type that is marked `uncached`.
impl<V, S: Store<V>> Store<V> for Option<S> {
    const ADMITS_ALL: bool = S::ADMITS_ALL;

    #[inline(always)]
    fn may_be_shared(self) -> bool {
        self.is_some_and(S::may_be_shared)
    }

    #[inline(always)]
    fn may_have_entry(self) -> bool {
        self.is_some_and(S::may_have_entry)
    }

    #[inline(always)]
    fn recall<K: ?Sized, R>(self, hit: impl FnOnce(&V, u32) -> R, miss: impl FnOnce() -> R) -> R {
        match self {
            Some(store) => store.recall::<K, R>(hit, miss),
            None => miss(),
        }
    }

    #[inline(always)]
    fn remember<K: ?Sized>(self, value: &V, weight: u32) -> bool {
        match self {
            Some(store) => store.remember::<K>(value, weight),
            None => false,
        }
    }
}

/// A regtype or measure, as far as a cache needs to know it.
pub(crate) trait Property: Copy {
    /// Tells it from every other property.
    type Key: ?Sized;
    /// What the nodes of one check share.
    type Context;
    /// What checking a node gives.
    type Verdict;
    /// What is kept of that.
    type Entry;

    /// What to keep, if anything.
    fn entry(verdict: &Self::Verdict) -> Option<&Self::Entry>;

    /// The verdict that an entry stands for.
    fn verdict(entry: &Self::Entry) -> Self::Verdict;

    /// Calls [`audit_failed`] if the two are known to differ.
    fn audit(self, context: &Self::Context, remembered: &Self::Verdict, fresh: &Self::Verdict);
}

/// Stops the program, because a hit was not what an uncached check gives.
#[cold]
pub(crate) fn audit_failed(property: &str, remembered: &str, fresh: &str) -> ! {
    panic!(
        "audit: `{property}` was remembered as {remembered}, but is now {fresh}. It reads \
         something that changed behind `&`: a global, an opaque field or a type parameter's value"
    )
}
