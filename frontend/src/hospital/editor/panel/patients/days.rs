//! A test patient's profile and days.

use std::rc::Rc;

use pmed_editor::{Test, name, parse_number, patient};
use pmed_model::v2::{Fact, Measurement, Number, Pathway, Reading, Report, Reports};
use yew::prelude::*;

use crate::hospital::editor::controls::{button, choice_select, fold};
use crate::hospital::editor::field::{Field, optional, or_empty, parsed};
use crate::hospital::editor::focus::then_focus;
use crate::ui::{Checkbox, icons, set};

pub(super) type Change = Box<dyn FnOnce(&mut Reports)>;

#[derive(Clone, PartialEq, Properties)]
pub(super) struct DaysProps {
    pub pathway: Rc<Pathway>,
    pub reports: Reports,
    pub on_change: Callback<Change>,
}

impl DaysProps {
    fn on<V: 'static>(&self, change: impl Fn(&mut Reports, V) + Clone + 'static) -> Callback<V> {
        self.on_change.reform(move |value| {
            let change = change.clone();
            Box::new(move |reports: &mut Reports| change(reports, value)) as Change
        })
    }

    fn on_day<V: 'static>(
        &self,
        index: usize,
        change: impl Fn(&mut Report, V) + Clone + 'static,
    ) -> Callback<V> {
        self.on(move |all, value| _ = all.reports.get_mut(index).map(|day| change(day, value)))
    }

    fn label(&self, measurement: &Measurement) -> String {
        let unit = Test::Measurement(measurement.id.clone()).unit(&self.pathway);
        let label = name(&measurement.label);
        if unit.is_empty() { label.to_owned() } else { format!("{label} ({unit})") }
    }
}

#[component]
pub(super) fn Days(props: &DaysProps) -> Html {
    // Days are counted back from the newest, so that one that is added is the one that is open.
    let open = use_state(|| Some(0));
    let (pathway, days) = (&props.pathway, &props.reports.reports);
    let folds = days.iter().enumerate().map(|(index, report)| {
        let back = days.len() - 1 - index;
        let is_open = open.map(|open: usize| open.min(days.len() - 1)) == Some(back);
        let summary = html! {<>
            <strong>{ format!("Day {}", index + 1) }</strong>
            <span class="hint grow">{ patient::summary(report, pathway) }</span>
        </>};
        let toggle = set(&open).reform(move |()| (!is_open).then_some(back));
        fold(None, (is_open, toggle), summary, || day(props, index))
    });
    let newest = open.setter();
    let add =
        props.on(|reports, ()| patient::add_day(reports)).reform(move |()| newest.set(Some(0)));
    let form = pathway.form();
    let confirm = props.on(move |reports, ()| patient::confirm_extremes(reports, &form));
    html! {
        <div class="ed-day stack tight">
            <Profile ..props.clone() />
            <div class="stack tight">{ for folds }</div>
            <div class="row">
                { button(icons::PLUS, "Add a day", then_focus(add, ".ed-readings > :first-child :is(input, select)")) }
                if pathway.is_format_2() && patient::has_extremes(&props.reports, pathway) {
                    { button(icons::CHECK, "Confirm the extreme readings", then_focus(confirm, ".ed-sheet")) }
                }
            </div>
        </div>
    }
}

#[component]
fn Profile(props: &DaysProps) -> Html {
    let is_open = use_state(|| false);
    let (pathway, facts) = (&props.pathway, &props.reports.profile);
    let values = pathway.measurements.iter().filter(|m| m.once).map(|measurement| {
        let id = measurement.id.clone();
        let value = match facts.get(&id) {
            Some(Fact::Value(reading)) => Some(reading.value),
            _ => None,
        };
        let on_value = props.on(move |reports, value: Option<Number>| {
            reports.profile.remove(&id);
            reports.profile.extend(value.map(|value| (id.clone(), Fact::Value(value.into()))));
        });
        let label = props.label(measurement);
        match &measurement.options {
            Some(choices) => choice_select((label, false), choices, (value, "Missing"), on_value),
            None => html! { <Field {label} value={or_empty(value)} accept={optional(on_value, parse_number)} /> },
        }
    });
    let findings = pathway.findings.iter().filter(|finding| finding.once).map(|finding| {
        let id = finding.id.clone();
        let checked = facts.get(&id) == Some(&Fact::Answer(true));
        let on_change =
            props.on(move |it, yes| _ = it.profile.insert(id.clone(), Fact::Answer(yes)));
        html! { <Checkbox label={name(&finding.label).to_owned()} {checked} {on_change} /> }
    });
    let (values, findings): (Vec<Html>, Vec<Html>) = (values.collect(), findings.collect());
    if values.is_empty() && findings.is_empty() {
        return Html::default();
    }
    let summary = html! {<>
        <strong>{ "Profile" }</strong>
        <span class="hint grow">{ patient::profile_summary(&props.reports, pathway) }</span>
    </>};
    let next = !*is_open;
    fold(None, (*is_open, set(&is_open).reform(move |()| next)), summary, || {
        html! {<>
            <div class="stack tight">{ for values }</div>
            <div class="small">{ for findings }</div>
        </>}
    })
}

fn day(props: &DaysProps, index: usize) -> Html {
    let (pathway, report) = (&props.pathway, &props.reports.reports[index]);
    let values = pathway.measurements.iter().filter(|m| m.is_daily()).map(|measurement| {
        let (id, label) = (measurement.id.clone(), props.label(measurement));
        let readings = report.readings(&id);
        let on_readings = props.on_day(index, move |day, readings: Vec<Reading>| {
            day.values.remove(&id);
            day.values.extend((!readings.is_empty()).then(|| (id.clone(), readings)));
        });
        match measurement.options.as_ref().filter(|_| readings.len() < 2) {
            Some(choices) => {
                let chosen = readings.first().map(|reading| reading.value);
                let on_choose = on_readings.reform(|it: Option<Number>| Vec::from_iter(it.map(Reading::from)));
                choice_select((label, false), choices, (chosen, "Missing"), on_choose)
            }
            None => html! {
                <Field {label} value={patient::write_readings(readings)} accept={parsed(on_readings, patient::parse_readings)} />
            },
        }
    });
    let findings = pathway.findings.iter().filter(|finding| !finding.once).map(|finding| {
        let id = finding.id.clone();
        let checked = report.findings.contains(&id);
        let on_change =
            props.on_day(index, move |day, on| patient::tick(&mut day.findings, &id, on));
        html! { <Checkbox label={name(&finding.label).to_owned()} {checked} {on_change} /> }
    });
    let all = props.reports.clone();
    let on_date = props.on_day(index, |day, date| day.date = date);
    let remove = props.on(move |reports, ()| patient::remove_day(reports, index));
    html! {<>
        <div class="ed-readings stack tight">{ for values }</div>
        if pathway.is_format_2() { <p class="hint">{ "Write several readings like 128; 186." }</p> }
        <div class="small">{ for findings }</div>
        <Field label="Date" value={report.date.to_string()}
            accept={parsed(on_date, move |typed| patient::parse_date(typed, &all, index))} />
        <div class="row end">{ button(icons::TRASH, &format!("Remove day {}", index + 1), then_focus(remove, ".ed-sheet")) }</div>
    </>}
}
