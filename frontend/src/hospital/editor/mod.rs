//! The editor's views. What an edit does is in the `pmed-editor` crate.

mod canvas;
mod checks;
mod controls;
mod drawing;
mod field;
mod focus;
mod panel;
mod pathway;
mod pattern;
mod store;
mod table;
mod toolbar;

use std::rc::Rc;

use pmed_editor::{EXAMPLES, blank_pathway, blank_pattern};
use pmed_model::Model;
use yew::prelude::*;

use pathway::PathwayEditor;
use pattern::PatternEditor;

/// Something to start a new model from.
pub(crate) struct Starter {
    pub title: &'static str,
    pub summary: &'static str,
    pub model: fn() -> Model,
}

pub(crate) fn starters() -> Vec<Starter> {
    fn example<const N: usize>() -> Starter {
        let (title, summary) = (EXAMPLES[N].title, EXAMPLES[N].summary);
        Starter { title, summary, model: || EXAMPLES[N].model() }
    }
    vec![
        example::<0>(),
        example::<1>(),
        example::<2>(),
        example::<3>(),
        Starter {
            title: "Blank pathway",
            summary: "A start and a final state, for you to draw between.",
            model: || Model::Pathway(blank_pathway()),
        },
        Starter {
            title: "Blank DNA pattern",
            summary: "A sequence to look for in a patient's sample.",
            model: || Model::Pattern(blank_pattern()),
        },
    ]
}

#[derive(PartialEq, Properties)]
pub(crate) struct EditorProps {
    /// Read once: give the editor a new key to load another.
    pub initial: Rc<Model>,
    /// Called after each edit. The model may have errors.
    pub on_change: Callback<Rc<Model>>,
}

#[component]
pub(crate) fn Editor(props: &EditorProps) -> Html {
    let on_change = props.on_change.clone();
    match Model::clone(&props.initial) {
        Model::Pathway(initial) => html! { <PathwayEditor {initial} {on_change} /> },
        Model::Pattern(initial) => html! { <PatternEditor {initial} {on_change} /> },
    }
}
