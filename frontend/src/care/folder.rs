//! One patient's shared results: the one being read, their trend, and the list of all.

use std::collections::BTreeMap;
use std::rc::Rc;

use pmed_client::care::{Entry, Folder, SharedResult};
use uuid::Uuid;
use yew::prelude::*;

use super::marks::gist;
use super::result::ResultView;
use super::trend::trend;
use super::watch::use_watch;
use crate::route::Route;
use crate::ui::{
    Confirm, Loading, Notice, PAGE_SIZE, TableRow, Tone, icon, icons, pager, section, set, table,
    task, use_live, use_load, use_title,
};
use crate::words::{count, date_and_time, today};
use crate::worker::{self, Failure};

/// The newest results are fetched together, so the CP does not see which of them is read.
const FETCHED: usize = 31;

#[derive(PartialEq, Properties)]
pub(crate) struct SharedPatientProps {
    /// The request's.
    pub id: Uuid,
}

#[component]
pub(crate) fn SharedPatient(&SharedPatientProps { id }: &SharedPatientProps) -> Html {
    use_title("Shared results");
    let watch = use_watch();
    let load = use_live(id, worker::folder);
    html! {
        <div class="page narrow">
            { Route::Inbox.link("back screen-only", html! { <>{ icon(icons::BACK) }{ "Inbox" }</> }) }
            if load.value.is_none() { <h1>{ "Shared results" }</h1> }
            { watch.stalled() }
            { load.view(|folder| html! { <Opened folder={folder.clone()} reload={&load.reload} /> }) }
        </div>
    }
}

#[derive(PartialEq, Properties)]
struct OpenedProps {
    folder: Rc<Folder>,
    reload: Callback<()>,
}

#[component]
fn Opened(OpenedProps { folder, reload }: &OpenedProps) -> Html {
    // It stays as it is when a new result comes, or a reply could go to the wrong one.
    let chosen = use_state(|| folder.foremost().map(|entry| entry.query));
    let (page, replies) = (use_state(|| 0), use_state(BTreeMap::<Uuid, AttrValue>::new));
    let current = folder.entries.iter().find(|entry| Some(entry.query) == *chosen);
    let newest = &folder.entries[folder.entries.len().saturating_sub(FETCHED)..];
    let older = current.filter(|entry| !newest.contains(entry));
    let wanted: Vec<Entry> = newest.iter().chain(older).cloned().collect();
    let load = use_load(wanted, |wanted| worker::shared_results(queries(&wanted)));
    let on_done = Callback::from({
        let both = [reload.clone(), load.reload.clone()];
        move |()| both.iter().for_each(|reload| reload.emit(()))
    });
    let choose = set(&chosen).reform(|query| {
        gloo::utils::window().scroll_to_with_x_and_y(0.0, 0.0);
        Some(query)
    });
    let results = load.view(|results| {
        let whole = |entry: &Entry| results.iter().find(|result| result.query.id == entry.query);
        let view = current.map(|entry| {
            let (query, typed) = (entry.query, (*replies).clone());
            let Some(result) = whole(entry) else { return html! { <Loading /> } };
            let on_reply = set(&replies).reform(move |text: String| {
                typed.clone().into_iter().chain([(query, text.into())]).collect()
            });
            html! {
                <ResultView key={query.to_string()} result={Rc::new(result.clone())} {on_reply}
                    is_read={entry.read_by.is_some()} on_done={&on_done}
                    reply={replies.get(&query).cloned().unwrap_or_default()} />
            }
        });
        html! { <>{ view }{ trend(&newest.iter().filter_map(whole).collect::<Vec<_>>()) }</> }
    });
    let username = folder.patient.username.as_deref().unwrap_or_default();
    html! {<>
        <div class="stack tight">
            <h1>{ &folder.patient.name }</h1>
            <p class="hint">{ format!("{username} · {}", folder.service) }</p>
        </div>
        { cautions(folder, current, &choose) }
        { results }
        { section("All shared results", html! {<>
            { list(folder, current, &page, &choose) }
            { mark_all(folder, &on_done) }
        </>}) }
    </>}
}

