//! Places for a B-tree, whose keys have an order and may have no hash.
//!
//! `before` and `after` depend on a gap between keys, which is named after the key that ends it. So
//! does a search that finds nothing, unless the key is a [primitive](super::primitive) with a hash.

use super::lent::LentKey;
use super::primitive::{primitive_hash, primitive_hasher};
use super::{Lazy, Numbering, Touched, TrackedContainer};
use crate::collections::check::ReadContext;
use crate::collections::watch::{OnceBox, Place, Watch, Watched, grown_to};
use crate::contract::cost::Cause;
use alloc::collections::{BTreeMap, btree_map::Entry};
use alloc::{boxed::Box, vec::Vec};
use core::borrow::Borrow;
use core::ops::Bound::{self, Excluded, Included, Unbounded};
use core::sync::atomic::Ordering::Relaxed;
use core::{mem, ptr};

/// How a B-tree is tracked: by the order of its keys.
pub struct ByOrder<K> {
    /// In order, from the check that numbers the keys until the next write. A key's place is its rank.
    lent: Lazy<Vec<LentKey>>,
    /// From then on.
    cloned: Option<Box<OrderTable<K>>>,
}

struct OrderTable<K> {
    places: BTreeMap<K, Place>,
    keys: Vec<Option<K>>,
    free: Vec<Place>,
    /// The key that the last write may have left out of the tree.
    unsettled: Place,
}

impl<K> Numbering for ByOrder<K> {
    const NEW: Self = Self {
        lent: Lazy::new(OnceBox::new()),
        cloned: None,
    };

    fn clear(&mut self) {
        *self = Self::NEW;
    }
}

