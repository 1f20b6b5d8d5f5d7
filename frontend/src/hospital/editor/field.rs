//! A text field that changes the model as it is typed in, and holds back what does not parse.

use std::str::FromStr;

use pmed_model::Number;
use wasm_bindgen::JsCast;
use web_sys::{HtmlInputElement, HtmlTextAreaElement};
use yew::prelude::*;

use super::toolbar::history_key;
use crate::ui::use_id;

/// Takes what was typed, or says what is wrong with it.
pub(super) type Accept = Callback<String, Result<(), String>>;

fn parsed<V: 'static>(then: Callback<V>, parse: fn(&str) -> Result<V, String>) -> Accept {
    Callback::from(move |typed: String| parse(&typed).map(|value| then.emit(value)))
}

pub(super) fn text(then: Callback<String>) -> Accept {
    parsed(then, |typed| Ok(typed.to_owned()))
}

pub(super) fn optional_text(then: Callback<Option<String>>) -> Accept {
    parsed(then, |typed| Ok((!typed.trim().is_empty()).then(|| typed.to_owned())))
}

pub(super) fn whole<N: FromStr + 'static>(then: Callback<N>) -> Accept {
    parsed(then, |typed| typed.trim().parse().map_err(|_| "Enter a whole number.".to_owned()))
}

fn parse_number(typed: &str) -> Result<Number, String> {
    // Files hold numbers as floats, which keep this many digits exactly.
    let is_short = |number: &Number| number.0.mantissa().abs() < 10_i128.pow(15);
    pmed_readings::parse_number(typed)
        .filter(is_short)
        .ok_or_else(|| "Enter a number, such as 7.5 or 1200.".into())
}

pub(super) fn number(then: Callback<Number>) -> Accept {
    parsed(then, parse_number)
}

pub(super) fn optional_number(then: Callback<Option<Number>>) -> Accept {
    parsed(then, |typed| (!typed.trim().is_empty()).then(|| parse_number(typed)).transpose())
}

#[derive(PartialEq, Properties)]
pub(super) struct FieldProps {
    pub label: AttrValue,
    pub value: AttrValue,
    pub accept: Accept,
    #[prop_or_default]
    pub hide_label: bool,
    #[prop_or_default]
    pub hint: Option<AttrValue>,
    #[prop_or_default]
    pub placeholder: Option<AttrValue>,
    #[prop_or_default]
    pub inputmode: Option<AttrValue>,
    /// Makes it a text area.
    #[prop_or_default]
    pub rows: Option<AttrValue>,
    #[prop_or_default]
    pub class: Classes,
}

/// The field's own text, kept while it may differ from the model's: "7." is on its way to 7.5.
#[derive(Clone, PartialEq)]
struct Draft {
    text: AttrValue,
    error: Option<String>,
}

#[component]
pub(super) fn Field(props: &FieldProps) -> Html {
    let (id, node) = (use_id(), use_node_ref());
    let draft = use_state_eq(|| None::<Draft>);
    use_effect_with(props.value.clone(), {
        let (node, draft) = (node.clone(), draft.setter());
        move |_| {
            if gloo::utils::document().active_element() != node.cast() {
                draft.set(None);
            }
        }
    });
    let oninput = {
        let (draft, accept) = (draft.setter(), props.accept.clone());
        Callback::from(move |event: InputEvent| {
            let text = match event.target_unchecked_into::<web_sys::Element>().dyn_into() {
                Ok(area) => HtmlTextAreaElement::value(&area),
                Err(input) => input.unchecked_into::<HtmlInputElement>().value(),
            };
            draft.set(Some(Draft { error: accept.emit(text.clone()).err(), text: text.into() }));
        })
    };
    let error = draft.as_ref().and_then(|draft| draft.error.as_ref()).map(|error| {
        let kept = if props.value.is_empty() { "empty" } else { &props.value };
        AttrValue::from(format!("{error} It is still {kept}."))
    });
    let onblur = {
        let (draft, is_wrong) = (draft.setter(), error.is_some());
        Callback::from(move |_| _ = (!is_wrong).then(|| draft.set(None)))
    };
    let onkeydown = {
        let draft = draft.setter();
        Callback::from(move |event| _ = history_key(&event).map(|_| draft.set(None)))
    };
    let value = draft.as_ref().map_or(&props.value, |draft| &draft.text).clone();
    let note = error.as_ref().or(props.hint.as_ref());
    let note_id = note.map(|_| AttrValue::from(format!("{id}-note")));
    let invalid = error.as_ref().map(|_| "true");
    // Some browsers send what they spell-check to a server.
    html! {
        <div class={classes!("field", props.class.clone())}>
            <label for={&id} class={props.hide_label.then_some("visually-hidden")}>{ &props.label }</label>
            if let Some(rows) = &props.rows {
                <textarea ref={node} id={&id} {rows} {value} {oninput} {onblur} {onkeydown} data-model=""
                    spellcheck="false" placeholder={&props.placeholder} aria-describedby={&note_id} />
            } else {
                <input ref={node} id={&id} {value} {oninput} {onblur} {onkeydown} data-model=""
                    spellcheck="false" autocomplete="off" placeholder={&props.placeholder}
                    inputmode={&props.inputmode} aria-invalid={invalid} aria-describedby={&note_id} />
            }
            if let Some(note) = note {
                <p id={&note_id} class={if error.is_some() { "field-error" } else { "hint" }}>{ note }</p>
            }
        </div>
    }
}