fn queries(entries: &[Entry]) -> Vec<Uuid> {
    entries.iter().map(|entry| entry.query).collect()
}

/// The result on show must never hide an unread one that matters more.
fn cautions(folder: &Folder, current: Option<&Entry>, choose: &Callback<Uuid>) -> Html {
    let others = folder.unread().filter(|entry| Some(*entry) != current);
    let next = others.min_by_key(|entry| entry.rank());
    let is_done = current.is_none_or(|entry| entry.read_by.is_some());
    let next = next.filter(|next| {
        let urgency = next.triage.urgency;
        is_done || urgency.is_pressing() || current.is_some_and(|it| urgency < it.triage.urgency)
    });
    html! {<>
        if let Some(days) = folder.silent_days(today()) {
            <Notice tone={Tone::Warning}>
                <p>{ format!("Silent for {}.", count(days as usize, "day")) }</p>
            </Notice>
        } else if !folder.is_sharing {
            <Notice><p>{ "No longer sharing. There may be newer results that you do not see." }</p></Notice>
        }
        if let Some(&Entry { query, ref triage, .. }) = next {
            <Notice tone={if triage.urgency.is_pressing() { Tone::Warning } else { Tone::Info }}
                title="Another result is unread">
                { gist(triage) }
                <div>
                    <button class="button small" onclick={choose.reform(move |_| query)}>
                        { "Open it" }
                    </button>
                </div>
            </Notice>
        }
    </>}
}

fn list(
    folder: &Folder,
    current: Option<&Entry>,
    page: &UseStateHandle<u32>,
    choose: &Callback<Uuid>,
) -> Html {
    let mut entries: Vec<&Entry> = folder.entries.iter().collect();
    entries.sort_by_key(|entry| entry.rank());
    let rest = entries.get((**page * PAGE_SIZE) as usize..).unwrap_or_default();
    let row = |entry: &&Entry| {
        let query = entry.query;
        let read = entry.read_by.clone().map_or_else(|| Tone::Info.badge("Unread"), Html::from);
        TableRow {
            key: query.to_string(),
            cells: vec![date_and_time(entry.asked_at).into(), gist(&entry.triage), read],
            actions: Some(html! {
                if Some(*entry) == current {
                    <span class="hint">{ "Shown above" }</span>
                } else {
                    <button class="button small" onclick={choose.reform(move |_| query)}>{ "Open" }</button>
                }
            }),
        }
    };
    let rows = rest.iter().take(PAGE_SIZE as usize).map(row).collect();
    let none = html! { <p class="empty">{ "This patient has shared no result yet." }</p> };
    html! { <>{ table(&["Asked", "Answer", "Read by"], rows, none) }{ pager(page, rest.len()) }</> }
}

/// Offered only once every result that may hold a pressing alert has been dealt with by itself.
fn mark_all(folder: &Folder, on_done: &Callback<()>) -> Html {
    let unread: Vec<Entry> = folder.unread().cloned().collect();
    if unread.len() < 2 || unread.iter().any(|entry| entry.triage.urgency.is_pressing()) {
        return Html::default();
    }
    let title = format!("Mark {} as read?", count(unread.len(), "result"));
    html! {
        <div class="row end">
            <Confirm label="Mark all as read" {title} task={task(queries(&unread), mark_each)}
                done="Marked as read" on_close={on_done}>
                <p>{ "The patient will see that you have read each of them." }</p>
            </Confirm>
        </div>
    }
}

async fn mark_each(queries: Vec<Uuid>) -> Result<(), Failure> {
    let results: Vec<SharedResult> = worker::shared_results(queries).await?;
    if results.iter().any(|result| result.opened.is_err()) {
        return Err("one of them cannot be opened; deal with them one at a time".into());
    }
    for result in results {
        worker::mark_read(result, None).await?;
    }
    Ok(())
}
