use std::collections::BTreeSet;

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};

use crate::form::Form;
use crate::gene::GeneMatch;
use crate::reports::Sent;

/// What a patient gets back.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged, deny_unknown_fields)]
#[non_exhaustive]
pub enum Answer {
    /// Format 2's.
    Assessment(Assessment),
    /// Format 1's.
    Plans {
        plans: Vec<Plan>,
    },
    Gene(GeneMatch),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Assessment {
    /// The gravest first.
    pub alerts: Vec<RaisedAlert>,
    pub scores: Vec<ShownScore>,
    /// The date of the newest report.
    pub as_of: NaiveDate,
    /// The ids of the measurements and formulas that have no value on that date.
    pub missing: Vec<String>,
    /// How many of the newest reports the plans are matched on.
    pub days_used: usize,
    /// Whether some state had plans, and none of them is offered to this patient.
    pub withheld: bool,
    pub plans: Vec<Plan>,
}

/// The gravest is the least.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Level {
    Emergency,
    #[default]
    Urgent,
    Notice,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RaisedAlert {
    pub level: Level,
    pub label: String,
    pub advice: String,
    /// Of the newest report that raises it.
    pub date: NaiveDate,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ShownScore {
    pub label: String,
    pub value: u32,
    /// If not, the true score is at least `value`.
    pub complete: bool,
}

/// A treatment plan as the patient reads it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Plan {
    /// The sum of the steps' weights. Lower is better.
    pub weight: u32,
    /// The label of the state that the patient is in.
    pub state: String,
    /// That state's advice.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub advice: Option<String>,
    pub steps: Vec<Step>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Step {
    pub treatment: Option<String>,
    /// The label of the state that the step leads to.
    pub state: String,
}

/// A plan by positions in the pathway's file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Route {
    pub weight: u32,
    pub state: usize,
    pub transitions: Vec<usize>,
}

impl Level {
    pub const ALL: [Self; 3] = [Self::Emergency, Self::Urgent, Self::Notice];

    /// As in a file.
    pub fn name(self) -> &'static str {
        match self {
            Self::Emergency => "emergency",
            Self::Urgent => "urgent",
            Self::Notice => "notice",
        }
    }

    /// As a patient reads it.
    pub fn words(self) -> &'static str {
        match self {
            Self::Emergency => "Emergency",
            Self::Urgent => "Urgent",
            Self::Notice => "Notice",
        }
    }

    /// Whether it sets the plans aside.
    pub fn is_pressing(self) -> bool {
        self <= Self::Urgent
    }
}

impl ShownScore {
    /// "4", or "at least 4".
    pub fn words(&self) -> String {
        format!("{}{}", if self.complete { "" } else { "at least " }, self.value)
    }
}

impl Assessment {
    /// The gravest alert's level.
    pub fn level(&self) -> Option<Level> {
        self.alerts.iter().map(|alert| alert.level).min()
    }

    /// Whether an alert sets the plans aside.
    pub fn is_pressing(&self) -> bool {
        self.level().is_some_and(Level::is_pressing)
    }

    /// Whether the patient must ask the care team, since no plan fits or one is withheld.
    pub fn is_referred(&self) -> bool {
        self.withheld || self.plans.is_empty()
    }

    /// Whether the newest report is from before yesterday.
    pub fn is_stale(&self, today: NaiveDate) -> bool {
        (today - self.as_of).num_days() > 1
    }

    /// The best plan's state, as a headline. None beside a pressing alert or a referral, where a
    /// calm state would mislead.
    pub fn standing(&self) -> Option<&str> {
        let best = self.plans.first().filter(|_| !self.is_pressing() && !self.is_referred())?;
        Some(&best.state)
    }

    /// The first plan of each state but the best plan's. Its advice may be the graver, so it is
    /// never folded away.
    pub fn other_states(&self) -> Vec<&Plan> {
        let mut seen = BTreeSet::new();
        self.plans.iter().filter(|plan| seen.insert((&plan.state, &plan.advice))).skip(1).collect()
    }
}

impl Answer {
    /// A pathway's answer in format 2's terms, so that both formats are shown one way.
    pub fn assessment(&self, form: &Form, sent: &Sent) -> Option<Assessment> {
        match self {
            Self::Assessment(assessment) => Some(assessment.clone()),
            Self::Plans { plans } => Some(Assessment {
                alerts: Vec::new(),
                scores: Vec::new(),
                as_of: sent.newest().date,
                missing: form.missing(sent.newest()),
                days_used: if plans.is_empty() { 0 } else { sent.days.len() },
                withheld: false,
                plans: plans.clone(),
            }),
            Self::Gene(_) => None,
        }
    }
}
