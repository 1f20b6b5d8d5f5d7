//! What patients are asked: the pathway's measurements and findings.

use pmed_editor::{Test, counted, name};
use pmed_model::{Daily, Measurement, Pathway, Place};
use pmed_readings::{Scale, VITALS, Vital, unit_label};
use yew::prelude::*;

use crate::hospital::editor::checks::{problems_at, tone};
use crate::hospital::editor::controls::{Menu, NameForm, button, icon_button, menu_item};
use crate::hospital::editor::field::{Field, number, text, whole};
use crate::hospital::editor::focus::then_focus;
use crate::hospital::editor::pathway::Desk;
use crate::ui::{Select, icons};

const DAILY: [(Daily, &str); 4] = [
    (Daily::Mean, "Their average"),
    (Daily::Min, "The lowest"),
    (Daily::Max, "The highest"),
    (Daily::Last, "The last"),
];

pub(super) fn unused_vitals(pathway: &Pathway) -> impl Iterator<Item = &'static Vital> {
    VITALS.iter().filter(|vital| pathway.measurements.iter().all(|m| m.id != vital.id))
}

pub(super) fn view(desk: &Desk) -> Html {
    let vitals = unused_vitals(&desk.pathway).map(|vital| {
        let add = desk.edit.click(|session| session.add_measurement(vital.measurement(), None));
        menu_item(&format!("{} {}", vital.label, unit_label(vital.unit)), add)
    });
    let add_own = desk.edit.on(|session, label: String| session.add_own_measurement(&label));
    html! {<>
        <div class="stack tight">
            <h2>{ "The patient's form" }</h2>
            <p class="hint">{ "Patients you approve see the title and these questions." }</p>
        </div>
        <h3>{ "Measurements" }</h3>
        <div class="stack tight">
            { for (0..desk.pathway.measurements.len()).map(|index| measurement(desk, index)) }
        </div>
        <Menu icon={icons::PLUS} label="Add a measurement">
            <NameForm label="New measurement" placeholder="Your own, by name"
                on_add={then_focus(add_own, ".ed-measurement > summary")} />
            <p class="hint">{ "Common vitals" }</p>
            { for vitals }
        </Menu>
        <div class="stack tight">
            <h3>{ "Findings" }</h3>
            <p class="hint">{ "Yes or no facts, such as a symptom or a medicine being taken." }</p>
            for index in 0..desk.pathway.findings.len() { { finding(desk, index) } }
        </div>
        <NameForm label="New finding" placeholder="Such as: Headache"
            on_add={desk.edit.on(|session, label: String| session.add_finding(&label, None))} />
    </>}
}

fn removal(desk: &Desk, test: Test) -> Callback<()> {
    then_focus(desk.edit.click(move |session| session.remove_from_form(&test)), ".ed-sheet")
}

fn measurement(desk: &Desk, index: usize) -> Html {
    let Measurement { id, label, unit, decimals, min, max, loinc, daily } =
        &desk.pathway.measurements[index];
    let part =
        desk.edit.part(format!("measurement {index}"), move |p| p.measurements.get_mut(index));
    let test = Test::Measurement(id.clone());
    let uses = counted(test.uses(&desk.pathway), "state");
    let on_loinc = part.typed("loinc", |m, codes: String| {
        m.loinc =
            codes.split([',', ';', ' ']).filter(|c| !c.is_empty()).map(str::to_owned).collect();
    });
    let others =
        Scale::of(&desk.pathway.measurements[index]).units().into_iter().skip(1).map(|unit| {
            let (label, unit) = (format!("Switch to {}", unit_label(unit)), unit.to_owned());
            button(
                icons::NEXT,
                &label,
                desk.edit.click(move |session| session.change_unit(index, &unit)),
            )
        });
    let others: Vec<Html> = others.collect();
    html! {
        <details key={id.clone()} class="ed-measurement">
            <summary>
                { name(label) }<span class="muted">{ " " }{ unit_label(unit) }{ " " }</span>
                if let Some(worst) = desk.checks.worst(Place::Measurement(index)) { { tone(worst).badge("To mend") } }
            </summary>
            <div class="stack">
                <Field label="Name" value={label.clone()} accept={text(part.typed("label", |m, text| m.label = text))} />
                <Field label="Unit" value={unit.clone()} accept={text(part.typed("unit", |m, text| m.unit = text))}
                    hint="A UCUM code, such as mg/dL, or 1 for none. Retyping it converts no numbers." />
                if !others.is_empty() { <div class="row">{ for others }</div> }
                <div class="ed-columns">
                    <Field label="Lowest" value={min.to_string()} accept={number(part.typed("min", |m, n| m.min = n))} />
                    <Field label="Highest" value={max.to_string()} accept={number(part.typed("max", |m, n| m.max = n))} />
                    <Field label="Decimals" inputmode="numeric" value={decimals.to_string()}
                        accept={whole(part.typed("decimals", |m, n| m.decimals = n))} />
                </div>
                <p class="hint">{ "A reading outside this range is refused as a mistake." }</p>
                <Select label="Of several readings in a day, use" options={DAILY.map(|d| AttrValue::from(d.1)).to_vec()}
                    selected={DAILY.iter().position(|d| d.0 == *daily).unwrap_or(0)}
                    on_change={part.set(|m, option: usize| m.daily = DAILY[option].0)} />
                <Field label="LOINC codes" value={loinc.join(", ")} accept={text(on_loinc)}
                    hint="They find this measurement in a patient's health records." />
                { problems_at(desk, Place::Measurement(index)) }
                <div class="row between">
                    <span class="hint">{ format!("Tested in {uses}. In files: ") }<code>{ id }</code></span>
                    { button(icons::TRASH, "Remove", removal(desk, test)) }
                </div>
            </div>
        </details>
    }
}

fn finding(desk: &Desk, index: usize) -> Html {
    let finding = &desk.pathway.findings[index];
    let part = desk.edit.part(format!("finding {index}"), move |p| p.findings.get_mut(index));
    let remove = removal(desk, Test::Finding(finding.id.clone()));
    html! {<>
        <div class="ed-inline">
            <Field label={format!("Finding {}", index + 1)} hide_label=true value={finding.label.clone()}
                accept={text(part.typed("label", |finding, label| finding.label = label))} />
            { icon_button(icons::TRASH, &format!("Remove {}", name(&finding.label)), remove) }
        </div>
        { problems_at(desk, Place::Finding(index)) }
    </>}
}
