//! The hash of every table that is keyed by address.

/// Spreads addresses, which differ mostly in their middle bits, over both ends of a hash.
#[inline(always)]
pub fn hash_address(address: usize) -> u64 {
    let product = (address as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    product ^ (product >> 32)
}
