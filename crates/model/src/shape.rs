//! What the servers see of a model and a query, and how the secret numbers are laid out.

use serde::{Deserialize, Serialize};

use crate::{InputError, PathwayShape, PatternShape, Sample, limits};

/// The width of a value, a bound and a weight.
pub const NUMBER_BITS: u8 = 16;
/// The width of a card's key.
pub const CARD_KEY_BITS: u8 = 128;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum ModelShape {
    Pathway(PathwayShape),
    Pattern(PatternShape),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum QueryShape {
    Reports { days: usize, top: usize },
    Sample { bases: usize },
}

impl ModelShape {
    /// Checks a shape that came from outside against the limits. Call it before anything else.
    pub fn check(&self) -> Result<(), InputError> {
        match self {
            Self::Pathway(shape) => shape.check(),
            Self::Pattern(shape) => shape.check(),
        }
    }

    /// The width in bits of each of the model's slots.
    pub fn widths(&self) -> Vec<u8> {
        match self {
            Self::Pathway(shape) => shape.widths(),
            Self::Pattern(shape) => shape.widths(),
        }
    }

    /// Checks a query's shape against this model and returns the width of each of its slots.
    ///
    /// Reports have, for each day, a value for each measurement and then one mask of the findings,
    /// if there are any. For a sample see [`Sample::BASES_PER_SLOT`].
    pub fn query_widths(&self, query: QueryShape) -> Result<Vec<u8>, InputError> {
        match (self, query) {
            (Self::Pathway(shape), QueryShape::Reports { days, top }) => {
                crate::reports::check_day_count(days)?;
                check_top(top)?;
                Ok(report_widths(shape.measurements, shape.findings, days))
            }
            (Self::Pattern(shape), QueryShape::Sample { bases }) => {
                crate::gene::check_sample_length(bases, shape.max_bases())?;
                Ok(Sample::widths(bases))
            }
            _ => Err(crate::model::wrong_kind()),
        }
    }
}

pub(crate) fn report_widths(measurements: usize, findings: usize, days: usize) -> Vec<u8> {
    let mut day = vec![NUMBER_BITS; measurements];
    if findings > 0 {
        day.push(findings as u8);
    }
    day.repeat(days)
}

pub(crate) fn check_top(top: usize) -> Result<(), InputError> {
    if (1..=limits::TOP).contains(&top) {
        return Ok(());
    }
    Err(InputError::Limit(format!(
        "{top} plans cannot be asked for; ask for 1 to {}, which is the limit",
        limits::TOP
    )))
}
