use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlDialogElement, HtmlElement};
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
            opener.and_then(|opener| opener.dyn_ref::<HtmlElement>()?.focus().ok());
        }
    });
    // Escape must not hide work that is under way, or how it ends.
    let oncancel = |event: Event| {
        let busy = event.target_unchecked_into::<Element>().query_selector("[aria-disabled=true]");
        if busy.is_ok_and(|button| button.is_some()) {
            event.prevent_default();
        }
    };
    html! {
        <dialog ref={node} class={classes!("dialog", props.wide.then_some("wide"))}
            aria-labelledby={&id} {oncancel} onclose={props.on_close.reform(|_| ())}>
            <div class="stack">
                <h2 id={&id}>{ &props.title }</h2>
                { props.children.clone() }
            </div>
        </dialog>
    }
}
