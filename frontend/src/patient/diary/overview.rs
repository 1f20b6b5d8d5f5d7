//! A period of the diary at a glance. It is all that the page for the doctor holds.

use std::cmp::Reverse;

use chrono::NaiveDate;
use pmed_diary::Mark;
use pmed_model::v2::{Daily, Form, Measurement, Number, Report};
use rust_decimal::Decimal;
use yew::prelude::*;

use super::answers::Answers;
use super::chart::{Chart, Point, mark_words};
use crate::patient::summary::{shown, unit, with_unit};
use crate::ui::{Notice, Tone};
use crate::words::{count, day, short_day};

/// So many alerts and changes of state fit on the sheet.
const EVENTS_PRINTED: usize = 12;
const DATES_LISTED: usize = 5;
/// The sheet has room for a table of so many days, beside so many charts.
const DAYS_PRINTED: usize = 7;
const CHARTS_BESIDE_A_TABLE: usize = 6;

fn point(measurement: &Measurement, report: &Report) -> Option<Point> {
    let values = report.readings(&measurement.id).iter().map(|reading| reading.value);
    let (lowest, highest) = values.clone().min().zip(values.clone().max())?;
    let value = match measurement.daily_rule() {
        Daily::Mean => mean(values)?,
        Daily::Min => lowest,
        Daily::Max => highest,
        Daily::Last => values.clone().next_back()?,
    };
    let [value, lowest, highest] =
        [value, lowest, highest].map(|it| it.rounded(measurement.decimals));
    Some(Point { date: report.date, value, lowest, highest })
}

fn mean(values: impl ExactSizeIterator<Item = Number>) -> Option<Number> {
    let count = Decimal::from(values.len());
    values
        .map(|it| it.0)
        .try_fold(Decimal::ZERO, Decimal::checked_add)?
        .checked_div(count)
        .map(Number)
}

pub(super) fn charts(
    form: &Form,
    days: &[Report],
    marks: &[Mark],
    period: (NaiveDate, NaiveDate),
) -> Html {
    let chart = |measurement: &Measurement| {
        let points: Vec<Point> = days.iter().filter_map(|day| point(measurement, day)).collect();
        let about = match &measurement.options {
            Some(_) => format!("Latest: {}", with_unit(points.last()?.value, measurement)),
            None => {
                let mean = with_unit(mean(points.iter().map(|it| it.value))?, measurement);
                format!("Mean of {}: {mean}", count(points.len(), "day"))
            }
        };
        Some(html! {
            <div>
                <Chart label={measurement.label.clone()} unit={unit(measurement).to_owned()} {points}
                    marks={marks.to_vec()} period={Some(period)} has_table=false />
                <p class="hint">{ about }</p>
            </div>
        })
    };
    let charts: Vec<Html> = form.daily_measurements().filter_map(chart).collect();
    html! {
        if !charts.is_empty() {
            if charts.len() <= CHARTS_BESIDE_A_TABLE { { last_days(form, days) } }
            <section class="card charts" aria-label="Charts">{ for charts }</section>
        }
    }
}

fn last_days(form: &Form, days: &[Report]) -> Html {
    let days = &days[days.len().saturating_sub(DAYS_PRINTED)..];
    let cell = |measurement: &Measurement, day| {
        let Point { value, lowest, highest, .. } = point(measurement, day)?;
        let range = (lowest != highest).then(|| format!(" ({lowest} to {highest})"));
        Some(shown(value, measurement) + &range.unwrap_or_default())
    };
    html! {
        <table class="table numeric diary-last-days">
            <tr><td />for day in days { <th scope="col">{ short_day(day.date) }</th> }</tr>
            for it in form.daily_measurements() {
                <tr>
                    <th scope="row">{ format!("{} {}", it.label, unit(it)) }</th>
                    for day in days { <td>{ cell(it, day).unwrap_or("–".into()) }</td> }
                </tr>
            }
        </table>
    }
}

/// A chart with no marks must not pass for one with no alerts, so this says what was judged.
pub(super) fn events(answers: &Answers, newest: Option<NaiveDate>) -> Html {
    let Answers { marks, judged, unopened, .. } = answers;
    let mut by_weight: Vec<&Mark> = marks.iter().rev().collect();
    by_weight.sort_by_key(|mark| (mark.level.is_none(), mark.level));
    // The present state has a place whatever else has.
    let state = marks.iter().rfind(|mark| mark.level.is_none());
    let printed: Vec<&Mark> = by_weight.into_iter().take(EVENTS_PRINTED).chain(state).collect();
    let mut newest_first: Vec<&Mark> = marks.iter().collect();
    newest_first.sort_by_key(|mark| Reverse(mark.date));
    let unprinted = marks.iter().filter(|mark| !printed.contains(mark)).count();
    let basis = match judged.first().zip(judged.last()) {
        Some((&first, &last)) => format!(
            "From {} still stored, for {}. A day that none of them judged shows no alert.",
            count(judged.len(), "result"),
            if first == last { day(first) } else { format!("{} to {}", day(first), day(last)) },
        ),
        None => "No result of these days is stored, so no alert can be shown.".into(),
    };
    html! {
        <section class="card stack tight" aria-label="Alerts and changes of state">
            <h2>{ "Alerts and changes of state" }</h2>
            if *unopened > 0 {
                <Notice tone={Tone::Warning}>
                    <p>{ format!("{} could not be opened, and may hold an alert.", count(*unopened, "result")) }</p>
                </Notice>
            }
            if !marks.is_empty() {
                <dl class="diary-events">
                    for mark in newest_first {
                        <dt class={(!printed.contains(&mark)).then_some("screen-only")}>{ day(mark.date) }</dt>
                        <dd class={(!printed.contains(&mark)).then_some("screen-only")}>{ mark_words(mark) }</dd>
                    }
                </dl>
            }
            if unprinted > 0 {
                <p class="print-only">{ format!("And {unprinted} more, earlier or less grave.") }</p>
            }
            if let Some((&last, _)) = judged.last().zip(newest).filter(|(last, newest)| *last < newest) {
                <p><strong>{ format!("The readings after {} have not been judged.", day(last)) }</strong></p>
            }
            <p class="hint">{ basis }</p>
        </section>
    }
}

pub(super) fn findings(form: &Form, days: &[Report]) -> Html {
    let noted = form.daily_findings().filter_map(|finding| {
        let noting = days.iter().rev().filter(|it| it.findings.contains(&finding.id));
        let dates: Vec<String> = noting.map(|it| day(it.date)).collect();
        let mut words = dates.get(..DATES_LISTED).unwrap_or(&dates).join(", ");
        if dates.len() > DATES_LISTED {
            words += &format!(" and {}", count(dates.len() - DATES_LISTED, "earlier day"));
        }
        (!dates.is_empty())
            .then(|| html! { <li><strong>{ &finding.label }{ ": " }</strong>{ words }</li> })
    });
    let noted: Vec<Html> = noted.collect();
    html! {
        if !noted.is_empty() {
            <section class="card stack tight" aria-label="Noted">
                <h2>{ "Noted" }</h2>
                <ul class="plain-list prose">{ for noted }</ul>
            </section>
        }
    }
}
