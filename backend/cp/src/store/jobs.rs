//! A query from a worker's side. However often its job runs, it ends once.

use pmed_api::sealed::SealedResult;
use pmed_api::{CertificateStatus, Code, Engine, Problem, QueryStats, QueryStatus};
use pmed_crypto::Packed;
use pmed_model::v2::ModelShape;
use sqlx::types::Json;
use sqlx::{FromRow, PgConnection};
use uuid::Uuid;

use super::base::Store;
use super::certificates::refusal;
use super::sql::{decode, encode, word};
use crate::error::{Result, off_thread};
use crate::link::{Bound, Job, ModelRef};

pub(crate) type Ending = Result<(SealedResult, QueryStats), Problem>;

#[derive(FromRow)]
struct JobRow {
    number: Uuid,
    token: String,
    model: Uuid,
    #[sqlx(try_from = "i32")]
    version: u32,
    shape: Vec<u8>,
    converted: Vec<u8>,
    /// The model's. They can take megabytes, so they are loaded only for the engine that reads them.
    numbers: Option<Vec<u8>>,
    query: Vec<u8>,
    is_bound: bool,
    envelope: Option<Vec<u8>>,
    share: Option<Vec<u8>>,
}

fn service_deleted() -> Problem {
    Problem::new(
        Code::ServiceEnded,
        "the hospital has deleted this service; contact your care team",
    )
}

impl Store {
    /// Marks a query as running and returns the attempt's number; none if it has ended.
    pub(crate) async fn start_attempt(&self, id: Uuid) -> Result<Option<u32>> {
        let attempt: Option<i32> = sqlx::query_scalar(
            "update queries set status = 'running', attempts = attempts + 1, round = 0
             where id = $1 and ended_at is null returning attempts",
        )
        .bind(id)
        .fetch_optional(&self.pool)
        .await?;
        Ok(attempt.map(i32::unsigned_abs))
    }

    /// Refuses if the certificate has lapsed since the query was accepted.
    pub(crate) async fn job(&self, id: Uuid, engine: Engine) -> Result<(Job, Bound)> {
        let mut db = self.pool.acquire().await?;
        let row: JobRow = sqlx::query_as(
            "select c.number, c.token, q.model, q.version, v.shape, v.converted,
                 case when $2 then v.numbers end as numbers, q.numbers as query,
                 v.signed is not null as is_bound, q.envelope, q.share
             from queries q
             join certificates c on c.number = q.certificate
             join model_versions v on v.model = q.model and v.version = q.version
             where q.id = $1 and q.ended_at is null",
        )
        .bind(id)
        .bind(engine == Engine::Paillier)
        .fetch_optional(&mut *db)
        .await?
        .ok_or_else(service_deleted)?;
        if let Some(problem) = self.lapse(&mut db, row.number, true).await? {
            return Err(problem.into());
        }
        drop(db);
        off_thread(move || {
            let job = Job {
                id,
                engine,
                certificate: row.token,
                model: ModelRef { model: row.model, version: row.version },
                shape: decode::<ModelShape>(&row.shape)?.without_rules(),
                numbers: row.numbers.as_deref().map_or(Ok(Packed(Vec::new())), decode)?,
                converted: decode(&row.converted)?,
                query: decode(&row.query)?,
            };
            let [query, share] = [row.envelope, row.share].map(|bytes| bytes.map(Into::into));
            Ok((job, Bound { model: row.is_bound, query, share }))
        })
        .await?
    }

    /// Why an accepted query may not go on. Renewal and retirement let it finish, and so does
    /// expiry once it has started.
    async fn lapse(
        &self,
        db: &mut PgConnection,
        number: Uuid,
        is_starting: bool,
    ) -> Result<Option<Problem>> {
        let Some(Json(certificate)) = self.find_certificate(db, None, number).await? else {
            return Ok(Some(service_deleted()));
        };
        let status = match certificate.status {
            status @ (CertificateStatus::Revoked | CertificateStatus::Ended) => status,
            _ if is_starting && certificate.terms.expires <= self.now() => {
                CertificateStatus::Expired
            }
            _ => CertificateStatus::Active,
        };
        Ok(refusal(&certificate, status))
    }

