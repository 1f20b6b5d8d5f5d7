use aes::Aes128;
use aes::cipher::{BlockCipherEncrypt, KeyInit};
use zeroize::Zeroizing;

use super::block::Block;

/// Stretches a seed into pseudorandom blocks, by AES in counter mode.
pub(super) struct Prg {
    cipher: Aes128,
    counter: u128,
}

impl Prg {
    pub(super) fn new(seed: Block) -> Self {
        Self { cipher: Aes128::new(&<[u8; 16]>::from(seed).into()), counter: 0 }
    }

    pub(super) fn blocks(&mut self, count: usize) -> Zeroizing<Vec<Block>> {
        let counters = (self.counter..).take(count).map(u128::to_le_bytes);
        let mut bytes = Zeroizing::new(counters.collect::<Vec<_>>());
        self.counter += count as u128;
        self.cipher.encrypt_blocks(aes::Block::cast_slice_from_core_mut(&mut bytes));
        Zeroizing::new(bytes.iter().map(|&block| block.into()).collect())
    }
}
