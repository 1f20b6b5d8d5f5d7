//! What both editors have on top: the title, undo and redo, import and export.

use std::rc::Rc;

use pmed_editor::{open, svg, to_json};
use pmed_model::v2::{Model, Pathway};
use web_sys::{Element, File};
use yew::platform::spawn_local;
use yew::prelude::*;

use super::controls::{Menu, REDO, UNDO, icon_button, menu_item};
use super::field::{Field, text};
use super::focus::{Focuser, focus};
use super::keys::{Travel, history_key};
use crate::ui::{FileButton, Notice, Tone, download, file_name, icon, icons, read_small_file};

#[derive(PartialEq, Properties)]
pub(super) struct FrameProps {
    pub model: Rc<Model>,
    pub on_title: Callback<String>,
    pub can_undo: bool,
    pub can_redo: bool,
    pub on_travel: Callback<Travel>,
    /// Gets a model of the same kind.
    pub on_import: Callback<Model>,
    #[prop_or_default]
    pub views: Html,
    pub children: Html,
}

#[component]
pub(super) fn Frame(props: &FrameProps) -> Html {
    let failure = use_state(|| None::<String>);
    let on_files = {
        let (failure, on_import) = (failure.setter(), props.on_import.clone());
        let wants_pathway = matches!(*props.model, Model::Pathway(_));
        move |mut files: Vec<File>| {
            let (failure, on_import) = (failure.clone(), on_import.clone());
            spawn_local(async move {
                let model = import(files.remove(0), wants_pathway).await;
                failure.set(model.map(|model| on_import.emit(model)).err());
            });
        }
    };
    let onkeydown = {
        let on_travel = props.on_travel.clone();
        move |event: KeyboardEvent| {
            // Text that is not part of the model keeps the browser's own undo.
            let own_undo = ":is(input[type=text], textarea):not([data-model])";
            let target = event.target_unchecked_into::<Element>();
            if let Some(travel) =
                history_key(&event).filter(|_| target.matches(own_undo) != Ok(true))
            {
                event.prevent_default();
                on_travel.emit(travel);
                // The step may remove what has the focus, and the next key must still arrive here.
                focus(".ed, .ed :focus");
            }
        }
    };
    let travel = |can: bool, travel| can.then(|| props.on_travel.reform(move |()| travel));
    let dismiss = failure.setter();
    html! {
        <div class="ed" tabindex="-1" {onkeydown}>
            <div class="ed-bar">
                <Field label="Title" hide_label=true placeholder="Title" class="ed-title"
                    value={props.model.title().to_owned()} accept={text(props.on_title.clone())} />
                { props.views.clone() }
                <div class="row ed-tools">
                    { icon_button(UNDO, "Undo", travel(props.can_undo, Travel::Undo)) }
                    { icon_button(REDO, "Redo", travel(props.can_redo, Travel::Redo)) }
                    <FileButton class="small" accept=".json,application/json" {on_files}>
                        { icon(icons::UPLOAD) }{ "Import" }
                    </FileButton>
                    <Menu icon={icons::DOWNLOAD} label="Export">{ exports(&props.model) }</Menu>
                </div>
            </div>
            if let Some(failure) = &*failure {
                { alert(failure, Callback::from(move |()| dismiss.set(None))) }
            }
            { props.children.clone() }
            <Focuser />
        </div>
    }
}

/// Says why something was not done.
pub(super) fn alert(message: &str, on_dismiss: Callback<()>) -> Html {
    html! {
        <div class="ed-alert">
            <Notice tone={Tone::Error}><p class="prose">{ message }</p></Notice>
            { icon_button(icons::CLOSE, "Dismiss", on_dismiss) }
        </div>
    }
}

async fn import(file: File, wants_pathway: bool) -> Result<Model, String> {
    let name = file.name();
    let model = open(&read_small_file(file).await?).map_err(|error| error.to_string());
    let problem = match (model, wants_pathway) {
        (Ok(Model::Pattern(_)), true) => "it is a DNA pattern, and this is a pathway".to_owned(),
        (Ok(Model::Pathway(_)), false) => "it is a pathway, and this is a DNA pattern".to_owned(),
        (Ok(model), _) => return Ok(model),
        (Err(problem), _) => problem,
    };
    Err(format!("{name} was not imported: {problem}."))
}

fn exports(model: &Rc<Model>) -> Html {
    let item =
        |label, extension: &'static str, media_type: &'static str, write: fn(&Model) -> String| {
            let model = model.clone();
            let save = move |()| {
                download(&file_name(model.title(), extension), media_type, &write(&model))
            };
            menu_item(label, Callback::from(save))
        };
    fn drawn(model: &Model, draw: fn(&Pathway) -> String) -> String {
        if let Model::Pathway(pathway) = model { draw(pathway) } else { String::new() }
    }
    html! {<>
        if let Model::Pathway(_) = **model {
            { item("Pathway file (JSON)", "pathway.json", "application/json", to_json) }
            { item("Picture (SVG)", "svg", "image/svg+xml", |model| drawn(model, svg)) }
            { item("Diagram as text (Mermaid)", "mmd", "text/plain", |model| drawn(model, pmed_readings::v2::mermaid)) }
        } else {
            { item("Pattern file (JSON)", "pattern.json", "application/json", to_json) }
        }
        <p class="hint">{ "Exported files are not encrypted." }</p>
    </>}
}
