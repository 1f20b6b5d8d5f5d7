//! The flags that give a service period and a quota.

use anyhow::{Context, Result};
use chrono::{DateTime, Local, NaiveDate, NaiveTime, TimeDelta, Utc};
use pmed_client::api::Terms;

use super::output::local_time;

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("end").required(true))]
pub(super) struct TermsArgs {
    /// How many queries the patient may make
    #[arg(long, value_name = "N")]
    quota: u32,
    /// How many days the service lasts
    #[arg(long, value_name = "N", group = "end")]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=Terms::MAX_DAYS.into()))]
    days: Option<u32>,
    /// Its last day (2027-03-31), or the moment it ends (2027-03-31T12:00:00Z)
    #[arg(long, value_name = "DATE", group = "end", value_parser = |text: &str| moment(text, 1))]
    until: Option<DateTime<Utc>>,
    /// Its first day, or the moment it starts [default: now]
    #[arg(long, value_name = "DATE", value_parser = |text: &str| moment(text, 0))]
    from: Option<DateTime<Utc>>,
}

impl TermsArgs {
    pub(super) fn terms(&self) -> Result<Terms> {
        self.adjusted(Terms::for_days(self.days.unwrap_or_default(), self.quota))
    }

    /// For a renewal, whose days are added to what is left of the `present` period.
    pub(super) fn after(&self, present: Terms) -> Result<Terms> {
        self.adjusted(present.extended(self.days.unwrap_or_default(), self.quota))
    }

    fn adjusted(&self, mut terms: Terms) -> Result<Terms> {
        let days = self.days.unwrap_or_default();
        if let Some(from) = self.from {
            terms.not_before = from;
            terms.expires = from + TimeDelta::days(days.into());
        }
        terms.expires = self.until.unwrap_or(terms.expires);
        terms.check(Utc::now())?;
        Ok(terms)
    }
}

pub(super) fn describe(terms: &Terms) -> String {
    let queries = if terms.quota == 1 { "query" } else { "queries" };
    let (from, until) = (local_time(terms.not_before), local_time(terms.expires));
    format!("{} {queries} from {from} until {until}", terms.quota)
}

/// An RFC 3339 time, or the local midnight that falls `days_on` days after a date's start.
fn moment(text: &str, days_on: i64) -> Result<DateTime<Utc>> {
    if let Ok(time) = DateTime::parse_from_rfc3339(text) {
        return Ok(time.to_utc());
    }
    let date = NaiveDate::parse_from_str(text, "%Y-%m-%d").ok().filter(|_| text.len() == 10);
    let date = date.context("write a date as 2027-03-31, or a moment as 2027-03-31T12:00:00Z")?;
    let midnight = (date + TimeDelta::days(days_on)).and_time(NaiveTime::MIN);
    // Where clocks go forward at midnight, the day starts at one.
    let start = [midnight, midnight + TimeDelta::hours(1)]
        .into_iter()
        .find_map(|time| time.and_local_timezone(Local).earliest());
    Ok(start.context("that day does not exist in this time zone")?.to_utc())
}
