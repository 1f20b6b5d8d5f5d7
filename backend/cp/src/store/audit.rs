use pmed_api::{Account, AuditEntry, AuditFilter};
use sqlx::PgConnection;
use uuid::Uuid;

use super::base::Store;
use super::sql::{all, documents, page, word};
use crate::error::Result;

const ENTRIES: &str = "
    select jsonb_build_object(
        'id', e.id, 'at', e.at, 'action', e.action, 'subject', e.subject,
        'actor', e.actor, 'actor_role', e.actor_role,
        'actor_name', (select name from accounts where id = e.actor),
        'subject_name', coalesce(
            (select name from accounts where id = e.subject),
            (select name from models where id = e.subject),
            (select service from queries where id = e.subject),
            (select m.name || ' for ' || p.name
             from requests r join models m on m.id = r.model join accounts p on p.id = r.patient
             where r.id = coalesce(
                 (select request from certificates where number = e.subject), e.subject))))
    from audit_log e where $1::bigint is null or e.id < $1 order by e.id desc limit $2";

impl Store {
    pub(super) async fn record(
        &self,
        db: &mut PgConnection,
        actor: Option<&Account>,
        action: &str,
        subject: Uuid,
    ) -> Result<()> {
        sqlx::query(
            "insert into audit_log (at, action, actor, actor_role, subject)
             values ($1, $2, $3, $4, $5)",
        )
        .bind(self.now())
        .bind(action)
        .bind(actor.map(|actor| actor.id))
        .bind(actor.map(|actor| word(actor.role)))
        .bind(subject)
        .execute(db)
        .await?;
        Ok(())
    }

    pub(crate) async fn audit(&self, filter: &AuditFilter) -> Result<Vec<AuditEntry>> {
        let entries = documents(&[ENTRIES]).bind(filter.before).bind(page(filter.limit));
        Ok(all(entries.fetch_all(&self.pool).await?))
    }
}
