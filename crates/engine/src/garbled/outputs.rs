//! From output labels to a share of the result, which both servers do alike.

use pmed_crypto::{ResultShare, Sharing};
use pmed_protocol::{Bit, Word};
use sha2::{Digest, Sha256};
use uuid::Uuid;
use zeroize::Zeroizing;

use super::block::Block;
use super::prg::Prg;

/// A secret bit is the XOR of its labels' colours on the two servers. Public bits go into the
/// share for which `with_public` is set. Both add the same pad, so that a share shows the patient
/// nothing of the circuit.
pub(super) fn share(
    attempt: Uuid,
    rows: &[Vec<Word<Block>>],
    with_public: bool,
    pads: &mut Prg,
) -> ResultShare {
    let value = |word: &Word<Block>| {
        word.bits().iter().rev().fold(0, |value, bit| {
            let bit = match bit {
                Bit::Public(value) => *value && with_public,
                Bit::Secret(label) => label.colour(),
            };
            value << 1 | u128::from(bit)
        })
    };
    let row = |row: &Vec<Word<Block>>| {
        let pads = pads.blocks(row.len());
        row.iter().zip(pads.iter()).map(|(word, &pad)| value(word) ^ u128::from(pad)).collect()
    };
    ResultShare {
        attempt,
        sharing: Sharing::Xor,
        rows: Zeroizing::new(rows.iter().map(row).collect()),
    }
}

/// The XOR of all output labels. The CSP's is the CP's, or that and Δ, unless the two ran
/// different circuits.
pub(super) fn sum(rows: &[Vec<Word<Block>>]) -> Block {
    rows.iter().flatten().flat_map(Word::bits).fold(Block::default(), |sum, bit| match bit {
        Bit::Public(_) => sum,
        Bit::Secret(label) => sum ^ *label,
    })
}

pub(super) fn fingerprint(attempt: Uuid, sum: Block) -> [u8; 16] {
    let hash = Sha256::new_with_prefix("pmed outputs").chain_update(attempt);
    hash.chain_update(<[u8; 16]>::from(sum)).finalize().as_chunks().0[0]
}
