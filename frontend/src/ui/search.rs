//! A list that the server searches, a page at a time.

use gloo::timers::callback::Timeout;
use pmed_client::api::Search;
use yew::prelude::*;

use super::{PAGE_SIZE, TextField, pager, set};

/// How long the typing must pause before the server is asked.
const PAUSE_MILLISECONDS: u32 = 200;

pub(crate) struct Searching {
    typed: UseStateHandle<String>,
    settled: UseStateHandle<Option<String>>,
    page: UseStateHandle<u32>,
}

#[hook]
pub(crate) fn use_search() -> Searching {
    let (typed, settled, page) =
        (use_state(String::new), use_state_eq(|| None), use_state_eq(|| 0));
    use_effect_with(typed.trim().to_owned(), {
        let (settled, page) = (settled.clone(), page.setter());
        move |text| {
            let text = Some(text.clone()).filter(|text| !text.is_empty());
            let timer = (*settled != text).then(|| {
                Timeout::new(PAUSE_MILLISECONDS, move || {
                    page.set(0);
                    settled.set(text);
                })
            });
            move || drop(timer)
        }
    });
    Searching { typed, settled, page }
}

impl Searching {
    /// It asks for one more than a page, to learn whether there is a next.
    pub(crate) fn search(&self) -> Search {
        Search::page((*self.settled).clone(), PAGE_SIZE + 1, *self.page * PAGE_SIZE)
    }

    pub(crate) fn is_filtered(&self) -> bool {
        self.settled.is_some()
    }

    /// Whether it is searched, or past its first page.
    pub(crate) fn is_narrowed(&self) -> bool {
        self.is_filtered() || *self.page > 0
    }

    pub(crate) fn first_page(&self) -> Callback<()> {
        set(&self.page).reform(|()| 0)
    }

    pub(crate) fn field(&self, placeholder: &'static str) -> Html {
        self.labelled_field("Search", placeholder)
    }

    /// For a page's second search.
    pub(crate) fn labelled_field(&self, label: &'static str, placeholder: &'static str) -> Html {
        html! {
            <TextField {label} kind="search" {placeholder} value={(*self.typed).clone()}
                on_input={set(&self.typed)} />
        }
    }

    /// Shows a page of what was `fetched`, with the buttons that turn it.
    pub(crate) fn page<T>(&self, fetched: &[T], show: impl FnOnce(&[T]) -> Html) -> Html {
        let shown = &fetched[..fetched.len().min(PAGE_SIZE as usize)];
        html! { <>{ show(shown) }{ pager(&self.page, fetched.len()) }</> }
    }
}
