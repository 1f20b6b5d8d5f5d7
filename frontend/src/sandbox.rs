//! The editor and the patient's form with no account. Nothing leaves the page.

use std::rc::Rc;

use yew::platform::spawn_local;
use yew::prelude::*;

use crate::hospital::{Workbench, editor};
use crate::ui::{
    FileButton, Notice, Select, Tone, icon, icons, read_small_file, sentence, use_title,
};

#[component]
pub(crate) fn Sandbox() -> Html {
    use_title("Sandbox");
    let starters = use_memo((), |()| editor::starters());
    let chosen = use_state(|| 0);
    let model = use_state(|| Rc::new((starters[0].model)()));
    let error = use_state(|| None::<String>);

    let on_change = {
        let (starters, chosen, model) = (starters.clone(), chosen.clone(), model.clone());
        move |index: usize| {
            chosen.set(index);
            model.set(Rc::new((starters[index].model)()));
        }
    };
    let on_files = {
        let (model, error) = (model.clone(), error.clone());
        move |mut files: Vec<web_sys::File>| {
            let (model, error) = (model.clone(), error.clone());
            spawn_local(async move {
                let bytes = read_small_file(files.remove(0)).await;
                let read = bytes.and_then(|b| pmed_editor::open(&b).map_err(|e| e.to_string()));
                error.set(read.map(|read| model.set(Rc::new(read))).err());
            });
        }
    };
    let options: Vec<AttrValue> = starters.iter().map(|starter| starter.title.into()).collect();
    let heading = html! {
        <div>
            <h1>{ "Sandbox" }</h1>
            <p class="hint">{ "Nothing here is saved or sent. Export what you want to keep." }</p>
        </div>
    };
    let actions = html! {<>
        <Select label="Start from" hide_label=true {options} selected={*chosen} {on_change} />
        <FileButton {on_files}>{ icon(icons::UPLOAD) }{ "Open a file" }</FileButton>
    </>};
    html! {
        <div class="page full stack">
            if let Some(error) = &*error {
                <Notice tone={Tone::Error}><p class="prose">{ sentence(error) }</p></Notice>
            }
            <div>
                <Workbench key={Rc::as_ptr(&*model) as usize} initial={(*model).clone()}
                    {heading} {actions} />
            </div>
        </div>
    }
}
