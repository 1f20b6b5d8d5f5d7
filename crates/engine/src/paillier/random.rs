//! Secret numbers from the thread's CSPRNG.

use pmed_crypto::{MASK_BITS, random_bytes};
use rug::Integer;
use rug::integer::Order;

/// How much longer a mask is than the value that it hides.
pub(super) const MARGIN: u32 = MASK_BITS as u32;

pub(super) fn power_of_two(bits: u32) -> Integer {
    Integer::from(1) << bits
}

/// Uniform below 2^`bits`.
pub(super) fn number(bits: u32) -> Integer {
    Integer::from_digits(&random_bytes(bits.div_ceil(8) as usize), Order::Lsf).keep_bits(bits)
}

/// Uniform below `bound`, but for a bias of 2^−128.
pub(super) fn below(bound: &Integer) -> Integer {
    number(bound.significant_bits() + 128) % bound
}

/// Hides a value of `width` bits. Their sum has [`masked_bits`].
pub(super) fn mask(width: u32) -> Integer {
    number(width + MARGIN)
}

pub(super) fn masked_bits(width: u32) -> u32 {
    width + MARGIN + 1
}

/// A [`mask`] under a leading 1. It can serve as an exponent, since its length says nothing. The
/// masked value has [`long_masked_bits`].
pub(super) fn long_mask(width: u32) -> Integer {
    mask(width) + power_of_two(width + MARGIN)
}

pub(super) fn long_masked_bits(width: u32) -> u32 {
    masked_bits(width) + 1
}
