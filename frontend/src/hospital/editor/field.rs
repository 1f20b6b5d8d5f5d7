//! A text field on a part of the model.
//!
//! Words change the model as they are typed. Anything that is parsed changes it only on Enter or on
//! leaving the field, so that the 18 on the way to 180 is never a threshold.

use std::str::FromStr;

use gloo::timers::callback::Timeout;
use pmed_editor::parse_number;
use pmed_model::v2::Number;
use wasm_bindgen::JsCast;
use web_sys::{HtmlInputElement, HtmlTextAreaElement};
use yew::prelude::*;

use super::keys::history_key;
use super::mistypes::{Mistype, use_listing};
use crate::ui::use_id;

/// How long the typing must pause before unfinished text is called wrong.
const PAUSE_MILLISECONDS: u32 = 800;

#[derive(Clone, PartialEq)]
pub(super) struct Accept {
    /// Gives the change that the text stands for, or says what is wrong with it.
    parse: Callback<String, Result<Callback<()>, String>>,
    at_each_key: bool,
}

pub(super) fn parsed<V: Clone + 'static>(
    then: Callback<V>,
    parse: impl Fn(&str) -> Result<V, String> + 'static,
) -> Accept {
    let parse =
        move |typed: String| parse(&typed).map(|value| then.reform(move |()| value.clone()));
    Accept { parse: parse.into(), at_each_key: false }
}

/// An empty field is none.
pub(super) fn optional<V: Clone + 'static>(
    then: Callback<Option<V>>,
    parse: fn(&str) -> Result<V, String>,
) -> Accept {
    parsed(then, move |typed| (!typed.trim().is_empty()).then(|| parse(typed)).transpose())
}

pub(super) fn text(then: Callback<String>) -> Accept {
    Accept { at_each_key: true, ..parsed(then, |typed| Ok(typed.to_owned())) }
}

pub(super) fn optional_text(then: Callback<Option<String>>) -> Accept {
    Accept { at_each_key: true, ..optional(then, |typed| Ok(typed.to_owned())) }
}

pub(super) fn parse_whole<N: FromStr>(typed: &str) -> Result<N, String> {
    typed.trim().parse().map_err(|_| "Enter a whole number.".to_owned())
}

pub(super) fn whole<N: Clone + FromStr + 'static>(then: Callback<N>) -> Accept {
    parsed(then, parse_whole)
}

pub(super) fn number(then: Callback<Number>) -> Accept {
    parsed(then, parse_number)
}

pub(super) fn or_empty(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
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

/// The field's own text, kept while it may differ from the model's.
#[derive(Clone, PartialEq)]
struct Draft {
    text: String,
    /// Whether the typing has stopped for long enough to show an error.
    is_judged: bool,
}

#[component]
pub(super) fn Field(props: &FieldProps) -> Html {
    let (id, node) = (use_id(), use_node_ref());
    let draft = use_state_eq(|| None::<Draft>);
    // Keys can come faster than renders, so they act on this, and never on the draft last drawn.
    let untaken = use_mut_ref(|| None::<String>);
    let has_focus = {
        let node = node.clone();
        move || gloo::utils::document().active_element() == node.cast()
    };
    use_effect_with(props.value.clone(), {
        let (has_focus, draft, untaken) = (has_focus.clone(), draft.setter(), untaken.clone());
        move |_| {
            if !has_focus() {
                untaken.take();
                draft.set(None);
            }
        }
    });
    let is_live = props.accept.at_each_key;
    let pending = (*draft).clone().filter(|_| !is_live);
    let fault = pending.as_ref().and_then(|it| props.accept.parse.emit(it.text.clone()).err());
    use_effect_with(pending.clone().filter(|_| fault.is_some()), {
        let draft = draft.setter();
        move |wrong| {
            let judged = wrong.clone().map(|wrong| Draft { is_judged: true, ..wrong });
            let timer =
                judged.map(|it| Timeout::new(PAUSE_MILLISECONDS, move || draft.set(Some(it))));
            move || drop(timer)
        }
    });
    let is_judged = pending.as_ref().is_some_and(|draft| draft.is_judged);
    let error = fault.filter(|_| is_judged).map(|fault| {
        format!(
            "{fault} It is still {}.",
            if props.value.is_empty() { "empty" } else { &props.value }
        )
    });
    use_listing(error.as_ref().zip(pending.as_ref()).map(|(error, draft)| Mistype {
        field: id.clone(),
        label: props.label.clone(),
        text: format!("“{}” was not taken. {error}", draft.text),
    }));

    let oninput = {
        let (draft, parse) = (draft.setter(), props.accept.parse.clone());
        let untaken = untaken.clone();
        Callback::from(move |event: InputEvent| {
            let text = match event.target_unchecked_into::<web_sys::Element>().dyn_into() {
                Ok(area) => HtmlTextAreaElement::value(&area),
                Err(input) => input.unchecked_into::<HtmlInputElement>().value(),
            };
            if is_live && let Ok(change) = parse.emit(text.clone()) {
                change.emit(());
            }
            untaken.replace((!is_live).then(|| text.clone()));
            draft.set(Some(Draft { text, is_judged: false }));
        })
    };
    let finish = {
        let (draft, parse, untaken) = (draft.setter(), props.accept.parse.clone(), untaken.clone());
        Callback::from(move |()| {
            let Some(text) = untaken.take() else { return draft.set(None) };
            if let Ok(change) = parse.emit(text.clone()) {
                change.emit(());
                draft.set(None);
            } else {
                untaken.replace(Some(text.clone()));
                draft.set(Some(Draft { text, is_judged: true }));
            }
        })
    };
    // A field keeps the focus while another window has it, and its number may be half typed.
    let onblur = {
        let finish = finish.clone();
        Callback::from(move |_| _ = (!has_focus()).then(|| finish.emit(())))
    };
    let onkeydown = {
        let draft = draft.setter();
        Callback::from(move |event: KeyboardEvent| {
            let (is_travel, is_pending) =
                (history_key(&event).is_some(), untaken.borrow().is_some());
            if is_pending && event.key() == "Enter" {
                finish.emit(());
            } else if is_pending && (is_travel || event.key() == "Escape") {
                // It takes back the typing, and nothing more.
                event.prevent_default();
                event.stop_propagation();
                untaken.take();
                draft.set(None);
            } else if is_travel {
                draft.set(None);
            }
        })
    };
    let value = draft.as_ref().map_or(props.value.clone(), |draft| draft.text.clone().into());
    let note = error.as_deref().or(props.hint.as_deref());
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
