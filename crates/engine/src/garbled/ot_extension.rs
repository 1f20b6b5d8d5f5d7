//! IKNP: stretches the 128 base transfers into one for each bit of the CSP's shares.
//!
//! The CP's base choices are the bits of its free-XOR offset Δ. So its row q and the CSP's row
//! q ⊕ bit·Δ are wire labels as they stand, and nothing more need be sent.

use zeroize::Zeroizing;

use super::base_ot::COUNT;
use super::block::Block;
use super::prg::Prg;
use crate::EngineError;
use crate::conversion::Shares;

pub(super) type Labels = Zeroizing<Vec<Block>>;

/// The CSP's message: for each base transfer, its bits under the pads of both seeds.
pub(super) fn corrections(zeros: &[Block], ones: &[Block], bits: &Shares) -> Vec<u8> {
    let blocks = bits.len().div_ceil(COUNT);
    let mut message = Vec::with_capacity(COUNT * blocks * 16);
    for (&zero, &one) in zeros.iter().zip(ones) {
        let (zero, one) = (Prg::new(zero).blocks(blocks), Prg::new(one).blocks(blocks));
        let start = message.len();
        message.extend(zero.iter().zip(one.iter()).flat_map(|(&a, &b)| <[u8; 16]>::from(a ^ b)));
        message[start..].iter_mut().zip(bits.as_bytes()).for_each(|(byte, bits)| *byte ^= bits);
    }
    message
}

/// The CSP's label of each of its bits.
pub(super) fn active_labels(zeros: &[Block], bits: usize) -> Labels {
    rows(bits, |column, blocks| Prg::new(zeros[column]).blocks(blocks))
}

/// The CP's label for 0 on each of the CSP's bits.
pub(super) fn zero_labels(
    chosen: &[Block],
    delta: Block,
    corrections: &[u8],
    bits: usize,
) -> Result<Labels, EngineError> {
    if corrections.len() != COUNT * bits.div_ceil(COUNT) * 16 {
        return Err(EngineError::Mismatch("the oblivious transfer"));
    }
    Ok(rows(bits, |column, blocks| {
        let choice = u128::from(delta) >> column & 1 == 1;
        let mut pad = Prg::new(chosen[column]).blocks(blocks);
        for (block, &correction) in
            pad.iter_mut().zip(&corrections.as_chunks().0[column * blocks..])
        {
            *block ^= Block::from(correction).times(choice);
        }
        pad
    }))
}

/// The rows of a matrix of bits that is given by its 128 columns.
fn rows(count: usize, column: impl Fn(usize, usize) -> Labels) -> Labels {
    let blocks = count.div_ceil(COUNT);
    let mut matrix = Zeroizing::new(vec![Block::default(); blocks * COUNT]);
    let (squares, _) = matrix.as_chunks_mut::<COUNT>();
    for index in 0..COUNT {
        squares
            .iter_mut()
            .zip(column(index, blocks).iter())
            .for_each(|(to, &block)| to[index] = block);
    }
    squares.iter_mut().for_each(transpose);
    matrix
}

/// Swaps the two off-diagonal quarters, then does so within each quarter, and so on.
fn transpose(square: &mut [Block; COUNT]) {
    let mut low_halves = u128::from(u64::MAX);
    for half in [64, 32, 16, 8, 4, 2, 1] {
        for row in (0..COUNT).filter(|row| row & half == 0) {
            let (upper, lower) = (u128::from(square[row]), u128::from(square[row | half]));
            let swapped = (upper >> half ^ lower) & low_halves;
            square[row] ^= (swapped << half).into();
            square[row | half] ^= swapped.into();
        }
        low_halves ^= low_halves << (half / 2);
    }
}

#[cfg(test)]
mod tests {
    use super::super::base_ot::{Receiver, send};
    use super::*;

    #[test]
    fn the_csp_gets_the_label_of_each_of_its_bits() {
        let delta = Block::random();
        let bits = Shares::from_bytes(&pmed_crypto::random_bytes(38), &[100; 3]).unwrap();
        let (receiver, invitation) = Receiver::new(uuid::Uuid::new_v4(), delta.into());
        let (reply, [zeros, ones]) = send(&invitation).unwrap();
        let chosen = receiver.receive(&reply).unwrap();
        let cp = zero_labels(&chosen, delta, &corrections(&zeros, &ones, &bits), 300).unwrap();
        let csp = active_labels(&zeros, 300);
        assert!((0..300).all(|at| csp[at] == cp[at] ^ delta.times(bits.bit(at))));
        assert!(zeros.iter().zip(ones.iter()).all(|(zero, one)| zero != one));
    }
}
