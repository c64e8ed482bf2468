//! [`Container`], and places for its keys through a hash table of clones.

use super::key_table::{KeyTable, fingerprint};
use super::{Lazy, Numbering, Touched, TrackedContainer, rule_methods};
use crate::collections::check::{self, Collection, Locate, Lookup, View, primitives};
use crate::collections::watch::{OnceBox, Place, Watch, Watched};
use crate::contents::BagHash;
use crate::contract::explain::Entries;
use crate::report::Culprit;
use core::borrow::Borrow;
use core::hash::Hash;
use core::ops::Index;

/// What a container must tell to be put in a [`TrackedContainer`], which has an example.
///
/// Its answers change only when it is borrowed mutably. A clone of a key equals the key.
pub trait Container {
    /// What names an element.
    type Key: Clone + Hash + Eq;
    /// An element.
    type Value;

    /// The element at `key`, if there is one.
    fn look_up(&self, key: &Self::Key) -> Option<&Self::Value>;

    /// Every key that has an element, once each, by value or by reference.
    fn list_keys(&self) -> impl Iterator<Item = impl Borrow<Self::Key>>;

    /// How many those are. It is asked at every check, so it must not count them.
    fn key_count(&self) -> usize;
}

/// How a [`Container`] is tracked: by clones of its keys in a hash table.
///
/// `FORM` tells our own containers, whose rules and views take keys as those do, from all others.
pub struct ByKey<K, const FORM: u8 = 0>(Lazy<KeyTable<K>>);

impl<K, const FORM: u8> Numbering for ByKey<K, FORM> {
    const NEW: Self = Self(Lazy::new(OnceBox::new()));

    fn clear(&mut self) {
        self.0.take();
    }
}

impl<C: Container> TrackedContainer<C> {
    /// Tracks `plain`. Unlike `from`, this needs no type written out.
    pub const fn wrap(plain: C) -> Self {
        Self::unwatched(plain)
    }

    /// Runs `write` on the plain container, and takes its word for which keys it touches. The next
    /// check runs a rule only where it read or looked for those.
    ///
    /// `write` must name each key whose element it adds, changes or removes, or which may yet change
    /// through its result. It may do so before or after the change. If it panics, all keys count as
    /// written. A key that it leaves out can make a verdict stale, which the `audit` feature finds.
    #[inline]
    pub fn edit<'a, R>(
        &'a mut self,
        write: impl FnOnce(&'a mut C, &mut Touched<'_, ByKey<C::Key>>) -> R,
    ) -> R {
        self.modify_keys(write)
    }

    rule_methods!(&C::Key);
}

impl<C: Container, const FORM: u8> TrackedContainer<C, ByKey<C::Key, FORM>> {
    /// The hash of its `(key, value)` pairs, in no order. It costs as much as a [`total`](Self::total).
    #[must_use]
    pub fn contents(&self) -> BagHash
    where
        C::Value: Hash,
    {
        self.hash_each(|view, key| {
            BagHash::of(view.collection.plain.look_up(key).map(|it| (key, it)))
        })
    }

    #[inline]
    pub(crate) fn modify_keys<'a, R>(
        &'a mut self,
        write: impl FnOnce(&'a mut C, &mut Touched<'_, ByKey<C::Key, FORM>>) -> R,
    ) -> R {
        self.modify(|plain, touched| {
            let is_gone = |key: &C::Key| plain.look_up(key).is_none();
            touched.in_table(|table, watch| table.settle(plain.key_count(), is_gone, watch));
            write(plain, touched)
        })
    }

    fn table(&self) -> Option<&KeyTable<C::Key>> {
        self.numbering()?.0.get()
    }

    /// Where a read of whether `key` is there is recorded.
    pub(crate) fn presence<Q: Hash + ?Sized>(&self, key: &Q) -> Place {
        self.table()
            .map_or(Place::WHOLE, |it| it.index.presence(key))
    }
}

impl<K: Clone + Hash + Eq, const FORM: u8> Touched<'_, ByKey<K, FORM>> {
    #[inline]
    fn in_table(&mut self, note: impl FnOnce(&mut KeyTable<K>, &mut Watch) -> bool) {
        self.note(|watch, numbering| match numbering.0.get_mut() {
            Some(table) => note(table, watch),
            None => watch.give_up(),
        });
    }

    /// Says that `key` is added, changed or removed.
    pub fn key(&mut self, key: &K) {
        self.in_table(|table, watch| {
            table.key(key, watch) && watch.note(table.index.presence(key))
        });
    }

    /// Says that at most the value at `key` is changed. A rule that only asked whether the key is
    /// there then need not run again.
    pub fn value(&mut self, key: &K) {
        self.in_table(|table, watch| table.value(key, watch));
    }

    /// [`key`](Self::key), for a write that names no other. A check finds out whether it has gone.
    #[allow(dead_code, reason = "the other crates' containers are features")]
    pub(crate) fn only_key(&mut self, key: &K) {
        self.in_table(|table, watch| table.key(key, watch));
    }

    #[allow(dead_code, reason = "the other crates' containers are features")]
    pub(crate) fn removed(&mut self, key: &K) {
        self.in_table(|table, watch| table.remove(key, watch));
    }
}

