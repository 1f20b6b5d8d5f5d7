//! The pathway editor: one section of the pathway, the checks, and a side panel.

use std::rc::Rc;

use pmed_editor::{Checks, Session, Verdict, patient};
use pmed_model::v2::{Model, Pathway};
use yew::prelude::*;

use super::canvas::Canvas;
use super::checks::CheckList;
use super::controls::switch;
use super::desk::{Camera, Desk, Patient, Section, View};
use super::keys::Travel;
use super::panel::Panel;
use super::store::{use_report, use_store};
use super::table::Tables;
use super::toolbar::{Frame, alert};
use super::{alerts, form, scores};

const SECTIONS: [(Section, &str); 5] = [
    (Section::Diagram, "Diagram"),
    (Section::Table, "Table"),
    (Section::Form, "Form"),
    (Section::Scores, "Scores"),
    (Section::Alerts, "Alerts"),
];

#[derive(PartialEq, Properties)]
pub(super) struct PathwayEditorProps {
    pub initial: Pathway,
    pub on_change: Callback<Rc<Model>>,
}

#[component]
pub(super) fn PathwayEditor(props: &PathwayEditorProps) -> Html {
    let (session, edit) = use_store(|| Session::new(props.initial.clone()));
    let (view, show) = use_store(View::new);
    let (session, view) = (&session.0, view.0.clone());
    let pathway = session.pathway().clone();
    use_report(&pathway, Model::Pathway, &props.on_change);
    let model = use_memo(pathway.clone(), |pathway| Model::Pathway(Pathway::clone(pathway)));
    let checks = use_memo(pathway.clone(), |pathway| Checks::of(pathway));
    let tried = (view.patient_in(&pathway))
        .filter(|(who, reports)| *who != Patient::Unsaved || !patient::is_blank(reports));
    let verdict = use_memo((pathway.clone(), tried, view.top), |(pathway, tried, top)| {
        tried.as_ref().map(|(_, reports)| Verdict::of(pathway, reports, *top))
    });

    let on_travel = edit.on(|session, travel| match travel {
        Travel::Undo => session.undo(),
        Travel::Redo => session.redo(),
    });
    let on_import = {
        let (edit, show) = (edit.clone(), show.clone());
        move |model| {
            if let Model::Pathway(pathway) = model {
                edit.run(|session| session.replace(pathway));
                show.run(|view| view.aim(Camera::Start));
            }
        }
    };
    let views = switch("View", &SECTIONS, view.section, &show.on(|view, to| view.section = to));
    let on_title = edit.whole().typed("title", |pathway, title| pathway.title = title);
    let selection = session.selection().clone();
    let desk = Desk { pathway, selection, checks, view, verdict, edit, show };
    html! {
        <Frame {model} {on_title} {on_travel} {on_import} {views}
            can_undo={session.history().can_undo()} can_redo={session.history().can_redo()}>
            if let Some(refusal) = &session.refusal {
                { alert(refusal, desk.edit.click(|session| session.refusal = None)) }
            }
            <div class="ed-body">
                <div class="ed-main">{ section(&desk) }<CheckList desk={desk.clone()} /></div>
                <Panel {desk} />
            </div>
        </Frame>
    }
}

fn section(desk: &Desk) -> Html {
    let content = match desk.view.section {
        Section::Diagram => return html! { <Canvas desk={desk.clone()} /> },
        Section::Table => return html! { <Tables desk={desk.clone()} /> },
        Section::Form => form::view(desk),
        Section::Scores => scores::view(desk),
        Section::Alerts => alerts::view(desk),
    };
    let name = format!("{:?}", desk.view.section);
    html! {
        <div key={name.clone()} class="ed-page stack" tabindex="0" role="group" aria-label={name}>
            { content }
        </div>
    }
}
