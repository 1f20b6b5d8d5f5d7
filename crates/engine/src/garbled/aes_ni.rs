//! The gate hash on x86's AES instructions.
//!
//! Every half gate has its own AES key, so expanding keys costs as much as encrypting. The keys do
//! not depend on the labels, so they are expanded ahead, many at once, which no crate offers.
#![allow(unsafe_code)]

/// Gates whose keys are expanded together.
const BATCH: usize = 8;
const ROUND_CONSTANTS: [i32; 10] = [1, 2, 4, 8, 16, 32, 64, 128, 27, 54];

/// Writes `Keys` for the vectors and operations that the module around it names.
macro_rules! keys {
    ($first:tt, $second:tt) => {
        use std::mem::transmute;

        use crate::garbled::aes_ni::{BATCH, ROUND_CONSTANTS};
        use crate::garbled::block::Block;

        /// A block for each half of a gate.
        type Pair = [Vector; 32 / size_of::<Vector>()];

        #[inline(always)]
        fn pair(blocks: [Block; 2]) -> Pair {
            // SAFETY: both are 32 bytes, of which every pattern is valid.
            unsafe { transmute::<[Block; 2], Pair>(blocks) }
        }

        #[inline(always)]
        fn blocks(pair: Pair) -> [Block; 2] {
            // SAFETY: both are 32 bytes, of which every pattern is valid.
            unsafe { transmute::<Pair, [Block; 2]>(pair) }
        }

        /// Exists only on a processor that has the instructions.
        pub(in crate::garbled) struct Keys {
            seed: Block,
            next_tweak: u64,
            /// For each round, the keys of each gate of the batch.
            rounds: [[Pair; BATCH]; 11],
            used: usize,
        }

        impl Keys {
            pub(in crate::garbled) fn new(seed: Block) -> Option<Box<Self>> {
                let rounds = [[pair([seed; 2]); BATCH]; 11];
                (is_x86_feature_detected!($first) && is_x86_feature_detected!($second))
                    .then(|| Box::new(Self { seed, next_tweak: 0, rounds, used: BATCH }))
            }

            #[inline]
            pub(in crate::garbled) fn hash<const N: usize>(
                &mut self,
                labels: &[[Block; N]; 2],
            ) -> [[Block; 2]; N] {
                // SAFETY: `new` found the instructions.
                unsafe { self.hash_next_gate(labels) }
            }

            #[target_feature(enable = $first, enable = $second)]
            fn hash_next_gate<const N: usize>(
                &mut self,
                labels: &[[Block; N]; 2],
            ) -> [[Block; 2]; N] {
                if self.used >= BATCH {
                    self.expand();
                }
                let gate = self.used % BATCH;
                self.used += 1;
                let mut hashes = [[Block::default(); 2]; N];
                for (index, hash) in hashes.iter_mut().enumerate() {
                    let mut halves = pair([labels[0][index], labels[1][index]]);
                    for (half, x) in halves.iter_mut().enumerate() {
                        let input = xor(high_halves(*x, *x), shift_bytes::<8>(*x));
                        let mut state = xor(input, self.rounds[0][gate][half]);
                        for keys in &self.rounds[1..10] {
                            state = round(state, keys[gate][half]);
                        }
                        *x = last_round(state, xor(self.rounds[10][gate][half], input));
                    }
                    *hash = blocks(halves);
                }
                hashes
            }

            #[inline(never)]
            #[target_feature(enable = $first, enable = $second)]
            fn expand(&mut self) {
                for keys in &mut self.rounds[0] {
                    let tweaks = [self.next_tweak, self.next_tweak + 1];
                    *keys = pair(tweaks.map(|tweak| self.seed ^ u128::from(tweak).into()));
                    self.next_tweak += 2;
                }
                let mut keys = self.rounds[0];
                for (stored, constant) in self.rounds[1..].iter_mut().zip(ROUND_CONSTANTS) {
                    for (key, stored) in
                        keys.as_flattened_mut().iter_mut().zip(stored.as_flattened_mut())
                    {
                        // With the rotated last word in all four columns, a last round is SubWord.
                        let last = last_round(shuffle(*key, splat(0x0c0f_0e0d)), splat(constant));
                        let pairs = xor(*key, shift_bytes::<4>(*key));
                        *key = xor(xor(pairs, shift_bytes::<8>(pairs)), last);
                        *stored = *key;
                    }
                }
                self.used = 0;
            }
        }
    };
}

/// One block to an instruction.
pub(super) mod narrow {
    use std::arch::x86_64::{
        __m128i as Vector, _mm_aesenc_si128 as round, _mm_aesenclast_si128 as last_round,
        _mm_set1_epi32 as splat, _mm_shuffle_epi8 as shuffle, _mm_slli_si128 as shift_bytes,
        _mm_unpackhi_epi64 as high_halves, _mm_xor_si128 as xor,
    };

    keys!("aes", "avx");
}

/// Both halves of a gate to an instruction.
pub(super) mod wide {
    use std::arch::x86_64::{
        __m256i as Vector, _mm256_aesenc_epi128 as round, _mm256_aesenclast_epi128 as last_round,
        _mm256_set1_epi32 as splat, _mm256_shuffle_epi8 as shuffle,
        _mm256_slli_si256 as shift_bytes, _mm256_unpackhi_epi64 as high_halves,
        _mm256_xor_si256 as xor,
    };

    keys!("vaes", "avx2");
}
