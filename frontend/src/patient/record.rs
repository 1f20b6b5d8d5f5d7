//! All that was entered for a query, newest first, with what became of each day.

use pmed_model::v2::{Form, Question, Report, Sent};
use yew::prelude::*;

use super::day_table::day_table;
use super::summary::{day_summary, formula_summary, profile_summary, sent_summary};
use crate::ui::Tone;
use crate::words::{count, day};

/// A file can go back years. Of its unjudged days, these and those with a finding are listed.
const UNJUDGED_LISTED: usize = 14;
const PRINTED_IN_FULL: usize = 2;

/// `days_used` is None while there is no answer.
pub(super) fn record(
    form: &Form,
    question: &Question,
    sent: &Sent,
    days_used: Option<usize>,
) -> Html {
    // On paper a week of labels, repeated day by day, would run to several sheets.
    let is_tabled = sent.days.len() > PRINTED_IN_FULL;
    let mut days = Vec::new();
    for (age, judged) in sent.days.iter().rev().enumerate() {
        let reports = &question.reports.reports;
        let status = days_used.map(|used| {
            Tone::Neutral.badge(if age < used {
                "Used for the plan"
            } else {
                "Not used for a plan"
            })
        });
        let summary = match reports.iter().rfind(|it| it.date == judged.date) {
            Some(report) => day_summary(form, report, Some(judged)),
            None => sent_summary(form, judged),
        };
        days.push((judged.date, row(day(judged.date), status, summary, is_tabled)));
    }
    let unjudged = question.unjudged_days(sent);
    let is_listed =
        |&(at, report): &(usize, &&Report)| at < UNJUDGED_LISTED || !report.findings.is_empty();
    let listed: Vec<_> = unjudged.iter().rev().enumerate().filter(is_listed).collect();
    days.extend(listed.iter().map(|(_, report)| {
        let status = Some(Tone::Warning.badge("Not judged"));
        (report.date, row(day(report.date), status, day_summary(form, report, None), false))
    }));
    days.sort_by_key(|(date, _)| std::cmp::Reverse(*date));
    let unlisted = question.unjudged_count(sent).saturating_sub(listed.len());
    let titled =
        |title: &str, summary: Option<Html>| Some(row(title.into(), None, summary?, false));
    html! {
        <ul class="card flush plain-list record">
            { titled("About you", profile_summary(form, &question.reports.profile)) }
            { titled("Worked out", formula_summary(form, sent.newest())) }
            if is_tabled { <li class="record-table">{ day_table(form, &sent.days, &[]) }</li> }
            { for days.into_iter().map(|(_, row)| row) }
            if unlisted > 0 {
                <li class="small">{ format!("Also not judged: {}.", count(unlisted, "earlier day")) }</li>
            }
        </ul>
    }
}

fn row(title: String, status: Option<Html>, summary: Html, is_tabled: bool) -> Html {
    html! { <li class={is_tabled.then_some("screen-only")}><div class="record-day"><h3>{ title }</h3>{ status }</div>{ summary }</li> }
}
