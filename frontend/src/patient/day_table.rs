//! The days of a query side by side, each with the values that are judged.

use chrono::NaiveDate;
use pmed_model::v2::{Day, DayValue, Form, Measurement};
use yew::prelude::*;

use super::summary::{shown, unit};
use crate::words::short_day;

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

pub(super) fn day_table(form: &Form, days: &[Day], unanswered: &[NaiveDate]) -> Html {
    let measurements = form.measurements.iter().filter(|it| !it.once);
    let measurements =
        measurements.filter(|it| days.iter().any(|day| day.values.contains_key(&it.id)));
    html! {
        <div class="table-scroll intake-newest" role="region" aria-label="Your days" tabindex="0">
            <table class="table compact numeric intake-table">
                <thead>
                    <tr>
                        <th scope="col"><span class="visually-hidden">{ "Reading" }</span></th>
                        for day in days { <th scope="col">{ short_day(day.date) }</th> }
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