impl<C, K: Ord> TrackedContainer<C, ByOrder<K>> {
    /// Starts watching, and numbers the tree's `keys` unless they have places.
    ///
    /// # Safety
    /// They are the tree's own, and stay where they are when it is moved and until it is borrowed mutably.
    #[inline]
    pub(crate) unsafe fn numbered<'a>(
        &'a self,
        keys: impl ExactSizeIterator<Item = &'a K>,
    ) -> Option<Watched<'a>> {
        let ((watch, numbering), count) = (self.tracking()?, keys.len());
        let (places, vacated) = match &numbering.cloned {
            Some(table) if table.places.len() > count => (table.keys.len(), table.vacated()),
            Some(table) => (table.keys.len(), None),
            None => (
                numbering
                    .lent
                    .get_or_init(|| keys.map(LentKey::new).collect())
                    .len(),
                None,
            ),
        };
        Some(Watched {
            watch,
            places,
            vacated,
        })
    }

    /// The key that has this place, though it may just have left the tree.
    #[inline]
    fn numbered_key(&self, place: Place) -> Option<&K> {
        let numbering = self.numbering()?;
        match &numbering.cloned {
            Some(table) => table.keys.get(place.index())?.as_ref(),
            // SAFETY: every write begins by emptying `lent`.
            None => Some(unsafe { numbering.lent.get()?.get(place.index())?.get() }),
        }
    }

    /// The key at a place of a tree that has `count` keys.
    #[inline]
    pub(crate) fn present_key(&self, place: Place, count: usize) -> Option<&K> {
        match &self.numbering()?.cloned {
            Some(table) if table.places.len() > count && table.unsettled == place => None,
            _ => self.numbered_key(place),
        }
    }

    /// The place of the first key from `start` on.
    fn first_from<Q: Ord + ?Sized>(&self, start: Bound<&Q>) -> Option<Place>
    where
        K: Borrow<Q>,
    {
        let numbering = self.numbering()?;
        if let Some(table) = &numbering.cloned {
            return Some(*table.places.range((start, Unbounded)).next()?.1);
        }
        let lent = numbering.lent.get()?;
        let rank = lent.partition_point(|key| {
            // SAFETY: every write begins by emptying `lent`.
            let key: &Q = unsafe { key.get::<K>() }.borrow();
            match start {
                Excluded(start) => key <= start,
                Included(start) => key < start,
                Unbounded => false,
            }
        });
        (rank < lent.len()).then(|| Place::at(rank))
    }

    /// The gap that ends at the first key from `start` on.
    pub(crate) fn gap<Q: Ord + ?Sized>(&self, start: Bound<&Q>) -> Place
    where
        K: Borrow<Q>,
    {
        if let Some((watch, _)) = self.tracking() {
            watch.has_gap_readers.store(true, Relaxed);
        }
        Place::gap_before(self.first_from(start))
    }

    /// The place of `key`, or of its absence.
    #[inline(always)]
    pub(crate) fn place<Q: Ord + ?Sized>(&self, key: &Q, likely: Place) -> Place
    where
        K: Borrow<Q>,
    {
        // A rule mostly reads at the very key that it was given.
        match self.numbered_key(likely) {
            Some(own) if ptr::eq(own.borrow(), key) => likely,
            _ => self.look_up_place(key),
        }
    }

    fn look_up_place<Q: Ord + ?Sized>(&self, key: &Q) -> Place
    where
        K: Borrow<Q>,
    {
        let is_at = |place: &Place| {
            self.numbered_key(*place)
                .is_some_and(|it| it.borrow().cmp(key).is_eq())
        };
        let place = match self.numbering().and_then(|it| it.cloned.as_ref()) {
            Some(table) => table.places.get(key).copied(),
            None => self.first_from(Included(key)).filter(is_at),
        };
        place.unwrap_or_else(|| self.presence(key))
    }

    /// Where a read of whether `key` is there is recorded.
    #[inline]
    pub(crate) fn presence<Q: Ord + ?Sized>(&self, key: &Q) -> Place
    where
        K: Borrow<Q>,
    {
        match primitive_hasher::<K>().and(primitive_hash(key)) {
            Some(hash) => Place::presence(hash as usize),
            None => self.gap(Included(key)),
        }
    }

    /// A number that equal keys share.
    pub(crate) fn hash_of<Q: ?Sized>(key: &Q, own: Option<&K>) -> u64 {
        primitive_hash(key).unwrap_or(own.map_or(0, |it| ptr::from_ref(it).addr() as u64))
    }

    /// Tells a check that a search has found nothing.
    #[inline]
    pub(crate) fn missed(context: ReadContext<'_>) {
        if primitive_hasher::<K>().is_none() {
            context.suspect(Cause::AbsentKey);
        }
    }

    /// Notes that `split` takes away the last keys, which `keys` lists of its result. Unlike other
    /// writes it needs no clones: lent keys keep their ranks, and the next check lends them again.
    pub(crate) fn split<P>(
        &mut self,
        count: usize,
        split: impl FnOnce(&mut C) -> P,
        keys: impl for<'p> FnOnce(&'p P) -> Box<dyn ExactSizeIterator<Item = &'p K> + 'p>,
    ) -> P {
        self.modify(|tree, touched| {
            touched.note(|watch, numbering| match &mut numbering.cloned {
                Some(table) => table.settle(count, watch),
                None => numbering.lent.take().is_some() || watch.give_up(),
            });
            let part = split(tree);
            touched.note(|watch, numbering| {
                let mut keys = keys(&part);
                match &mut numbering.cloned {
                    Some(table) => keys.all(|key| table.remove(key, watch)),
                    None => (count - keys.len()..)
                        .map(Place::at)
                        .zip(keys)
                        .all(|(place, key)| {
                            watch.note(place)
                                && changes(key, place, None)
                                    .into_iter()
                                    .all(|it| watch.note(it))
                        }),
                }
            });
            part
        })
    }
}

/// What changes, beside its own place, when a key comes or goes just before the `next`.
fn changes<K>(key: &K, place: Place, next: Option<Place>) -> [Place; 3] {
    let own_gap = Place::gap_before(Some(place));
    let presence = primitive_hash(key).map_or(own_gap, |hash| Place::presence(hash as usize));
    [presence, own_gap, Place::gap_before(next)]
}

/// Those that give a `bool` note a write, and give false if that has reset the watch.
impl<K: Ord> OrderTable<K> {
    fn changes(&self, key: &K, place: Place) -> [Place; 3] {
        let next = self.places.range((Excluded(key), Unbounded)).next();
        changes(key, place, next.map(|(_, place)| *place))
    }

    #[cold]
    fn vacated(&self) -> Option<[Place; 3]> {
        Some(self.changes(self.keys[self.unsettled.index()].as_ref()?, self.unsettled))
    }

    fn came_or_went(&self, key: &K, place: Place, watch: &mut Watch) -> bool {
        watch.note(place)
            && match *watch.has_gap_readers.get_mut() {
                true => self
                    .changes(key, place)
                    .into_iter()
                    .all(|it| watch.note(it)),
                false => {
                    primitive_hash(key).is_none_or(|it| watch.note(Place::presence(it as usize)))
                }
            }
    }

