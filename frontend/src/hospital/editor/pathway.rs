//! The pathway editor: a diagram or a table, the checks, and a side panel.

use std::rc::Rc;

use pmed_editor::{Checks, Selection, Session, Trial, Verdict};
use pmed_model::{Model, Pathway, Place};
use yew::prelude::*;

use super::canvas::{Camera, Canvas};
use super::checks::CheckList;
use super::controls::switch;
use super::focus::focus;
use super::panel::{Panel, Tab};
use super::store::{Edit, use_report, use_store};
use super::table::Tables;
use super::toolbar::{Frame, Travel, alert};

/// What is on show. None of it is saved, or undone.
#[derive(Clone, Default, PartialEq)]
pub(super) struct View {
    pub as_table: bool,
    pub tab: Tab,
    pub trial: Trial,
    /// Which of the test patient's plans is lit.
    pub plan: usize,
    /// The last request to the canvas, numbered so that the same one can be made again.
    pub camera: (u32, Camera),
}

impl View {
    pub(super) fn aim(&mut self, camera: Camera) {
        self.camera = (self.camera.0 + 1, camera);
    }
}

/// All that the editor's parts show, and the ways to change it.
#[derive(Clone, PartialEq)]
pub(super) struct Desk {
    pub pathway: Rc<Pathway>,
    pub selection: Selection,
    pub checks: Rc<Checks>,
    pub view: View,
    /// The test patient's result, while that tab is open and has readings.
    pub verdict: Rc<Option<Result<Verdict, String>>>,
    pub edit: Edit,
    pub show: Edit<View>,
}

#[derive(PartialEq, Properties)]
pub(super) struct DeskProps {
    pub desk: Desk,
}

impl Desk {
    /// Makes a change, then shows what it selected in the panel and on the canvas.
    pub(super) fn open<V: 'static>(
        &self,
        action: impl Fn(&mut Session, V) + 'static,
    ) -> Callback<V> {
        let (action, show) = (self.edit.on(action), self.show.clone());
        Callback::from(move |value| {
            action.emit(value);
            show.run(|view| {
                view.tab = Tab::Details;
                view.aim(Camera::Selection);
            });
        })
    }

    pub(super) fn go_to(&self, place: Place) -> Callback<()> {
        let tab = |tab| self.show.click(move |view| view.tab = tab);
        match place {
            Place::State(i) => self.open(move |session, ()| session.select(Selection::state(i))),
            Place::Transition(i) => {
                self.open(move |session, ()| session.select(Selection::Transition(i)))
            }
            Place::Measurement(_) | Place::Finding(_) => tab(Tab::Form),
            Place::Pathway => tab(Tab::Settings),
        }
    }

    /// Moves the focus from the panel to the canvas, or to the selection's row.
    pub(super) fn leave_panel() {
        focus(".ed-canvas, .ed-tables, .ed-tables .selected .ed-open");
    }
}

#[derive(PartialEq, Properties)]
pub(super) struct PathwayEditorProps {
    pub initial: Pathway,
    pub on_change: Callback<Rc<Model>>,
}

#[component]
pub(super) fn PathwayEditor(props: &PathwayEditorProps) -> Html {
    let (session, edit) = use_store(|| Session::new(props.initial.clone()));
    let (view, show) = use_store(View::default);
    let (session, view) = (&session.0, view.0.clone());
    let pathway = session.pathway().clone();
    use_report(&pathway, Model::Pathway, &props.on_change);
    let model = use_memo(pathway.clone(), |pathway| Model::Pathway(Pathway::clone(pathway)));
    let checks = use_memo(pathway.clone(), |pathway| Checks::of(pathway));
    let trial = (view.tab == Tab::Test && !view.trial.is_blank()).then(|| view.trial.clone());
    let verdict = use_memo((pathway.clone(), trial), |(pathway, trial)| {
        trial.as_ref().map(|trial| trial.run(pathway))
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
                show.run(|view| view.aim(Camera::Everything));
            }
        }
    };
    let on_view = show.on(|view, as_table| view.as_table = as_table);
    let views = switch("View", &[(false, "Diagram"), (true, "Table")], view.as_table, &on_view);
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
                <div class="ed-main">
                    if desk.view.as_table {
                        <Tables desk={desk.clone()} />
                    } else {
                        <Canvas desk={desk.clone()} />
                    }
                    <CheckList desk={desk.clone()} />
                </div>
                <Panel {desk} />
            </div>
        </Frame>
    }
}
