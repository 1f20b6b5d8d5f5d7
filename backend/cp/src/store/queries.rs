use pmed_api::{Account, Query, QueryFilter, QueryStatus, SealedQuery};
use sqlx::{FromRow, PgExecutor};
use uuid::Uuid;

use super::base::Store;
use super::sql::{all, decode, documents, found, joined, page, sought};
use crate::error::{Error, Result};
use crate::format::KnownFormat;

pub(super) const QUERY: &str = "
    select jsonb_build_object('id', q.id, 'certificate', q.certificate, 'kind', q.kind,
        'model', jsonb_build_object('model', q.model, 'version', q.version),
        'service', q.service, 'hospital', q.hospital, 'status', q.status, 'revision', q.revision,
        'attempts', q.attempts, 'round', q.round, 'rounds', q.rounds, 'failure', q.failure,
        'stats', q.stats, 'submitted_at', q.submitted_at, 'ended_at', q.ended_at) as query";
const OWN: &str = "from queries q where q.patient = $1 and q.id = $2";

#[derive(FromRow)]
struct SealedRow {
    #[sqlx(json)]
    query: Query,
    format: i16,
    input: Vec<u8>,
    request: Uuid,
    result: Option<Vec<u8>>,
    cards: Option<Vec<u8>>,
}

pub(super) async fn read(db: impl PgExecutor<'_>, patient: &Account, id: Uuid) -> Result<Query> {
    found(documents(&[QUERY, OWN]).bind(patient.id).bind(id).fetch_optional(db).await?, "query")
}

impl Store {
    pub(crate) async fn query(&self, patient: &Account, id: Uuid) -> Result<Query> {
        read(&self.pool, patient, id).await
    }

    pub(crate) async fn queries(
        &self,
        patient: &Account,
        filter: &QueryFilter,
        text: Option<&str>,
    ) -> Result<Vec<Query>> {
        let queries = documents(&[
            QUERY,
            "from queries q where q.patient = $1 and ($2::uuid is null or q.model = $2)
             and ($5::text is null or strpos(lower(concat_ws(E'\\n', q.service, q.hospital,
                 to_char(q.submitted_at at time zone 'UTC', 'YYYY-MM-DD FMDD Mon YYYY'))),
                 lower($5)) > 0)
             order by q.submitted_at desc, q.id limit $3 offset $4",
        ])
        .bind(patient.id)
        .bind(filter.model)
        .bind(page(filter.limit))
        .bind(i64::from(filter.offset.unwrap_or(0)))
        .bind(sought(text)?);
        Ok(all(queries.fetch_all(&self.pool).await?))
    }

    pub(crate) async fn sealed_query(
        &self,
        patient: &Account,
        id: Uuid,
        known: KnownFormat,
    ) -> Result<SealedQuery> {
        let columns = ", q.format, q.input, q.request, q.result,
            (select cards from card_sets where id = q.card_set and q.status = 'done') as cards";
        let SealedRow { query, format, input, request, result, cards } =
            sqlx::query_as(joined(&[QUERY, columns, OWN]))
                .bind(patient.id)
                .bind(id)
                .fetch_optional(&self.pool)
                .await?
                .ok_or_else(|| Error::not_found("query"))?;
        known.require(format)?;
        Ok(SealedQuery {
            query,
            input: input.into(),
            request,
            result: result.as_deref().map(decode).transpose()?,
            cards: cards.as_deref().map(decode).transpose()?,
        })
    }

    /// A query that has already ended stays as it is.
    pub(crate) async fn cancel(&self, patient: &Account, id: Uuid) -> Result<Query> {
        let mut tx = self.pool.begin().await?;
        read(&mut *tx, patient, id).await?;
        if self.end(&mut tx, id, QueryStatus::Cancelled, None, None).await? {
            self.record(&mut tx, Some(patient), "query.cancelled", id).await?;
        }
        let query = read(&mut *tx, patient, id).await?;
        tx.commit().await?;
        Ok(query)
    }

    /// Deletes one query, or all of them. Any that is under way stops.
    pub(crate) async fn delete_queries(&self, patient: &Account, only: Option<Uuid>) -> Result<()> {
        let mut tx = self.pool.begin().await?;
        let deleted =
            sqlx::query("delete from queries where patient = $1 and ($2::uuid is null or id = $2)")
                .bind(patient.id)
                .bind(only)
                .execute(&mut *tx)
                .await?;
        let (action, subject) = match only {
            Some(_) if deleted.rows_affected() == 0 => return Err(Error::not_found("query")),
            Some(id) => ("query.deleted", id),
            None => ("account.queries_deleted", patient.id),
        };
        self.record(&mut tx, Some(patient), action, subject).await?;
        Ok(tx.commit().await?)
    }
}
