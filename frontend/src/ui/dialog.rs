use web_sys::HtmlDialogElement;
use yew::prelude::*;

use super::use_id;

#[derive(PartialEq, Properties)]
pub(crate) struct DialogProps {
    pub title: AttrValue,
    /// Called on Escape. The dialog is open for as long as it is rendered.
    pub on_close: Callback<()>,
    #[prop_or_default]
    pub wide: bool,
    pub children: Html,
}

#[component]
pub(crate) fn Dialog(props: &DialogProps) -> Html {
    let node = use_node_ref();
    let id = use_id();
    use_effect_with(node.clone(), |node| {
        let opener = gloo::utils::document().active_element();
        if let Some(dialog) = node.cast::<HtmlDialogElement>() {
            dialog.show_modal().ok();
        }
        // A dialog that is removed, rather than closed, does not give the focus back by itself.
        move || {
            use wasm_bindgen::JsCast;
            opener.and_then(|opener| opener.dyn_ref::<web_sys::HtmlElement>()?.focus().ok());
        }
    });
    html! {
        <dialog ref={node} class={classes!("dialog", props.wide.then_some("wide"))}
            aria-labelledby={&id} onclose={props.on_close.reform(|_| ())}>
            <div class="stack">
                <h2 id={&id}>{ &props.title }</h2>
                { props.children.clone() }
            </div>
        </dialog>
    }
}
