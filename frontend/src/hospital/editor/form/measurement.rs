use pmed_editor::{DAILY_RULES, Kind, Test, check_formula, counted, name};
use pmed_model::v2::{Daily, Measurement, Place};
use pmed_readings::unit_label;
use pmed_readings::v2::Scale;
use yew::prelude::*;

use super::formula::FormulaField;
use super::{choices, shared};
use crate::hospital::editor::controls::{UP, button, fold, select};
use crate::hospital::editor::desk::{Desk, place_name, place_selector};
use crate::hospital::editor::field::{Field, number, text, whole};
use crate::hospital::editor::focus::then_focus;
use crate::hospital::editor::problems::{flag, problems_at};
use crate::hospital::editor::store::Part;
use crate::ui::icons;

pub(super) fn view(desk: &Desk, index: usize) -> Html {
    let (measurement, place) = (&desk.pathway.measurements[index], Place::Measurement(index));
    let Measurement { label, unit, formula, options, once, .. } = measurement;
    let source = match (formula, once) {
        (Some(_), _) => "Formula",
        (None, true) => "In the profile",
        (None, false) => "Each day",
    };
    let summary = html! {<>
        <span class="grow">
            <strong>{ name(label) }<span class="muted">{ " " }{ unit_label(unit) }</span></strong>
            if let Some(formula) = formula { <code class="hint">{ formula }</code> }
        </span>
        { flag(desk, place) }
        <span class="hint">
            if let Some(options) = options { { counted(options.len(), "choice") }{ " · " } }
            { source }
        </span>
    </>};
    fold(Some(place_name(place)), desk.folding(place), summary, || details(desk, index))
}

fn details(desk: &Desk, index: usize) -> Html {
    let measurement = &desk.pathway.measurements[index];
    let part =
        desk.edit.part(format!("measurement {index}"), move |p| p.measurements.get_mut(index));
    let (test, kind) = (Test::Measurement(measurement.id.clone()), Kind::of(measurement));
    let formula = measurement.formula.as_deref();
    let error = formula.and_then(|text| check_formula(text, index, &desk.pathway).err());
    let up = index.checked_sub(1).map(Place::Measurement).map(|above| {
        let up = desk.both(
            move |session, ()| session.move_up(index),
            move |view| view.unfolded = Some(above),
        );
        button(UP, "Move up", then_focus(up, place_selector(above)))
    });
    html! {<>
        <div class="ed-columns wide">
            <Field label="Name" value={measurement.label.clone()}
                accept={text(part.typed("label", |m, text| m.label = text))} />
            if kind != Kind::Formula || measurement.once { { shared::asked(desk, &test, measurement.once) } }
            if measurement.is_daily() { { daily_rule(measurement, &part) } }
        </div>
        if let Some(formula) = formula {
            <FormulaField pathway={desk.pathway.clone()} {index} value={formula.to_owned()} error={error.clone()}
                on_change={part.typed("formula", |m, text| m.formula = Some(text))} />
        }
        if kind == Kind::Choice { { choices::view(desk, index) } } else { { scale(desk, index, &part) } }
        <div class="ed-columns wide">
            { shared::id_field(desk, &test) }
            if kind != Kind::Formula { { loinc(measurement, &part) } }
        </div>
        if error.is_none() { { problems_at(desk, Place::Measurement(index)) } }
        { shared::removal(desk, test, up.unwrap_or_default()) }
    </>}
}

fn daily_rule(measurement: &Measurement, part: &Part<Measurement>) -> Html {
    let chosen = measurement.daily_rule();
    let is_offered = |rule| rule != Daily::Mean || rule == chosen || measurement.options.is_none();
    let rules = DAILY_RULES.iter().filter(|(rule, _)| is_offered(*rule));
    let rules = rules.map(|&(rule, words)| (rule, words.to_owned())).collect();
    let on_choose = part.set(|measurement, rule| measurement.daily = Some(rule));
    select(("Of several readings in a day, use".into(), false), rules, &chosen, on_choose)
}

fn scale(desk: &Desk, index: usize, part: &Part<Measurement>) -> Html {
    let measurement @ Measurement { unit, decimals, min, max, .. } =
        &desk.pathway.measurements[index];
    let is_formula = measurement.formula.is_some();
    let units = Scale::of(measurement).units();
    let others = units.into_iter().skip(1).filter(|_| !is_formula).map(|unit| {
        let (label, unit) = (format!("Switch to {}", unit_label(unit)), unit.to_owned());
        button(icons::NEXT, &label, desk.edit.click(move |s| s.change_unit(index, &unit)))
    });
    let others: Vec<Html> = others.collect();
    let outside = match (is_formula, desk.pathway.is_format_2()) {
        (true, _) => "A result outside the range counts as the nearest end of it.",
        (false, true) => "A patient must correct or confirm a reading outside the range.",
        (false, false) => "A reading outside the range is refused as a mistake.",
    };
    html! {
        <div class="stack tight">
            <div class="ed-columns">
                <Field label="Unit" value={unit.clone()} accept={text(part.typed("unit", |m, text| m.unit = text))} />
                <Field label="Lowest" value={min.to_string()} accept={number(part.set(|m, n| m.min = n))} />
                <Field label="Highest" value={max.to_string()} accept={number(part.set(|m, n| m.max = n))} />
                <Field label="Decimals" inputmode="numeric" value={decimals.to_string()}
                    accept={whole(part.set(|m, n| m.decimals = n))} />
            </div>
            <p class="hint">
                { "The unit is a UCUM code, such as mg/dL, or 1 for none. Retyping it converts no numbers. " }
                { outside }
            </p>
            if !others.is_empty() { <div class="row">{ for others }</div> }
        </div>
    }
}

fn loinc(measurement: &Measurement, part: &Part<Measurement>) -> Html {
    let on_loinc = part.typed("loinc", |m, codes: String| {
        m.loinc =
            codes.split([',', ';', ' ']).filter(|c| !c.is_empty()).map(str::to_owned).collect();
    });
    html! {
        <Field label="LOINC codes" value={measurement.loinc.join(", ")} accept={text(on_loinc)}
            hint="They find this measurement in a patient's health records." />
    }
}
