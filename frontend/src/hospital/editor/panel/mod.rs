//! The side panel: the selection's details, the patient's form, a test patient and the settings.

mod case;
mod form;
mod settings;
mod state;
mod transition;
mod trial;

use std::rc::Rc;

use pmed_editor::{Selection, Session, counted, name};
use pmed_model::Pathway;
use yew::prelude::*;

pub(super) use transition::{End, end_select};

use super::controls::{icon_button, switch};
use super::pathway::{Desk, DeskProps};
use crate::ui::{Select, icons};

/// The selector of a state's name or a transition's treatment.
pub(super) const FIRST_FIELD: &str = ".ed-first :is(input, textarea)";

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Tab {
    #[default]
    Details,
    Form,
    Test,
    Settings,
}

#[component]
pub(super) fn Panel(DeskProps { desk }: &DeskProps) -> Html {
    let tabs = [
        (Tab::Details, "Details"),
        (Tab::Form, "Form"),
        (Tab::Test, "Test"),
        (Tab::Settings, "Settings"),
    ];
    // A new key starts the content afresh, with no half-typed text and scrolled to the top.
    let (key, content) = match (desk.view.tab, &desk.selection) {
        (Tab::Form, _) => ("form".to_owned(), form::view(desk)),
        (Tab::Test, _) => ("test".to_owned(), html! { <trial::TestPatient desk={desk.clone()} /> }),
        (Tab::Settings, _) => ("settings".to_owned(), settings::view(desk)),
        (Tab::Details, selection) => (format!("{selection:?}"), details(desk)),
    };
    let onkeydown = |event: KeyboardEvent| _ = (event.key() == "Escape").then(Desk::leave_panel);
    html! {
        <section class="ed-panel" aria-label="Side panel" {onkeydown}>
            { switch("Panel", &tabs, desk.view.tab, &desk.show.on(|view, tab| view.tab = tab)) }
            { for [html! { <div {key} class="ed-sheet stack" tabindex="0" role="group" aria-label="Panel content">{ content }</div> }] }
            if desk.view.tab == Tab::Test { { trial::outcome(desk) } }
        </section>
    }
}

fn details(desk: &Desk) -> Html {
    match (&desk.selection, desk.selection.states()) {
        (Selection::Transition(index), _) => transition::view(desk, *index),
        (_, [index]) => state::view(desk, *index),
        (_, []) => guide(),
        (_, several) => html! {<>
            { heading(desk, &counted(several.len(), "state")) }
            <p class="hint">{ "Drag one to move them all. A duplicate keeps the transitions among them." }</p>
        </>},
    }
}

fn heading(desk: &Desk, title: &str) -> Html {
    let delete = desk.edit.click(Session::delete).reform(|()| Desk::leave_panel());
    html! {
        <div class="row">
            <h2 class="grow">{ title }</h2>
            { icon_button(icons::COPY, "Duplicate", desk.open(|session, ()| session.duplicate())) }
            { icon_button(icons::TRASH, "Delete", delete) }
        </div>
    }
}

fn guide() -> Html {
    let tips = [
        ("Edit", "Select a state or an arrow."),
        ("Connect", "Drag the + under a state to another state, or back onto itself."),
        ("Add", "Drag the + to an empty spot, or double-click there."),
        ("Move about", "Drag the background. Scroll or pinch to zoom."),
        ("Select several", "Hold Shift, then click or drag."),
    ];
    html! {<>
        <h2>{ "How a pathway works" }</h2>
        <p class="small">{ "Each box is a state that a patient can be in, recognised from their \
            readings. Each arrow is a treatment that leads to another state. A patient is shown \
            the lightest routes from their own state to a final one." }</p>
        <dl class="ed-tips">for (action, how) in tips { <dt>{ action }</dt><dd>{ how }</dd> }</dl>
        <p class="hint">{ "A dashed arrow has no treatment. A stacked box can last several days." }</p>
    </>}
}

/// Each state's id and name.
pub(super) type Names = [(String, AttrValue)];

/// States of the same name are told apart by their number in the table.
pub(super) fn names(pathway: &Pathway) -> Rc<Names> {
    let named = pathway.states.iter().zip(1..).map(|(state, number)| {
        let is_shared =
            pathway.states.iter().filter(|other| other.label == state.label).count() > 1;
        let suffix = if is_shared { format!(" (no. {number})") } else { String::new() };
        (state.id.clone(), format!("{}{suffix}", name(&state.label)).into())
    });
    named.collect()
}

/// A choice of state. `blank` is offered while `chosen` is none of them.
fn state_select(
    label: String,
    hide_label: bool,
    names: &Rc<Names>,
    (chosen, blank): (&str, &str),
    on_choose: Callback<String>,
) -> Html {
    let found = names.iter().position(|(id, _)| id == chosen);
    let skipped = usize::from(found.is_none());
    let blank = found.is_none().then(|| AttrValue::from(blank.to_owned()));
    let options: Vec<_> = blank.into_iter().chain(names.iter().map(|(_, n)| n.clone())).collect();
    let names = names.clone();
    let on_change = move |option: usize| {
        if let Some((id, _)) = option.checked_sub(skipped).and_then(|index| names.get(index)) {
            on_choose.emit(id.clone());
        }
    };
    html! { <Select {label} {hide_label} {options} selected={found.unwrap_or(0)} {on_change} /> }
}

pub(super) fn state_finder(desk: &Desk) -> Html {
    let chosen =
        desk.selection.states().first().map_or("", |&index| &desk.pathway.states[index].id);
    let go = desk.open(|session, id: String| {
        session
            .select(Selection::of_states(session.pathway().state_index(&id).into_iter().collect()));
    });
    state_select(
        "Go to a state".into(),
        true,
        &names(&desk.pathway),
        (chosen, "Go to a state…"),
        go,
    )
}
