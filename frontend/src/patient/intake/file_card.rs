//! One of the patient's files: its progress, its questions, and the account of how it was read.

use std::rc::Rc;

use chrono::{Local, TimeZone};
use pmed_model::Form;
use pmed_readings::{
    Choice, Choices, Column, FileReadings, Meaning, NoteKind, Question, ReadRequest,
};
use yew::prelude::*;

use super::draft::{Action, Upload};
use super::worker::use_reading;
use crate::ui::{Notice, ProgressBar, Select, Tone, icon, icons, sentence};
use crate::words::DATE;

#[derive(PartialEq, Properties)]
pub(super) struct FileCardProps {
    pub form: Rc<Form>,
    pub upload: Upload,
    pub act: Callback<Action>,
}

#[component]
pub(super) fn FileCard(FileCardProps { form, upload, act }: &FileCardProps) -> Html {
    let (id, name) = (upload.id, upload.file.name());
    let request = ReadRequest::Readings { form: (**form).clone(), choices: upload.choices.clone() };
    let on_done = act.reform(move |outcome| Action::FileRead(id, outcome));
    let progress = use_reading(Some((upload.file.clone(), request)), on_done);
    let choose = act.reform(move |choice| Action::Choose(id, choice));
    let file = upload.outcome.as_ref().and_then(|outcome| outcome.as_deref().ok());
    let error = match &upload.outcome {
        Some(Err(error)) => Some(error),
        _ => file.and_then(|file| file.unusable.as_ref()),
    };
    html! {
        <div class="intake-file" role="group" aria-label={name.clone()}>
            <div class="intake-head">
                <div class="grow">
                    <h3>{ &name }</h3>
                    if let Some(file) = file { <p class="hint">{ summary(file) }</p> }
                </div>
                <button type="button" class="button quiet square"
                    aria-label={format!("Remove {name}")}
                    onclick={act.reform(move |_| Action::RemoveFile(id))}>{ icon(icons::CLOSE) }</button>
            </div>
            if upload.is_reading {
                <ProgressBar label="Reading on this device…"
                    done={progress.filter(|&done| done > 0.0)} />
            } else if let Some(error) = error {
                <Notice tone={Tone::Error}><p class="prose">{ sentence(error) }</p></Notice>
            }
            if let Some(file) = file {
                { for file.questions.iter().filter(|_| !upload.is_reading).map(|it| question(it, &choose)) }
                if file.is_ready() { { notes(file, &choose) } }
                if !file.columns.is_empty() {
                    <details>
                        <summary>{ "What each column means" }</summary>
                        <ul class="plain-list intake-columns">
                            { for file.columns.iter().map(|it| column(it, form, &choose)) }
                        </ul>
                    </details>
                }
            }
            if upload.choices != Choices::default() {
                <p class="hint">
                    { "Read with your answers. " }
                    <button type="button" class="intake-link"
                        onclick={act.reform(move |_| Action::ForgetChoices(id))}>
                        { "Start this file again" }
                    </button>
                </p>
            }
        </div>
    }
}

fn summary(file: &FileReadings) -> String {
    match file.period().filter(|_| file.is_ready()) {
        Some((_, last)) => format!("{}, up to {}", file.format, last.format(DATE)),
        None => file.format.clone(),
    }
}

fn question(question: &Question, choose: &Callback<Choice>) -> Html {
    let option = |(label, choice): &(String, Choice)| {
        let choice = choice.clone();
        let onclick = choose.reform(move |_| choice.clone());
        html! { <button type="button" class="button" {onclick}>{ label }</button> }
    };
    html! {
        <div class="intake-question" role="alert">
            <strong>{ &question.text }</strong>
            <div class="row">{ for question.options.iter().map(option) }</div>
        </div>
    }
}

fn notes(file: &FileReadings, choose: &Callback<Choice>) -> Html {
    let tone = |kind| match kind {
        NoteKind::Warning => Tone::Warning,
        NoteKind::Converted | NoteKind::Assumed => Tone::Info,
        NoteKind::Skipped => Tone::Neutral,
    };
    // The offset on the file's last day, which may be in another season than today.
    let noon = file.period().and_then(|(_, last)| last.and_hms_opt(12, 0, 0));
    let offset =
        noon.map_or(0, |noon| Local.offset_from_utc_datetime(&noon).local_minus_utc() / 60);
    html! {<>
        if !file.notes.is_empty() {
            <ul class="plain-list intake-notes">
                for note in &file.notes {
                    <li>{ tone(note.kind).badge(note.kind.label()) }<span>
                        { sentence(&note.text) }</span></li>
                }
            </ul>
        }
        if file.needs_utc_offset && offset != 0 {
            <div>
                <button type="button" class="button small"
                    onclick={choose.reform(move |_| Choice::UtcOffset(offset))}>
                    { "Use this device's time zone" }
                </button>
            </div>
        }
    </>}
}

fn column(column: &Column, form: &Form, choose: &Callback<Choice>) -> Html {
    let (meanings, labels): (Vec<Meaning>, Vec<&str>) = Meaning::all(form).into_iter().unzip();
    let options: Vec<AttrValue> = labels.into_iter().map(|label| label.to_owned().into()).collect();
    let selected = meanings.iter().position(|meaning| *meaning == column.meaning).unwrap_or(0);
    let name = column.name.clone();
    let on_change = choose.reform(move |at: usize| Choice::Column {
        name: name.clone(),
        meaning: meanings[at].clone(),
    });
    html! {
        <li>
            <div><span class="label">{ &column.name }</span><p class="hint">
                { &column.example }</p></div>
            <Select label={format!("Meaning of {}", column.name)} hide_label=true {options}
                {selected} {on_change} />
        </li>
    }
}
