use pmed_client::api::{AuditEntry, AuditFilter};
use yew::prelude::*;

use crate::ui::{Empty, PAGE_SIZE, Page, TableRow, icons, sentence, set, table, use_live};
use crate::words::date_and_time;
use crate::worker;

#[component]
pub(crate) fn Audit() -> Html {
    let before = use_state(|| None);
    let entries = use_live(*before, |before| {
        worker::audit(AuditFilter { before, limit: Some(PAGE_SIZE + 1) })
    });
    let list = entries.view(|entries| {
        let shown = &entries[..entries.len().min(PAGE_SIZE as usize)];
        let older = shown.last().filter(|_| shown.len() < entries.len()).map(|entry| entry.id);
        let empty = html! { <Empty icon={icons::CLOCK} title="Nothing has happened yet" /> };
        html! {<>
            { table(&["Event", "Concerning", "By", "When"], shown.iter().map(row).collect(),
                empty) }
            <div class="row end">
                if before.is_some() {
                    <button class="button small" onclick={set(&before).reform(|_| None)}>
                        { "Newest" }
                    </button>
                }
                if older.is_some() {
                    <button class="button small" onclick={set(&before).reform(move |_| older)}>
                        { "Older" }
                    </button>
                }
            </div>
        </>}
    });
    html! {
        <Page title="Audit log" lead="Who did what, newest first. It holds no readings or results.">
            { list }
        </Page>
    }
}

fn row(entry: &AuditEntry) -> TableRow {
    let event = sentence(entry.action.replace(['.', '_', '-'], " "));
    let name_or = |name: &Option<String>, absent: &str| match name {
        Some(name) => name.into(),
        None => html! { <span class="muted">{ absent }</span> },
    };
    let cells = vec![
        event.trim_end_matches('.').into(),
        name_or(&entry.subject_name, "No longer on record"),
        name_or(
            &entry.actor_name,
            if entry.actor.is_some() { "A deleted account" } else { "The server" },
        ),
        html! { <span class="numeric unbroken">{ date_and_time(entry.at) }</span> },
    ];
    TableRow { key: entry.id.to_string(), cells, actions: None }
}
