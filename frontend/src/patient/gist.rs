//! A past result in a line or two. Only this device can tell, so it opens each one.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use chrono::{Local, NaiveDate};
use futures::lock::Mutex;
use pmed_client::v2::OpenedQuery;
use pmed_model::v2::{Assessment, Input};
use uuid::Uuid;
use yew::prelude::*;

use super::answer::level_mark;
use super::{help, unjudged};
use crate::ui::{Tone, use_load};
use crate::words::day;
use crate::worker::{self, Failure};

#[derive(Clone)]
struct Opened {
    answer: Assessment,
    asked_on: NaiveDate,
    is_all_judged: bool,
}

thread_local! {
    /// An answer never changes. One that did not open is kept too, or the CP would see it refetched.
    static OPENED: RefCell<BTreeMap<Uuid, Result<Opened, Failure>>> = RefCell::default();
    /// A page of results opens from the top, without a burst of requests.
    static TURN: Rc<Mutex<()>> = Rc::default();
}

async fn open(id: Uuid) -> Result<Opened, Failure> {
    if let Some(opened) = OPENED.with_borrow(|all| all.get(&id).cloned()) {
        return opened;
    }
    let turn = TURN.with(Rc::clone);
    let _turn = turn.lock().await;
    let opened = match worker::open_query(id).await {
        Err(failure) if !failure.is_unreadable => return Err(failure),
        fetched => fetched.and_then(|query| {
            help::remember(id, &query.intake);
            assess(&query).ok_or("it has no answer".into())
        }),
    };
    OPENED.with_borrow_mut(|all| all.insert(id, opened.clone()));
    opened
}

pub(super) async fn answer(id: Uuid) -> Result<Assessment, Failure> {
    Ok(open(id).await?.answer)
}

fn assess(OpenedQuery { query, intake, input, sent, answer, .. }: &OpenedQuery) -> Option<Opened> {
    let (form, sent) = intake.form().zip(sent.as_ref())?;
    let Input::Reports(question) = input else { return None };
    let is_all_judged = unjudged::warnings(form, question, sent).is_empty();
    let asked_on = query.submitted_at.with_timezone(&Local).date_naive();
    Some(Opened { answer: answer.as_ref()?.assessment(form, sent)?, asked_on, is_all_judged })
}

#[derive(PartialEq, Properties)]
pub(super) struct GistProps {
    pub id: Uuid,
}

#[component]
pub(super) fn Gist(&GistProps { id }: &GistProps) -> Html {
    let load = use_load(id, open);
    let content = match (load.value.as_deref(), &load.failure) {
        (Some(opened), _) => gist(opened),
        (None, Some(_)) => Tone::Warning.badge("Not opened: it may hold an alert"),
        (None, None) => html! { <span class="hint">{ "Opening…" }</span> },
    };
    html! { <div class="gist">{ content }</div> }
}

fn gist(Opened { answer, asked_on, is_all_judged }: &Opened) -> Html {
    html! {<>
        for alert in &answer.alerts {
            <p>
                { level_mark(alert.level) }{ " " }<strong>{ &alert.label }</strong>
                { format!(", {}", day(alert.date)) }
            </p>
        }
        if !answer.is_pressing() {
            <p>
                if let Some(state) = answer.standing() {
                    { state }{ " " }
                } else {
                    { Tone::Warning.badge("Contact your care team") }{ " " }
                }
                if !is_all_judged { { Tone::Warning.badge("Not everything was judged") } }
            </p>
        }
        if answer.is_stale(*asked_on) {
            <p>{ Tone::Warning.badge(format!("Readings of {}", day(answer.as_of))) }</p>
        }
    </>}
}
