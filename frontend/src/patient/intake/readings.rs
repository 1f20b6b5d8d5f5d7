//! Giving days of readings: from files, typed, or both.

use std::rc::Rc;

use pmed_model::{Form, Input, Reports, limits, v2};
use pmed_readings::{DEFAULT_DAYS, remarks};
use yew::prelude::*;

use super::day_card::DayCard;
use super::draft::{Action, Draft, Upload, today};
use super::drop_zone::DropZone;
use super::file_card::{FileCard, FileState};
use super::{dispatch, review};
use crate::ui::{Checkbox, Notice, Select, Tone, icon, icons};
use crate::words::count;

const DEFAULT_PLANS: usize = 3;
const DAYS_ACROSS_A_PHONE: usize = 3;

#[derive(PartialEq, Properties)]
pub(super) struct ReadingsFormProps {
    /// Read once.
    pub form: Rc<Form>,
    pub earlier: Option<Rc<Reports>>,
    pub on_submit: Callback<Input>,
}

#[component]
pub(super) fn ReadingsForm(props: &ReadingsFormProps) -> Html {
    let draft = use_reducer(|| Draft::new(props.form.clone()));
    html! {
        <div class="intake stack">
            { files(&draft) }
            { days(&draft, props.earlier.as_ref()) }
            <Send draft={draft.clone()} on_submit={&props.on_submit} />
        </div>
    }
}

fn numbers(most: usize, noun: &str) -> Vec<AttrValue> {
    (1..=most).map(|number| count(number, noun).into()).collect()
}

fn list(lines: &[String]) -> Html {
    match lines {
        [only] => html! { <p>{ only }</p> },
        _ => html! { <ul class="intake-list">for line in lines { <li>{ line }</li> }</ul> },
    }
}

fn files(draft: &UseReducerHandle<Draft>) -> Html {
    let act = dispatch(draft);
    let hint = "Or drop them here: an export from your cuff, glucose sensor or Apple Health, a \
                spreadsheet, or FHIR from your clinic. Files are read on this device and never sent.";
    html! {
        <section class="card stack">
            <h2>{ "Readings from a file" }</h2>
            <DropZone button="Choose files" {hint} multiple=true
                on_files={act.reform(Action::AddFiles)} />
            for &Upload { id, ref file, .. } in &draft.uploads {
                <FileCard key={id} form={Rc::new(v2::Form::from((*draft.form).clone()))} file={file.clone()}
                    on_read={act.reform(move |state| Action::FileRead(id, state))}
                    on_remove={act.reform(move |()| Action::RemoveFile(id))} />
            }
            if !draft.merged.faults.is_empty() {
                <Notice tone={Tone::Warning} title="These readings cannot be used">
                    { list(&draft.merged.faults) }
                    <p>{ "If you know the right value, you can type it in under its day." }</p>
                    <Checkbox label="Go on without them" checked={draft.has_agreed_to_faults()}
                        on_change={act.reform(Action::LeaveOutFaults)} />
                </Notice>
            }
        </section>
    }
}

fn days(draft: &UseReducerHandle<Draft>, earlier: Option<&Rc<Reports>>) -> Html {
    let act = dispatch(draft);
    let from_files = draft.merged.reports.reports.len();
    let is_carried = |earlier: &Reports| {
        let mut carried = draft.days.iter().filter_map(|day| day.carried.as_ref());
        carried.any(|report| earlier.reports.contains(report))
    };
    let earlier = earlier.filter(|earlier| !earlier.reports.is_empty() && !is_carried(earlier));
    let carry = earlier.cloned().map(|earlier| {
        let label = format!("Carry forward {} from my last query", count(earlier.reports.len(), "day"));
        let onclick = act.reform(move |_| Action::Carry(earlier.clone()));
        html! { <button type="button" class="button" {onclick}>{ icon(icons::CLOCK) }{ label }</button> }
    });
    html! {
        <section class="card stack">
            <div class="stack tight">
                <h2>{ "Your days" }</h2>
                <p class="hint">{ if from_files > 0 {
                    "Edit a day to correct a value, or to add what your files lack."
                } else {
                    "Type what you measured, in your own units, and leave the rest empty."
                } }</p>
            </div>
            if from_files > 0 {
                <div class="intake-narrow">
                    <Select label="From your files, take the last" options={numbers(limits::REPORTS, "day")}
                        selected={draft.file_days.unwrap_or(from_files.max(DEFAULT_DAYS)).min(limits::REPORTS) - 1}
                        on_change={act.reform(|at| Action::TakeDays(at + 1))} />
                </div>
            }
            <div class="intake-days">
                for day in &draft.days { <DayCard key={day.id} draft={draft.clone()} day={day.clone()} /> }
            </div>
            <div class="row">
                <button type="button" class="button" disabled={draft.days.len() >= limits::REPORTS}
                    onclick={act.reform(|_| Action::AddDay)}>{ icon(icons::PLUS) }{ "Add a day" }</button>
                { for carry }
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

#[derive(PartialEq, Properties)]
struct SendProps {
    draft: UseReducerHandle<Draft>,
    on_submit: Callback<Input>,
}

#[component]
fn Send(SendProps { draft, on_submit }: &SendProps) -> Html {
    let top = use_state(|| DEFAULT_PLANS);
    let was_refused = use_state_eq(|| false);
    let (form, reports, problems) = (&draft.form, draft.reports(), draft.problems());
    let is_blank = reports.reports.iter().all(|it| it.values.is_empty() && it.findings.is_empty());
    let remarks = [draft.merged.warnings.clone(), remarks(form, &reports, today())].concat();
    let onclick = {
        let input =
            problems.is_empty().then(|| Input::Reports { reports: reports.clone(), top: *top });
        let (was_refused, on_submit) = (was_refused.clone(), on_submit.clone());
        move |_| {
            was_refused.set(input.is_none());
            input.iter().for_each(|input| on_submit.emit(input.clone()));
        }
    };
    let on_change = {
        let top = top.clone();
        move |at: usize| top.set(at + 1)
    };
    html! {
        <section class="card stack">
            <h2>{ "Check and send" }</h2>
            if is_blank {
                <p class="hint">
                    { "Your days will show here, just as they will be encrypted and sent." }</p>
            } else {
                { review::table(form, &reports.reports) }
                if reports.reports.len() > DAYS_ACROSS_A_PHONE {
                    <p class="hint intake-swipe">{ "Scroll the table sideways to see every day." }</p>
                }
                { review::charts(form, &reports.reports) }
                if !remarks.is_empty() {
                    <Notice tone={Tone::Warning} title="Before you send">{ list(&remarks) }</Notice>
                }
            }
            if *was_refused && !problems.is_empty() {
                <Notice tone={Tone::Error} title="Nothing was sent yet">{ list(&problems) }</Notice>
            }
            <div class="intake-send">
                <Select label="Show at most" options={numbers(limits::TOP, "plan")} selected={*top - 1} {on_change} />
                <button type="button" class="button primary" {onclick}
                    disabled={draft.uploads.iter().any(|upload| upload.state == FileState::Reading)}>
                    { icon(icons::LOCK) }{ "Get my plans" }
                </button>
            </div>
        </section>
    }
}
