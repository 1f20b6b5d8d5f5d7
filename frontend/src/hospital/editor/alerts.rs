//! The alerts, and the words that a patient has when no answer comes.

use pmed_editor::{Owner, name, spell_out};
use pmed_model::v2::{Level, Place};
use yew::prelude::*;

use super::cases::cases;
use super::controls::{NameForm, button, fold, select};
use super::desk::{Desk, place_name};
use super::field::{Field, optional, optional_text, or_empty, parse_whole, text};
use super::focus::then_focus;
use super::problems::{flag, level_tone, problems_at};
use super::upgrade::upgrade_notice;
use crate::ui::icons;

pub(super) fn view(desk: &Desk) -> Html {
    let (pathway, count) = (&desk.pathway, desk.pathway.alerts.len());
    if !pathway.is_format_2() {
        return upgrade_notice(desk, "Alerts need format 2");
    }
    let add = desk.both(
        |session, label: String| session.add_alert(&label),
        move |view| view.unfolded = Some(Place::Alert(count)),
    );
    html! {<>
        <div class="stack tight">
            <h2>{ "Alerts" }</h2>
            <p class="hint">{ "An alert is shown above everything else, whatever state the patient is in." }</p>
        </div>
        <div class="stack tight">for index in 0..count { { alert(desk, index) } }</div>
        <NameForm label="New alert" placeholder="Such as: Chest pain" on_add={then_focus(add, ".ed-advice textarea")} />
        <Field label="When to get help at once" rows="2" value={or_empty(pathway.emergency.as_ref())}
            placeholder="Such as: Call the emergency services if you have chest pain."
            hint="Patients have these words while they enter readings, and whenever they get no plan or no answer."
            accept={optional_text(desk.edit.whole().typed("emergency", |p, words| p.emergency = words))} />
    </>}
}

fn alert(desk: &Desk, index: usize) -> Html {
    let (alert, place) = (&desk.pathway.alerts[index], Place::Alert(index));
    let summary = html! {<>
        <span class="grow">
            <strong>{ name(&alert.label) }</strong>
            <span class="hint">{ spell_out(&alert.when, &desk.pathway) }</span>
        </span>
        { flag(desk, place) }
        { level_tone(alert.level).badge(alert.level.words()) }
    </>};
    fold(Some(place_name(place)), desk.folding(place), summary, || details(desk, index))
}

fn details(desk: &Desk, index: usize) -> Html {
    let alert = &desk.pathway.alerts[index];
    let part = desk.edit.part(format!("alert {index}"), move |p| p.alerts.get_mut(index));
    let levels = Level::ALL.map(|level| (level, level.words().to_owned())).to_vec();
    let remove =
        desk.both(move |session, ()| session.remove_alert(index), |view| view.unfolded = None);
    html! {<>
        <div class="ed-columns wide">
            <Field label="Name" value={alert.label.clone()} accept={text(part.typed("label", |a, label| a.label = label))} />
            { select(("Level".into(), false), levels, &alert.level, part.set(|a, level| a.level = level)) }
            <Field label="Days it looks back" inputmode="numeric" value={or_empty(alert.days)}
                placeholder={format!("All {} that are sent", or_empty(desk.pathway.days))}
                accept={optional(part.set(|alert, days| alert.days = days), parse_whole)} />
        </div>
        <Field label="What the patient should do" class="ed-advice" rows="2" value={alert.advice.clone()}
            accept={text(part.typed("advice", |alert, advice| alert.advice = advice))} />
        <div class="stack tight">
            <h3>{ "Raised when" }</h3>
            <p class="hint">{ "Some day passes every test of any one case. A lower bound is tried \
                on the day's highest reading, and an upper bound on its lowest." }</p>
        </div>
        { cases(desk, Owner::Alert(index), "Add a case") }
        { problems_at(desk, Place::Alert(index)) }
        <div class="row end">{ button(icons::TRASH, "Remove the alert", then_focus(remove, ".ed-page")) }</div>
    </>}
}
