use chrono::TimeDelta;

use super::base::Store;
use super::sql::joined;
use crate::error::Result;

/// A submission that read a version just before it was replaced has this long to commit.
const VERSION_GRACE: TimeDelta = TimeDelta::minutes(10);
/// An invitation that nobody used stays listed this long after its expiry.
const INVITATION_GRACE: TimeDelta = TimeDelta::days(30);
/// Rows that one statement deletes, so that a backlog cannot run into the database's deadlines.
const BATCH: u32 = 1_000;

impl Store {
    /// Deletes what is past its time, and what nothing refers to any more.
    pub(crate) async fn sweep(&self, retention_days: u32) -> Result<()> {
        let now = self.now();
        let retention = TimeDelta::days(retention_days.min(100 * 366).into());
        for (table, is_spent, before) in [
            ("queries", "submitted_at < $1 and ended_at is not null", now - retention),
            ("invitations", "expires < $1 and request is null", now - INVITATION_GRACE),
            ("sessions", "expires_at < $1", now),
            ("sign_in_attempts", "resets_at < $1", now),
            ("claims", "held_until < now()", now),
            ("workers", "seen_at < now() - interval '1 day'", now),
            (
                "model_versions",
                "exists (select from model_versions newer where newer.model = t.model
                         and newer.version > t.version and newer.published_at < $1)
                 and not exists (select from queries q where q.model = t.model
                                 and q.version = t.version and q.ended_at is null)",
                now - VERSION_GRACE,
            ),
            (
                "card_sets",
                "not exists (select from model_versions where card_set = t.id)
                 and not exists (select from queries where card_set = t.id)",
                now,
            ),
        ] {
            let (rows, batch) = ("where ctid = any(array(select ctid from", "limit $2 for update");
            let delete =
                ["delete from", table, rows, table, "t where", is_spent, batch, "skip locked))"];
            loop {
                let delete = sqlx::query(joined(&delete)).bind(before).bind(i64::from(BATCH));
                if delete.execute(&self.pool).await?.rows_affected() < u64::from(BATCH) {
                    break;
                }
            }
        }
        Ok(())
    }
}
