use chrono::TimeDelta;

use super::base::Store;
use crate::error::Result;

/// A submission that read a version just before it was replaced has this long to commit.
const VERSION_GRACE: TimeDelta = TimeDelta::minutes(10);

impl Store {
    /// Deletes what is past its time, and what nothing refers to any more.
    pub(crate) async fn sweep(&self, retention_days: u32) -> Result<()> {
        let now = self.now();
        let retention = TimeDelta::days(retention_days.min(100 * 366).into());
        for (statement, before) in [
            (
                "delete from queries where submitted_at < $1 and ended_at is not null",
                now - retention,
            ),
            ("delete from sessions where expires_at < $1", now),
            ("delete from sign_in_attempts where resets_at < $1", now),
            (
                "delete from model_versions v
                 where exists (select from model_versions newer where newer.model = v.model
                               and newer.version > v.version and newer.published_at < $1)
                 and not exists (select from queries q where q.model = v.model
                                 and q.version = v.version and q.ended_at is null)",
                now - VERSION_GRACE,
            ),
        ] {
            sqlx::query(statement).bind(before).execute(&self.pool).await?;
        }
        sqlx::query(
            "delete from card_sets s
             where not exists (select from model_versions where card_set = s.id)
             and not exists (select from queries where card_set = s.id)",
        )
        .execute(&self.pool)
        .await?;
        Ok(())
    }
}
