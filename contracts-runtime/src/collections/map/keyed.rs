//! A plain map, its watch, and the key of each slot. Every `&mut` to the map comes from here.
//!
//! A check has only `&`, which may be on another thread or have had its lifetimes shortened, so it
//! must not clone a key for the map to keep. It points at the map's own keys instead, which stay
//! where they are until the next write. That write first replaces the pointers with clones.

use crate::collections::watch::{Place, Slots, Watch, Watcher, slot};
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
    /// Lets `write` change the keys that `note` names, and add or remove the last of them, also
    /// later through what it returns. Both are given `input`.
    #[inline(always)]
    pub(super) fn write<'a, I, R>(
        &'a mut self,
        input: I,
        note: impl FnOnce(&mut Notes<'_, K>, &M, &I),
        write: impl FnOnce(&'a mut M, I) -> R,
    ) -> R {
        let Self { map, keys } = self;
        // A hash map that panics as it grows may lose any of its keys.
        let unwinding = ForgetOnDrop(keys);
        if unwinding.0.watcher.get_mut().is_some() {
            Self::prepare(map, unwinding.0, |notes, map| note(notes, map, &input));
        }
        let result = write(map, input);
        mem::forget(unwinding);
        result
    }

    /// A [`write`](Self::write) that is over when it returns, so that the clone of a key that it
    /// removes can go at once.
    #[inline(always)]
    pub(super) fn remove<R>(
        &mut self,
        note: impl FnOnce(&mut Notes<'_, K>, &M),
        remove: impl FnOnce(&mut M) -> R,
    ) -> R {
        let result = self.write((), |notes, map, ()| note(notes, map), |map, ()| remove(map));
        if self.is_watched() {
            self.write((), |_, _, ()| {}, |_, ()| {});
        }
        result
    }

    #[cold]
    fn clone_keys(slots: &mut Slots, clones: &mut Vec<Option<K>>) {
        let lent = mem::take(&mut slots.lent).into_iter();
        // SAFETY: they point at keys of the map, which has not been changed yet.
        *clones = (lent.map(|key| Some(unsafe { &*key.0.cast::<K>() }.clone()))).collect();
    }

    #[inline(never)]
    fn prepare(map: &M, keys: &mut Keys<K>, note: impl FnOnce(&mut Notes<'_, K>, &M)) {
        let (Some(watch), Some(clones)) = (keys.watcher.get_mut(), keys.clones.first_mut()) else {
            return;
        };
        if !watch.slots.lent.is_empty() {
            Self::clone_keys(&mut watch.slots, clones);
        }
        let removed = watch.slots.settle(map.len());
        let mut notes = Notes {
            watch,
            clones,
            is_read: true,
        };
        if let Some(slot) = removed {
            notes.clones[slot.place.index()] = None;
            notes.journal(slot.presence());
        }
        note(&mut notes, map);
        if !notes.is_read {
            keys.forget();
        }
    }
}

struct ForgetOnDrop<'a, K>(&'a mut Keys<K>);

impl<K> Drop for ForgetOnDrop<'_, K> {
    fn drop(&mut self) {
        self.0.forget();
    }
}

/// Takes down the keys that a write is about to touch.
pub(super) struct Notes<'a, K> {
    watch: &'a mut Watch,
    clones: &'a mut Vec<Option<K>>,
    /// False once the journal has found that nobody reads it.
    is_read: bool,
}

impl<K: Clone + Hash + Eq> Notes<'_, K> {
    /// For a write that does not add `key`.
    #[inline(always)]
    pub(super) fn if_present<Q: Hash + Eq + ?Sized>(&mut self, key: &Q)
    where
        K: Borrow<Q>,
    {
        let hash = self.watch.slots.hash(key);
        if let Some(place) = self.find(hash, key) {
            self.touch(hash, place);
        }
    }

    /// For a write that may add `key`.
    #[inline(always)]
    pub(super) fn present_or_not(&mut self, key: &K) {
        let hash = self.watch.slots.hash(key);
        let place = self.find(hash, key).unwrap_or_else(|| self.add(hash, key));
        self.touch(hash, place);
    }

    #[inline(always)]
    fn find<Q: Eq + ?Sized>(&self, hash: u32, key: &Q) -> Option<Place>
    where
        K: Borrow<Q>,
    {
        let is_key = |place: Place| self.clones[place.index()].as_ref().map(K::borrow) == Some(key);
        self.watch.slots.find(hash, is_key)
    }

    #[inline(never)]
    fn add(&mut self, hash: u32, key: &K) -> Place {
        let place = self.watch.slots.add(hash);
        *slot(self.clones, place, || None) = Some(key.clone());
        self.journal(Place::presence(hash as usize));
        place
    }

    #[inline(always)]
    fn touch(&mut self, hash: u32, place: Place) {
        self.watch.slots.unsettle(hash, place);
        self.journal(place);
    }

    #[inline(always)]
    fn journal(&mut self, place: Place) {
        self.is_read &= self.watch.journal.note(place, self.clones.len());
    }
}
