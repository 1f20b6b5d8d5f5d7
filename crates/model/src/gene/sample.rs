use serde::{Deserialize, Serialize};

use super::codes::{iupac_mask, pack, packed_widths};
use crate::error::InputError;

/// A sample's base. Its number is its code in a slot: two bits for the letter and one for "known".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Base {
    /// N or another IUPAC code for several bases. It matches nothing.
    Ambiguous = 0,
    A = 4,
    C = 5,
    G = 6,
    T = 7,
}

impl Base {
    /// Reads an IUPAC code. Case is ignored and U is T.
    pub fn from_code(code: char) -> Option<Self> {
        Some(match iupac_mask(code)? {
            1 => Self::A,
            2 => Self::C,
            4 => Self::G,
            8 => Self::T,
            _ => Self::Ambiguous,
        })
    }

    pub(super) fn is_in(self, mask: u8) -> bool {
        self != Self::Ambiguous && mask >> (self as u8 & 3) & 1 == 1
    }

    fn letter(self) -> char {
        b"NNNNACGT"[self as usize].into()
    }
}

/// A patient's DNA sequence.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Sample(Vec<Base>);

impl Sample {
    pub const BITS_PER_BASE: usize = 3;
    /// A slot holds a run of this many bases, the first lowest.
    pub const BASES_PER_SLOT: usize = 42;

    /// Reads bare IUPAC letters.
    pub fn from_letters(letters: &str) -> Result<Self, InputError> {
        let bases = letters.chars().zip(1..).map(|(code, position)| {
            Base::from_code(code).ok_or_else(|| {
                InputError::Value(format!(
                    "{code:?} at position {position} of the sample is not a DNA base"
                ))
            })
        });
        bases.collect::<Result<_, _>>().map(Self)
    }

    pub fn bases(&self) -> &[Base] {
        &self.0
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// How many bases are ambiguous. Each can hide a match.
    pub fn ambiguous(&self) -> usize {
        self.0.iter().filter(|&&base| base == Base::Ambiguous).count()
    }

    pub(crate) fn slots(&self) -> Vec<u128> {
        let codes: Vec<u8> = self.0.iter().map(|&base| base as u8).collect();
        pack(&codes, Self::BITS_PER_BASE, Self::BASES_PER_SLOT)
    }

    pub(crate) fn widths(bases: usize) -> Vec<u8> {
        packed_widths(bases, Self::BITS_PER_BASE, Self::BASES_PER_SLOT)
    }
}

impl From<Vec<Base>> for Sample {
    fn from(bases: Vec<Base>) -> Self {
        Self(bases)
    }
}

impl TryFrom<String> for Sample {
    type Error = InputError;

    fn try_from(letters: String) -> Result<Self, InputError> {
        Self::from_letters(&letters)
    }
}

impl From<Sample> for String {
    fn from(sample: Sample) -> Self {
        sample.0.into_iter().map(Base::letter).collect()
    }
}
