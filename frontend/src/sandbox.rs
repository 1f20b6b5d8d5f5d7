//! The editor and the patient's form with no account. Nothing leaves the page.

use std::cell::RefCell;
use std::rc::Rc;

use gloo::events::EventListener;
use pmed_editor::starters;
use pmed_model::v2::Model;
use yew::platform::spawn_local;
use yew::prelude::*;

use crate::hospital::Workbench;
use crate::ui::{
    Dialog, FileButton, Notice, Select, Tone, icon, icons, read_small_file, sentence, set,
    use_title, warn_on_leaving,
};

thread_local! {
    /// The model once it is edited. It outlasts a visit to another page, and guards the tab.
    static EDITED: RefCell<Option<(Rc<Model>, EventListener)>> = RefCell::default();
}

fn edited() -> Option<Rc<Model>> {
    EDITED.with_borrow(|edited| edited.as_ref().map(|(model, _)| model.clone()))
}

#[component]
pub(crate) fn Sandbox() -> Html {
    use_title("Sandbox");
    let model = use_state(|| edited().unwrap_or_else(|| Rc::new(starters()[0].model())));
    let (waiting, error) = (use_state(|| None::<Rc<Model>>), use_state(|| None::<String>));
    let on_change = use_callback((), |model, ()| EDITED.set(Some((model, warn_on_leaving()))));

    let open = {
        let (model, waiting) = (model.setter(), waiting.setter());
        Callback::from(move |next| {
            EDITED.take();
            waiting.set(None);
            model.set(next);
        })
    };
    let offer = {
        let (open, waiting) = (open.clone(), waiting.setter());
        Callback::from(move |next: Model| match edited() {
            Some(_) => waiting.set(Some(Rc::new(next))),
            None => open.emit(Rc::new(next)),
        })
    };
    let on_files = {
        let (offer, error) = (offer.clone(), error.setter());
        move |mut files: Vec<web_sys::File>| {
            let (offer, error) = (offer.clone(), error.clone());
            spawn_local(async move {
                let bytes = read_small_file(files.remove(0)).await;
                let read = bytes.and_then(|b| pmed_editor::open(&b).map_err(|e| e.to_string()));
                error.set(read.map(|read| offer.emit(read)).err());
            });
        }
    };
    let titles = starters().into_iter().map(|starter| starter.title);
    let options: Vec<AttrValue> =
        std::iter::once("Start from…").chain(titles).map(Into::into).collect();
    let on_choose = move |option: usize| {
        _ = option.checked_sub(1).map(|index| offer.emit(starters()[index].model()));
    };
    let heading = html! {
        <div>
            <h1>{ "Sandbox" }</h1>
            <p class="hint">{ "Nothing here is saved or sent. Export what you want to keep." }</p>
        </div>
    };
    let actions = html! {<>
        <div class="ed-starters"><Select label="Start from" hide_label=true {options} selected=0 on_change={on_choose} /></div>
        <FileButton {on_files}>{ icon(icons::UPLOAD) }{ "Open a file" }</FileButton>
    </>};
    let keep = set(&waiting).reform(|()| None);
    html! {
        <div class="page full stack">
            if let Some(error) = &*error {
                <Notice tone={Tone::Error}><p class="prose">{ sentence(error) }</p></Notice>
            }
            <div>
                <Workbench key={Rc::as_ptr(&*model) as usize} initial={(*model).clone()} {on_change}
                    {heading} {actions} />
            </div>
            if let Some(next) = (*waiting).clone() {
                <Dialog title="Discard your edits?" on_close={&keep}>
                    <p>{ format!("Opening “{}” replaces what you have made here. To keep it, go back \
                        and export it first.", next.title()) }</p>
                    <div class="row end">
                        <button class="button" onclick={keep.reform(|_| ())}>{ "Keep editing" }</button>
                        <button class="button primary danger" onclick={open.reform(move |_| next.clone())}>
                            { "Discard and open" }
                        </button>
                    </div>
                </Dialog>
            }
        </div>
    }
}
