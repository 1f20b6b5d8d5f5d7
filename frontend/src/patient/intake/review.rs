//! The days as they will be sent: a table, and a small chart of each measurement.

use chrono::NaiveDate;
use pmed_model::v2::{Day, DayValue, Form, Measurement, Number};
use rust_decimal::Decimal;
use yew::prelude::*;

use crate::patient::summary::{shown, unit};

const WIDTH: f64 = 160.0;
const HEIGHT: f64 = 44.0;
/// Room for the dots at the edges.
const MARGIN: f64 = 5.0;

fn short(date: NaiveDate) -> String {
    date.format("%-d %b").to_string()
}

fn absent(word: &'static str) -> Html {
    html! {<>
        <span class="muted" aria-hidden="true">{ "–" }</span><span class="visually-hidden">
            { word }</span>
    </>}
}

/// An average must not hide from the patient how far apart the readings were.
fn cell(day: &DayValue, measurement: &Measurement) -> Html {
    let range = [day.lowest, day.highest].map(|value| shown(value, measurement));
    html! {<>
        { shown(day.value, measurement) }
        if day.lowest != day.highest { { " " }<div class="hint">{ range.join(" to ") }</div> }
    </>}
}

pub(super) fn table(form: &Form, days: &[Day], unanswered: &[NaiveDate]) -> Html {
    let measurements = form.measurements.iter().filter(|it| !it.once);
    let measurements =
        measurements.filter(|it| days.iter().any(|day| day.values.contains_key(&it.id)));
    html! {
        <div class="table-scroll intake-newest" role="region" aria-label="Your days" tabindex="0">
            <table class="table compact numeric intake-table">
                <thead>
                    <tr>
                        <th scope="col"><span class="visually-hidden">{ "Reading" }</span></th>
                        for day in days { <th scope="col">{ short(day.date) }</th> }
                    </tr>
                </thead>
                <tbody>
                    for measurement in measurements {
                        <tr>
                            <th scope="row">
                                { &measurement.label }{ " " }
                                <span class="hint">{ unit(measurement) }</span>
                            </th>
                            for day in days {
                                <td>{ match day.values.get(&measurement.id) {
                                    Some(value) => cell(value, measurement),
                                    None => absent("missing"),
                                } }</td>
                            }
                        </tr>
                    }
                    for finding in form.daily_findings() {
                        <tr>
                            <th scope="row">{ &finding.label }</th>
                            for day in days {
                                <td>
                                    if day.findings.contains(&finding.id) { <strong>{ "Yes" }</strong> }
                                    else if unanswered.contains(&day.date) { { absent("not answered") } }
                                    else { <span class="muted">{ "No" }</span> }
                                </td>
                            }
                        </tr>
                    }
                </tbody>
            </table>
        </div>
    }
}

pub(super) fn charts(form: &Form, days: &[Day]) -> Html {
    let measured = form.daily_measurements().filter(|it| it.options.is_none());
    let charts: Vec<Html> = measured.filter_map(|it| chart(it, days)).collect();
    html! { if !charts.is_empty() { <div class="intake-charts">{ for charts }</div> } }
}

/// Time runs to scale, and the line is dashed across days with no value.
fn chart(measurement: &Measurement, days: &[Day]) -> Option<Html> {
    let values = days.iter().filter_map(|it| Some((it.date, it.value(&measurement.id)?)));
    let values: Vec<_> = values.collect();
    let (first, last) = (days.first()?.date, days.last()?.date);
    if values.len() < 2 || first == last {
        return None;
    }
    let (low, high) = (values.iter().map(|it| it.1).min()?, values.iter().map(|it| it.1).max()?);
    // A change of a tenth of a degree must not look like a cliff.
    let span = (high.0 - low.0).max((measurement.max.0 - measurement.min.0) / Decimal::TEN);
    let middle = low.0 + (high.0 - low.0) / Decimal::TWO;
    let point = |&(date, value): &(NaiveDate, Number)| {
        let across = (date - first).num_days() as f64 / (last - first).num_days() as f64;
        let up = (value.0 - middle).checked_div(span).and_then(|it| f64::try_from(it).ok());
        let place =
            |share: f64, size: f64| format!("{:.1}", MARGIN + share * (size - 2.0 * MARGIN));
        (place(across, WIDTH), place(0.5 - up.unwrap_or(0.0), HEIGHT))
    };
    let line = |pair: &[(NaiveDate, Number)]| {
        let ((x1, y1), (x2, y2)) = (point(&pair[0]), point(&pair[1]));
        let class = ((pair[1].0 - pair[0].0).num_days() > 1).then_some("gap");
        html! { <line {x1} {y1} {x2} {y2} class={classes!(class)} /> }
    };
    let mut range = vec![shown(low, measurement), shown(high, measurement)];
    range.dedup();
    Some(html! {
        <figure class="intake-chart">
            <figcaption>
                <span class="label">{ &measurement.label }</span>
                <span class="hint numeric">
                    { format!("{} {}", range.join(" to "), unit(measurement)) }</span>
            </figcaption>
            // The table says the same to a screen reader.
            <svg viewBox={format!("0 0 {WIDTH} {HEIGHT}")} aria-hidden="true">
                { for values.windows(2).map(line) }
                for (cx, cy) in values.iter().map(point) { <circle {cx} {cy} r="3" /> }
            </svg>
            <div class="intake-axis" aria-hidden="true"><span>{ short(first) }</span><span>
                { short(last) }</span></div>
        </figure>
    })
}
