use std::ops::{BitXor, BitXorAssign};

use rand::RngExt;
use serde::{Deserialize, Serialize};

/// 128 bits: a wire's label, a seed or an AES block.
#[derive(Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "[u8; 16]", into = "[u8; 16]")]
#[repr(C, align(16))]
pub(super) struct Block([u64; 2]);

impl zeroize::DefaultIsZeroes for Block {}

impl Block {
    pub(super) fn random() -> Self {
        Self(rand::rng().random())
    }

    /// The point-and-permute bit.
    #[inline]
    pub(super) fn colour(self) -> bool {
        self.0[0] & 1 == 1
    }

    /// Itself or zero, with no branch on the bit.
    #[inline]
    pub(super) fn times(self, bit: bool) -> Self {
        let mask = u64::from(bit).wrapping_neg();
        Self([self.0[0] & mask, self.0[1] & mask])
    }

    /// σ(hi‖lo) = (hi⊕lo)‖hi.
    #[inline]
    pub(super) fn sigma(self) -> Self {
        let [low, high] = self.0;
        Self([high, high ^ low])
    }
}

impl BitXor for Block {
    type Output = Self;

    #[inline]
    fn bitxor(self, other: Self) -> Self {
        Self([self.0[0] ^ other.0[0], self.0[1] ^ other.0[1]])
    }
}

impl BitXorAssign for Block {
    #[inline]
    fn bitxor_assign(&mut self, other: Self) {
        *self = *self ^ other;
    }
}

impl From<u128> for Block {
    #[inline]
    fn from(value: u128) -> Self {
        Self([value as u64, (value >> 64) as u64])
    }
}

impl From<Block> for u128 {
    #[inline]
    fn from(block: Block) -> Self {
        Self::from(block.0[0]) | Self::from(block.0[1]) << 64
    }
}

impl From<[u8; 16]> for Block {
    #[inline]
    fn from(bytes: [u8; 16]) -> Self {
        u128::from_le_bytes(bytes).into()
    }
}

impl From<Block> for [u8; 16] {
    #[inline]
    fn from(block: Block) -> Self {
        u128::from(block).to_le_bytes()
    }
}
