//! One query's job: attempts with the CSP until one succeeds, none is left, or the query ends.

use std::sync::Arc;
use std::time::Duration;

use pmed_api::{Code, Problem, QueryStats, QueryStatus};
use tokio::sync::watch;
use tokio::time::{sleep, timeout};
use uuid::Uuid;

use crate::app::App;
use crate::error::{Error, Result};
use crate::link::LinkError;
use crate::store::Ending;

const FIRST_PAUSE: Duration = Duration::from_millis(250);
/// Progress is written no more often, so a quick query writes none.
const PROGRESS_EVERY: Duration = Duration::from_millis(250);

enum Attempt {
    Ended(Ending),
    Interrupted(String),
}

/// An error leaves the query open, and the queue runs the job again.
pub(super) async fn run(app: &App, id: Uuid) -> Result<()> {
    let ending = tokio::select! {
        () = ended_elsewhere(app, id) => None,
        ending = attempt_until_ended(app, id) => ending?,
    };
    let Some(ending) = ending else {
        tracing::info!("the query was cancelled, deleted or ended elsewhere");
        return Ok(());
    };
    let stats = ending.as_ref().ok().map(|(_, stats)| *stats);
    let failure = ending.as_ref().err().map(|problem| problem.kind.clone());
    match (app.store.finish(id, ending).await?, stats) {
        (Some(QueryStatus::Done), Some(QueryStats { query_seconds, rounds, bytes })) => {
            app.metrics.done.inc();
            app.metrics.seconds.observe(query_seconds);
            tracing::info!(query_seconds, rounds, bytes, "the query is done");
        }
        (Some(_), _) => {
            app.metrics.failed.inc();
            tracing::warn!(failure, "the query failed");
        }
        (None, _) => tracing::info!("the query had ended elsewhere"),
    }
    Ok(())
}

async fn ended_elsewhere(app: &App, id: Uuid) {
    let mut watch = app.changes.watch(id);
    loop {
        watch.next().await;
        if matches!(app.store.is_open(id).await, Ok(false)) {
            return;
        }
    }
}

async fn attempt_until_ended(app: &App, id: Uuid) -> Result<Option<Ending>> {
    let limit = app.settings.limits.query_attempts;
    while let Some(number) = app.store.start_attempt(id).await? {
        // Past the limit only if the last attempt's worker died; this one may be what kills them.
        if number <= limit {
            match attempt(app, id).await? {
                Attempt::Ended(ending) => return Ok(Some(ending)),
                Attempt::Interrupted(cause) => tracing::warn!(number, cause, "an attempt failed"),
            }
        }
        if number >= limit {
            return Ok(Some(Err(Problem::new(
                Code::Unavailable,
                format!(
                    "the two servers could not finish the query in {limit} attempts; it did not \
                     count against your quota, so try again later"
                ),
            ))));
        }
        app.metrics.retries.inc();
        let pause = FIRST_PAUSE * 2_u32.pow((number - 1).min(6));
        sleep(pause.mul_f64(rand::random_range(0.75..1.25))).await;
    }
    Ok(None)
}

/// Every attempt starts the protocol afresh, with new masks, labels and keys.
async fn attempt(app: &App, id: Uuid) -> Result<Attempt> {
    let (job, bound) = match app.store.job(id, app.settings.engine).await {
        Ok(job) => job,
        Err(error @ Error::Database(_)) => return Err(error),
        Err(error) => return Ok(Attempt::Ended(Err(error.problem()))),
    };
    let (progress, rounds) = watch::channel((0, 0));
    let report = Arc::new(move |round, of| _ = progress.send_replace((round, of)));
    let outcome = tokio::select! {
        outcome = app.link.query_bound(job, &bound, report.clone()) => outcome,
        () = follow(app, id, rounds) => {
            return Ok(Attempt::Interrupted("a round with the CSP took too long".into()));
        }
    };
    Ok(match outcome {
        Ok((result, stats)) => {
            let (rounds, bytes) = (stats.rounds() as u32, stats.bytes());
            Attempt::Ended(Ok((result, QueryStats { query_seconds: stats.seconds, rounds, bytes })))
        }
        Err(error) if error.is_transient() => Attempt::Interrupted(error.to_string()),
        Err(LinkError::Input(error)) => Attempt::Ended(Err(Error::from(error).problem())),
        Err(LinkError::Refused(problem)) if problem.code() == Some(Code::CertificateExpired) => {
            Attempt::Ended(Err(problem))
        }
        Err(error) => {
            tracing::error!(%error, "the query cannot be computed");
            let detail = format!("{error}; the query did not count against your quota");
            Attempt::Ended(Err(Problem::new(Code::Internal, detail)))
        }
    })
}

/// Writes progress down, and returns when there has been none for too long.
async fn follow(app: &App, id: Uuid, mut rounds: watch::Receiver<(u32, u32)>) {
    let patience = Duration::from_secs(app.settings.limits.round_seconds.into());
    while let Ok(Ok(())) = timeout(patience, rounds.changed()).await {
        sleep(PROGRESS_EVERY).await;
        let (round, of) = *rounds.borrow_and_update();
        if let Err(error) = app.store.note_progress(id, round, of).await {
            tracing::warn!(%error, "could not note progress");
        }
    }
}
