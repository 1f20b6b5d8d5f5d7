use serde::{Deserialize, Serialize};

use super::codes::{check_sample_length, iupac_mask, pack, packed_widths};
use super::sample::Sample;
use crate::error::InputError;
use crate::limits;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Mode {
    /// Compares the pattern with the whole sample, as in the paper.
    Whole,
    /// Compares it with the part of the sample that fits best.
    Search,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct GeneMatch {
    #[serde(rename = "match")]
    pub is_match: bool,
    /// The edit distance, if it is within the pattern's tolerance.
    pub errors: Option<usize>,
}

impl From<Option<usize>> for GeneMatch {
    fn from(errors: Option<usize>) -> Self {
        Self { is_match: errors.is_some(), errors }
    }
}

/// A DNA pattern as its file has it. [`Pattern::shape`] checks it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Pattern {
    pub format: String,
    pub title: String,
    /// IUPAC codes. Case and white space are ignored.
    pub pattern: String,
    pub max_errors: usize,
    pub mode: Mode,
    /// Whether the reverse complement counts too.
    #[serde(default)]
    pub both_strands: bool,
}

/// What the servers see of a pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PatternShape {
    pub bases: usize,
    pub max_errors: usize,
    pub mode: Mode,
    pub both_strands: bool,
}

/// What a certified patient is told of a pattern.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct PatternForm {
    pub title: String,
    pub max_errors: usize,
    pub mode: Mode,
    pub both_strands: bool,
    /// The longest sample that it takes.
    pub max_bases: usize,
}

impl Pattern {
    pub const FORMAT: &str = "pmed-pattern/1";

    /// Checks the pattern and returns its shape.
    pub fn shape(&self) -> Result<PatternShape, InputError> {
        if self.format != Self::FORMAT {
            return Err(InputError::Value(format!("format must be {:?}", Self::FORMAT)));
        }
        if self.title.trim().is_empty() || self.title.chars().count() > limits::LABEL_CHARS {
            return Err(InputError::Value(format!(
                "give the pattern a title of 1 to {} characters",
                limits::LABEL_CHARS
            )));
        }
        let Self { max_errors, mode, both_strands, .. } = *self;
        let shape = PatternShape { bases: self.masks()?.len(), max_errors, mode, both_strands };
        shape.check()?;
        Ok(shape)
    }

    /// What is allowed but probably not meant.
    pub fn warnings(&self) -> Vec<String> {
        let matches_all =
            |shape: &PatternShape| shape.mode == Mode::Search && shape.max_errors >= shape.bases;
        let warning = self.shape().ok().filter(matches_all).map(|shape| {
            format!("max_errors {} is no less than the pattern's {} bases, so every sample matches; lower it", shape.max_errors, shape.bases)
        });
        warning.into_iter().collect()
    }

    pub fn form(&self) -> Result<PatternForm, InputError> {
        let Self { max_errors, mode, both_strands, .. } = *self;
        let max_bases = self.shape()?.max_bases();
        Ok(PatternForm { title: self.title.clone(), max_errors, mode, both_strands, max_bases })
    }

    /// The numbers that a hospital encrypts: see [`PatternShape::BASES_PER_SLOT`].
    pub fn slots(&self) -> Result<Vec<u128>, InputError> {
        Ok(pack(&self.masks()?, PatternShape::BITS_PER_BASE, PatternShape::BASES_PER_SLOT))
    }

    /// The answer, computed in the clear.
    pub fn answer(&self, sample: &Sample) -> Result<GeneMatch, InputError> {
        check_sample_length(sample.len(), self.shape()?.max_bases())?;
        let forward = self.masks()?;
        let mut errors = edit_distance(&forward, sample, self.mode);
        if self.both_strands {
            // In the order A, C, G, T, reversing a mask's bits complements it.
            let reverse: Vec<u8> =
                forward.iter().rev().map(|mask| mask.reverse_bits() >> 4).collect();
            errors = errors.min(edit_distance(&reverse, sample, self.mode));
        }
        Ok((errors <= self.max_errors).then_some(errors).into())
    }

    fn masks(&self) -> Result<Vec<u8>, InputError> {
        let codes = self.pattern.chars().filter(|code| !code.is_whitespace()).zip(1..);
        codes
            .map(|(code, position)| {
                iupac_mask(code).ok_or_else(|| {
                    InputError::Value(format!(
                        "{code:?} at position {position} of the pattern is not a base; use A, C, G, T or another IUPAC code"
                    ))
                })
            })
            .collect()
    }
}

fn edit_distance(pattern: &[u8], sample: &Sample, mode: Mode) -> usize {
    let mut column: Vec<usize> = (0..=pattern.len()).collect();
    let mut best = pattern.len();
    for base in sample.bases() {
        let mut diagonal = column[0];
        column[0] += usize::from(mode == Mode::Whole);
        for (row, &mask) in (1..).zip(pattern) {
            let substituted = diagonal + usize::from(!base.is_in(mask));
            diagonal = column[row];
            column[row] = substituted.min(column[row] + 1).min(column[row - 1] + 1);
        }
        best = best.min(column[pattern.len()]);
    }
    match mode {
        Mode::Whole => column[pattern.len()],
        Mode::Search => best,
    }
}

impl PatternShape {
    /// A pattern's base is a mask with a bit each for A, C, G and T, from the lowest.
    pub const BITS_PER_BASE: usize = 4;
    /// A slot holds a run of this many bases, the first lowest.
    pub const BASES_PER_SLOT: usize = 32;

    /// The longest sample that a pattern of this shape takes.
    pub fn max_bases(&self) -> usize {
        let cells =
            self.bases.max(1) * (self.max_errors + 1) * (1 + usize::from(self.both_strands));
        limits::SAMPLE_BASES.min(limits::GENE_CELLS / cells)
    }

    pub(crate) fn widths(&self) -> Vec<u8> {
        packed_widths(self.bases, Self::BITS_PER_BASE, Self::BASES_PER_SLOT)
    }

    pub(crate) fn check(&self) -> Result<(), InputError> {
        if self.bases == 0 {
            Err(InputError::Value("the pattern has no bases".into()))
        } else if self.bases > limits::PATTERN_BASES {
            Err(InputError::Limit(format!(
                "the pattern has {} bases, more than the limit of {}; shorten it",
                self.bases,
                limits::PATTERN_BASES
            )))
        } else if self.max_errors > limits::PATTERN_ERRORS {
            Err(InputError::Limit(format!(
                "max_errors {} is above the limit of {}; lower it",
                self.max_errors,
                limits::PATTERN_ERRORS
            )))
        } else {
            Ok(())
        }
    }
}
