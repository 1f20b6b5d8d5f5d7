//! The fields of one day.

use pmed_model::{Daily, Finding, Measurement, Number};
use pmed_readings::{Scale, parse_number, unit_label};
use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::day::{Day, Typed};
use super::draft::{Action, Draft, Edit, today};
use crate::ui::{Checkbox, Select, TextField, Tone, icon, icons, use_id};
use crate::words::count;

#[derive(PartialEq, Properties)]
pub(super) struct DayCardProps {
    pub draft: UseReducerHandle<Draft>,
    pub day: Day,
}

#[component]
pub(super) fn DayCard(DayCardProps { draft, day }: &DayCardProps) -> Html {
    let (id, title, form) = (day.id, day.title(), &draft.form);
    let act = super::dispatch(draft);
    let edit = act.reform(move |edit| Action::Edit(id, edit));
    let is_open = day.is_open || !day.is_given() || !day.problems(form).is_empty();
    let differs = |other: &Day| form.findings.iter().any(|it| other.has(&it.id) != day.has(&it.id));
    let can_spread =
        form.findings.iter().any(|it| day.has(&it.id)) && draft.days.iter().any(differs);
    let origin = match (&day.from_files, &day.carried) {
        (Some(_), _) => Some("From your files"),
        (_, Some(_)) => Some("From your last query"),
        _ => (day.date() == Some(today())).then_some("Today"),
    };
    let field = |measurement: &Measurement| {
        let typed = day.typed.get(&measurement.id).cloned();
        let unit = typed.as_ref().map(|it| &it.unit).or(draft.units.get(&measurement.id));
        let unit = unit.unwrap_or(&measurement.unit).clone();
        let readings = day.from_files.as_ref().and_then(|report| {
            draft.merged.counts.get(&(report.date, measurement.id.clone())).copied()
        });
        html! {
            <ValueField measurement={measurement.clone()} given={day.given_value(&measurement.id)}
                outcome={day.value(measurement)} {readings} {typed} {unit} on_edit={&edit} />
        }
    };
    let finding = |finding: &Finding| {
        let id = finding.id.clone();
        let on_change = edit.reform(move |present| Edit::Finding(id.clone(), present));
        html! { <Checkbox label={finding.label.clone()} checked={day.has(&finding.id)} {on_change} /> }
    };
    html! {
        <div class="intake-day" role="group" aria-label={title.clone()}>
            <div class="intake-head">
                <div class="row grow">
                    <h3>{ &title }</h3>
                    if let Some(origin) = origin { { Tone::Neutral.badge(origin) } }
                </div>
                if day.is_given() {
                    <button type="button" class="button small" aria-expanded={is_open.to_string()}
                        onclick={edit.reform(move |_| Edit::Open(!is_open))}>
                        { if is_open { "Done" } else { "Edit" } }
                    </button>
                }
                if draft.days.len() > 1 || day.is_given() || !draft.uploads.is_empty() {
                    <button type="button" class="button quiet square"
                        aria-label={format!("Remove {title}")}
                        onclick={act.reform(move |_| Action::RemoveDay(id))}>{ icon(icons::TRASH) }</button>
                }
            </div>
            if is_open {
                <div class="intake-fields">
                    if !day.is_given() {
                        <div class="intake-date">
                            <TextField label="Date" kind="date" value={day.date.clone()}
                                on_input={edit.reform(Edit::Date)} />
                        </div>
                    }
                    { for form.measurements.iter().map(field) }
                </div>
                if !form.findings.is_empty() {
                    <fieldset>
                        <legend class="label">{ "Tick what applies on this day" }</legend>
                        <div class="intake-findings">{ for form.findings.iter().map(finding) }</div>
                        if can_spread {
                            <button type="button" class="intake-link small"
                                onclick={edit.reform(|_| Edit::SpreadFindings)}>
                                { "Tick the same on every day" }
                            </button>
                        }
                    </fieldset>
                }
            }
        </div>
    }
}

