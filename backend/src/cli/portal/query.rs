//! Sending a patient's query, cancelling it on Ctrl-C, and printing its answer.

use std::pin::pin;

use anyhow::{Context, Result, anyhow};
use pmed_client::Session;
use pmed_client::api::{QueryFilter, QueryStatus};
use pmed_client::care::Delivery;
use pmed_client::v2::{OpenedForm, OpenedQuery};
use pmed_model::v2::{Answer, Explanation, Input};
use pmed_readings::v2::{care_plan_with_cautions, fhir_bundle};
use serde::Serialize;
use tokio::signal::unix::{Signal, SignalKind, signal};
use uuid::Uuid;

use super::output::{Output, follow, local_time, short};
use super::pick::pick;
use super::sharing::{delivery_text, warn_if_unsent};
use crate::cli::show::Shown;
use crate::cli::{bad_input, terminal};

/// Returns the query that it printed, unless it did not wait.
pub(super) async fn run(
    session: &Session,
    output: Output,
    form: &OpenedForm,
    input: &Input,
    no_wait: bool,
) -> Result<Option<OpenedQuery>> {
    let mut interrupts = signal(SignalKind::interrupt())?;
    let bar = terminal::progress("Encrypting");
    let flows = session.v2();
    let mut submission = pin!(flows.submit(form, input, follow(&bar)));
    let Some(submitted) = unless_interrupted(&mut interrupts, &mut submission).await else {
        // The server may have the query already, and only its reply says which one to cancel.
        return Err(cancel(session, &mut interrupts, async { Ok(submission.await?.id) }).await);
    };
    let query = submitted?;
    let id = short(query.id);
    if no_wait {
        bar.finish_and_clear();
        output.done(&query, format_args!("Sent query {id}."))?;
        output.hint(format_args!("Get its answer with `pmed patient result {id}`."));
        if session.is_sharing(form.certificate.request).await.unwrap_or(false) {
            terminal::warn("your care team gets this result only when you fetch it, or next ask");
        }
        return Ok(None);
    }
    let outcome = unless_interrupted(&mut interrupts, flows.wait(query.id, follow(&bar))).await;
    bar.finish_and_clear();
    match outcome {
        Some(opened) => {
            let opened = opened.with_context(|| format!("query {id}"))?;
            print_answer(output, &opened)?;
            Ok(Some(opened))
        }
        None => Err(cancel(session, &mut interrupts, async { Ok(query.id) }).await),
    }
}

async fn unless_interrupted<T>(
    interrupts: &mut Signal,
    work: impl Future<Output = T>,
) -> Option<T> {
    tokio::select! {
        _ = interrupts.recv() => None,
        done = work => Some(done),
    }
}

/// Cancels a query, and returns the error that says how that went.
async fn cancel(
    session: &Session,
    interrupts: &mut Signal,
    id: impl Future<Output = Result<Uuid>>,
) -> anyhow::Error {
    terminal::note("Cancelling the query. Press Ctrl-C again to leave at once.");
    let cancelled = async { anyhow::Ok(session.cancel(id.await?).await?) };
    let unsure = "the query was not cancelled; see `pmed patient history`";
    match unless_interrupted(interrupts, cancelled).await {
        Some(Ok(query)) if query.status == QueryStatus::Cancelled => {
            anyhow!(
                "query {} was cancelled, and does not count against your quota",
                short(query.id)
            )
        }
        Some(Err(error)) => error.context(unsure),
        _ => anyhow!(unsure),
    }
}

/// The query with this id, or the newest.
pub(super) async fn find(session: &Session, typed: Option<String>) -> Result<Uuid> {
    if let Some(id) = typed.as_ref().and_then(|typed| typed.parse().ok()) {
        return Ok(id);
    }
    let queries = session.queries(&QueryFilter::default()).await?;
    match typed {
        Some(typed) => Ok(pick(queries, &typed, "pmed patient history")?.id),
        None => Ok(queries.first().context("you have made no query yet")?.id),
    }
}

pub(super) async fn result(session: &Session, output: Output, id: Uuid, fhir: bool) -> Result<()> {
    let opened = {
        let bar = terminal::progress("Fetching");
        session.v2().wait(id, follow(&bar)).await.with_context(|| format!("query {}", short(id)))?
    };
    let (query, title) = (&opened.query, opened.intake.title());
    if fhir {
        let bundle = match (answer(&opened)?, shown(&opened)?.explained) {
            (Answer::Plans { plans }, Some((_, beside))) => {
                care_plan_with_cautions(title, plans, &beside.unjudged, query.submitted_at)
            }
            (_, Some((answer, beside))) => fhir_bundle(title, &answer, &beside, query.submitted_at),
            _ => return Err(bad_input("--fhir is for plans, and this query is about DNA")),
        };
        return terminal::print_json(&serde_json::from_str::<serde_json::Value>(&bundle)?);
    }
    if !output.json {
        let (title, sent) = (terminal::one_line(title), local_time(query.submitted_at));
        terminal::print(format_args!("{title}, asked on {sent}\n"))?;
    }
    print_answer(output, &opened)
}

pub(super) async fn sent(session: &Session, id: Uuid) -> Result<()> {
    let OpenedQuery { intake, input, sent, .. } = session.v2().open_input(id).await?;
    let (Some(form), Input::Reports(question), Some(sent)) = (intake.form(), input, sent) else {
        return Err(bad_input("this query sent a DNA sample, not readings"));
    };
    let (mut kept, first) = (question.reports, sent.days[0].date);
    if kept.reports.first().is_none_or(|oldest| oldest.date > first) {
        terminal::warn(format_args!(
            "the query sent days from {first} on, but there was no room to keep all their readings"
        ));
    }
    // In format 2, formulas look back at the older days.
    kept.reports.retain(|report| form.is_format_2() || report.date >= first);
    terminal::print_json(&kept)
}

fn answer(opened: &OpenedQuery) -> Result<&Answer> {
    opened.answer.as_ref().context("the query has no answer")
}

fn shown(opened: &OpenedQuery) -> Result<Shown<'_>> {
    let asked = opened.intake.form().zip(opened.sent.as_ref());
    Ok(Shown::new(answer(opened)?, asked).with_input(&opened.input))
}

fn print_answer(output: Output, opened: &OpenedQuery) -> Result<()> {
    #[derive(Serialize)]
    struct Answered<'a> {
        #[serde(flatten)]
        answer: &'a Answer,
        #[serde(skip_serializing_if = "Option::is_none")]
        explanation: Option<Explanation>,
        query: &'a pmed_client::api::Query,
        /// The care team's newest.
        #[serde(skip_serializing_if = "Option::is_none")]
        reply: Option<&'a str>,
        #[serde(skip_serializing_if = "Option::is_none")]
        care_team: Option<&'a Delivery>,
    }
    let (shown, care_team) = (shown(opened)?, opened.delivery.as_ref());
    if !output.json {
        let parts = [shown.text()].into_iter().chain(care_team.map(delivery_text));
        return terminal::print(parts.collect::<Vec<_>>().join("\n\n"));
    }
    care_team.inspect(|delivery| warn_if_unsent(delivery));
    terminal::print_json(&Answered {
        answer: answer(opened)?,
        explanation: shown.explained.map(|(_, explanation)| explanation),
        query: &opened.query,
        reply: care_team.and_then(|delivery| delivery.notes.replied()?.reply.as_deref()),
        care_team,
    })
}
