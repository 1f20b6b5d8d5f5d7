//! Fails queries that are past their deadline. Every replica does, since there may be no worker.

use std::sync::Weak;
use std::time::Duration;

use chrono::TimeDelta;

use crate::app::Parts;
use crate::error::Result;

const LOOK_EVERY: Duration = Duration::from_secs(60);

/// Runs for as long as the replica exists.
pub(crate) async fn watch(app: Weak<Parts>, deadline_seconds: u32) {
    let pause = LOOK_EVERY.min(Duration::from_secs(deadline_seconds.max(1).into()));
    loop {
        // The pause comes first, so that after an outage the workers get to the backlog before it.
        tokio::time::sleep(pause).await;
        let Some(app) = app.upgrade() else { return };
        if let Err(error) = fail_all(&app, TimeDelta::seconds(deadline_seconds.into())).await {
            tracing::warn!(%error, "could not look for overdue queries");
        }
    }
}

async fn fail_all(app: &Parts, deadline: TimeDelta) -> Result<()> {
    while let Some(query_id) = app.store.fail_overdue_query(deadline).await? {
        app.metrics.failed.inc();
        tracing::warn!(%query_id, "the query passed its deadline");
    }
    Ok(())
}
