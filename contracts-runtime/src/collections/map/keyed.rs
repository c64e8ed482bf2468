//! A plain map, its watch, and the key of each slot. Every `&mut` to the map comes from here.
//!
//! A check has only `&`, which may be on another thread or have had its lifetimes shortened, so it
//! must not clone a key for the map to keep. It points at the map's own keys instead, which stay
//! where they are until the next write. That write first replaces the pointers with clones.

use crate::collections::watch::{Extent, Place, Slots, Watch, Watcher, slot};
use crate::settings::ENABLED;
use alloc::vec::Vec;
use core::borrow::Borrow;
use core::hash::Hash;
use core::{mem, ptr};

/// A standard map.
///
/// # Safety
/// Its keys stay where they are when it is moved, and for as long as it is not borrowed mutably.
pub(super) unsafe trait Plain<K> {
    fn len(&self) -> usize;
    fn keys<'a>(&'a self) -> impl ExactSizeIterator<Item = &'a K>
    where
        K: 'a;
}

pub(super) struct Keyed<M, K> {
    map: M,
    keys: Keys<K>,
}

struct Keys<K> {
    watcher: Watcher,
    /// By slot. Empty unless the map is watched and has been written since.
    clones: [Vec<Option<K>>; ENABLED as usize],
}

impl<K> Keys<K> {
    #[inline]
    fn forget(&mut self) {
        if self.watcher.get_mut().is_some() {
            let _clones = self.clones.first_mut().map(mem::take);
            self.watcher.forget();
        }
    }
}

impl<M, K> Keyed<M, K> {
    #[inline]
    pub(super) const fn new(map: M) -> Self {
        let keys = Keys {
            watcher: Watcher::new(),
            clones: [const { Vec::new() }; ENABLED as usize],
        };
        Self { map, keys }
    }

    #[inline(always)]
    pub(super) fn get(&self) -> &M {
        &self.map
    }

    #[inline]
    pub(super) fn into_inner(self) -> M {
        self.map
    }

    /// Counts as a write to every key.
    #[inline]
    pub(super) fn all_mut(&mut self) -> &mut M {
        self.keys.forget();
        &mut self.map
    }

    #[inline(always)]
    pub(super) fn is_watched(&mut self) -> bool {
        self.keys.watcher.get_mut().is_some()
    }
}

impl<M: Plain<K>, K: Hash> Keyed<M, K> {
    #[inline(always)]
    pub(super) fn watch(&self) -> Option<&Watch> {
        self.keys.watcher.watch(|| Slots::of(self.map.keys()))
    }

    #[inline(always)]
    pub(super) fn key_at(&self, place: Place) -> Option<&K> {
        let slots = &self.watch()?.slots;
        if slots
            .vacated(self.map.len())
            .is_some_and(|it| it.place == place)
        {
            return None;
        }
        match slots.lent.get(place.index()) {
            // SAFETY: it points at a key of the map, which has not been borrowed mutably since:
            // `all_mut` and `write` would have emptied `lent`.
            Some(key) => Some(unsafe { &*key.0.cast() }),
            None => self.keys.clones.first()?.get(place.index())?.as_ref(),
        }
    }

    #[inline(always)]
    pub(super) fn locate<Q: Hash + Eq + ?Sized>(&self, key: &Q, likely: Place) -> Place
    where
        K: Borrow<Q>,
    {
        // A rule mostly reads at the very key that it was given.
        if self
            .key_at(likely)
            .is_some_and(|it| ptr::eq(it.borrow(), key))
        {
            return likely;
        }
        self.look_up(key)
    }

    /// Where a read of whether `key` is there is recorded. A write to its value does not touch that.
    #[inline(always)]
    pub(super) fn presence<Q: Hash + ?Sized>(&self, key: &Q) -> Place {
        self.watch().map_or(Place::WHOLE, |it| {
            Place::presence(it.slots.hash(key) as usize)
        })
    }

    fn look_up<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Place
    where
        K: Borrow<Q>,
    {
        let Some(Watch { slots, .. }) = self.watch() else {
            return Place::WHOLE;
        };
        let hash = slots.hash(key);
        let is_key = |place| self.key_at(place).is_some_and(|it| it.borrow() == key);
        (slots.find(hash, is_key)).unwrap_or(Place::presence(hash as usize))
    }
}

impl<M: Plain<K>, K: Clone + Hash + Eq> Keyed<M, K> {
    /// The hash by which a coming write is to be noted, if the map is watched. The key's slot is
    /// fetched while the plain map does its own lookup.
    #[inline(always)]
    pub(super) fn hash<Q: Hash + ?Sized>(&mut self, key: &Q) -> u32 {
        self.keys.watcher.get_mut().map_or(0, |watch| {
            let hash = watch.slots.hash(key);
            watch.slots.prefetch(hash);
            hash
        })
    }

