//! The side panel: the selection's details, the test patients and the settings.

mod guide;
mod heading;
mod patients;
mod settings;
mod state;
mod transition;

use pmed_editor::{Selection, counted};
use yew::prelude::*;

use super::controls::switch;
use super::desk::{Desk, DeskProps, Tab};

const TABS: [(Tab, &str); 3] =
    [(Tab::Details, "Details"), (Tab::Test, "Test patients"), (Tab::Settings, "Settings")];

#[component]
pub(super) fn Panel(DeskProps { desk }: &DeskProps) -> Html {
    let view = &desk.view;
    // A new key starts the content afresh, with no half-typed text and scrolled to the top.
    let (key, content) = match view.tab {
        Tab::Test => (format!("{:?}", view.patient), patients::view(desk)),
        Tab::Settings => ("settings".to_owned(), settings::view(desk)),
        Tab::Details if view.section.shows_graph() => {
            (format!("{:?}", desk.selection), details(desk))
        }
        Tab::Details => (format!("{:?}", view.section), guide::view(view.section)),
    };
    let onkeydown = |event: KeyboardEvent| _ = (event.key() == "Escape").then(Desk::leave_panel);
    html! {
        <section class="ed-panel" aria-label="Side panel" {onkeydown}>
            { switch("Panel", &TABS, view.tab, &desk.show.on(|view, tab| view.tab = tab)) }
            { for [html! { <div {key} class="ed-sheet stack" tabindex="0" role="group" aria-label="Panel content">{ content }</div> }] }
            if view.tab == Tab::Test { { patients::outcome(desk) } }
        </section>
    }
}

fn details(desk: &Desk) -> Html {
    match (&desk.selection, desk.selection.states()) {
        (Selection::Transition(index), _) => transition::view(desk, *index),
        (_, [index]) => state::view(desk, *index),
        (_, []) => guide::view(desk.view.section),
        (_, several) => html! {<>
            { heading::heading(desk, &counted(several.len(), "state")) }
            <p class="hint">{ "Drag one to move them all. A duplicate keeps the transitions among them." }</p>
        </>},
    }
}
