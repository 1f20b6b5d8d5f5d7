use chrono::{DateTime, Datelike, SubsecRound, TimeDelta, Utc};
use pmed_model::InputError;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

/// A service period and how many queries it allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct Terms {
    pub not_before: DateTime<Utc>,
    pub expires: DateTime<Utc>,
    #[schema(minimum = 1, maximum = 100_000)]
    pub quota: u32,
}

impl Terms {
    pub const MAX_QUOTA: u32 = 100_000;
    pub const MAX_DAYS: u32 = 3_660;

    /// How long before its making a period starts, for a server whose clock is behind.
    pub(crate) const LEEWAY: TimeDelta = TimeDelta::minutes(5);

    /// A period that has just begun, even for a server whose clock is a few minutes behind.
    pub fn for_days(days: u32, quota: u32) -> Self {
        Self::from_moment(Utc::now(), days, quota)
    }

    pub(crate) fn from_moment(now: DateTime<Utc>, days: u32, quota: u32) -> Self {
        let now = now.trunc_subsecs(0);
        // Kept within the calendar, but still too long to pass `check`.
        let length = TimeDelta::days(days.min(2 * Self::MAX_DAYS).into());
        let shifted = |by| now.checked_add_signed(by).unwrap_or(now);
        Self { not_before: shifted(-Self::LEEWAY), expires: shifted(length), quota }
    }

    /// A period that starts at once and ends `days` after this one does, so that none are lost.
    #[must_use]
    pub fn extended(self, days: u32, quota: u32) -> Self {
        let from_now = Self::for_days(days, quota);
        let expires = Self::from_moment(self.expires, days, quota).expires.max(from_now.expires);
        Self { expires, ..from_now }
    }

    pub fn check(&self, now: DateTime<Utc>) -> Result<(), InputError> {
        let fault = if !(1..=Self::MAX_QUOTA).contains(&self.quota) {
            format!("the quota must be from 1 to {} queries", Self::MAX_QUOTA)
        } else if self.expires.timestamp() <= self.not_before.timestamp() {
            "the service period must end after it starts".into()
        } else if self.expires <= now {
            "the service period is already over; choose an end in the future".into()
        } else if (self.expires - now).num_days() > i64::from(Self::MAX_DAYS) {
            format!("the service period must end within {} days", Self::MAX_DAYS)
        } else if self.not_before.year() < 2000 {
            "the service period must start in 2000 or later".into()
        } else {
            return Ok(());
        };
        Err(InputError::Value(fault))
    }
}
