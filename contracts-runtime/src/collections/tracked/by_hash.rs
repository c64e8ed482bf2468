//! Places for a map that holds its keys on the heap, through a hash table.

use super::key_table::{KeyIndex, KeyTable, fingerprint};
use super::lent::LentKey;
use super::{Lazy, Numbering, Touched, TrackedContainer};
use crate::collections::check::ReadContext;
use crate::collections::watch::{OnceBox, Place, Watch, Watched};
use alloc::boxed::Box;
use core::borrow::Borrow;
use core::hash::Hash;
use core::ptr;

/// How a hash map or hash set is tracked: by the hashes of its keys.
pub struct ByHash<K> {
    /// From the check that numbers the keys until the next write.
    lent: Lazy<KeyTable<LentKey>>,
    /// From then on.
    cloned: Option<Box<KeyTable<K>>>,
}

impl<K> Numbering for ByHash<K> {
    const NEW: Self = Self {
        lent: Lazy::new(OnceBox::new()),
        cloned: None,
    };

    fn clear(&mut self) {
        *self = Self::NEW;
    }
}

impl<C, K: Hash + Eq> TrackedContainer<C, ByHash<K>> {
    /// Starts watching, and numbers the map's `keys` unless they have places.
    ///
    /// # Safety
    /// They are the map's own, and stay where they are when it is moved and until it is borrowed mutably.
    #[inline]
    pub(crate) unsafe fn numbered<'a>(
        &'a self,
        keys: impl ExactSizeIterator<Item = &'a K>,
    ) -> Option<Watched<'a>> {
        let ((watch, numbering), count) = (self.tracking()?, keys.len());
        let number = || KeyTable::of::<K, _>(keys, count, LentKey::new);
        let index = match &numbering.cloned {
            Some(table) => &table.index,
            None => &numbering.lent.get_or_init(number).index,
        };
        Some(index.watched(watch, count))
    }

    #[inline]
    fn key_index(&self) -> Option<&KeyIndex> {
        let numbering = self.numbering()?;
        match &numbering.cloned {
            Some(table) => Some(&table.index),
            None => Some(&numbering.lent.get()?.index),
        }
    }

    /// The key that has this place, though it may just have left the map.
    #[inline]
    fn numbered_key(&self, place: Place) -> Option<&K> {
        let numbering = self.numbering()?;
        match &numbering.cloned {
            Some(table) => table.keys.get(place.index())?.as_ref(),
            // SAFETY: every write begins by emptying `lent`.
            None => Some(unsafe { (*numbering.lent.get()?.keys.get(place.index())?)?.get() }),
        }
    }

    /// The key at a place of a map that has `count` keys. A write unsettles only one.
    #[inline]
    pub(crate) fn present_key(&self, place: Place, count: usize) -> Option<&K> {
        let is_vacated = self
            .key_index()?
            .vacated(count)
            .is_some_and(|it| it.0 == place);
        self.numbered_key(place).filter(|_| !is_vacated)
    }

    /// The place of `key`, or of its absence.
    #[inline(always)]
    pub(crate) fn place<Q: Hash + Eq + ?Sized>(&self, key: &Q, likely: Place) -> Place
    where
        K: Borrow<Q>,
    {
        // A rule mostly reads at the very key that it was given.
        match self.numbered_key(likely) {
            Some(own) if ptr::eq(own.borrow(), key) => likely,
            _ => self.look_up_place(key),
        }
    }

    fn look_up_place<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Place
    where
        K: Borrow<Q>,
    {
        let is_at = |place| self.numbered_key(place).map(K::borrow) == Some(key);
        (self.key_index()).map_or(Place::WHOLE, |index| index.locate(key, is_at))
    }

    /// A number that equal keys share.
    pub(crate) fn hash_of<Q: Hash + ?Sized>(key: &Q, _: Option<&K>) -> u64 {
        fingerprint(key)
    }

    /// A search that finds nothing depends on no other key.
    pub(crate) fn missed(_: ReadContext<'_>) {}

    /// Where a read of whether `key` is there is recorded.
    pub(crate) fn presence<Q: Hash + ?Sized>(&self, key: &Q) -> Place {
        (self.key_index()).map_or(Place::WHOLE, |index| index.presence(key))
    }
}

impl<C, K: Clone + Hash + Eq> TrackedContainer<C, ByHash<K>> {
    /// [`modify`](Self::modify), for a map of `count` keys. `write` may name one [key](Touched::key)
    /// that comes or goes, or any number that come.
    #[inline]
    pub(crate) fn modify_keys<'a, R>(
        &'a mut self,
        count: usize,
        write: impl FnOnce(&'a mut C, &mut Touched<'_, ByHash<K>>) -> R,
    ) -> R {
        self.modify(
            #[inline(always)]
            |map, touched| {
                touched.note(|watch, numbering| numbering.settle(count, watch));
                write(map, touched)
            },
        )
    }
}

impl<K: Clone> ByHash<K> {
    /// Gives false if it has reset the watch, as it does while the keys have no places.
    #[inline(never)]
    fn settle(&mut self, count: usize, watch: &mut Watch) -> bool {
        match &mut self.cloned {
            Some(table) => table.settle(count, |_| true, watch),
            None => self.clone_keys(watch),
        }
    }

    #[cold]
    fn clone_keys(&mut self, watch: &mut Watch) -> bool {
        self.cloned = self.lent.take().map(|lent| {
            // SAFETY: the write that is beginning has not changed the map yet.
            let clone = |key: Option<LentKey>| Some(unsafe { key?.get::<K>() }.clone());
            let (index, keys) = (lent.index, lent.keys.into_iter().map(clone).collect());
            Box::new(KeyTable { index, keys })
        });
        self.cloned.is_some() || watch.give_up()
    }
}

impl<K: Clone + Hash + Eq> Touched<'_, ByHash<K>> {
    #[inline]
    fn in_table(&mut self, note: impl FnOnce(&mut KeyTable<K>, &mut Watch) -> bool) {
        self.note(|watch, it| it.cloned.as_mut().is_some_and(|table| note(table, watch)));
    }

    /// This key may be added, changed or removed.
    #[inline]
    pub(crate) fn key(&mut self, key: &K) {
        self.in_table(|table, watch| table.key(key, watch));
    }

    /// The value of this key may be changed, if it is there.
    #[inline]
    pub(crate) fn value<Q: Hash + Eq + ?Sized>(&mut self, key: &Q)
    where
        K: Borrow<Q>,
    {
        self.in_table(|table, watch| table.value(key, watch));
    }

    /// This key is removed, if it is there.
    #[inline]
    pub(crate) fn removed<Q: Hash + Eq + ?Sized>(&mut self, key: &Q)
    where
        K: Borrow<Q>,
    {
        self.in_table(|table, watch| table.remove(key, watch));
    }
}
