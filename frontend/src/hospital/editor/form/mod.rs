//! What patients are asked, and what is worked out from it.

mod choices;
mod formula;
mod measurement;
mod shared;

use pmed_editor::{Kind, Test, name};
use pmed_model::v2::Place;
use pmed_readings::unit_label;
use yew::prelude::*;

use super::cases::unused_vitals;
use super::controls::{Menu, NameForm, fold, menu_item};
use super::desk::{Desk, place_name, place_selector};
use super::field::{Field, text};
use super::focus::then_focus;
use super::problems::{flag, problems_at};
use super::upgrade::upgrade_notice;
use crate::ui::icons;

pub(super) fn view(desk: &Desk) -> Html {
    let pathway = &desk.pathway;
    let vitals = unused_vitals(pathway).map(|vital| {
        let add = desk.both(
            |session, ()| session.add_measurement(vital.measurement().into(), None),
            |view| view.unfolded = None,
        );
        menu_item(&format!("{} {}", vital.label, unit_label(vital.unit)), add)
    });
    let own = |kind: Kind, label: &'static str, placeholder: &'static str| {
        let place = Place::Measurement(kind.place(pathway));
        let add = desk.both(
            move |session, label: String| session.add_own_measurement(&label, kind),
            move |view| view.unfolded = Some(place),
        );
        let first = format!("{}, .ed-formula input", place_selector(place));
        html! { <NameForm {label} {placeholder} on_add={then_focus(add, first)} /> }
    };
    html! {<>
        <div class="stack tight">
            <h2>{ "The patient's form" }</h2>
            <p class="hint">{ "Patients you approve see the title, these questions and the formulas." }</p>
        </div>
        <h3>{ "Measurements" }</h3>
        <div class="stack tight">
            for index in 0..pathway.measurements.len() { { measurement::view(desk, index) } }
        </div>
        <div class="ed-adders">
            <Menu icon={icons::PLUS} label="Add a measurement">
                { own(Kind::Number, "New measurement", "Your own, by name") }
                <p class="hint">{ "Common vitals" }</p>
                { for vitals }
            </Menu>
            if pathway.is_format_2() {
                <Menu icon={icons::PLUS} label="Add a question with choices">
                    { own(Kind::Choice, "New question", "Such as: Breathlessness") }
                </Menu>
                <Menu icon={icons::PLUS} label="Add a formula">
                    { own(Kind::Formula, "New formula", "Such as: Gain in 3 days") }
                </Menu>
            }
        </div>
        <div class="stack tight">
            <h3>{ "Findings" }</h3>
            <p class="hint">{ "Yes or no facts, such as a symptom or a medicine being taken." }</p>
            for index in 0..pathway.findings.len() { { finding(desk, index) } }
        </div>
        <NameForm label="New finding" placeholder="Such as: Headache"
            on_add={desk.edit.on(|session, label: String| session.add_finding(&label, None))} />
        { upgrade_notice(desk, "Formulas, choices and a profile need format 2") }
    </>}
}

fn finding(desk: &Desk, index: usize) -> Html {
    let (finding, place) = (&desk.pathway.findings[index], Place::Finding(index));
    let summary = html! {<>
        <strong class="grow">{ name(&finding.label) }</strong>
        { flag(desk, place) }
        <span class="hint">{ if finding.once { "In the profile" } else { "Each day" } }</span>
    </>};
    fold(Some(place_name(place)), desk.folding(place), summary, || {
        let part = desk.edit.part(format!("finding {index}"), move |p| p.findings.get_mut(index));
        let test = Test::Finding(finding.id.clone());
        html! {<>
            <div class="ed-columns wide">
                <Field label="Name" value={finding.label.clone()}
                    accept={text(part.typed("label", |finding, label| finding.label = label))} />
                { shared::asked(desk, &test, finding.once) }
                { shared::id_field(desk, &test) }
            </div>
            { problems_at(desk, place) }
            { shared::removal(desk, test, Html::default()) }
        </>}
    })
}
