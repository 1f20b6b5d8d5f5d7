//! The fields of one day.

use std::rc::Rc;

use chrono::NaiveTime;
use pmed_model::v2::Measurement;
use yew::prelude::*;

use super::action::{Action, Edit, Place};
use super::day::Day;
use super::draft::{Draft, dispatch};
use super::entry::Entry;
use super::findings::findings;
use super::outlook::Outlook;
use super::sitting::Sitting;
use super::value_field::value_field;
use crate::patient::summary::day_summary;
use crate::ui::{TextField, Tone, icon, icons};
use crate::words::{TIME, today};

/// A sensor takes hundreds of readings a day. Past this many, the untouched ones are folded away.
const SITTINGS_SHOWN: usize = 12;

#[derive(PartialEq, Properties)]
pub(super) struct DayCardProps {
    pub draft: UseReducerHandle<Draft>,
    pub outlook: Rc<Outlook>,
    pub day: Day,
}

/// Whether only the patient can settle something on this day.
pub(super) fn needs_attention(draft: &Draft, outlook: &Outlook, day: &Day) -> bool {
    !day.is_given() || outlook.has_extreme(day.date()) || !day.errors(&draft.form).is_empty()
}

#[component]
pub(super) fn DayCard(DayCardProps { draft, outlook, day }: &DayCardProps) -> Html {
    let shows_all = use_state(|| false);
    let (id, title, form, act) = (day.id, day.title(), &draft.form, dispatch(draft));
    let edit = act.reform(move |edit| Action::Edit(id, edit));
    let is_open = day.is_open || needs_attention(draft, outlook, day);
    let is_today = day.date() == Some(today());
    let origin =
        if is_today { Some("Today") } else { day.is_from_files.then_some("From your files") };
    let fields = || {
        let sittings = day.sittings();
        let matters = |(id, entry): (&String, &Entry)| {
            let is_given = |value| entry.given.is_some_and(|given| given.value == value);
            let is_extreme = outlook.extremes.iter().any(|it| it.id == *id && is_given(it.value));
            entry.is_changed() || is_extreme
        };
        let is_adding = is_today && day.is_in_diary && !sittings.iter().all(Sitting::is_given);
        let folds = (is_adding || sittings.len() > SITTINGS_SHOWN) && !*shows_all;
        let is_shown = |(_, sitting): &(usize, &Sitting)| {
            let is_folded = folds && sitting.is_given();
            !is_folded || sitting.entries.iter().any(matters)
        };
        let shown: Vec<_> = sittings.iter().enumerate().filter(is_shown).collect();
        let show_all = {
            let shows_all = shows_all.clone();
            move |_| shows_all.set(true)
        };
        html! {<>
            if let Some(given) = day.given.as_ref().filter(|_| folds) {
                { day_summary(form, given, None) }
            }
            { for shown.iter().map(|&(at, it)| sitting(draft, outlook, day, (at, it), shown.len())) }
            if draft.is_timed() || shown.len() < sittings.len() {
                <div class="row">
                    <button type="button" class="button small" onclick={edit.reform(|_| Edit::AddSitting)}>
                        { icon(icons::PLUS) }{ "Add another reading" }
                    </button>
                    if shown.len() < sittings.len() {
                        <button type="button" class="button small" onclick={show_all}>
                            if is_adding { { "Correct an earlier one" } }
                            else { { format!("Show all {} readings", sittings.len()) } }
                        </button>
                    }
                </div>
            }
            { findings(draft, outlook, day) }
        </>}
    };
    html! {
        <div class="intake-day" role="group" aria-label={title.clone()}>
            <div class="intake-head">
                <div class="row grow">
                    <h3>{ &title }</h3>
                    if let Some(origin) = origin { { Tone::Neutral.badge(origin) } }
                    if !outlook.sends(day) && day.is_new() { { Tone::Warning.badge("Not judged") } }
                    if day.is_given() && !(is_today && is_open) && outlook.unanswered.contains(&id) {
                        { Tone::Warning.badge("Not answered") }
                    }
                </div>
                if !(needs_attention(draft, outlook, day) || is_today && is_open) {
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
                { fields() }
            } else if let Some(report) = day.report(form) {
                { day_summary(form, &report, None) }
            }
        </div>
    }
}

fn sitting(
    draft: &UseReducerHandle<Draft>,
    outlook: &Outlook,
    day: &Day,
    (at, sitting): (usize, &Sitting),
    of: usize,
) -> Html {
    let id = day.id;
    let edit = dispatch(draft).reform(move |edit| Action::Edit(id, edit));
    let field = |it: &Measurement| {
        value_field(draft, outlook, Place::Sitting(id, at), it, sitting.entries.get(&it.id))
    };
    let time = sitting.time.map(|time| time.format(TIME).to_string()).unwrap_or_default();
    let on_time = edit
        .reform(move |text: String| Edit::Time(at, NaiveTime::parse_from_str(&text, TIME).ok()));
    let name = format!("Reading {}", at + 1);
    html! {
        <div key={at} class="intake-sitting" role="group" aria-label={name.clone()}>
            if of > 1 {
                <div class="row between">
                    <h4>{ name }</h4>
                    if !sitting.is_given() {
                        <button type="button" class="intake-link small"
                            onclick={edit.reform(move |_| Edit::RemoveSitting(at))}>
                            { format!("Remove reading {}", at + 1) }
                        </button>
                    }
                </div>
            }
            <div class="intake-fields">
                { for draft.form.daily_measurements().map(field) }
                if at == 0 && !day.is_given() {
                    <TextField label="Date" kind="date" value={day.date.clone()}
                        on_input={edit.reform(Edit::Date)} />
                }
                if draft.is_timed() {
                    <TextField label="Time (optional)" kind="time" value={time} on_input={on_time} />
                }
            </div>
        </div>
    }
}
