//! A day's findings. Nothing here unticks one but its own box.

use pmed_model::v2::words::list;
use pmed_model::v2::{Finding, Report};
use yew::prelude::*;

use super::action::{Action, Edit};
use super::day::Day;
use super::draft::{Draft, dispatch};
use super::outlook::Outlook;
use crate::patient::summary::noted;
use crate::ui::Checkbox;
use crate::words::{count, day as date, today};

pub(super) fn findings(draft: &UseReducerHandle<Draft>, outlook: &Outlook, day: &Day) -> Html {
    let (form, act, id) = (&draft.form, dispatch(draft), day.id);
    if form.daily_findings().next().is_none() {
        return Html::default();
    }
    let edit = act.reform(move |edit| Action::Edit(id, edit));
    let present = day.findings(form);
    let finding = |finding: &Finding| {
        let id = finding.id.clone();
        let on_change = edit.reform(move |present| Edit::Finding(id.clone(), present));
        html! { <Checkbox label={finding.label.clone()} checked={day.has(&finding.id)} {on_change} /> }
    };
    let link = |label: &'static str, days: Vec<u32>, findings: Vec<String>| {
        let onclick = act.reform(move |_| Action::Tick(days.clone(), findings.clone()));
        html! { <button type="button" class="intake-link" {onclick}>{ label }</button> }
    };
    let lacks = |other: &&Day| {
        // One slip must not rewrite a week of the diary.
        let is_new = !other.is_in_diary || other.is_changed();
        is_new && outlook.sends(other) && !present.iter().all(|it| other.has(it))
    };
    let lacking: Vec<u32> = draft.days.iter().filter(lacks).map(|other| other.id).collect();
    let has_none = (day.has_none || day.was_answered) && present.is_empty();
    html! {
        <fieldset>
            <legend class="label">{ "Tick what applies on this day" }</legend>
            <div class="intake-findings">
                { for form.daily_findings().map(finding) }
                <label class="check">
                    <input type="checkbox" checked={has_none} disabled={!present.is_empty()}
                        onchange={edit.reform(move |_| Edit::NoFindings(!has_none))} />
                    <strong>{ "None of these" }</strong>
                </label>
            </div>
            if let Some(before) = forgotten(draft, outlook, day) {
                <p class="small">
                    { format!("On {} you ticked: {}. ", date(before.date), list(&noted(form, before))) }
                    { link("Tick that here too", vec![id], before.findings.clone()) }
                </p>
            }
            if !lacking.is_empty() {
                <p class="small">{ link("Also tick these on the other days", lacking, present) }</p>
            }
        </fieldset>
    }
}

/// The day before, if it has a finding that this one lacks. Format 1 asks for medicines day by day.
fn forgotten<'a>(draft: &'a Draft, outlook: &'a Outlook, day: &Day) -> Option<&'a Report> {
    let known = draft.stored.reports.reports.iter().chain(&outlook.question.reports.reports);
    let before = known.filter(|it| Some(it.date) < day.date()).max_by_key(|report| report.date)?;
    (!draft.form.is_format_2() && !before.findings.iter().all(|it| day.has(it))).then_some(before)
}

/// One answer for all the days of which neither the files nor the diary say.
pub(super) fn findings_of_files(draft: &UseReducerHandle<Draft>, outlook: &Outlook) -> Html {
    let open = draft.days.iter().filter(|it| {
        it.is_given()
            && (it.is_from_files || it.date() != Some(today()))
            && outlook.unanswered.contains(&it.id)
    });
    let ids: Vec<u32> = open.map(|day| day.id).collect();
    if ids.is_empty() {
        return Html::default();
    }
    let days = count(ids.len(), "day");
    html! {
        <div class="intake-question">
            <strong>{ format!("Did any of these apply on the {days} marked “Not answered”?") }</strong>
            <ul class="lines">for it in draft.form.daily_findings() { <li>{ &it.label }</li> }</ul>
            <p class="small">{ "If so, choose Edit on that day first, and tick it there." }</p>
            <div class="row">
                <button type="button" class="button"
                    onclick={dispatch(draft).reform(move |_| Action::NoFindings(ids.clone()))}>
                    { format!("None of these on {days}") }
                </button>
            </div>
        </div>
    }
}
