//! Lookup by functor or constant.

use std::hash::Hash;

use hashbrown::HashMap;

/// A map that is an array while it is small, and hashed after that.
#[derive(Clone)]
pub(crate) struct Table<K, V> {
    few: Box<[(K, V)]>,
    many: HashMap<K, V>,
}

impl<K: Eq + Hash, V> From<Vec<(K, V)>> for Table<K, V> {
    fn from(entries: Vec<(K, V)>) -> Self {
        const FEW: usize = 8;
        if entries.len() <= FEW {
            Self {
                few: entries.into(),
                many: HashMap::new(),
            }
        } else {
            Self {
                few: Box::default(),
                many: entries.into_iter().collect(),
            }
        }
    }
}

impl<K: Eq + Hash + Copy, V> Table<K, V> {
    #[inline(always)]
    pub fn get(&self, key: K) -> Option<&V> {
        match self.few.iter().find(|(other, _)| *other == key) {
            Some((_, value)) => Some(value),
            None if self.many.is_empty() => None,
            None => self.get_hashed(key),
        }
    }

    #[inline(never)]
    fn get_hashed(&self, key: K) -> Option<&V> {
        self.many.get(&key)
    }
}
