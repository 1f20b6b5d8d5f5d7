//! Test patients: the saved ones, and one that is only tried.

mod days;
mod expectation;
mod list;
mod outcome;

use pmed_editor::{Example, patient};
use pmed_model::v2::{Place, Reports};
use web_sys::File;
use yew::platform::spawn_local;
use yew::prelude::*;

pub(super) use outcome::outcome;

use crate::hospital::editor::controls::{NameForm, button, icon_button};
use crate::hospital::editor::desk::{Desk, DeskProps, Patient, blank_patient};
use crate::hospital::editor::field::{Field, text};
use crate::hospital::editor::focus::then_focus;
use crate::hospital::editor::problems::problems_at;
use crate::hospital::editor::upgrade::upgrade_notice;
use crate::ui::{FileButton, Notice, Tone, icon, icons, read_small_file, sentence};

pub(super) fn view(desk: &Desk) -> Html {
    let Some((who, reports)) = desk.view.patient_in(&desk.pathway) else {
        return html! { <list::PatientList desk={desk.clone()} /> };
    };
    let back = then_focus(desk.show.click(|view| view.patient = None), ".ed-sheet");
    let back =
        desk.pathway.is_format_2().then(|| icon_button(icons::BACK, "All test patients", back));
    match who {
        Patient::Saved(index) => saved(desk, index, reports, back),
        Patient::Unsaved => unsaved(desk, reports, back),
    }
}

fn saved(desk: &Desk, index: usize, reports: Reports, back: Option<Html>) -> Html {
    let (test, count) = (desk.pathway.tests[index].clone(), desk.pathway.tests.len());
    let part = desk.edit.test(index);
    let name = test.name.clone();
    let copy = desk.both(
        move |session, ()| {
            session.save_patient(&test.name, test.reports.clone(), test.expect.clone())
        },
        move |view| view.open_patient(Patient::Saved(count)),
    );
    let remove = desk.both(move |session, ()| session.remove_patient(index), |v| v.patient = None);
    html! {<>
        <div class="row">
            { back }
            <h2 class="grow">{ "Test patient" }</h2>
            { icon_button(icons::COPY, "Duplicate", then_focus(copy, ".ed-sheet .ed-name input")) }
            { icon_button(icons::TRASH, "Delete", then_focus(remove, ".ed-sheet")) }
        </div>
        <Field label="Name" class="ed-name" value={name} accept={text(part.typed("name", |test, name| test.name = name))} />
        { problems_at(desk, Place::Test(index)) }
        <expectation::Expected desk={desk.clone()} {index} />
        <days::Days pathway={desk.pathway.clone()} {reports}
            on_change={part.set(|test, change: days::Change| change(&mut test.reports))} />
    </>}
}

fn unsaved(desk: &Desk, reports: Reports, back: Option<Html>) -> Html {
    let (pathway, count) = (desk.pathway.clone(), desk.pathway.tests.len());
    let on_change = desk.show.on(move |view, change: days::Change| {
        patient::fit(&mut view.unsaved, &pathway.form());
        change(&mut view.unsaved);
    });
    let verdict = (*desk.verdict).as_ref().and_then(|verdict| verdict.as_ref().ok());
    let save = verdict.filter(|_| desk.pathway.is_format_2()).map(|verdict| {
        let (reports, expect) = (reports.clone(), verdict.outcome.clone());
        let save = desk.both(
            move |session, name: String| {
                session.save_patient(&name, reports.clone(), expect.clone())
            },
            move |view| view.open_patient(Patient::Saved(count)),
        );
        then_focus(save, ".ed-sheet")
    });
    html! {<>
        <div class="row">{ back }<h2>{ "Try a patient" }</h2></div>
        <p class="hint">{ "Enter readings to see the answer. Nothing is sent." }</p>
        <Sources desk={desk.clone()} />
        <days::Days pathway={desk.pathway.clone()} {reports} {on_change} />
        if let Some(on_add) = save {
            <NameForm label="If the answer is right, save it as" placeholder="Such as: Just above target"
                action="Save the test patient" {on_add} />
        }
        { upgrade_notice(desk, "Saving a test patient needs format 2") }
    </>}
}

/// Ways to fill in all of the unsaved patient at once.
#[component]
fn Sources(DeskProps { desk }: &DeskProps) -> Html {
    let failure = use_state(|| None::<String>);
    let load = {
        let (failure, show, pathway) = (failure.setter(), desk.show.clone(), desk.pathway.clone());
        Callback::from(move |bytes: Result<Vec<u8>, String>| {
            let read = bytes.and_then(|bytes| patient::read(&bytes, &pathway).map_err(sentence));
            failure.set(read.map(|reports| show.run(|view| view.unsaved = reports)).err());
        })
    };
    let on_files = {
        let load = load.clone();
        move |mut files: Vec<File>| {
            let load = load.clone();
            spawn_local(async move { load.emit(read_small_file(files.remove(0)).await) });
        }
    };
    html! {
        <div class="stack tight">
            <div class="row">
                if let Some(example) = Example::titled(&desk.pathway.title) {
                    { button(icons::PERSON, "Example", load.reform(|()| Ok(example.input.into()))) }
                }
                <FileButton class="small" accept=".json,application/json" {on_files}>
                    { icon(icons::UPLOAD) }{ "Reports file" }
                </FileButton>
                { button(icons::CLOSE, "Clear", desk.show.click(|view| view.unsaved = blank_patient())) }
            </div>
            if let Some(failure) = &*failure { <Notice tone={Tone::Error}><p>{ failure }</p></Notice> }
        </div>
    }
}