    /// Runs `write`, and then has `note` name the keys that it has changed or may yet change through
    /// its result. Only the last of them may be added or removed.
    #[inline(always)]
    pub(super) fn write<'a, R>(
        &'a mut self,
        write: impl FnOnce(&'a mut M) -> R,
        note: impl FnOnce(&mut Notes<'_, K>, &R),
    ) -> R {
        let Self { map, keys } = self;
        // Besides the key at hand, a hash map that panics as it grows may lose any other.
        let unwinding = ForgetOnDrop(keys);
        unwinding.0.settle(map.len());
        let result = write(map);
        if unwinding.0.watcher.get_mut().is_some() {
            unwinding.0.take_notes(|notes| note(notes, &result));
        }
        mem::forget(unwinding);
        result
    }

    /// A [`write`](Self::write) that is over when it returns, so that the clone of a key that it
    /// removes can go at once.
    #[inline(always)]
    pub(super) fn remove<R>(
        &mut self,
        remove: impl FnOnce(&mut M) -> Option<R>,
        note: impl FnOnce(&mut Notes<'_, K>, &R),
    ) -> Option<R> {
        let removed = self.write(remove, |notes, removed| {
            if let Some(removed) = removed {
                note(notes, removed);
            }
        });
        let unwinding = ForgetOnDrop(&mut self.keys);
        unwinding.0.settle(self.map.len());
        mem::forget(unwinding);
        removed
    }
}

impl<K: Clone> Keys<K> {
    /// Gives every slot a clone of its key, and frees that of a key which is not among the map's `keys`.
    #[inline(always)]
    fn settle(&mut self, keys: usize) {
        let slots = self.watcher.get_mut().map(|watch| &watch.slots);
        if slots.is_some_and(|it| !it.lent.is_empty() || it.vacated(keys).is_some()) {
            self.take_notes(|notes| notes.settle(keys));
        }
    }

    #[inline(never)]
    fn take_notes(&mut self, note: impl FnOnce(&mut Notes<'_, K>)) {
        if let (Some(watch), Some(clones)) = (self.watcher.get_mut(), self.clones.first_mut()) {
            let mut notes = Notes {
                watch,
                clones,
                is_complete: true,
            };
            note(&mut notes);
            if !notes.is_complete {
                self.forget();
            }
        }
    }
}

struct ForgetOnDrop<'a, K>(&'a mut Keys<K>);

impl<K> Drop for ForgetOnDrop<'_, K> {
    fn drop(&mut self) {
        self.0.forget();
    }
}

/// Takes down the keys that a write touches.
pub(super) struct Notes<'a, K> {
    watch: &'a mut Watch,
    clones: &'a mut Vec<Option<K>>,
    /// False once something could not be noted.
    is_complete: bool,
}

impl<K: Clone> Notes<'_, K> {
    fn settle(&mut self, keys: usize) {
        let lent = mem::take(&mut self.watch.slots.lent).into_iter();
        // SAFETY: they point at keys of the map, which has not been changed yet.
        (self.clones).extend(lent.map(|key| Some(unsafe { &*key.0.cast::<K>() }.clone())));
        if let Some(slot) = self.watch.slots.settle(keys) {
            self.clones[slot.place.index()] = None;
            self.journal(slot.presence());
        }
    }

    /// For a key that was in the map.
    #[inline(always)]
    pub(super) fn present<Q: Eq + ?Sized>(&mut self, hash: u32, key: &Q)
    where
        K: Borrow<Q>,
    {
        let is_key = |place: Place| self.clones[place.index()].as_ref().map(K::borrow) == Some(key);
        let Some(place) = self.watch.slots.find_present(hash, is_key) else {
            // The key's `Hash` is at odds with the map.
            self.is_complete = false;
            return;
        };
        self.watch.prefetch(place);
        Extent::of(self.clones).prefetch(place.index());
        self.touch(hash, place);
    }

    /// The same for one of the map's own keys, whose hash is not known yet.
    #[inline]
    pub(super) fn own(&mut self, key: &K)
    where
        K: Hash + Eq,
    {
        self.present(self.watch.slots.hash(key), key);
    }

    /// For a key that was not in the map.
    #[inline]
    pub(super) fn absent(&mut self, hash: u32, key: &K) {
        let place = self.watch.slots.add(hash);
        *slot(self.clones, place, || None) = Some(key.clone());
        self.journal(Place::presence(hash as usize));
        self.touch(hash, place);
    }

    #[inline(always)]
    fn touch(&mut self, hash: u32, place: Place) {
        self.watch.slots.unsettle(hash, place);
        self.journal(place);
    }

    #[inline(always)]
    fn journal(&mut self, place: Place) {
        self.is_complete &= self.watch.journal.note(place, self.clones.len());
    }
}
