//! What the parts of the pathway editor share.

use std::rc::Rc;

use chrono::Local;
use pmed_editor::{Checks, Selection, Session, Verdict, patient};
use pmed_model::v2::{Pathway, Place, Reports};
use yew::prelude::*;

use super::focus::{focus, then_focus};
use super::store::Edit;

/// The selector of a state's name or a transition's treatment.
pub(super) const FIRST_FIELD: &str = ".ed-first :is(input, textarea)";

/// What fills the main area.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Section {
    #[default]
    Diagram,
    Table,
    Form,
    Scores,
    Alerts,
}

/// What fills the side panel.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Tab {
    #[default]
    Details,
    Test,
    Settings,
}

/// What the canvas is asked to bring into view.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Camera {
    #[default]
    Start,
    Everything,
    Selection,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Patient {
    Unsaved,
    Saved(usize),
}

/// What is on show. None of it is saved, or undone.
#[derive(Clone, PartialEq)]
pub(super) struct View {
    pub section: Section,
    pub tab: Tab,
    /// The measurement or alert that is unfolded.
    pub unfolded: Option<Place>,
    /// With none, the test patients are listed.
    pub patient: Option<Patient>,
    pub unsaved: Reports,
    /// How many plans a test patient gets, and which of them is lit.
    pub top: usize,
    pub plan: usize,
    /// The last request to the canvas, numbered so that the same one can be made again.
    pub camera: (u32, Camera),
}

pub(super) fn blank_patient() -> Reports {
    patient::blank(Local::now().date_naive())
}

impl Section {
    pub(super) fn shows_graph(self) -> bool {
        matches!(self, Self::Diagram | Self::Table)
    }
}

impl View {
    pub(super) fn new() -> Self {
        let (section, tab, camera) = Default::default();
        let unsaved = blank_patient();
        Self { section, tab, unfolded: None, patient: None, unsaved, top: 3, plan: 0, camera }
    }

    pub(super) fn aim(&mut self, camera: Camera) {
        self.camera = (self.camera.0 + 1, camera);
    }

    pub(super) fn open_patient(&mut self, patient: Patient) {
        (self.tab, self.patient, self.plan) = (Tab::Test, Some(patient), 0);
    }

    /// The test patient on show. Format 1 saves none, so it has no list.
    pub(super) fn patient_in(&self, pathway: &Pathway) -> Option<(Patient, Reports)> {
        match self.patient.filter(|_| pathway.is_format_2()) {
            _ if self.tab != Tab::Test => None,
            None if pathway.is_format_2() => None,
            Some(saved @ Patient::Saved(index)) => {
                Some((saved, pathway.tests.get(index)?.reports.clone()))
            }
            _ => {
                let mut reports = self.unsaved.clone();
                patient::fit(&mut reports, &pathway.form());
                Some((Patient::Unsaved, reports))
            }
        }
    }
}

/// All that the editor's parts show, and the ways to change it.
#[derive(Clone, PartialEq)]
pub(super) struct Desk {
    pub pathway: Rc<Pathway>,
    pub selection: Selection,
    pub checks: Rc<Checks>,
    pub view: View,
    /// The answer of the test patient on show, once they have readings.
    pub verdict: Rc<Option<Result<Verdict, String>>>,
    pub edit: Edit,
    pub show: Edit<View>,
}

#[derive(PartialEq, Properties)]
pub(super) struct DeskProps {
    pub desk: Desk,
}

/// Marks the element that [`Desk::go_to`] gives the focus to.
pub(super) fn place_name(place: Place) -> String {
    format!("{place:?}")
}

pub(super) fn place_selector(place: Place) -> String {
    format!("[data-place='{}']", place_name(place))
}

impl Desk {
    /// Makes a change, and then changes what is on show.
    pub(super) fn both<V: 'static>(
        &self,
        action: impl Fn(&mut Session, V) + 'static,
        then: impl Fn(&mut View) + 'static,
    ) -> Callback<V> {
        let (action, then) = (self.edit.on(action), self.show.click(then));
        Callback::from(move |value| {
            action.emit(value);
            then.emit(());
        })
    }

    /// Makes a change, then shows what it selected in the panel and on the canvas.
    pub(super) fn open<V: 'static>(
        &self,
        action: impl Fn(&mut Session, V) + 'static,
    ) -> Callback<V> {
        self.both(action, |view| {
            if !view.section.shows_graph() {
                view.section = Section::Diagram;
            }
            view.tab = Tab::Details;
            view.aim(Camera::Selection);
        })
    }

    pub(super) fn go_to(&self, place: Place) -> Callback<()> {
        let section = |section| {
            let unfold = move |view: &mut View| {
                (view.section, view.unfolded) = (section, Some(place));
            };
            then_focus(self.show.click(unfold), place_selector(place))
        };
        match place {
            Place::State(i) => self.open(move |session, ()| session.select(Selection::state(i))),
            Place::Transition(i) => {
                self.open(move |session, ()| session.select(Selection::Transition(i)))
            }
            Place::Measurement(_) | Place::Finding(_) => section(Section::Form),
            Place::Score(_) => section(Section::Scores),
            Place::Alert(_) => section(Section::Alerts),
            Place::Test(i) => {
                then_focus(self.show.click(move |v| v.open_patient(Patient::Saved(i))), ".ed-sheet")
            }
            _ => self.show.click(|view| view.tab = Tab::Settings),
        }
    }

    /// Whether a place is unfolded, and the way to change that.
    pub(super) fn folding(&self, place: Place) -> (bool, Callback<()>) {
        let is_open = self.view.unfolded == Some(place);
        (is_open, self.show.click(move |view| view.unfolded = (!is_open).then_some(place)))
    }

    /// Moves the focus from the panel to the main area, or to the selection's row.
    pub(super) fn leave_panel() {
        focus(".ed-canvas, .ed-page, .ed-tables, .ed-tables .selected .ed-open");
    }
}
