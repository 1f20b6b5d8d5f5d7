//! The field of one reading: a number in the patient's unit, or a choice.

use pmed_model::v2::{Measurement, Number};
use pmed_readings::v2::{Scale, parse_number, unit_label};
use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::action::{Action, Place};
use super::draft::{Draft, dispatch};
use super::entry::{Change, Entry, Typed};
use super::outlook::Outlook;
use super::pressure;
use super::radios::Radios;
use crate::patient::summary::with_unit;
use crate::ui::{Checkbox, Select, use_id};

pub(super) fn value_field(
    draft: &UseReducerHandle<Draft>,
    outlook: &Outlook,
    place: Place,
    measurement: &Measurement,
    entry: Option<&Entry>,
) -> Html {
    let (entry, id) = (entry.cloned().unwrap_or_default(), measurement.id.clone());
    let unit = entry.typed.as_ref().map(|it| &it.unit).or(draft.units.get(&id));
    let unit = unit.unwrap_or(&measurement.unit).clone();
    let value = entry.reading(measurement).ok().flatten().map(|reading| reading.value);
    let must_confirm = outlook.extremes.iter().any(|it| it.id == id && Some(it.value) == value);
    let on_change = dispatch(draft).reform(move |change| Action::Value(place, id.clone(), change));
    if measurement.options.is_some() {
        return choice_field(measurement, &entry, on_change);
    }
    let pair = pressure::pair(&draft.form).filter(|_| place != Place::Profile);
    let is_diastolic = pair.is_some_and(|(_, diastolic)| diastolic.id == measurement.id);
    let on_diastolic = pair.filter(|(systolic, _)| systolic.id == measurement.id).map(|(_, it)| {
        let (id, unit) = (it.id.clone(), unit.clone());
        dispatch(draft).reform(move |text| {
            Action::Value(place, id.clone(), Change::Type(Some(Typed { text, unit: unit.clone() })))
        })
    });
    html! {
        <NumberField measurement={measurement.clone()} {entry} {unit} {must_confirm} {on_change}
            {is_diastolic} {on_diastolic} />
    }
}

fn choice_field(measurement: &Measurement, entry: &Entry, on_change: Callback<Change>) -> Html {
    let choices = measurement.options.clone().unwrap_or_default();
    let reading = entry.reading(measurement);
    let value = reading.clone().ok().flatten().map(|reading| reading.value);
    let selected = choices.iter().position(|choice| Some(choice.value) == value);
    let options: Vec<AttrValue> = choices.iter().map(|it| it.label.clone().into()).collect();
    let unit = measurement.unit.clone();
    let set = on_change.reform(move |text| Change::Type(Some(Typed { text, unit: unit.clone() })));
    html! {
        <Radios label={measurement.label.clone()} {options} {selected}
            on_change={set.reform(move |at: usize| choices[at].value.to_string())}>
            if let Err(error) = &reading { <p class="field-error">{ error }</p> }
            if reading != Ok(None) {
                <button type="button" class="intake-link small" onclick={set.reform(|_| String::new())}>
                    { "Clear" }
                </button>
            }
        </Radios>
    }
}

#[derive(PartialEq, Properties)]
struct NumberFieldProps {
    measurement: Measurement,
    entry: Entry,
    unit: String,
    /// Whether it is outside the plausible range, and stops the query.
    must_confirm: bool,
    on_change: Callback<Change>,
    is_diastolic: bool,
    /// In the systolic field: gets the 80 of 120/80.
    on_diastolic: Option<Callback<String>>,
}