    pub(crate) async fn is_open(&self, id: Uuid) -> Result<bool> {
        let open = sqlx::query("select from queries where id = $1 and ended_at is null").bind(id);
        Ok(open.fetch_optional(&self.pool).await?.is_some())
    }

    pub(crate) async fn note_progress(&self, id: Uuid, round: u32, of: u32) -> Result<()> {
        sqlx::query(
            "update queries set round = $2, rounds = $3 where id = $1 and ended_at is null",
        )
        .bind(id)
        .bind(i64::from(round))
        .bind(i64::from(of))
        .execute(&self.pool)
        .await?;
        Ok(())
    }

    /// Ends a query and, if it has a result, takes one from its quota. None if it had ended.
    pub(crate) async fn finish(&self, id: Uuid, mut ending: Ending) -> Result<Option<QueryStatus>> {
        let mut tx = self.pool.begin().await?;
        let number: Option<Uuid> = sqlx::query_scalar(
            "select q.certificate from queries q join accounts a on a.id = q.patient
             where q.id = $1 and q.ended_at is null for key share of a",
        )
        .bind(id)
        .fetch_optional(&mut *tx)
        .await?;
        let Some(number) = number else { return Ok(None) };
        // A revocation either comes before this lock and withholds the result, or waits for it.
        let lock = sqlx::query("select from certificates where number = $1 for no key update");
        lock.bind(number).execute(&mut *tx).await?;
        if let Some(problem) = self.lapse(&mut tx, number, false).await? {
            ending = Err(problem);
        }
        let status = if ending.is_ok() { QueryStatus::Done } else { QueryStatus::Failed };
        if !self.end(&mut tx, id, status, ending.as_ref().ok(), ending.as_ref().err()).await? {
            return Ok(None);
        }
        if status == QueryStatus::Done {
            let spend = "update certificates set answered = answered + 1 where number = $1";
            sqlx::query(spend).bind(number).execute(&mut *tx).await?;
        }
        self.record(&mut tx, None, &format!("query.{}", word(status)), id).await?;
        tx.commit().await?;
        Ok(Some(status))
    }

    /// The one way in which a query ends. False if it already had.
    pub(super) async fn end(
        &self,
        db: &mut PgConnection,
        id: Uuid,
        status: QueryStatus,
        answer: Option<&(SealedResult, QueryStats)>,
        failure: Option<&Problem>,
    ) -> Result<bool> {
        let ended = sqlx::query(
            "update queries set status = $2, ended_at = $3, result = $4, stats = $5, failure = $6,
                 round = coalesce($7, round), rounds = coalesce($7, rounds),
                 numbers = null, envelope = null, share = null
             where id = $1 and ended_at is null",
        )
        .bind(id)
        .bind(word(status))
        .bind(self.now())
        .bind(answer.map(|(result, _)| encode(result)).transpose()?)
        .bind(answer.map(|(_, stats)| Json(stats)))
        .bind(failure.map(Json))
        .bind(answer.map(|(_, stats)| i64::from(stats.rounds)));
        Ok(ended.execute(db).await?.rows_affected() == 1)
    }

    pub(super) async fn fail_open_queries(
        &self,
        db: &mut PgConnection,
        request: Uuid,
        problem: &Problem,
    ) -> Result<()> {
        let open = "select id from queries where request = $1 and ended_at is null order by id";
        for id in sqlx::query_scalar(open).bind(request).fetch_all(&mut *db).await? {
            if self.end(db, id, QueryStatus::Failed, None, Some(problem)).await? {
                self.record(db, None, "query.failed", id).await?;
            }
        }
        Ok(())
    }
}
