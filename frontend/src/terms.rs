//! Choosing a service period and a quota, for an approval or a renewal.

use chrono::{Local, NaiveDate, NaiveTime, TimeDelta, Utc};
use pmed_client::api::Terms;
use yew::prelude::*;

use crate::ui::TextField;
use crate::words::today;
use crate::worker::Failure;

pub(crate) const QUOTA_HINT: &str =
    "Each answer shows a little of the pathway, so allow only what care needs.";

/// The service period that every form starts with.
pub(crate) const USUAL_DAYS: u32 = 90;

/// The fields as typed.
#[derive(Clone, PartialEq)]
pub(crate) struct TypedTerms {
    first_day: String,
    last_day: String,
    quota: String,
}

impl TypedTerms {
    pub(crate) fn from_today(quota: u32) -> Self {
        Self::of(Terms::for_days(USUAL_DAYS, quota))
    }

    /// From today, so that there is no gap. The `present` period's own length is no guide, since
    /// it includes what was left of the one before.
    pub(crate) fn following(present: Terms) -> Self {
        Self::of(present.extended(USUAL_DAYS, present.quota))
    }

    fn of(Terms { expires, quota, .. }: Terms) -> Self {
        let last_day = expires.with_timezone(&Local).date_naive().to_string();
        Self { first_day: today().to_string(), last_day, quota: quota.to_string() }
    }

    /// Whole days where the user is.
    pub(crate) fn parse(&self) -> Result<Terms, Failure> {
        let moment = |day: &str, hours: i64, seconds: i64| {
            let midnight = day.parse::<NaiveDate>().ok()?.and_time(NaiveTime::MIN);
            let time = midnight + TimeDelta::hours(hours) + TimeDelta::seconds(seconds);
            Some(time.and_local_timezone(Local).earliest()?.to_utc())
        };
        // Where the clocks go forward at midnight, the day begins at one.
        let not_before = moment(&self.first_day, 0, 0).or_else(|| moment(&self.first_day, 1, 0));
        let terms = Terms {
            not_before: not_before.ok_or("choose the first day")?,
            expires: moment(&self.last_day, 24, -1).ok_or("choose the last day")?,
            quota: (self.quota.trim().parse())
                .map_err(|_| "the number of queries must be a whole number, such as 30")?,
        };
        terms.check(Utc::now())?;
        Ok(terms)
    }
}

pub(crate) fn terms_fields(typed: &UseStateHandle<TypedTerms>) -> Html {
    let edit = |field: fn(&mut TypedTerms) -> &mut String| {
        let typed = typed.clone();
        Callback::from(move |text| {
            let mut changed = (*typed).clone();
            *field(&mut changed) = text;
            typed.set(changed);
        })
    };
    html! {<>
        <div class="columns">
            <TextField label="First day" kind="date" required=true value={typed.first_day.clone()}
                on_input={edit(|typed| &mut typed.first_day)} />
            <TextField label="Last day" kind="date" required=true value={typed.last_day.clone()}
                on_input={edit(|typed| &mut typed.last_day)} />
        </div>
        <TextField label="Number of queries" inputmode="numeric" required=true
            value={typed.quota.clone()} on_input={edit(|typed| &mut typed.quota)}
            hint={QUOTA_HINT} />
    </>}
}
