//! Remembers a measure's result with the arguments that it was for.
//!
//! Most nodes are asked with the same arguments for as long as they live, so the first result is an
//! ordinary entry, read without a lock. An entry cannot be replaced through `&`. So other results go
//! in a second entry, a short list behind a lock, in which the least recently used makes room.

use crate::cache::try_lock::TryLock;
use crate::regcheck::algorithm::Store;
use alloc::sync::Arc;
use alloc::vec::Vec;

/// A measure's parameters after its node, as a tuple. Being `'static`, two that share a cache entry
/// have the very same type, so they may be compared.
#[diagnostic::on_unimplemented(
    message = "a measure cannot remember its result with arguments of the types `{Self}`",
    label = "each parameter after the node must be `Clone + Eq + Send + Sync + 'static`",
    note = "add those bounds or derives; for a float pass `to_bits()`, and for an `Rc` an `Arc`",
    note = "or leave the parameter out, and return what it would be compared with"
)]
pub trait Arguments: Clone + Eq + Send + Sync + 'static {}

#[diagnostic::do_not_recommend]
impl<A: Clone + Eq + Send + Sync + 'static> Arguments for A {}

/// Gives a measure's body its own copy of the arguments.
#[inline(always)]
pub fn call_with<A: Arguments, V>(arguments: &A, body: impl FnOnce(A) -> V) -> V {
    body(arguments.clone())
}

/// How many results a node keeps beside its first.
const LATER_RESULTS: usize = 4;

/// The most recently used comes first.
type LaterResults<A, V> = Arc<TryLock<Vec<(A, V)>>>;

/// A node's store, for one choice of arguments.
pub(super) struct WithArguments<'a, S, A>(pub(super) S, pub(super) &'a A);

impl<S: Copy, A> Copy for WithArguments<'_, S, A> {}

impl<S: Copy, A> Clone for WithArguments<'_, S, A> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S, A: Arguments, V: Clone> Store<V> for WithArguments<'_, S, A>
where
    S: Store<(A, V)> + Store<LaterResults<A, V>>,
{
    const ADMITS_ALL: bool = <S as Store<(A, V)>>::ADMITS_ALL;

    fn may_be_shared(self) -> bool {
        Store::<(A, V)>::may_be_shared(self.0)
    }

    fn may_have_entry(self) -> bool {
        Store::<(A, V)>::may_have_entry(self.0)
    }

    #[inline(always)]
    fn recall<K: ?Sized, R>(self, hit: impl FnOnce(&V) -> R + Copy, miss: impl FnOnce() -> R) -> R {
        let compare = |(arguments, result): &(A, V)| match arguments == self.1 {
            true => Ok(hit(result)),
            false => Err(true),
        };
        match self.0.recall::<K, _>(compare, || Err(false)) {
            Ok(found) => found,
            Err(true) => recall_later::<K, A, V, R>(self.0, self.1, hit).unwrap_or_else(miss),
            Err(false) => miss(),
        }
    }

    #[inline(always)]
    fn remember<K: ?Sized>(self, result: &V, weight: u32) -> bool {
        let entry = (self.1.clone(), result.clone());
        match self.may_have_entry() && self.0.recall::<K, _>(|_: &(A, V)| true, || false) {
            true => remember_later::<K, A, V>(self.0, entry, weight),
            false => self.0.remember::<K>(&entry, weight),
        }
    }
}

/// While another thread has the list, this is a miss.
#[cold]
fn recall_later<K: ?Sized, A: Eq, V, R>(
    store: impl Store<LaterResults<A, V>>,
    arguments: &A,
    hit: impl FnOnce(&V) -> R,
) -> Option<R> {
    let later = store.recall::<K, _>(|it| Some(it.clone()), || None)?;
    let mut guard = later.try_lock()?;
    let results = guard.value();
    let at = results.iter().position(|it| it.0 == *arguments)?;
    results[..=at].rotate_right(1);
    Some(hit(&results[0].1))
}

#[cold]
fn remember_later<K: ?Sized, A, V>(
    store: impl Store<LaterResults<A, V>>,
    entry: (A, V),
    weight: u32,
) -> bool {
    let Some(later) = store.recall::<K, _>(|it| Some(it.clone()), || None) else {
        return store.remember::<K>(&Arc::new(TryLock::new(alloc::vec![entry])), weight);
    };
    if let Some(mut guard) = later.try_lock() {
        guard.value().truncate(LATER_RESULTS - 1);
        guard.value().insert(0, entry);
    }
    // The list may be in a table's nursery, so the node's ancestors must not count on it.
    false
}
