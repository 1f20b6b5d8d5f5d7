use std::rc::Rc;

use pmed_model::Model;
use yew::prelude::*;

pub(crate) struct Starter {
    pub title: &'static str,
    pub summary: &'static str,
    pub model: fn() -> Model,
}

pub(crate) fn starters() -> Vec<Starter> {
    let model = || Model::from_json(include_bytes!("../../../../testdata/vectors/paper.pathway.json")).unwrap();
    vec![Starter { title: "The paper's example", summary: "Illustrative.", model }]
}

#[derive(PartialEq, Properties)]
pub(crate) struct EditorProps {
    pub initial: Rc<Model>,
    pub on_change: Callback<Rc<Model>>,
}

#[component]
pub(crate) fn Editor(props: &EditorProps) -> Html {
    html! { { props.initial.title() } }
}
