//! The one key of a process's hashes.

use super::field::{PRIME, multiply_add, power};

/// So many products of 122 bits fit in one sum of 128.
pub(super) const BATCH: usize = 64;

pub(super) struct Keys {
    /// Where an item's polynomial is evaluated.
    pub(super) item_point: u64,
    /// What a bag mixes into an item, in each round of scrambling.
    pub(super) masks: [u64; 3],
    /// The powers, from the 0th, of the point where a sequence's polynomial is evaluated.
    pub(super) powers: [u64; BATCH + 1],
    /// That point's inverse.
    pub(super) inverse: u64,
}

impl Keys {
    const fn from_random([item, sequence, masks @ ..]: [u64; 5]) -> Self {
        // Never 0, which has no inverse.
        let point = 1 + sequence % (PRIME - 1);
        let (mut powers, mut at) = ([1; BATCH + 1], 0);
        while at < BATCH {
            powers[at + 1] = multiply_add(powers[at], point, 0);
            at += 1;
        }
        Self {
            item_point: item % PRIME,
            masks,
            powers,
            inverse: power(point, PRIME - 2),
        }
    }

    #[cfg(not(contracts_no_std))]
    #[inline]
    pub(super) fn get() -> &'static Self {
        use std::hash::{BuildHasher, RandomState};
        static KEYS: std::sync::LazyLock<Keys> = std::sync::LazyLock::new(|| {
            let random = RandomState::new();
            Keys::from_random([0, 1, 2, 3, 4].map(|n| random.hash_one(n)))
        });
        &KEYS
    }

    /// With nothing random to be had, these are the first hexadecimal digits of pi's fraction.
    #[cfg(contracts_no_std)]
    #[inline]
    pub(super) fn get() -> &'static Self {
        static KEYS: Keys = Keys::from_random([
            0x243F_6A88_85A3_08D3,
            0x1319_8A2E_0370_7344,
            0xA409_3822_299F_31D0,
            0x082E_FA98_EC4E_6C89,
            0x4528_21E6_38D0_1377,
        ]);
        &KEYS
    }
}
