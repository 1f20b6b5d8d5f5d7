//! Giving days of readings: typed, from files, or both.

use std::rc::Rc;

use pmed_diary::{Change, Diary, first_needed};
use pmed_model::v2::{Form, Question};
use yew::prelude::*;

use super::action::Action;
use super::days::Days;
use super::draft::{Draft, Upload, dispatch};
use super::drop_zone::DropZone;
use super::file_card::FileCard;
use super::outlook::Outlook;
use super::profile_card::profile_card;
use super::send::Send;
use crate::patient::help::{help, help_in_reach};
use crate::ui::{Checkbox, Notice, Tone, lines};
use crate::words::{count, today};

/// The first three are read once.
#[derive(PartialEq, Properties)]
pub(in crate::patient) struct ReadingsFormProps {
    pub form: Rc<Form>,
    #[prop_or_default]
    pub diary: Rc<Diary>,
    /// What `on_typed` last got.
    #[prop_or_default]
    pub unsaved: Option<AttrValue>,
    /// Gets all that is typed, in the clear, whenever it may have changed.
    #[prop_or_default]
    pub on_typed: Callback<Option<String>>,
    pub on_submit: Callback<(Question, Vec<Change>)>,
    #[prop_or_default]
    pub on_save: Option<Callback<Vec<Change>>>,
}

#[component]
pub(in crate::patient) fn ReadingsForm(props: &ReadingsFormProps) -> Html {
    let ReadingsFormProps { form, diary, unsaved, on_typed, on_submit, on_save } = props;
    let draft = use_reducer(|| {
        let mut draft = Draft::new(form.clone(), diary.clone());
        unsaved.iter().for_each(|unsaved| draft.restore(unsaved));
        draft.open()
    });
    use_effect_with(draft.actions, {
        let (draft, on_typed) = (draft.clone(), on_typed.clone());
        move |&actions| {
            if actions > 0 {
                on_typed.emit(draft.unsaved());
            }
        }
    });
    let notes = use_memo((), |()| diary.notes(form, first_needed(form, today())));
    // It keeps its place, so that it does not jump away with its last answer.
    let asks_profile_first = *use_memo((), |()| draft.profile.is_open);
    let outlook = Rc::new(Outlook::of(&draft));
    let is_first = asks_profile_first || !draft.merged.reports.profile.is_empty();
    html! {
        <div class="intake stack">
            { help(Some(form)) }
            if !draft.misplaced.is_empty() {
                <Notice tone={Tone::Warning} title="The form has changed, and has no place for what you typed here">
                    { lines(&draft.misplaced) }
                </Notice>
            }
            if !notes.is_empty() {
                <Notice tone={Tone::Warning} title="Your hospital has changed the form">{ lines(&notes) }</Notice>
            }
            if is_first { { profile_card(&draft, &outlook) } }
            <Days draft={draft.clone()} outlook={outlook.clone()} />
            { files(&draft) }
            <Send draft={draft.clone()} outlook={outlook.clone()} help={help(Some(form))} {on_submit}
                on_save={on_save.clone()} />
            if !is_first { { profile_card(&draft, &outlook) } }
            { help_in_reach(form) }
        </div>
    }
}

fn files(draft: &UseReducerHandle<Draft>) -> Html {
    let act = dispatch(draft);
    let hint =
        "From a cuff, a sensor, Apple Health, a spreadsheet or FHIR. Read on this device only.";
    let card = |upload: &Upload| {
        let id = upload.id;
        html! {
            <FileCard key={id} form={draft.form.clone()} file={upload.file.clone()}
                on_read={act.reform(move |state| Action::FileRead(id, state))}
                on_remove={act.reform(move |()| Action::RemoveFile(id))} />
        }
    };
    html! {
        <section class={classes!("stack", (!draft.uploads.is_empty()).then_some("card"))}
            aria-label="Readings from a file">
            <DropZone button="Choose files" {hint} multiple=true
                on_files={act.reform(Action::AddFiles)} />
            { for draft.uploads.iter().map(card) }
            if draft.taken_out > 0 {
                <Notice tone={Tone::Warning}><p>{ format!(
                    "Left out: {} that you have corrected or deleted in your diary.",
                    count(draft.taken_out, "value")
                ) }</p></Notice>
            }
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
