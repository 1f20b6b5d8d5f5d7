//! Letters as numbers, and how many of them fit.

use crate::error::InputError;
use crate::limits;

/// The bases that an IUPAC code stands for: a bit each for A, C, G and T, from the lowest.
pub(super) fn iupac_mask(code: char) -> Option<u8> {
    const BY_MASK: &str = "ACMGRSVTWYHKDBN";
    let code = match code.to_ascii_uppercase() {
        'U' => 'T',
        other => other,
    };
    BY_MASK.find(code).map(|index| index as u8 + 1)
}

/// Packs codes of `bits` bits into slots, the first code lowest.
pub(super) fn pack(codes: &[u8], bits: usize, per_slot: usize) -> Vec<u128> {
    let slot = |run: &[u8]| run.iter().rev().fold(0, |slot, &code| slot << bits | u128::from(code));
    codes.chunks(per_slot).map(slot).collect()
}

pub(super) fn packed_widths(codes: usize, bits: usize, per_slot: usize) -> Vec<u8> {
    (0..codes).step_by(per_slot).map(|first| ((codes - first).min(per_slot) * bits) as u8).collect()
}

pub(crate) fn check_sample_length(bases: usize, max_bases: usize) -> Result<(), InputError> {
    if bases == 0 {
        Err(InputError::Value("the sample has no bases".into()))
    } else if bases > limits::SAMPLE_BASES {
        Err(InputError::Limit(format!(
            "the sample has {bases} bases, more than the limit of {}; cut it to the region of interest",
            limits::SAMPLE_BASES
        )))
    } else if bases > max_bases {
        Err(InputError::Limit(format!(
            "the sample has {bases} bases, more than this pattern's limit of {max_bases} (pattern length × \
             (max_errors + 1) × strands × sample length may be at most {}); cut it to the region of interest",
            limits::GENE_CELLS
        )))
    } else {
        Ok(())
    }
}
