//! What stands beside an answer wherever it is shown: on a screen, on paper, in a terminal, in FHIR.

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};

use super::assessment::Assessment;
use crate::form::Form;
use crate::reports::{Day, Sent};
use crate::words::{count, list};

/// Each text is whole sentences, in a patient's words.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Explanation {
    /// Under an emergency or an urgent alert: that the plans are not for now.
    pub set_aside: Option<String>,
    /// With no plan, or one withheld: that the patient must ask the care team.
    pub referral: Option<String>,
    /// With a referral: the hospital's words on when to get help at once.
    pub emergency: Option<String>,
    /// That the newest report is old.
    pub stale: Option<String>,
    /// What was entered and is not judged. It is empty until set from [`Question::unjudged`].
    ///
    /// [`Question::unjudged`]: crate::v2::Question::unjudged
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub unjudged: Vec<String>,
    /// Which days were used and which were not, and what was missing.
    pub basis: Vec<String>,
}

impl Explanation {
    /// The heading of [`Self::unjudged`].
    pub const UNJUDGED_TITLE: &str = "Not everything is judged";
    /// What follows [`Self::unjudged`].
    pub const UNJUDGED_ADVICE: &str =
        "If any of this worries you, or you were unwell then, tell your care team.";

    /// `date` puts a date into words.
    pub fn of(
        answer: &Assessment,
        form: &Form,
        sent: &Sent,
        today: NaiveDate,
        date: impl Fn(NaiveDate) -> String,
    ) -> Self {
        let mut basis = days(answer, form, sent, &date);
        basis.push(newest(answer, today, &date));
        basis.extend(gaps(form, sent, &date));
        let alone = Self::of_answer(answer, today, date);
        Self { emergency: alone.referral.as_ref().and(form.emergency.clone()), basis, ..alone }
    }

    /// What can be said of an answer whose form and days are not at hand.
    pub fn of_answer(
        answer: &Assessment,
        today: NaiveDate,
        date: impl Fn(NaiveDate) -> String,
    ) -> Self {
        let is_pressing = answer.is_pressing();
        let age = age(answer, today);
        let mut basis = vec![
            format!("Plans were matched on {}.", count(answer.days_used, "day")),
            newest(answer, today, &date),
        ];
        if !answer.missing.is_empty() {
            basis.push(format!("Missing on {}: {}.", date(answer.as_of), list(&answer.missing)));
        }
        Self {
            set_aside: (is_pressing && !answer.plans.is_empty())
                .then(|| "Not for now: act on the alert first.".into()),
            referral: referral(answer, is_pressing),
            emergency: None,
            stale: answer.is_stale(today).then(|| {
                format!(
                    "These readings are old: the newest is from {}, {age} days ago. This answer \
                     says nothing about how you are today.",
                    date(answer.as_of)
                )
            }),
            unjudged: Vec::new(),
            basis,
        }
    }
}

fn age(answer: &Assessment, today: NaiveDate) -> i64 {
    (today - answer.as_of).num_days().max(0)
}

fn newest(answer: &Assessment, today: NaiveDate, date: impl Fn(NaiveDate) -> String) -> String {
    let when = match age(answer, today) {
        0 => "today".into(),
        1 => "yesterday".into(),
        age => format!("{}, {age} days ago", date(answer.as_of)),
    };
    format!("The newest report is from {when}.")
}

fn referral(answer: &Assessment, is_pressing: bool) -> Option<String> {
    let why = match (answer.withheld, answer.plans.is_empty()) {
        (true, true) => "The usual treatment for your readings may not be safe for you",
        (true, false) => {
            "A treatment that your readings call for may not be safe for you, so it is not shown, \
             and the plans that are shown may not be enough"
        }
        (false, true) => "No plan fits your readings, which does not mean that all is well",
        (false, false) => return None,
    };
    let what = if is_pressing { "Act on the alert first, then contact" } else { "Contact" };
    Some(format!("{why}. {what} your care team."))
}

fn days(
    answer: &Assessment,
    form: &Form,
    sent: &Sent,
    date: impl Fn(NaiveDate) -> String,
) -> Vec<String> {
    let span = |days: usize, first: NaiveDate, last: NaiveDate| match days {
        1 => format!("1 day ({})", date(first)),
        _ => format!("{} ({} to {})", count(days, "day"), date(first), date(last)),
    };
    let of = |days: &[Day]| Some(span(days.len(), days.first()?.date, days.last()?.date));
    let (unused, used) = sent.days.split_at(sent.days.len().saturating_sub(answer.days_used));
    let mut lines = Vec::from_iter(of(used).map(|days| format!("Plans were matched on {days}.")));
    lines.extend(of(unused).map(|days| format!("Could not be matched to a plan: {days}.")));
    if form.extremes {
        lines.extend(of(&sent.days).map(|days| {
            format!("Alerts were looked for in {days}, each as far back as your hospital set.")
        }));
    }
    let silent = sent.days[0].age(sent.newest()) + 1 - sent.days.len();
    if silent > 0 {
        lines.push(format!("{} in between had no report.", count(silent, "day")));
    }
    lines.extend(sent.not_sent.map(|old| {
        format!(
            "Not sent and not judged: {}. If you were unwell then, tell your care team.",
            span(old.count, old.first, old.last)
        )
    }));
    lines
}

fn gaps(form: &Form, sent: &Sent, date: impl Fn(NaiveDate) -> String) -> Vec<String> {
    let mut lines = Vec::new();
    for day in sent.days.iter().rev() {
        let is_newest = day.date == sent.newest().date;
        let labels = |wanted: &dyn Fn(Option<bool>) -> bool| -> Vec<&str> {
            let shown = form.measurements.iter().filter(|one| is_newest || one.is_daily());
            let held = |id| day.values.get(id).map(|value| value.held);
            shown.filter(|one| wanted(held(&one.id))).map(|one| one.label.as_str()).collect()
        };
        let (missing, held) = (labels(&|held| held.is_none()), labels(&|held| held == Some(true)));
        if is_newest && !missing.is_empty() {
            lines.push(format!("Missing on {}: {}.", date(day.date), list(&missing)));
        }
        if !held.is_empty() {
            lines.push(format!(
                "Past the limit of its range on {}, and counted as that limit: {}.",
                date(day.date),
                list(&held)
            ));
        }
    }
    lines
}
