use pmed_client::api::{ModelKind, Query, QueryStatus};
use yew::prelude::*;

use super::diary::Diaries;
use super::gist::Gist;
use super::help::{known_help, use_known_words};
use crate::route::Route;
use crate::status::kind_icon;
use crate::ui::{Confirm, Empty, Page, Tone, icon, icons, task, use_live, use_search};
use crate::visit::use_visit;
use crate::words::{count, date_and_time};
use crate::worker;

#[component]
pub(crate) fn History() -> Html {
    use_known_words();
    let searching = use_search();
    let load = use_live(searching.search(), worker::search_queries);
    let retention = use_visit().deployment.map(|deployment| {
        let days = count(deployment.retention_days as usize, "day");
        format!("They are stored encrypted for {days}, and opened on this device.")
    });
    let list = load.view(|found| searching.page(found, |queries| html! {<>
        if queries.is_empty() {
            <div class="card">
                <Empty icon={icons::CLOCK} title={if searching.is_filtered() { "No result matches" } else { "No results yet" }}>
                    <p>{ "Each query that you make is kept here." }</p>
                    { Route::MyServices.link("button primary", "Go to My care") }
                </Empty>
            </div>
        } else {
            <ul class="stack plain-list section">
                { for queries.iter().map(entry) }
            </ul>
            <div>
                <Confirm label="Delete all results" class="" danger=true
                    title="Delete all your results?"
                    task={task((), |()| worker::delete_queries())} done="All results deleted"
                    on_done={&load.reload}>
                    <p>
                        { "Every result is deleted, with what you sent for it. Your services and \
                           your diaries stay. This cannot be undone." }
                    </p>
                </Confirm>
            </div>
        }
    </>}));
    let has_failed = |queries: &Vec<Query>| {
        queries.first().filter(|it| it.status == QueryStatus::Failed).map(|it| it.id)
    };
    let failed = load.value.as_deref().and_then(has_failed);
    html! {
        <Page title="Results" width="narrow" lead={retention}>
            if load.failure.is_some() || failed.is_some() { { known_help(failed) } }
            { searching.field("Service or date") }
            { list }
            <Diaries />
        </Page>
    }
}

fn entry(query: &Query) -> Html {
    let (status, gist) = match query.status {
        QueryStatus::Done if query.kind == ModelKind::Pathway => {
            (icon(icons::NEXT), html! { <Gist id={query.id} /> })
        }
        QueryStatus::Done => (icon(icons::NEXT), Html::default()),
        QueryStatus::Queued | QueryStatus::Running => {
            (Tone::Info.badge("Under way"), Html::default())
        }
        QueryStatus::Failed => (Tone::Error.badge("Failed"), Html::default()),
        QueryStatus::Cancelled => (Tone::Neutral.badge("Cancelled"), Html::default()),
    };
    let content = html! {<>
        <span class="emblem">{ icon(kind_icon(query.kind)) }</span>
        <div>
            { gist }
            <strong>{ &query.service }</strong>
            <p class="hint">
                { format!("{} · {}", query.hospital, date_and_time(query.submitted_at)) }
            </p>
        </div>
        { status }
    </>};
    let link = Route::Outcome { id: query.id }.link("card choice heading past-result", content);
    html! { <li key={query.id.to_string()}>{ link }</li> }
}