    fn remove<Q: Ord + ?Sized>(&mut self, key: &Q, watch: &mut Watch) -> bool
    where
        K: Borrow<Q>,
    {
        self.places.remove_entry(key).is_none_or(|(key, place)| {
            self.keys[place.index()] = None;
            self.free.push(place);
            self.came_or_went(&key, place, watch)
        })
    }

    /// Frees the place of a key that the last write left out of a tree of `count` keys.
    #[inline]
    fn settle(&mut self, count: usize, watch: &mut Watch) -> bool {
        self.places.len() == count
            || match self
                .keys
                .get_mut(self.unsettled.index())
                .and_then(Option::take)
            {
                Some(key) => self.remove(&key, watch),
                None => watch.give_up(),
            }
    }

    fn key(&mut self, key: &K, watch: &mut Watch) -> bool
    where
        K: Clone,
    {
        // One search will do, unless a clone is dearer than a second.
        let found = mem::needs_drop::<K>()
            .then(|| self.places.get(key).copied())
            .flatten();
        let new = self
            .free
            .last()
            .copied()
            .unwrap_or(Place::at(self.keys.len()));
        self.unsettled = found.unwrap_or_else(|| match self.places.entry(key.clone()) {
            Entry::Occupied(entry) => *entry.get(),
            Entry::Vacant(entry) => *entry.insert(new),
        });
        watch.prefetch(self.unsettled);
        if self.unsettled != new {
            return watch.note(self.unsettled);
        }
        self.free.pop();
        *grown_to(&mut self.keys, new, || None) = Some(key.clone());
        self.came_or_went(key, new, watch)
    }
}

impl<C, K: Clone + Ord> TrackedContainer<C, ByOrder<K>> {
    /// [`modify`](Self::modify), for a tree of `count` keys. `write` may name one [key](Touched::key)
    /// that comes or goes, or any number that come.
    #[inline]
    pub(crate) fn modify_keys<'a, R>(
        &'a mut self,
        count: usize,
        write: impl FnOnce(&'a mut C, &mut Touched<'_, ByOrder<K>>) -> R,
    ) -> R {
        self.modify(
            #[inline(always)]
            |tree, touched| {
                touched.note(|watch, numbering| numbering.settle(count, watch));
                write(tree, touched)
            },
        )
    }
}

impl<K: Clone + Ord> ByOrder<K> {
    /// Gives false if it has reset the watch, as it does while the keys have no places.
    #[inline(never)]
    fn settle(&mut self, count: usize, watch: &mut Watch) -> bool {
        if let Some(table) = &mut self.cloned {
            return table.settle(count, watch);
        }
        let Some(lent) = self.lent.take() else {
            return watch.give_up();
        };
        let (mut places, mut keys) = (BTreeMap::new(), Vec::with_capacity(lent.len() + 1));
        for key in *lent {
            // SAFETY: the write that is beginning has not changed the tree yet.
            let key = unsafe { key.get::<K>() };
            places.insert(key.clone(), Place::at(keys.len()));
            keys.push(Some(key.clone()));
        }
        let (free, unsettled) = (Vec::new(), Place::NOWHERE);
        self.cloned = Some(Box::new(OrderTable {
            places,
            keys,
            free,
            unsettled,
        }));
        true
    }
}

impl<K: Clone + Ord> Touched<'_, ByOrder<K>> {
    #[inline]
    fn in_table(&mut self, note: impl FnOnce(&mut OrderTable<K>, &mut Watch) -> bool) {
        self.note(|watch, it| it.cloned.as_mut().is_some_and(|table| note(table, watch)));
    }

    /// This key may be added, changed or removed.
    #[inline]
    pub(crate) fn key(&mut self, key: &K) {
        self.in_table(|table, watch| table.key(key, watch));
    }

    /// The value of this key may be changed, if it is there.
    #[inline]
    pub(crate) fn value<Q: Ord + ?Sized>(&mut self, key: &Q)
    where
        K: Borrow<Q>,
    {
        self.in_table(|table, watch| table.places.get(key).is_none_or(|&it| watch.note(it)));
    }

    /// This key is removed, if it is there.
    #[inline]
    pub(crate) fn removed<Q: Ord + ?Sized>(&mut self, key: &Q)
    where
        K: Borrow<Q>,
    {
        self.in_table(|table, watch| table.remove(key, watch));
    }
}
