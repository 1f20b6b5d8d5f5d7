//! Takes queries from the job queue.

mod attempts;

use std::time::Duration;

use graphile_worker::{
    IntoTaskHandlerResult, JobComplete, TaskHandler, WorkerContext, WorkerOptions,
    WorkerRecoveryConfig,
};
use tokio::time::sleep;
use tracing::Instrument;

use crate::app::App;
use crate::store::RunQuery;

const SWEEP_EVERY: Duration = Duration::from_secs(300);

#[derive(Clone)]
struct Shared(App);

impl std::fmt::Debug for Shared {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("the CP")
    }
}

impl TaskHandler for RunQuery {
    const IDENTIFIER: &'static str = "run_query";

    async fn run(self, context: WorkerContext) -> impl IntoTaskHandlerResult {
        let Shared(app) = context.get_ext().ok_or("the worker was built without the CP")?;
        let span = tracing::info_span!("query", query_id = %self.query);
        attempts::run(app, self.query).instrument(span).await.map_err(|error| error.to_string())
    }
}

pub(super) async fn work(app: &App) {
    // The queue's worker gives up at the first database error, so a new one takes its place.
    // Jobs that the old one could not release come back as a killed worker's do.
    let take_jobs = async {
        while !app.draining.is_cancelled() {
            if let Err(error) = take_jobs(app).await {
                tracing::warn!(error = format!("{error:#}"), "the worker stopped; restarting it");
                app.draining.run_until_cancelled(sleep(Duration::from_secs(1))).await;
            }
        }
    };
    tokio::join!(take_jobs, app.draining.run_until_cancelled(sweep(app)));
}

async fn take_jobs(app: &App) -> anyhow::Result<()> {
    let silence = app.settings.worker_silence;
    let recovery = WorkerRecoveryConfig::default()
        .heartbeat_interval(silence / 5)
        .sweep_interval(silence / 5)
        .sweep_threshold(silence)
        .recovery_delay(Duration::ZERO);
    let waker = app.clone();
    let worker = WorkerOptions::default()
        .pg_pool(app.pool.clone())
        .concurrency(app.settings.worker_concurrency.max(1))
        .worker_recovery(recovery)
        .listen_os_shutdown_signals(false)
        .shutdown_signal(app.draining.clone().cancelled_owned())
        .shutdown_grace_period(app.settings.drain_grace)
        .shutdown_interrupted_job_retry_delay(Duration::ZERO)
        .add_extension(Shared(app.clone()))
        .define_job::<RunQuery>()
        // A job that was passed over while this one ran has had its notification already.
        .on(JobComplete, move |_| {
            let app = waker.clone();
            async move {
                app.store.wake_workers().await.ok();
            }
        })
        .init()
        .await?;
    Ok(worker.run().await?)
}

async fn sweep(app: &App) {
    loop {
        if let Err(error) = app.store.sweep(app.settings.retention_days).await {
            tracing::warn!(%error, "could not delete old records");
        }
        sleep(SWEEP_EVERY).await;
    }
}
