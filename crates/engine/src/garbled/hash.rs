//! H(x, i) = AES_{S⊕i}(σ(x)) ⊕ σ(x), with S random for each run, from "Better Concrete Security
//! for Half-Gates Garbling" (Guo, Katz, Wang, Weng and Yu, CRYPTO 2020).

use aes::Aes128;
use aes::cipher::{BlockCipherEncrypt, KeyInit};

use super::block::Block;

/// Hashes for one gate after another. It counts the tweaks itself, so none is used twice.
pub(super) enum GateHash {
    #[cfg(target_arch = "x86_64")]
    AesNi(Box<super::aes_ni::Keys>),
    Portable {
        seed: Block,
        tweak: u128,
    },
}

impl GateHash {
    pub(super) fn new(seed: Block) -> Self {
        #[cfg(target_arch = "x86_64")]
        if let Some(keys) = super::aes_ni::Keys::new(seed) {
            return Self::AesNi(Box::new(keys));
        }
        Self::Portable { seed, tweak: 0 }
    }

    /// Hashes the first row of labels under the next tweak, and the second under the one after.
    #[inline]
    pub(super) fn next<const N: usize>(&mut self, labels: [[Block; N]; 2]) -> [[Block; N]; 2] {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::AesNi(keys) => keys.hash(labels),
            Self::Portable { seed, tweak } => portable(*seed, tweak, labels),
        }
    }
}

#[inline(never)]
fn portable<const N: usize>(
    seed: Block,
    tweak: &mut u128,
    labels: [[Block; N]; 2],
) -> [[Block; N]; 2] {
    labels.map(|row| {
        let cipher = Aes128::new(&<[u8; 16]>::from(seed ^ Block::from(*tweak)).into());
        *tweak += 1;
        row.map(|label| {
            let mut block = <[u8; 16]>::from(label.sigma()).into();
            cipher.encrypt_block(&mut block);
            Block::from(<[u8; 16]>::from(block)) ^ label.sigma()
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn this_processors_routine_agrees_with_the_aes_crate() {
        let seed = Block::random();
        let (mut fastest, mut portable) =
            (GateHash::new(seed), GateHash::Portable { seed, tweak: 0 });
        for _ in 0..200 {
            let labels = [[(); 2]; 2].map(|row| row.map(|()| Block::random()));
            assert!(fastest.next(labels) == portable.next(labels));
        }
    }

    #[test]
    fn no_two_tweaks_hash_alike() {
        let (mut hash, label) = (GateHash::new(Block::random()), Block::random());
        let hashes = (0..500).flat_map(|_| hash.next([[label]; 2])).map(|[hash]| u128::from(hash));
        assert_eq!(hashes.collect::<std::collections::HashSet<_>>().len(), 1000);
    }
}
