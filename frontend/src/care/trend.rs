//! A patient's measurements over their shared results.

use std::collections::BTreeMap;

use pmed_client::care::{SharedAnswer, SharedResult};
use pmed_diary::{converted, same_measurement};
use pmed_model::v2::{Form, Measurement};
use pmed_readings::unit_label;
use yew::prelude::*;

use crate::patient::diary::{Chart, Point, mark_words};
use crate::ui::section;
use crate::words::{count, day};

/// `results` come oldest first. The newest form says what is charted.
pub(super) fn trend(results: &[&SharedResult]) -> Html {
    let answers: Vec<&SharedAnswer> = results.iter().flat_map(|result| &result.opened).collect();
    let Some(form) = answers.last().and_then(|newest| newest.intake.form()) else {
        return Html::default();
    };
    let assess = |one: &&SharedAnswer| one.answer.assessment(one.intake.form()?, &one.sent);
    let marks = pmed_diary::marks(&answers.iter().filter_map(assess).collect::<Vec<_>>());
    let shut = results.len() - answers.len();
    let content = html! {
        <div class="card stack">
            <p class="hint">
                { format!("From the newest {}.", count(answers.len(), "result")) }
                if shut > 0 { { format!(" Left out: {shut} that cannot be opened.") } }
            </p>
            <div class="charts">
                for one in form.measurements.iter().filter(|one| one.is_daily()) {
                    <Chart label={one.label.clone()} unit={unit_label(&one.unit).to_owned()}
                        points={points(one, form, &answers)} marks={marks.clone()} />
                }
            </div>
            <ul class="plain-list small">
                for mark in marks.iter().rev() {
                    <li>{ format!("{}: ", day(mark.date)) }{ mark_words(mark) }</li>
                }
            </ul>
        </div>
    };
    section("Trend", content)
}

/// Where several results cover a day, the newest counts.
fn points(wanted: &Measurement, form: &Form, answers: &[&SharedAnswer]) -> Vec<Point> {
    let mut points = BTreeMap::new();
    for SharedAnswer { intake, sent, .. } in answers {
        let mut asked = intake.form().into_iter().flat_map(|then| &then.measurements);
        let is_same =
            |then: &&Measurement| *then == wanted || same_measurement(then, form) == Some(wanted);
        let Some(then) = asked.find(is_same) else { continue };
        let convert = |value| Some(converted(value, then, wanted)?.rounded(wanted.decimals));
        points.extend(sent.days.iter().filter_map(|day| {
            let (date, day) = (day.date, day.values.get(&then.id)?);
            let (lowest, highest) = (convert(day.lowest)?, convert(day.highest)?);
            Some((date, Point { date, value: convert(day.value)?, lowest, highest }))
        }));
    }
    points.into_values().collect()
}
