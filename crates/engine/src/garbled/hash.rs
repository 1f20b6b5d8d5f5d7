//! H(x, i) = AES_{S⊕i}(σ(x)) ⊕ σ(x), with S random for each run, from "Better Concrete Security
//! for Half-Gates Garbling" (Guo, Katz, Wang, Weng and Yu, CRYPTO 2020).

use aes::Aes128;
use aes::cipher::{BlockCipherEncrypt, KeyInit};

#[cfg(target_arch = "x86_64")]
use super::aes_ni::{narrow, wide};
use super::block::Block;

/// Hashes for one gate after another. It counts the tweaks itself, so none is used twice.
pub(super) enum GateHash {
    #[cfg(target_arch = "x86_64")]
    Wide(Box<wide::Keys>),
    #[cfg(target_arch = "x86_64")]
    Narrow(Box<narrow::Keys>),
    Portable {
        seed: Block,
        tweak: u128,
    },
}

impl GateHash {
    pub(super) fn new(seed: Block) -> Self {
        Self::available(seed).next().expect("the portable routine always is")
    }

    /// The routines that this processor can run, fastest first.
    fn available(seed: Block) -> impl Iterator<Item = Self> {
        [
            #[cfg(target_arch = "x86_64")]
            wide::Keys::new(seed).map(Self::Wide),
            #[cfg(target_arch = "x86_64")]
            narrow::Keys::new(seed).map(Self::Narrow),
            Some(Self::Portable { seed, tweak: 0 }),
        ]
        .into_iter()
        .flatten()
    }

    /// Hashes the first row of labels under the next tweak, and the second under the one after.
    /// Gives the hashes by column.
    #[inline(always)]
    pub(super) fn next<const N: usize>(&mut self, labels: [[Block; N]; 2]) -> [[Block; 2]; N] {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Wide(keys) => keys.hash(&labels),
            #[cfg(target_arch = "x86_64")]
            Self::Narrow(keys) => keys.hash(&labels),
            Self::Portable { seed, tweak } => portable(*seed, tweak, &labels),
        }
    }
}

#[inline(never)]
fn portable<const N: usize>(
    seed: Block,
    tweak: &mut u128,
    labels: &[[Block; N]; 2],
) -> [[Block; 2]; N] {
    let [first, second] = labels.map(|row| {
        let cipher = Aes128::new(&<[u8; 16]>::from(seed ^ Block::from(*tweak)).into());
        *tweak += 1;
        row.map(|label| {
            let mut block = <[u8; 16]>::from(label.sigma()).into();
            cipher.encrypt_block(&mut block);
            Block::from(<[u8; 16]>::from(block)) ^ label.sigma()
        })
    });
    std::array::from_fn(|column| [first[column], second[column]])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_routine_of_this_processor_agrees_with_the_aes_crate() {
        let seed = Block::random();
        for mut routine in GateHash::available(seed) {
            let mut portable = GateHash::Portable { seed, tweak: 0 };
            for _ in 0..200 {
                let labels = [[(); 2]; 2].map(|row| row.map(|()| Block::random()));
                assert!(routine.next(labels) == portable.next(labels));
            }
        }
    }

    #[test]
    fn no_two_tweaks_hash_alike() {
        let (mut hash, label) = (GateHash::new(Block::random()), Block::random());
        let hashes = (0..500).flat_map(|_| hash.next([[label]; 2])[0]).map(u128::from);
        assert_eq!(hashes.collect::<std::collections::HashSet<_>>().len(), 1000);
    }
}
