//! Every diary, since one outlasts its service.

use pmed_client::api::diary::DiarySummary;
use yew::prelude::*;

use crate::route::Route;
use crate::ui::{section, use_load, use_search};
use crate::words::date;
use crate::worker;

/// A shorter list needs no search.
const SEARCHED_FROM: usize = 8;

#[component]
pub(in crate::patient) fn Diaries() -> Html {
    let searching = use_search();
    let load = use_load(searching.search(), worker::diaries);
    let count = load.value.as_ref().map_or(0, |diaries| diaries.len());
    if count == 0 && !searching.is_narrowed() && load.failure.is_none() {
        return Html::default();
    }
    let content = html! {<>
        if searching.is_narrowed() || count >= SEARCHED_FROM {
            { searching.labelled_field("Search your diaries", "Service") }
        }
        { load.view(|diaries| searching.page(diaries, list)) }
    </>};
    section("Your diaries", content)
}

fn list(diaries: &[DiarySummary]) -> Html {
    html! {
        <ul class="card stack plain-list">
            for diary in diaries {
                <li class="row between">
                    <div class="grow prose">
                        <strong>{ &diary.service }</strong>
                        <p class="hint">{ format!("Saved {}", date(diary.saved_at)) }</p>
                    </div>
                    { Route::Diary { model: diary.model }.link("button", "Open the diary") }
                </li>
            }
        </ul>
    }
}