impl<C: Container, const FORM: u8> Collection for TrackedContainer<C, ByKey<C::Key, FORM>> {
    type Key = C::Key;

    #[inline]
    fn watch(&self) -> Option<&Watch> {
        Some(self.tracking()?.0)
    }

    fn watched(&self) -> Option<Watched<'_>> {
        let ((watch, numbering), count) = (self.tracking()?, self.count());
        let keys = || KeyTable::of::<C::Key, _>(self.each_key(), count, |key| key.borrow().clone());
        let table = numbering.0.get_or_init(keys);
        let is_gone = |key: &C::Key| self.plain.look_up(key).is_none();
        (table.accounts_for(count, is_gone)).then(|| table.index.watched(watch, count))
    }

    #[inline]
    fn key_at(&self, place: Place) -> Option<impl Borrow<C::Key>> {
        let table = self.table()?;
        let is_settled = table.index.vacated(self.count()).is_none();
        let key = table.keys.get(place.index())?.as_ref();
        key.filter(|key| is_settled || self.plain.look_up(key).is_some())
    }

    fn place_of(&self, key: &C::Key) -> Place {
        self.locate(key, Place::NOWHERE)
    }

    fn count(&self) -> usize {
        self.plain.key_count()
    }

    fn each_key(&self) -> impl Iterator<Item = impl Borrow<C::Key>> {
        self.plain.list_keys()
    }

    fn describe(&self, key: &C::Key) -> Culprit {
        primitives(key, self.plain.look_up(key))
    }
}

#[diagnostic::do_not_recommend]
impl<C: Container<Key: Borrow<Q>>, Q: Hash + Eq + ?Sized, const FORM: u8> Locate<Q>
    for TrackedContainer<C, ByKey<C::Key, FORM>>
{
    #[inline]
    fn locate(&self, key: &Q, likely: Place) -> Place {
        let Some(table) = self.table() else {
            return Place::WHOLE;
        };
        let is_at = |place: Place| match table.keys.get(place.index()) {
            Some(Some(own)) => <C::Key as Borrow<Q>>::borrow(own) == key,
            _ => false,
        };
        // A rule mostly reads at the very key that it was given.
        if is_at(likely) {
            likely
        } else {
            table.index.locate(key, is_at)
        }
    }

    fn fingerprint(&self, key: &Q) -> u64 {
        fingerprint(key)
    }

    fn identify(&self, key: &Q) -> Option<usize> {
        self.each_key()
            .position(|it| <C::Key as Borrow<Q>>::borrow(it.borrow()) == key)
    }
}

impl<C: Container, const FORM: u8> Lookup<C::Key> for TrackedContainer<C, ByKey<C::Key, FORM>> {
    type Element = C::Value;

    fn element(&self, key: &C::Key) -> Option<&C::Value> {
        self.plain.look_up(key)
    }
}

impl<C: Container, const FORM: u8> Entries for TrackedContainer<C, ByKey<C::Key, FORM>> {
    type Key = C::Key;
    type Element = C::Value;

    fn with_entry<R>(
        &self,
        number: usize,
        look: impl FnOnce(&C::Key, &C::Value) -> R,
    ) -> Option<R> {
        self.with_key(number, |key| Some(look(key, self.plain.look_up(key)?)))?
    }
}

impl<'a, C: Container> View<'a, TrackedContainer<C>> {
    /// The element at `key`, if there is one.
    #[inline]
    pub fn get(self, key: &C::Key) -> Option<&'a C::Value> {
        self.context
            .read(|likely| self.collection.locate(key, likely));
        self.collection.plain.look_up(key)
    }

    /// Whether there is an element at `key`. The result does not depend on what that is.
    #[inline]
    pub fn contains_key(self, key: &C::Key) -> bool {
        self.context.read(|_| self.collection.presence(key));
        self.collection.plain.look_up(key).is_some()
    }
}

impl<C: Container> Index<&C::Key> for View<'_, TrackedContainer<C>> {
    type Output = C::Value;

    #[inline]
    fn index(&self, key: &C::Key) -> &C::Value {
        self.get(key).expect("no entry found for key")
    }
}
