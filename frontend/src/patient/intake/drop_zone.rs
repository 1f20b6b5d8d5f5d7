use web_sys::File;
use yew::prelude::*;

use crate::ui::{FileButton, icon, icons};

#[derive(PartialEq, Properties)]
pub(super) struct DropZoneProps {
    pub button: AttrValue,
    pub hint: AttrValue,
    pub multiple: bool,
    /// Gets at least one file.
    pub on_files: Callback<Vec<File>>,
}

#[component]
pub(super) fn DropZone(props: &DropZoneProps) -> Html {
    let is_over = use_state_eq(|| false);
    let hover = |over: bool| {
        let is_over = is_over.clone();
        move |event: DragEvent| {
            event.prevent_default();
            is_over.set(over);
        }
    };
    let ondrop = {
        let (leave, on_files) = (hover(false), props.on_files.clone());
        move |event: DragEvent| {
            let list = event.data_transfer().and_then(|transfer| transfer.files());
            leave(event);
            let files =
                list.iter().flat_map(|list| (0..list.length()).filter_map(|at| list.get(at)));
            let files: Vec<File> = files.collect();
            if !files.is_empty() {
                on_files.emit(files);
            }
        }
    };
    html! {
        <div class={classes!("intake-drop", is_over.then_some("over"))}
            ondragover={hover(true)} ondragleave={hover(false)} {ondrop}>
            <FileButton on_files={props.on_files.clone()} multiple={props.multiple}>
                { icon(icons::UPLOAD) }{ &props.button }
            </FileButton>
            <p class="hint">{ &props.hint }</p>
        </div>
    }
}
