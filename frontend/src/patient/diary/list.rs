//! Every diary, since one outlasts its service.

use pmed_client::api::diary::DiarySearch;
use yew::prelude::*;

use crate::route::Route;
use crate::ui::{PAGE_SIZE, TextField, pager, section, use_load};
use crate::words::date;
use crate::worker;

/// A shorter list needs no search.
const SEARCHED_FROM: usize = 8;

#[component]
pub(in crate::patient) fn Diaries() -> Html {
    let (page, text) = (use_state(|| 0), use_state(String::new));
    let load = use_load((*page, (*text).clone()), |(page, text)| {
        let mut search = DiarySearch::default();
        (search.text, search.limit) = (Some(text), Some(PAGE_SIZE + 1));
        search.offset = Some(page * PAGE_SIZE);
        worker::diaries(search)
    });
    let is_narrowed = *page > 0 || !text.is_empty();
    let Some(diaries) = load.value.filter(|all| !all.is_empty() || is_narrowed) else {
        return Html::default();
    };
    let on_input = {
        let (page, text) = (page.setter(), text.setter());
        move |typed| {
            page.set(0);
            text.set(typed);
        }
    };
    let content = html! {<>
        if is_narrowed || diaries.len() >= SEARCHED_FROM {
            <TextField label="Search your diaries" kind="search" value={(*text).clone()} {on_input} />
        }
        <ul class="card stack plain-list">
            for diary in diaries.iter().take(PAGE_SIZE as usize) {
                <li class="row between">
                    <div class="grow prose">
                        <strong>{ &diary.service }</strong>
                        <p class="hint">{ format!("Saved {}", date(diary.saved_at)) }</p>
                    </div>
                    { Route::Diary { model: diary.model }.link("button", "Open the diary") }
                </li>
            }
        </ul>
        { pager(&page, diaries.len()) }
    </>};
    section("Your diaries", content)
}
