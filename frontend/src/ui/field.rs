use std::sync::atomic::{AtomicU32, Ordering};

use web_sys::{HtmlInputElement, HtmlSelectElement};
use yew::prelude::*;

/// An element id that no other component has.
#[hook]
pub(crate) fn use_id() -> AttrValue {
    static NEXT: AtomicU32 = AtomicU32::new(0);
    let id = use_memo((), |()| format!("id-{}", NEXT.fetch_add(1, Ordering::Relaxed)));
    AttrValue::from(id.to_string())
}

#[derive(PartialEq, Properties)]
pub(crate) struct TextFieldProps {
    pub label: AttrValue,
    pub value: AttrValue,
    pub on_input: Callback<String>,
    /// The input's `type`.
    #[prop_or(AttrValue::Static("text"))]
    pub kind: AttrValue,
    #[prop_or_default]
    pub hint: Option<AttrValue>,
    #[prop_or_default]
    pub error: Option<AttrValue>,
    #[prop_or_default]
    pub placeholder: Option<AttrValue>,
    #[prop_or_default]
    pub inputmode: Option<AttrValue>,
    #[prop_or(AttrValue::Static("off"))]
    pub autocomplete: AttrValue,
    #[prop_or_default]
    pub required: bool,
}

#[component]
pub(crate) fn TextField(props: &TextFieldProps) -> Html {
    let id = use_id();
    let note = props.error.as_ref().or(props.hint.as_ref());
    let note_id = note.map(|_| format!("{id}-note"));
    let oninput = (props.on_input)
        .reform(|event: InputEvent| event.target_unchecked_into::<HtmlInputElement>().value());
    // Some browsers send what they spell-check to a server.
    html! {
        <div class="field">
            <label for={&id}>{ &props.label }</label>
            <input id={&id} type={&props.kind} value={&props.value} {oninput} spellcheck="false"
                placeholder={&props.placeholder} inputmode={&props.inputmode}
                autocomplete={&props.autocomplete} required={props.required}
                aria-invalid={props.error.as_ref().map(|_| "true")}
                aria-describedby={note_id.clone()} />
            if let Some(note) = note {
                <p id={note_id} class={if props.error.is_some() { "field-error" } else { "hint" }}>
                    { note }
                </p>
            }
        </div>
    }
}

#[derive(PartialEq, Properties)]
pub(crate) struct SelectProps {
    pub label: AttrValue,
    pub options: Vec<AttrValue>,
    /// An index into `options`.
    pub selected: usize,
    pub on_change: Callback<usize>,
    /// Shows the label to screen readers only.
    #[prop_or_default]
    pub hide_label: bool,
}

#[component]
pub(crate) fn Select(props: &SelectProps) -> Html {
    let id = use_id();
    let node = use_node_ref();
    // Once the user has chosen, the browser ignores the options' `selected` attribute.
    use_effect({
        let (node, selected) = (node.clone(), props.selected as i32);
        move || {
            node.cast::<HtmlSelectElement>().inspect(|select| select.set_selected_index(selected));
        }
    });
    let onchange = props.on_change.reform(|event: Event| {
        event.target_unchecked_into::<HtmlSelectElement>().selected_index() as usize
    });
    html! {
        <div class="field">
            <label for={&id} class={props.hide_label.then_some("visually-hidden")}>
                { &props.label }
            </label>
            <select ref={node} id={&id} {onchange}>
                for option in &props.options { <option>{ option }</option> }
            </select>
        </div>
    }
}

#[derive(PartialEq, Properties)]
pub(crate) struct CheckboxProps {
    pub label: AttrValue,
    pub checked: bool,
    pub on_change: Callback<bool>,
}

#[component]
pub(crate) fn Checkbox(props: &CheckboxProps) -> Html {
    let onchange = (props.on_change)
        .reform(|event: Event| event.target_unchecked_into::<HtmlInputElement>().checked());
    html! {
        <label class="check">
            <input type="checkbox" checked={props.checked} {onchange} />{ &props.label }
        </label>
    }
}
