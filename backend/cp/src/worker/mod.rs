//! Takes queries from the queue.

mod attempts;

use std::time::Duration;

use tokio::task::JoinSet;
use tokio::time::{Instant, sleep};
use tracing::Instrument;
use uuid::Uuid;

use crate::app::App;
use crate::error::Result;
use crate::store::Claim;

const SWEEP_EVERY: Duration = Duration::from_secs(300);
/// Before a query whose attempt met a database error may be taken again.
const PAUSE_AFTER_ERROR: Duration = Duration::from_secs(1);

pub(super) async fn work(app: &App) {
    tokio::join!(Worker::new(app).run(), app.draining.run_until_cancelled(sweep(app)));
}

/// How often a worker shows that it is alive, and looks for the queries of one that is not.
fn beat(app: &App) -> Duration {
    app.settings.worker_silence / 5
}

struct Worker<'a> {
    app: &'a App,
    id: Uuid,
    next_beat: Instant,
    running: JoinSet<()>,
}

impl<'a> Worker<'a> {
    fn new(app: &'a App) -> Self {
        Self { app, id: Uuid::new_v4(), next_beat: Instant::now(), running: JoinSet::new() }
    }

    async fn run(mut self) {
        let app = self.app;
        let mut queued = app.changes.queued();
        app.worker_turned.send_replace(Some(Instant::now()));
        while !app.draining.is_cancelled() {
            match self.turn().await {
                Ok(()) => _ = app.worker_turned.send_replace(Some(Instant::now())),
                Err(error) => tracing::warn!(%error, "could not take queries from the queue"),
            }
            tokio::select! {
                Some(_) = self.running.join_next() => {}
                Ok(()) = queued.changed() => {}
                () = sleep(beat(app)) => {}
                () = app.draining.cancelled() => {}
            }
        }
        while self.running.join_next().await.is_some() {}
        app.store.forget_worker(self.id).await.ok();
    }

    /// The sign of life is given here, so that a worker that takes nothing is not counted as one.
    async fn turn(&mut self) -> Result<()> {
        let app = self.app;
        if self.next_beat <= Instant::now() {
            app.store.note_worker(self.id).await?;
            self.next_beat = Instant::now() + beat(app);
        }
        while self.running.len() < app.settings.worker_concurrency.max(1)
            && !app.draining.is_cancelled()
            && let Some(claim) = app.store.claim(app.settings.worker_silence).await?
        {
            // The drain began meanwhile, and this may be the very query that it handed back.
            if app.draining.is_cancelled() {
                return app.store.release_claim(&claim).await;
            }
            let span = tracing::info_span!("query", query_id = %claim.query);
            self.running.spawn(serve(app.clone(), claim).instrument(span));
        }
        Ok(())
    }
}

async fn serve(app: App, claim: Claim) {
    let drained = async {
        app.draining.cancelled().await;
        sleep(app.settings.drain_grace).await;
    };
    tokio::select! {
        outcome = attempts::run(&app, claim.query) => if let Err(error) = outcome {
            tracing::warn!(%error, "the query goes back to the queue");
            sleep(PAUSE_AFTER_ERROR).await;
        },
        () = hold(&app, &claim) => tracing::warn!("another worker has taken the query over"),
        () = drained => tracing::info!("the time to drain is up; the query goes back to the queue"),
    }
    if let Err(error) = app.store.release_claim(&claim).await {
        tracing::warn!(%error, "could not release the claim, so it is left to lapse");
    }
}

/// Renews the claim, and returns once it is lost.
async fn hold(app: &App, claim: &Claim) {
    loop {
        sleep(beat(app)).await;
        match app.store.renew_claim(claim, app.settings.worker_silence).await {
            Ok(true) => {}
            Ok(false) => return,
            Err(error) => tracing::warn!(%error, "could not renew the claim"),
        }
    }
}

async fn sweep(app: &App) {
    loop {
        if let Err(error) = app.store.sweep(app.settings.retention_days).await {
            tracing::warn!(%error, "could not delete old records");
        }
        sleep(SWEEP_EVERY).await;
    }
}
