//! Every sharing patient, the one with the most urgent unread result first.

use chrono::Local;
use pmed_client::care::{Tally, Urgency};
use yew::prelude::*;

use super::marks;
use super::watch::{NotifyMe, use_watch};
use crate::route::Route;
use crate::ui::{
    Empty, Loading, Page, TableRow, Tone, icons, set, table, two_lines, use_load, use_search,
};
use crate::words::{TIME, count, date, day};
use crate::worker::{self, InboxRow, Shelf};

const COLUMNS: [&str; 5] =
    ["Patient", "Most urgent unread", "Trend", "Last readings", "Last read by"];
const SHELVES: [(Shelf, &str); 3] =
    [(Shelf::All, "Everyone"), (Shelf::Unread, "Unread"), (Shelf::Silent, "Gone silent")];

#[component]
pub(crate) fn Inbox() -> Html {
    let watch = use_watch();
    let (searching, shelf) = (use_search(), use_state(|| Shelf::All));
    let key = (watch.round, searching.search(), *shelf);
    let load = use_load(key, |(round, search, shelf)| async move {
        // Before the first look, an empty inbox would pass for a calm one.
        if round == 0 {
            return Ok(None);
        }
        worker::inbox_rows(search, shelf).await.map(Some)
    });
    let tab = |&(to, label): &(Shelf, &'static str)| {
        let first_page = searching.first_page();
        let onclick = set(&shelf).reform(move |_| {
            first_page.emit(());
            to
        });
        html! { <button aria-pressed={(to == *shelf).to_string()} {onclick}>{ label }</button> }
    };
    let is_narrowed = searching.is_filtered() || *shelf != Shelf::All;
    let content = load.view(|loaded| match &**loaded {
        None => html! { <Loading /> },
        Some((_, rows)) if watch.updated_at.is_none() && rows.is_empty() => Html::default(),
        Some((tally, rows)) => html! {<>
            { tiles(tally) }
            <div class="filters inbox-filters">
                { searching.field("Patient or service") }
                <div class="tabs" role="group" aria-label="Show">{ for SHELVES.iter().map(tab) }</div>
            </div>
            { searching.page(rows, |rows| html! {
                <div class="inbox">
                    { table(&COLUMNS, rows.iter().map(row).collect(), empty(is_narrowed)) }
                </div>
            }) }
            if !rows.is_empty() { <p class="hint">{ Urgency::LEGEND }</p> }
        </>},
    });
    let lead = watch.updated_at.map_or("Opening what your patients share…".into(), |time| {
        let time = time.with_timezone(&Local).format(TIME);
        format!("Opened on this device, and kept up to date. Last checked at {time}.")
    });
    html! {
        <Page title="Inbox" {lead} actions={html! { <NotifyMe /> }}>
            { watch.stalled() }
            { content }
        </Page>
    }
}

/// They count every patient, whatever the search or the page.
fn tiles(Tally { unread, silent, .. }: &Tally) -> Html {
    let of = |urgency| unread.get(&urgency).copied().unwrap_or(0);
    let others =
        unread.iter().filter(|(urgency, _)| !urgency.is_pressing()).map(|(_, count)| count);
    let tiles = [
        ("Unread emergencies", of(Urgency::Emergency), Some(Urgency::Emergency)),
        ("Unread urgent", of(Urgency::Urgent), Some(Urgency::Urgent)),
        ("Need attention", of(Urgency::NeedsAttention), Some(Urgency::NeedsAttention)),
        ("Other unread", others.sum(), None),
        ("Gone silent", *silent, None),
    ];
    html! {
        <dl class="inbox-tiles">
            for (name, count, urgency) in tiles {
                <div class={classes!("card", "tile", urgency.filter(|_| count > 0).map(marks::class))}>
                    <dt>{ name }</dt><dd class="figure">{ count }</dd>
                </div>
            }
        </dl>
    }
}

fn row(InboxRow { folder, foremost, last_read, unread, silent_days }: &InboxRow) -> TableRow {
    let name =
        Route::SharedPatient { request: folder.request }.link("", folder.patient.name.clone());
    let username = folder.patient.username.as_deref().unwrap_or_default();
    let waiting = match foremost.as_ref().filter(|_| *unread > 0) {
        Some(entry) => two_lines(
            marks::gist(&entry.triage),
            format!("Asked on {} · {unread} unread in all", date(entry.asked_at)),
        ),
        None => html! { <span class="hint">{ "Nothing unread" }</span> },
    };
    let heard = html! {<>
        <div>{ folder.last_heard().map_or("None".into(), day) }</div>
        if let Some(days) = silent_days {
            { Tone::Warning.badge(format!("Silent for {}", count(*days as usize, "day"))) }
        } else if !folder.is_sharing {
            { Tone::Neutral.badge("No longer sharing") }
        }
    </>};
    let read = last_read.as_ref().map(|entry| {
        let name = entry.read_by.clone().unwrap_or_default();
        two_lines(name, format!("Result of {}", date(entry.asked_at)))
    });
    TableRow {
        key: folder.request.to_string(),
        cells: vec![
            two_lines(name, format!("{username} · {}", folder.service)),
            waiting,
            marks::strip(&folder.entries),
            heard,
            read.unwrap_or_else(|| html! { <span class="hint">{ "Nobody" }</span> }),
        ],
        actions: None,
    }
}

fn empty(is_narrowed: bool) -> Html {
    if is_narrowed {
        return html! { <Empty icon={icons::SEARCH} title="No such patient" /> };
    }
    html! {
        <Empty icon={icons::INBOX} title="Nobody shares their results yet">
            <p>{ "Sharing is each patient's choice. They can turn it on under “My care”." }</p>
        </Empty>
    }
}
