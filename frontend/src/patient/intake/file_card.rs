//! One of the patient's files: its progress, its questions, and the account of how it was read.

use std::rc::Rc;

use pmed_model::v2::Form;
use pmed_readings::v2::{Asked, Choice, Choices, FileReadings, ReadRequest};
use web_sys::File;
use yew::prelude::*;

use super::file_account;
use super::file_answers::{Answers, Change, Settled};
use super::worker::use_reading;
use crate::ui::{Notice, ProgressBar, Tone, icon, icons, sentence};
use crate::visit::use_visit;
use crate::words::DATE;

#[derive(Clone, Default, PartialEq)]
pub(super) enum FileState {
    #[default]
    Reading,
    Ready(Rc<FileReadings>),
    Asking,
    Refused,
}

impl FileState {
    pub(super) fn readings(&self) -> Option<&FileReadings> {
        if let Self::Ready(file) = self { Some(file) } else { None }
    }

    /// Why nothing can be sent while the file is like this.
    pub(super) fn problem(&self, name: &str) -> Option<String> {
        let problem = match self {
            Self::Ready(_) => return None,
            Self::Reading => "is still being read.",
            Self::Asking => "has a question for you. Answer it above.",
            Self::Refused => "could not be used. Remove it to go on.",
        };
        Some(format!("{name} {problem}"))
    }
}

#[derive(PartialEq, Properties)]
pub(super) struct FileCardProps {
    pub form: Rc<Form>,
    pub file: File,
    /// Gets every change, since an answer has the file read again.
    pub on_read: Callback<FileState>,
    pub on_remove: Callback<()>,
}

type Outcome = Result<Rc<FileReadings>, String>;

#[component]
pub(super) fn FileCard(FileCardProps { form, file, on_read, on_remove }: &FileCardProps) -> Html {
    let user = use_visit().account.map(|account| account.username).unwrap_or_default();
    let answers = use_reducer(Answers::default);
    // With the request that it answers. It stays on show while the file is read again.
    let latest = use_state(|| None::<(ReadRequest, Outcome)>);
    let request =
        ReadRequest::Readings { form: (**form).clone(), choices: answers.choices.clone() };
    let on_done = {
        let (user, form, request) = (user.clone(), form.clone(), request.clone());
        let (answers, latest) = (answers.clone(), latest.clone());
        Callback::from(move |outcome: Result<FileReadings, String>| {
            let questions = outcome.as_ref().map(|file| Asked::all(&user, &form, file));
            let recalled = answers.recall(&questions.unwrap_or_default());
            if recalled.is_empty() {
                latest.set(Some((request.clone(), outcome.map(Rc::new))));
            }
            recalled.into_iter().for_each(|it| answers.dispatch(Change::Settle(it)));
        })
    };
    let outcome = latest.as_ref().filter(|(answered, _)| *answered == request).map(|(_, it)| it);
    let progress = use_reading(Some((file.clone(), request)), on_done);
    let state = match outcome {
        None => FileState::Reading,
        Some(Ok(read)) if read.is_ready() => FileState::Ready(read.clone()),
        Some(Ok(read)) if !read.questions.is_empty() => FileState::Asking,
        Some(_) => FileState::Refused,
    };
    let on_read = on_read.clone();
    use_effect_with(state.clone(), move |state| on_read.emit(state.clone()));

    let dispatcher = answers.dispatcher();
    let change = Callback::from(move |change| dispatcher.dispatch(change));
    let choose = change.reform(Change::Choose);
    let (name, read) = (file.name(), latest.as_ref().and_then(|(_, it)| it.as_deref().ok()));
    let error = outcome.and_then(|it| it.as_ref().map_or_else(Some, |read| read.unusable.as_ref()));
    html! {
        <div class="intake-file" role="group" aria-label={name.clone()}>
            <div class="intake-head">
                <div class="grow">
                    <h3>{ &name }</h3>
                    if let Some(read) = read { <p class="hint">{ summary(read) }</p> }
                </div>
                <button type="button" class="button quiet square"
                    aria-label={format!("Remove {name}")}
                    onclick={on_remove.reform(|_| ())}>{ icon(icons::CLOSE) }</button>
            </div>
            if outcome.is_none() {
                <ProgressBar label="Reading on this device…"
                    done={progress.filter(|&done| done > 0.0)} />
            } else if let Some(error) = error {
                <Notice tone={Tone::Error}><p class="prose">{ sentence(error) }</p></Notice>
            }
            if let Some(read) = read {
                if state == FileState::Asking {
                    { for Asked::all(&user, form, read).iter().map(|it| question(it, &change)) }
                }
                if read.is_ready() { { file_account::notes(read, &choose) } }
                { file_account::columns(read, form, &choose) }
            }
            if answers.choices != Choices::default() { { answered(&answers, &change) } }
        </div>
    }
}

fn summary(file: &FileReadings) -> String {
    match file.period().filter(|_| file.is_ready()) {
        Some((_, last)) => format!("{}, up to {}", file.format, last.format(DATE)),
        None => file.format.clone(),
    }
}

fn question(asked: &Asked, change: &Callback<Change>) -> Html {
    let button = |option: &(String, Choice)| {
        let settled = Settled { asked: asked.clone(), option: option.clone(), is_kept: false };
        let onclick = change.reform(move |_| Change::Settle(settled.clone()));
        html! { <button type="button" class="button" {onclick}>{ &option.0 }</button> }
    };
    html! {
        <div class="intake-question" role="alert">
            <strong>{ &asked.question().text }</strong>
            <div class="row">{ for asked.question().options.iter().map(button) }</div>
        </div>
    }
}

fn answered(answers: &Answers, change: &Callback<Change>) -> Html {
    let line = |Settled { asked, option, is_kept }: &Settled| {
        let badge = Tone::Info.badge(if *is_kept { "Kept" } else { "You said" });
        html! {
            <li>{ badge }<span>{ &asked.question().text }{ " " }<strong>{ &option.0 }</strong></span></li>
        }
    };
    html! {<>
        if !answers.settled.is_empty() {
            <ul class="plain-list intake-notes">{ for answers.settled.iter().map(line) }</ul>
        }
        <div class="row">
            if answers.settled.iter().any(|it| !it.is_kept) {
                <button type="button" class="button small" onclick={change.reform(|_| Change::Keep)}>
                    { "Remember for files like this" }
                </button>
            }
            <button type="button" class="button small quiet"
                onclick={change.reform(|_| Change::StartAgain)}>{ "Start this file again" }</button>
        </div>
        if answers.is_refused {
            <Notice tone={Tone::Warning}>
                <p>{ "This browser does not let the page keep anything, so you will be asked again." }</p>
            </Notice>
        }
    </>}
}
