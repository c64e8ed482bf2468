//! Hashes of addresses and of types.

use core::any::TypeId;
use core::hash::{Hash, Hasher};

/// Spreads addresses, which differ mostly in their middle bits, over both ends of a hash.
pub fn hash_address(address: usize) -> u64 {
    let product = (address as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    product ^ (product >> 32)
}

/// A type's id is a hash already, so this only reads its bits, which the compiler does in advance.
#[inline]
pub(crate) fn hash_type(id: TypeId) -> u64 {
    struct Bits(u64);

    impl Hasher for Bits {
        fn write_u64(&mut self, bits: u64) {
            self.0 = self.0.rotate_left(8) ^ bits;
        }

        fn write(&mut self, bytes: &[u8]) {
            bytes.iter().for_each(|byte| self.write_u64((*byte).into()));
        }

        fn finish(&self) -> u64 {
            self.0
        }
    }

    let mut bits = Bits(0);
    id.hash(&mut bits);
    bits.finish()
}
