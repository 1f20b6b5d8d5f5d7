//! Moving the focus to something that a pending change has yet to draw.
//!
//! A timer would not do: after a slow render, Yew lets timers run before it has finished.

use std::cell::RefCell;

use wasm_bindgen::JsCast;
use web_sys::{HtmlElement, HtmlInputElement};
use yew::prelude::*;

thread_local! {
    static REQUESTS: RefCell<Callback<String>> = RefCell::default();
}

/// Gives the focus to the last match of `selector`, and selects an input's text.
pub(super) fn focus(selector: impl Into<String>) {
    REQUESTS.with_borrow(Callback::clone).emit(selector.into());
}

pub(super) fn then_focus<V: 'static>(
    first: Callback<V>,
    selector: impl Into<String>,
) -> Callback<V> {
    let selector = selector.into();
    Callback::from(move |value| {
        first.emit(value);
        focus(&selector);
    })
}

/// Carries out [`focus`]. It shows nothing.
#[component]
pub(super) fn Focuser() -> Html {
    let (asked, due) = (use_state(|| None::<String>), use_state(|| None::<String>));
    let ask = asked.setter();
    use_effect_with((), |()| REQUESTS.set(Callback::from(move |selector| ask.set(Some(selector)))));
    // It waits one more render, in which other effects may turn a table to the right page.
    use_effect(move || {
        if asked.is_some() {
            due.set((*asked).clone());
            asked.set(None);
        } else if let Some(selector) = &*due {
            due.set(None);
            focus_now(selector);
        }
    });
    Html::default()
}

fn focus_now(selector: &str) -> Option<()> {
    let all = gloo::utils::document().query_selector_all(selector).ok()?;
    let element: HtmlElement = all.get(all.length().checked_sub(1)?)?.dyn_into().ok()?;
    element.focus().ok()?;
    element.dyn_ref().map(HtmlInputElement::select)
}
