use std::rc::Rc;

use pmed_model::v2::Model;
use yew::prelude::*;

use super::editor::{Editor, MistypeScope};
use super::preview::Preview;

#[derive(PartialEq, Properties)]
pub(crate) struct WorkbenchProps {
    /// Read once: give the workbench a new key to load another.
    pub initial: Rc<Model>,
    pub on_change: Callback<Rc<Model>>,
    pub heading: Html,
    pub actions: Html,
}

/// The editor, and beside it the model as a patient would meet it.
#[component]
pub(crate) fn Workbench(props: &WorkbenchProps) -> Html {
    let model = use_state(|| props.initial.clone());
    let previewing = use_state(|| false);
    let on_change = use_callback(
        (model.setter(), props.on_change.clone()),
        |changed: Rc<Model>, (model, on_change)| {
            model.set(changed.clone());
            on_change.emit(changed);
        },
    );
    let tab = |label: &'static str, preview: bool| {
        let previewing = previewing.clone();
        html! {
            <button type="button" aria-pressed={(*previewing == preview).to_string()}
                onclick={move |_| previewing.set(preview)}>{ label }</button>
        }
    };
    let content = html! {
        <div class="stack">
            <div class="row between">
                { props.heading.clone() }
                <div class="row">
                    <div class="tabs">{ tab("Edit", false) }{ tab("Patient's view", true) }</div>
                    { props.actions.clone() }
                </div>
            </div>
            <div hidden={*previewing}><Editor initial={props.initial.clone()} {on_change} /></div>
            if *previewing { <Preview model={(*model).clone()} /> }
        </div>
    };
    html! { <MistypeScope>{ content }</MistypeScope> }
}
