//! The frames that pages and their lists are set in.

use gloo::events::{EventListener, EventListenerOptions};
use yew::prelude::*;

/// While this is held, the browser asks before it closes or reloads the page.
pub(crate) fn warn_on_leaving() -> EventListener {
    let options = EventListenerOptions::enable_prevent_default();
    EventListener::new_with_options(&gloo::utils::window(), "beforeunload", options, |event| {
        event.prevent_default();
    })
}

/// Names the browser's tab. The name goes into the browser's history, so it is never users' text.
#[hook]
pub(crate) fn use_title(title: &'static str) {
    use_effect_with(title, |title| gloo::utils::document().set_title(&format!("{title} · P-Med")));
}

#[derive(PartialEq, Properties)]
pub(crate) struct PageProps {
    pub title: &'static str,
    #[prop_or_default]
    pub lead: Option<AttrValue>,
    #[prop_or_default]
    pub actions: Html,
    /// `narrow` for reading, `slim` for a short form.
    #[prop_or_default]
    pub width: &'static str,
    pub children: Html,
}

#[component]
pub(crate) fn Page(props: &PageProps) -> Html {
    use_title(props.title);
    html! {
        <div class={classes!("page", props.width)}>
            <div class="row between">
                <div class="stack tight">
                    <h1>{ props.title }</h1>
                    if let Some(lead) = &props.lead { <p class="muted">{ lead }</p> }
                </div>
                { props.actions.clone() }
            </div>
            { props.children.clone() }
        </div>
    }
}

pub(crate) fn section(title: &'static str, content: Html) -> Html {
    html! {
        <section class="stack section" aria-label={title}><h2>{ title }</h2>{ content }</section>
    }
}

/// A table that folds into a list on a phone, or `empty` if it has no rows.
pub(crate) fn table(columns: &[&'static str], rows: Vec<TableRow>, empty: Html) -> Html {
    if rows.is_empty() {
        return html! { <div class="card flush">{ empty }</div> };
    }
    let has_actions = rows.iter().any(|row| row.actions.is_some());
    let row = |row: TableRow| {
        let mut cells = row.cells.into_iter();
        html! {
            <tr key={row.key}>
                <th scope="row">{ cells.next() }</th>
                { for columns[1..].iter().zip(cells).map(|(column, cell)| html! {
                    <td data-label={*column}><div>{ cell }</div></td>
                }) }
                if has_actions { <td class="actions"><div class="row">{ row.actions }</div></td> }
            </tr>
        }
    };
    html! {
        <div class="card flush">
            <table class="table stacked">
                <thead>
                    <tr>
                        for column in columns { <th scope="col">{ *column }</th> }
                        if has_actions {
                            <th scope="col"><span class="visually-hidden">{ "Actions" }</span></th>
                        }
                    </tr>
                </thead>
                <tbody>{ for rows.into_iter().map(row) }</tbody>
            </table>
        </div>
    }
}

pub(crate) struct TableRow {
    pub key: String,
    pub cells: Vec<Html>,
    pub actions: Option<Html>,
}

/// A name with a quieter line below it.
pub(crate) fn two_lines(first: impl Into<Html>, second: impl Into<Html>) -> Html {
    html! { <><div>{ first.into() }</div><div class="hint second">{ second.into() }</div></> }
}

/// Labelled values, side by side.
pub(crate) fn facts(facts: Vec<(&'static str, Html)>) -> Html {
    html! {
        <dl class="facts">
            for (name, value) in facts { <div><dt>{ name }</dt><dd>{ value }</dd></div> }
        </dl>
    }
}

/// The rows on one page of a long list. Fetch one more, to learn whether there is a next page.
pub(crate) const PAGE_SIZE: u32 = 50;

pub(crate) fn pager(page: &UseStateHandle<u32>, fetched: usize) -> Html {
    let (now, has_next) = (**page, fetched > PAGE_SIZE as usize);
    let turn = |to: u32| super::set(page).reform(move |_| to);
    html! {
        if now > 0 || has_next {
            <nav class="row end" aria-label="Pages">
                <button class="button small" disabled={now == 0}
                    onclick={turn(now.saturating_sub(1))}>
                    { "Previous" }
                </button>
                <span class="hint">{ format!("Page {}", now + 1) }</span>
                <button class="button small" disabled={!has_next} onclick={turn(now + 1)}>
                    { "Next" }
                </button>
            </nav>
        }
    }
}
