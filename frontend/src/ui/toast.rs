use std::cell::RefCell;

use gloo::timers::callback::Timeout;
use yew::prelude::*;

use super::{icon, icons};

thread_local! {
    static SHOW: RefCell<Callback<Option<AttrValue>>> = RefCell::default();
}

/// Says for a few seconds that something worked. It outlasts a change of page.
pub(crate) fn toast(text: impl Into<AttrValue>) {
    SHOW.with_borrow(Callback::clone).emit(Some(text.into()));
}

#[component]
pub(crate) fn Toasts() -> Html {
    let text = use_state(|| None::<AttrValue>);
    let setter = text.setter();
    use_effect(move || {
        SHOW.set(Callback::from(move |text| setter.set(text)));
    });
    use_effect_with((*text).clone(), {
        let text = text.setter();
        move |shown| {
            let timer = shown.is_some().then(|| Timeout::new(5_000, move || text.set(None)));
            move || drop(timer)
        }
    });
    html! {
        <div class="toasts" role="status">
            if let Some(text) = &*text { <p class="toast">{ icon(icons::CHECK) }{ text }</p> }
        </div>
    }
}
