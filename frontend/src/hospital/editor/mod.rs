//! The editor's views. What an edit does is in the `pmed-editor` crate.

mod alerts;
mod bounds;
mod canvas;
mod cases;
mod checks;
mod controls;
mod desk;
mod drawing;
mod field;
mod focus;
mod form;
mod gaps;
mod keys;
mod mistypes;
mod overview;
mod panel;
mod pathway;
mod pattern;
mod problems;
mod scores;
mod state_choice;
mod store;
mod table;
mod toolbar;
mod upgrade;

use std::rc::Rc;

use pmed_model::v2::Model;
use yew::prelude::*;

pub(super) use mistypes::{MistypeScope, use_mistypes};
use pathway::PathwayEditor;
use pattern::PatternEditor;

#[derive(PartialEq, Properties)]
pub(super) struct EditorProps {
    /// Read once: give the editor a new key to load another.
    pub initial: Rc<Model>,
    /// Called after each edit. The model may have errors.
    pub on_change: Callback<Rc<Model>>,
}

#[component]
pub(super) fn Editor(props: &EditorProps) -> Html {
    let on_change = props.on_change.clone();
    match Model::clone(&props.initial) {
        Model::Pathway(initial) => html! { <PathwayEditor {initial} {on_change} /> },
        Model::Pattern(initial) => html! { <PatternEditor {initial} {on_change} /> },
        _ => html! { <p>{ "This version of P-Med cannot edit this kind of model." }</p> },
    }
}