#[derive(PartialEq, Properties)]
struct ValueFieldProps {
    measurement: Measurement,
    /// From the files or the last query, in the pathway's unit.
    given: Option<Number>,
    /// How many readings `given` stands for.
    readings: Option<usize>,
    typed: Option<Typed>,
    unit: String,
    outcome: Result<Option<Number>, String>,
    on_edit: Callback<Edit>,
}

#[component]
fn ValueField(props: &ValueFieldProps) -> Html {
    let ValueFieldProps { measurement, given, typed, unit, on_edit, .. } = props;
    let id = use_id();
    let note_id = format!("{id}-note");
    // The 1 of 120 is not yet a mistake.
    let is_typing = use_state_eq(|| false);
    let error = props.outcome.as_ref().err().filter(|_| !*is_typing);
    let scale = Scale::of(measurement);
    let decimals = if *unit == measurement.unit { measurement.decimals } else { 2 };
    let given_text = given
        .and_then(|it| scale.express(it, unit))
        .map(|it| it.rounded(decimals).0.normalize().to_string());
    let text = typed.as_ref().map(|it| it.text.clone()).or(given_text.clone()).unwrap_or_default();

    let set = {
        let id = measurement.id.clone();
        on_edit.reform(move |typed| Edit::Value(id.clone(), typed))
    };
    let oninput = {
        let (unit, is_typing) = (unit.clone(), is_typing.clone());
        set.reform(move |event: InputEvent| {
            is_typing.set(true);
            Some(Typed {
                text: event.target_unchecked_into::<HtmlInputElement>().value(),
                unit: unit.clone(),
            })
        })
    };
    let units: Vec<String> = scale.units().into_iter().map(str::to_owned).collect();
    let options: Vec<AttrValue> = units.iter().map(|it| unit_label(it).to_owned().into()).collect();
    let selected = units.iter().position(|it| it == unit).unwrap_or(0);
    let on_change = {
        let id = measurement.id.clone();
        on_edit.reform(move |at: usize| Edit::Unit(id.clone(), units[at].clone()))
    };
    // A phone's decimal keypad has no minus sign.
    let inputmode = if measurement.min < Number::default() { "text" } else { "decimal" };
    html! {
        <div class="field">
            <label for={&id}>{ &measurement.label }</label>
            <div class="intake-value">
                <input id={&id} type="text" {inputmode} value={text} {oninput} autocomplete="off"
                    spellcheck="false" onblur={move |_| is_typing.set(false)}
                    aria-invalid={error.map(|_| "true")} aria-describedby={note_id.clone()} />
                if options.len() > 1 {
                    <Select label={format!("Unit of {}", measurement.label)} hide_label=true
                        {options} {selected} {on_change} />
                } else if !unit_label(unit).is_empty() {
                    <span class="intake-unit">{ unit_label(unit) }</span>
                }
            </div>
            <p id={note_id} class={if error.is_some() { "field-error" } else { "hint" }}>
                { error.cloned().unwrap_or_else(|| hint(props)) }
                if let (Some(given), Some(_)) = (given_text, typed) {
                    { " " }
                    <button type="button" class="intake-link" onclick={set.reform(|_| None)}>
                        { format!("Back to {given}") }
                    </button>
                }
            </p>
        </div>
    }
}

fn hint(props: &ValueFieldProps) -> String {
    let ValueFieldProps { measurement, typed, unit, .. } = props;
    let is_as_typed = |value| typed.as_ref().is_none_or(|it| parse_number(&it.text) == Some(value));
    match (&props.outcome, props.readings) {
        (Ok(Some(value)), _) if *unit != measurement.unit || !is_as_typed(*value) => {
            format!(
                "Sent as {} {}",
                super::shown(*value, measurement),
                unit_label(&measurement.unit)
            )
        }
        (_, Some(readings @ 2..)) if typed.is_none() => {
            let how = match measurement.daily {
                Daily::Mean => "Mean",
                Daily::Min => "Lowest",
                Daily::Max => "Highest",
                Daily::Last => "Last",
            };
            format!("{how} of {}", count(readings, "reading"))
        }
        // The plausible range is not shown, since it would be taken for the healthy one.
        _ => String::new(),
    }
}
