//! Arithmetic modulo the prime 2^61 - 1.

pub(super) const PRIME: u64 = (1 << 61) - 1;

/// Since 2^61 is 1 here, a number is the sum of its 61-bit digits.
#[inline]
pub(super) const fn reduce(n: u128) -> u64 {
    let sum = (n as u64 & PRIME) + ((n >> 61) as u64 & PRIME) + (n >> 122) as u64;
    let sum = (sum & PRIME) + (sum >> 61);
    if sum >= PRIME { sum - PRIME } else { sum }
}

/// `a * b + c`.
#[inline]
pub(super) const fn multiply_add(a: u64, b: u64, c: u64) -> u64 {
    reduce(a as u128 * b as u128 + c as u128)
}

pub(super) const fn power(mut base: u64, mut exponent: u64) -> u64 {
    let mut result = 1;
    while exponent > 0 {
        if exponent & 1 == 1 {
            result = multiply_add(result, base, 0);
        }
        (base, exponent) = (multiply_add(base, base, 0), exponent >> 1);
    }
    result
}

#[cfg(test)]
mod tests {
    use super::{PRIME, reduce};

    #[test]
    fn reduce_is_the_remainder_also_at_the_edges() {
        let prime = u128::from(PRIME);
        for middle in [
            1,
            prime,
            2 * prime,
            1 << 64,
            prime * prime,
            1 << 122,
            u128::MAX - 1,
        ] {
            for n in middle - 1..=middle + 1 {
                assert_eq!(u128::from(reduce(n)), n % prime);
            }
        }
    }
}
