//! The queue: which worker has which open query.
//!
//! Each step is one statement on the database's clock, so a worker that freezes holds no lock.

use std::time::Duration;

use chrono::TimeDelta;
use pmed_api::{Code, Problem, QueryStatus, QueueStatus};
use sqlx::FromRow;
use uuid::Uuid;

use super::base::Store;
use super::sql::documents;
use crate::error::Result;

#[derive(FromRow)]
pub(crate) struct Claim {
    id: Uuid,
    patient: Uuid,
    pub(crate) query: Uuid,
}

#[derive(FromRow)]
struct ClaimRow {
    #[sqlx(flatten)]
    claim: Claim,
    is_won: bool,
}

impl Store {
    /// Takes the first open query of a patient whom no worker is serving.
    pub(crate) async fn claim(&self, lease: Duration) -> Result<Option<Claim>> {
        loop {
            let next = sqlx::query_as(
                "with next as (
                     select id, patient from queries q
                     where ended_at is null and not exists (
                         select from claims where patient = q.patient and held_until > now())
                     order by turn_at, submitted_at limit 1 for no key update skip locked),
                 won as (
                     insert into claims as c (patient, id, held_until)
                     select patient, $1, now() + make_interval(secs => $2) from next
                     on conflict (patient) do update set id = $1, held_until = excluded.held_until
                     where c.held_until <= now() returning id)
                 select $1 as id, patient, id as query, exists (select from won) as is_won
                 from next",
            );
            let next = next.bind(Uuid::new_v4()).bind(lease.as_secs_f64());
            match next.fetch_optional(&self.pool).await? {
                Some(ClaimRow { is_won: false, .. }) => {}
                row => return Ok(row.map(|row| row.claim)),
            }
        }
    }

    /// False if another worker has taken over.
    pub(crate) async fn renew_claim(&self, claim: &Claim, lease: Duration) -> Result<bool> {
        let renewal = sqlx::query(
            "update claims set held_until = now() + make_interval(secs => $3)
             where patient = $1 and id = $2",
        );
        let renewal = renewal.bind(claim.patient).bind(claim.id).bind(lease.as_secs_f64());
        Ok(renewal.execute(&self.pool).await?.rows_affected() == 1)
    }

    /// Also wakes the workers, if the patient has a query left.
    pub(crate) async fn release_claim(&self, claim: &Claim) -> Result<()> {
        let release = sqlx::query(
            "with released as (delete from claims where patient = $1 and id = $2)
             select pg_notify('pmed_queue', '')
             where exists (select from queries where patient = $1 and ended_at is null)",
        );
        release.bind(claim.patient).bind(claim.id).execute(&self.pool).await?;
        Ok(())
    }

    /// Fails one query that has been open for longer than `deadline`, if there is any.
    pub(crate) async fn fail_overdue_query(&self, deadline: TimeDelta) -> Result<Option<Uuid>> {
        let mut tx = self.pool.begin().await?;
        let overdue = sqlx::query_scalar(
            "select id from queries where ended_at is null and submitted_at < $1
             order by turn_at limit 1 for no key update skip locked",
        );
        let overdue = overdue.bind(self.now() - deadline).fetch_optional(&mut *tx).await?;
        let Some(id) = overdue else { return Ok(None) };
        let time = match deadline.num_seconds() {
            seconds if seconds % 60 == 0 => format!("{} min", seconds / 60),
            seconds => format!("{seconds} s"),
        };
        let detail = format!(
            "the query was not answered within {time}; it did not count against your quota, so try \
             again, and contact your care team if you cannot wait"
        );
        let problem = Problem::new(Code::Unavailable, detail);
        self.end(&mut tx, id, QueryStatus::Failed, None, Some(&problem)).await?;
        self.record(&mut tx, None, "query.failed", id).await?;
        tx.commit().await?;
        Ok(Some(id))
    }

    pub(crate) async fn note_worker(&self, id: Uuid) -> Result<()> {
        let note = "insert into workers values ($1, now())
                    on conflict (id) do update set seen_at = now()";
        sqlx::query(note).bind(id).execute(&self.pool).await?;
        Ok(())
    }

    pub(crate) async fn forget_worker(&self, id: Uuid) -> Result<()> {
        sqlx::query("delete from workers where id = $1").bind(id).execute(&self.pool).await?;
        Ok(())
    }

    pub(crate) async fn queue_status(&self, silence: Duration) -> Result<QueueStatus> {
        let status = documents(&["
            select jsonb_build_object(
                'workers', (select count(*) from workers
                            where seen_at > now() - make_interval(secs => $3)),
                'queued', count(*) filter (where status = 'queued'),
                'running', count(*) filter (where status = 'running'),
                'longest_wait_seconds', greatest(0, extract(epoch from
                    $1 - min(submitted_at) filter (where status = 'queued')))::bigint,
                'done_last_day', count(*) filter (where status = 'done'),
                'failed_last_day', count(*) filter (where status = 'failed'))
            from queries where ended_at is null or ended_at > $2"])
        .bind(self.now())
        .bind(self.now() - TimeDelta::days(1))
        .bind(silence.as_secs_f64());
        Ok(status.fetch_one(&self.pool).await?.0)
    }

    /// The age of the oldest query that has no answer yet, whether or not a worker has begun it.
    pub(crate) async fn oldest_open_seconds(&self) -> Result<u32> {
        // The array keeps the planner from walking the index of all queries, oldest first.
        let age = documents(&["
            select to_jsonb(greatest(0, extract(epoch from $1 - min(at)))::bigint)
            from unnest(array(select submitted_at from queries where ended_at is null)) at"]);
        Ok(age.bind(self.now()).fetch_one(&self.pool).await?.0)
    }
}
