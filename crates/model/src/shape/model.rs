use serde::{Deserialize, Serialize};

use super::layout::Layout;
use super::pathway::{PathwayShape, RulesShape};
use crate::error::{InputError, wrong_kind};
use crate::gene::{PatternShape, Sample, check_sample_length};
use crate::limits;
use crate::reports::check_day_count;

/// The CP stores a variant by its position, so new ones go last.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
#[non_exhaustive]
pub enum ModelShape {
    Pathway(PathwayShape),
    Pattern(PatternShape),
    Pathway2 { graph: PathwayShape, rules: RulesShape },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum QueryShape {
    /// In format 2, `days` is the pathway's, however many are filled in.
    Reports {
        days: usize,
        top: usize,
    },
    Sample {
        bases: usize,
    },
}

impl ModelShape {
    pub fn of_pathway(graph: PathwayShape, rules: Option<RulesShape>) -> Self {
        match rules {
            Some(rules) => Self::Pathway2 { graph, rules },
            None => Self::Pathway(graph),
        }
    }

    /// None for a pattern.
    pub fn graph(&self) -> Option<&PathwayShape> {
        match self {
            Self::Pathway(graph) | Self::Pathway2 { graph, .. } => Some(graph),
            Self::Pattern(_) => None,
        }
    }

    /// None but for format 2.
    pub fn rules(&self) -> Option<&RulesShape> {
        match self {
            Self::Pathway2 { rules, .. } => Some(rules),
            _ => None,
        }
    }

    /// The pathway format that a client must know to use this model.
    pub fn format(&self) -> u8 {
        if self.rules().is_some() { 2 } else { 1 }
    }

    pub fn cards(&self) -> usize {
        self.graph().map_or(0, PathwayShape::cards) + self.rules().map_or(0, RulesShape::cards)
    }

    /// Checks a shape that came from outside against the limits. Call it before anything else.
    pub fn check(&self) -> Result<(), InputError> {
        match self {
            Self::Pathway(graph) => graph.check(limits::MEASUREMENTS, limits::CASES_PER_STATE),
            Self::Pathway2 { graph, rules } => rules.check(graph),
            Self::Pattern(shape) => shape.check(),
        }
    }

    /// The width in bits of each of the model's slots.
    pub fn widths(&self) -> Vec<u8> {
        match self {
            Self::Pathway(graph) | Self::Pathway2 { graph, .. } => {
                Layout::of(graph, self.rules()).widths
            }
            Self::Pattern(shape) => shape.widths(),
        }
    }

    /// Checks a query's shape against this model and returns the width of each of its slots.
    ///
    /// For reports see [`Layout::days`], and for a sample [`Sample::BASES_PER_SLOT`].
    pub fn query_widths(&self, query: QueryShape) -> Result<Vec<u8>, InputError> {
        match (self, query) {
            (
                Self::Pathway(graph) | Self::Pathway2 { graph, .. },
                QueryShape::Reports { days, top },
            ) => {
                check_day_count(days)?;
                check_top(top)?;
                match self.rules() {
                    Some(rules) if rules.days != days => Err(InputError::Value(format!(
                        "a query to this pathway has room for exactly {} days, not {days}",
                        rules.days
                    ))),
                    rules => Ok(Layout::days(graph, rules, days).1),
                }
            }
            (Self::Pattern(shape), QueryShape::Sample { bases }) => {
                check_sample_length(bases, shape.max_bases())?;
                Ok(Sample::widths(bases))
            }
            _ => Err(wrong_kind()),
        }
    }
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
