//! The gate hash on x86's AES instructions.
//!
//! Every half gate has its own AES key, so expanding keys costs more than encrypting. The keys do
//! not depend on the labels, so they are expanded ahead, many at once, which no crate offers.
#![allow(unsafe_code)]

use std::arch::x86_64::{
    __m128i, _mm_aesenc_si128, _mm_aesenclast_si128, _mm_set1_epi32, _mm_shuffle_epi8,
    _mm_slli_si128, _mm_unpackhi_epi64, _mm_xor_si128,
};

use super::block::Block;

const BATCH: usize = 8;
const ROUND_CONSTANTS: [i32; 10] = [1, 2, 4, 8, 16, 32, 64, 128, 27, 54];

/// Exists only on a processor that has the instructions.
pub(super) struct Keys {
    seed: Block,
    next_tweak: u128,
    /// For each round, the key of each tweak of the batch.
    rounds: [[__m128i; BATCH]; 11],
    used: usize,
}

impl Keys {
    pub(super) fn new(seed: Block) -> Option<Self> {
        let rounds = [[vector(seed); BATCH]; 11];
        (is_x86_feature_detected!("aes") && is_x86_feature_detected!("avx")).then_some(Self {
            seed,
            next_tweak: 0,
            rounds,
            used: BATCH,
        })
    }

    #[inline]
    pub(super) fn hash<const N: usize>(&mut self, mut labels: [[Block; N]; 2]) -> [[Block; N]; 2] {
        // SAFETY: `new` found the instructions.
        unsafe { self.hash_in_place(&mut labels) };
        labels
    }

    #[target_feature(enable = "aes,avx")]
    fn hash_in_place<const N: usize>(&mut self, labels: &mut [[Block; N]; 2]) {
        if self.used > BATCH - 2 {
            self.expand();
        }
        for (key, row) in (self.used..).zip(labels) {
            for label in row {
                let x = vector(*label);
                let input = _mm_xor_si128(_mm_unpackhi_epi64(x, x), _mm_slli_si128::<8>(x));
                let mut state = _mm_xor_si128(input, self.rounds[0][key]);
                for round in &self.rounds[1..10] {
                    state = _mm_aesenc_si128(state, round[key]);
                }
                *label =
                    block(_mm_aesenclast_si128(state, _mm_xor_si128(self.rounds[10][key], input)));
            }
        }
        self.used += 2;
    }

    #[target_feature(enable = "aes,avx")]
    fn expand(&mut self) {
        // With the rotated last word in all four columns, a last round is SubWord and nothing else.
        let rotated_last_word = _mm_set1_epi32(0x0c0f_0e0d);
        let mut keys = self.rounds[0];
        for key in &mut keys {
            *key = vector(self.seed ^ self.next_tweak.into());
            self.next_tweak += 1;
        }
        self.rounds[0] = keys;
        for (round, constant) in self.rounds[1..].iter_mut().zip(ROUND_CONSTANTS) {
            for key in &mut keys {
                let last = _mm_shuffle_epi8(*key, rotated_last_word);
                let last = _mm_aesenclast_si128(last, _mm_set1_epi32(constant));
                let pairs = _mm_xor_si128(*key, _mm_slli_si128::<4>(*key));
                *key = _mm_xor_si128(_mm_xor_si128(pairs, _mm_slli_si128::<8>(pairs)), last);
            }
            *round = keys;
        }
        self.used = 0;
    }
}

#[inline(always)]
fn vector(block: Block) -> __m128i {
    // SAFETY: both are 16 bytes, of which every pattern is valid.
    unsafe { std::mem::transmute(block) }
}

#[inline(always)]
fn block(vector: __m128i) -> Block {
    // SAFETY: both are 16 bytes, of which every pattern is valid.
    unsafe { std::mem::transmute(vector) }
}