#[component]
fn NumberField(props: &NumberFieldProps) -> Html {
    let NumberFieldProps { measurement, entry, unit, must_confirm, on_change, .. } = props;
    let id = use_id();
    let note_id = format!("{id}-note");
    // The 1 of 120 is not yet a mistake.
    let is_typing = use_state_eq(|| false);
    let scale = Scale::of(measurement);
    let decimals = if *unit == measurement.unit { measurement.decimals } else { 2 };
    let given_text = (entry.given)
        .and_then(|it| scale.express(it.value, unit))
        .map(|it| it.rounded(decimals).0.normalize().to_string());
    let typed = entry.typed.as_ref().map(|it| it.text.clone());
    let text = typed.clone().or(given_text.clone()).unwrap_or_default();
    let reading = entry.reading(measurement);
    let value = reading.clone().ok().flatten().map(|reading| reading.value);
    let is_confirmed = value.is_some() && entry.confirmed == value;
    let out_of_range = || match scale.read(&text, unit) {
        Err(error) => error.to_string(),
        Ok(_) => format!("This is just outside {}.", scale.range_in(unit)),
    };
    let error = reading.err().or_else(|| must_confirm.then(out_of_range)).filter(|_| !*is_typing);
    let counted =
        value.map(|it| it.rounded(measurement.decimals).clamp(measurement.min, measurement.max));
    // The plausible range is not shown, since it would be taken for the healthy one.
    let hint = counted
        .filter(|&it| *unit != measurement.unit || parse_number(&text) != Some(it))
        .filter(|_| !must_confirm)
        .map(|it| format!("Sent as {}", with_unit(it, measurement)))
        .or_else(|| {
            (props.on_diastolic.is_some() && text.is_empty()).then(|| "Or both: 120/80".into())
        });

    let oninput = {
        let (unit, is_typing) = (unit.clone(), is_typing.clone());
        let (on_diastolic, is_whole) = (props.on_diastolic.clone(), decimals == 0);
        on_change.reform(move |event: InputEvent| {
            is_typing.set(true);
            let input = event.target_unchecked_into::<HtmlInputElement>();
            let text = match &on_diastolic {
                Some(on_diastolic) => pressure::take_systolic(&input, is_whole, on_diastolic),
                None => input.value(),
            };
            Change::Type(Some(Typed { text, unit: unit.clone() }))
        })
    };
    let units: Vec<String> = scale.units().into_iter().map(str::to_owned).collect();
    let options: Vec<AttrValue> = units.iter().map(|it| unit_label(it).to_owned().into()).collect();
    let selected = units.iter().position(|it| it == unit).unwrap_or(0);
    let on_unit = on_change.reform(move |at: usize| Change::Unit(units[at].clone()));
    // A phone's decimal keypad has no minus sign.
    let inputmode = if measurement.min < Number::default() { "text" } else { "decimal" };
    html! {
        <div class="field">
            <label for={&id}>{ &measurement.label }</label>
            <div class="intake-value">
                <input id={&id} type="text" {inputmode} value={text.clone()} {oninput}
                    autocomplete="off" spellcheck="false" class={props.is_diastolic.then_some(pressure::DIASTOLIC)}
                    onblur={let is_typing = is_typing.clone(); move |_| is_typing.set(false)}
                    aria-invalid={error.as_ref().map(|_| "true")} aria-describedby={note_id.clone()} />
                if options.len() > 1 {
                    <Select label={format!("Unit of {}", measurement.label)} hide_label=true
                        {options} {selected} on_change={on_unit} />
                } else if !unit_label(unit).is_empty() {
                    <span class="intake-unit">{ unit_label(unit) }</span>
                }
            </div>
            <p id={note_id} class={if error.is_some() { "field-error" } else { "hint" }}>
                { error.clone().or(hint) }
                if let (Some(given), Some(_)) = (given_text, typed) {
                    { " " }
                    <button type="button" class="intake-link"
                        onclick={on_change.reform(|_| Change::Type(None))}>
                        { format!("Back to {given}") }
                    </button>
                }
            </p>
            if is_confirmed || (*must_confirm && error.is_some()) {
                <Checkbox label={format!("{} is right", text.trim())} checked={is_confirmed}
                    on_change={on_change.reform(Change::Confirm)} />
            }
        </div>
    }
}
