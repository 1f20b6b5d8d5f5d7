//! Giving days of readings: from files, typed, or both.

use std::rc::Rc;

use pmed_model::v2::{Form, Input};
use yew::prelude::*;

use super::action::Action;
use super::day::Day;
use super::day_card::{DayCard, needs_attention};
use super::draft::{Draft, Upload, dispatch};
use super::drop_zone::DropZone;
use super::earlier::Earlier;
use super::file_card::FileCard;
use super::findings::findings_of_files;
use super::outlook::Outlook;
use super::profile_card::profile_card;
use super::send::Send;
use crate::patient::help::{help, help_in_reach};
use crate::ui::{Checkbox, Notice, Tone, icon, icons, lines, set};
use crate::words::{count, today};

#[derive(PartialEq, Properties)]
pub(super) struct ReadingsFormProps {
    /// What it asks is read once.
    pub form: Rc<Form>,
    pub earlier: Option<Rc<Earlier>>,
    pub on_submit: Callback<Input>,
}

#[component]
pub(super) fn ReadingsForm(
    ReadingsFormProps { form, earlier, on_submit }: &ReadingsFormProps,
) -> Html {
    let draft = use_reducer(|| Draft::new(form.clone(), earlier.clone()));
    let shows_older = use_state(|| false);
    let outlook = Rc::new(Outlook::of(&draft));
    html! {
        <div class="intake stack">
            { help(Some(form)) }
            { profile_card(&draft, &outlook) }
            { files(&draft) }
            { days(&draft, &outlook, &shows_older) }
            <Send draft={draft.clone()} {outlook} help={help(Some(form))} {on_submit} />
            { help_in_reach(form) }
        </div>
    }
}

fn files(draft: &UseReducerHandle<Draft>) -> Html {
    let act = dispatch(draft);
    let hint = "Or drop them here: an export from your cuff, glucose sensor or Apple Health, a \
                spreadsheet, or FHIR from your clinic. Files are read on this device and never sent.";
    let card = |upload: &Upload| {
        let id = upload.id;
        html! {
            <FileCard key={id} form={draft.form.clone()} file={upload.file.clone()}
                on_read={act.reform(move |state| Action::FileRead(id, state))}
                on_remove={act.reform(move |()| Action::RemoveFile(id))} />
        }
    };
    html! {
        <section class="card stack">
            <h2>{ "Readings from a file" }</h2>
            <DropZone button="Choose files" {hint} multiple=true
                on_files={act.reform(Action::AddFiles)} />
            { for draft.uploads.iter().map(card) }
            if !draft.merged.faults.is_empty() {
                <Notice tone={Tone::Warning} title="These readings cannot be used">
                    { lines(&draft.merged.faults) }
                    <p>{ "If you know the right value, you can type it in under its day." }</p>
                    <Checkbox label="Go on without them" checked={draft.has_agreed_to_faults()}
                        on_change={act.reform(Action::LeaveOutFaults)} />
                </Notice>
            }
        </section>
    }
}

fn days(
    draft: &UseReducerHandle<Draft>,
    outlook: &Rc<Outlook>,
    shows_older: &UseStateHandle<bool>,
) -> Html {
    let act = dispatch(draft);
    // A form that is filled in every day must not bury today under last week.
    let is_past = |day: &Day| {
        let is_old = day.date().is_some_and(|date| (today() - date).num_days() > 1);
        let is_quiet = day.has_none && day.findings(&draft.form).is_empty();
        draft.form.is_format_2()
            && day.carried.is_some()
            && day.from_files.is_none()
            && is_old
            && is_quiet
    };
    let is_shown = |day: &&Day| {
        let is_current = outlook.sends(day) && !is_past(day);
        **shows_older || is_current || day.is_open || needs_attention(draft, outlook, day)
    };
    let shown: Vec<&Day> = draft.days.iter().filter(is_shown).collect();
    let older = draft.days.len() - shown.len();
    let has_carried = draft.days.iter().chain(&draft.removed).any(|day| day.carried.is_some());
    let to_carry = draft.earlier.as_ref().filter(|_| !has_carried).map_or(0, |it| it.days.len());
    html! {
        <section class="card stack">
            <div class="stack tight">
                <h2>{ "Your days" }</h2>
                <p class="hint">{ if draft.days.iter().any(|day| day.from_files.is_some()) {
                    "Edit a day to correct a value, or to add what your files lack."
                } else {
                    "Give every reading that you took, in your own units, and leave the rest empty."
                } }</p>
            </div>
            if older > 0 {
                <div>
                    <button type="button" class="button small" onclick={set(shows_older).reform(|_| true)}>
                        { format!("Show {}", count(older, "earlier day")) }
                    </button>
                </div>
            }
            <div class="intake-days">
                for day in shown {
                    <DayCard key={day.id} draft={draft.clone()} outlook={outlook.clone()} day={day.clone()} />
                }
            </div>
            { findings_of_files(draft, outlook) }
            <div class="row">
                <button type="button" class="button" onclick={act.reform(|_| Action::AddDay)}>
                    { icon(icons::PLUS) }{ "Add a day" }
                </button>
                if to_carry > 0 {
                    <button type="button" class="button" onclick={act.reform(|_| Action::Carry)}>
                        { icon(icons::CLOCK) }
                        { format!("Carry forward {} from my last query", count(to_carry, "day")) }
                    </button>
                }
                if !draft.removed.is_empty() {
                    <button type="button" class="button"
                        onclick={act.reform(|_| Action::RestoreDays)}>
                        { format!("Bring back {}", count(draft.removed.len(), "removed day")) }
                    </button>
                }
            </div>
        </section>
    }
}
