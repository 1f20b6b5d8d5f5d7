//! A formula, with its error and what could be written at the caret.

use std::rc::Rc;

use pmed_editor::{Suggestion, suggestions};
use pmed_model::v2::Pathway;
use web_sys::HtmlInputElement;
use yew::prelude::*;

use crate::ui::use_id;

#[derive(PartialEq, Properties)]
pub(super) struct FormulaFieldProps {
    pub pathway: Rc<Pathway>,
    /// The measurement's position.
    pub index: usize,
    pub value: AttrValue,
    pub error: Option<String>,
    pub on_change: Callback<String>,
}

#[component]
pub(super) fn FormulaField(props: &FormulaFieldProps) -> Html {
    let (id, node) = (use_id(), use_node_ref());
    // In UTF-16 units, as the browser counts.
    let caret = use_state_eq(|| None::<u32>);
    let track = {
        let (node, caret) = (node.clone(), caret.setter());
        Callback::from(move |()| {
            caret.set(node.cast::<HtmlInputElement>().and_then(|it| it.selection_start().ok()?));
        })
    };
    let oninput = {
        let (track, on_change) = (track.clone(), props.on_change.clone());
        move |event: InputEvent| {
            on_change.emit(event.target_unchecked_into::<HtmlInputElement>().value());
            track.emit(());
        }
    };
    let take = {
        let (node, track, on_change) = (node.clone(), track.clone(), props.on_change.clone());
        Callback::from(move |Suggestion { before, after, .. }| {
            let Some(input) = node.cast::<HtmlInputElement>() else { return };
            let at = before.encode_utf16().count() as u32;
            input.set_value(&(before + &after));
            input.focus().and_then(|()| input.set_selection_range(at, at)).ok();
            on_change.emit(input.value());
            track.emit(());
        })
    };
    let units: Vec<u16> = props.value.encode_utf16().collect();
    let (before, after) =
        units.split_at(caret.map_or(usize::MAX, |at| at as usize).min(units.len()));
    let [before, after] = [before, after].map(String::from_utf16_lossy);
    let offered = suggestions(&before, &after, props.index, &props.pathway);
    let onkeydown = {
        // Not after a finished word, where Enter would rewrite what is already right.
        let first = offered.first().filter(|_| props.error.is_some()).cloned();
        let take = take.clone();
        move |event: KeyboardEvent| {
            _ = first.clone().filter(|_| event.key() == "Enter").map(|first| take.emit(first));
        }
    };
    let chip = |suggestion: &Suggestion| {
        let taken = suggestion.clone();
        html! {
            <button type="button" class="ed-chip" onclick={take.reform(move |_| taken.clone())}>
                <code>{ &suggestion.code }</code>{ " " }<span class="muted">{ &suggestion.meaning }</span>
            </button>
        }
    };
    let note = format!("{id}-note");
    html! {
        <div class="field ed-formula ed-code">
            <label for={&id}>{ "Formula" }</label>
            <input ref={node} id={&id} value={&props.value} {oninput} {onkeydown} data-model=""
                onkeyup={track.reform(|_| ())} onclick={track.reform(|_| ())} spellcheck="false"
                autocomplete="off" autocapitalize="off" placeholder="weight - min(weight, 4)"
                aria-invalid={props.error.as_ref().map(|_| "true")} aria-describedby={note.clone()} />
            <p id={note} class={if props.error.is_some() { "field-error" } else { "hint" }}>
                { props.error.as_deref().unwrap_or("Numbers, + - * / and brackets. A missing term makes the result missing.") }
            </p>
            <div class="ed-chips" role="group" aria-label="Suggestions">{ for offered.iter().map(chip) }</div>
        </div>
    }
}
