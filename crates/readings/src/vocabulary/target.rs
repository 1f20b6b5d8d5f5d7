//! What a heading or a code has been found to mean.

use pmed_model::Daily;

use super::circumstance::Circumstance;
use crate::choices::Meaning;

/// What a column or a row holds, by positions in the form.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Target {
    /// Several, if a pathway takes for example both the day's lowest and highest glucose.
    Measurements(Vec<usize>),
    /// Both pressures in one cell, for the measurements that have this circumstance.
    Pressure(Option<Circumstance>),
    Finding(usize),
    /// One of these, or none: the user has to say.
    Doubtful(Vec<Meaning>),
}

/// What a column's numbers are to the readings of their day.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Nature {
    #[default]
    Reading,
    Lowest,
    Highest,
    Average,
    Resting,
    /// Under a name that often means something else.
    Shaky,
}

impl Nature {
    /// Of a file's columns for one measurement, only those of the least rank count. `None` never does.
    pub(crate) fn rank(self, daily: Daily) -> Option<u8> {
        match (self, daily) {
            (Self::Reading, _) => Some(0),
            (Self::Average, Daily::Mean)
            | (Self::Lowest, Daily::Min)
            | (Self::Highest, Daily::Max) => Some(1),
            (Self::Lowest | Self::Highest, _) => None,
            (Self::Average, _) => Some(2),
            (Self::Resting, _) => Some(3),
            (Self::Shaky, _) => Some(4),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Heading {
    pub(crate) target: Target,
    pub(crate) unit: Option<String>,
    pub(crate) nature: Nature,
    /// Whether each row's tag, such as "fasting", decides where its reading goes.
    pub(crate) follows_tags: bool,
}

impl From<Target> for Heading {
    fn from(target: Target) -> Self {
        Self { target, unit: None, nature: Nature::Reading, follows_tags: false }
    }
}
