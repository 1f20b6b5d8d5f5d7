use pmed_client::api::{AuditRecord, AuditSearch};
use yew::prelude::*;

use crate::account::role_name;
use crate::ui::{
    Empty, PAGE_SIZE, Page, TableRow, icons, sentence, set, table, two_lines, use_live, use_search,
};
use crate::words::date_and_time;
use crate::worker;

#[component]
pub(crate) fn Audit() -> Html {
    let (searching, before) = (use_search(), use_state_eq(|| None));
    let mut search = AuditSearch::default();
    search.search = searching.search().text;
    (search.before, search.limit) = (*before, Some(PAGE_SIZE + 1));
    use_effect_with(search.search.clone(), {
        let before = before.setter();
        move |_| before.set(None)
    });
    let title =
        if searching.is_filtered() { "Nothing matches" } else { "Nothing has happened yet" };
    let entries = use_live(search, worker::search_audit);
    let list = entries.view(|entries| {
        let shown = &entries[..entries.len().min(PAGE_SIZE as usize)];
        let older = shown.last().filter(|_| shown.len() < entries.len()).map(|last| last.entry.id);
        let empty = html! { <Empty icon={icons::CLOCK} {title} /> };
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
            <div class="filters">{ searching.field("Event, person, hospital or service") }</div>
            { list }
        </Page>
    }
}

fn row(record: &AuditRecord) -> TableRow {
    let entry = &record.entry;
    let post = record.staff_role.map(|role| match &record.hospital_name {
        Some(hospital) if entry.actor_name.as_ref() != Some(hospital) => {
            format!("{} at {hospital}", role_name(role))
        }
        _ => role_name(role).into(),
    });
    let details: Vec<String> = record.actor_username.iter().cloned().chain(post).collect();
    let event = sentence(entry.action.replace(['.', '_', '-'], " "));
    let name_or = |name: &Option<String>, absent: &str| match name {
        Some(name) => name.into(),
        None => html! { <span class="muted">{ absent }</span> },
    };
    let cells = vec![
        event.trim_end_matches('.').into(),
        name_or(&entry.subject_name, "No longer on record"),
        two_lines(
            name_or(
                &entry.actor_name,
                if entry.actor.is_some() { "A deleted account" } else { "The server" },
            ),
            details.join(" · "),
        ),
        html! { <span class="numeric unbroken">{ date_and_time(entry.at) }</span> },
    ];
    TableRow { key: entry.id.to_string(), cells, actions: None }
}
