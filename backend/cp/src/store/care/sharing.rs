//! The patient's side: the choice to share, and each result that their device forwards.

use chrono::{DateTime, Utc};
use pmed_api::care::{BATCH, NewShare, SealedSharing, ShareStatus, SharingChoice};
use pmed_api::{Account, Code, ModelKind, QueryStatus, RequestStatus};
use sqlx::FromRow;
use uuid::Uuid;

use super::notes::{check_key, check_size};
use crate::error::{Error, Result};
use crate::store::base::Store;
use crate::store::{queries, requests};

const CHOICE_BYTES: usize = 1_024;
/// A list holds thousands of heads, so each must be small.
const HEAD_BYTES: usize = 512;

#[derive(FromRow)]
struct SharingRow {
    is_on: Option<bool>,
    sealed: Option<Vec<u8>>,
    unsent: Vec<Uuid>,
}

#[derive(FromRow)]
struct StatusRow {
    query: Uuid,
    arrived_at: Option<DateTime<Utc>>,
}

impl Store {
    pub(crate) async fn sharing(&self, patient: &Account, request: Uuid) -> Result<SealedSharing> {
        let SharingRow { is_on, sealed, unsent } = sqlx::query_as(
            "select c.is_on, c.sealed, array(
                 select q.id from shares s join queries q on q.id = s.query and q.status = 'done'
                 where s.request = r.id and s.head is null
                 order by q.submitted_at desc limit $3) as unsent
             from requests r left join sharing c on c.request = r.id
             where r.id = $1 and r.patient = $2",
        )
        .bind(request)
        .bind(patient.id)
        .bind(BATCH as i64)
        .fetch_optional(&self.pool)
        .await?
        .ok_or_else(|| Error::not_found("request"))?;
        let choice =
            is_on.zip(sealed).map(|(is_on, sealed)| SharingChoice::new(is_on, sealed.into()));
        Ok(SealedSharing::new(choice, unsent))
    }

    pub(crate) async fn choose_sharing(
        &self,
        patient: &Account,
        id: Uuid,
        choice: &SharingChoice,
    ) -> Result<()> {
        let mut tx = self.pool.begin().await?;
        let request = requests::lock(&mut tx, patient, id).await?.request;
        check_size("a choice", &choice.sealed, CHOICE_BYTES)?;
        if request.service.kind != ModelKind::Pathway {
            return Err(Error::new(Code::Conflict, "only a pathway's results can be shared"));
        }
        if request.certificate.is_none()
            || choice.is_on && request.status != RequestStatus::Certified
        {
            return Err(requests::wrong_status(request.status));
        }
        let was_on = sqlx::query_scalar("select is_on from sharing where request = $1").bind(id);
        let was_on: Option<bool> = was_on.fetch_optional(&mut *tx).await?;
        // Someone who has never shared stays out of the inbox.
        if was_on.is_none() && !choice.is_on {
            return Ok(());
        }
        sqlx::query(
            "insert into sharing as c (request, is_on, sealed, chosen_at) values ($1, $2, $3, $4)
             on conflict (request) do update set is_on = $2, sealed = $3,
                 chosen_at = case when c.is_on = $2 then c.chosen_at else $4 end",
        )
        .bind(id)
        .bind(choice.is_on)
        .bind(&choice.sealed[..])
        .bind(self.now())
        .execute(&mut *tx)
        .await?;
        if was_on != Some(choice.is_on) {
            let action = if choice.is_on { "sharing.started" } else { "sharing.stopped" };
            self.record(&mut tx, Some(patient), action, id).await?;
        }
        Ok(tx.commit().await?)
    }

    /// The first share of a query stays, so that what was read cannot change.
    pub(crate) async fn add_share(
        &self,
        patient: &Account,
        id: Uuid,
        share: &NewShare,
    ) -> Result<()> {
        let query = queries::read(&self.pool, patient, id).await?;
        check_key(&share.inbox_key)?;
        check_size("a share's head", &share.head, HEAD_BYTES)?;
        if query.status != QueryStatus::Done {
            return Err(Error::new(Code::Conflict, "this query has no result to share"));
        }
        let is_sharing: bool = sqlx::query_scalar(
            "with chosen as (
                 select c.request from queries q join sharing c on c.request = q.request
                 where q.id = $1 and c.is_on
             ), added as (
                 insert into shares as s (query, request, inbox_key, head, body, arrived_at)
                 select $1, request, $2, $3, $4, $5 from chosen
                 on conflict (query) do update set inbox_key = $2, head = $3, body = $4,
                     arrived_at = $5, is_read = false, read_by = null, revision = s.revision + 1
                 where s.head is null)
             select exists (select from chosen)",
        )
        .bind(id)
        .bind(share.inbox_key.as_ref())
        .bind(&share.head[..])
        .bind(&share.body[..])
        .bind(self.now())
        .fetch_one(&self.pool)
        .await?;
        let refusal = || Error::new(Code::Conflict, "you are not sharing this service's results");
        is_sharing.then_some(()).ok_or_else(refusal)
    }

    /// Leaves out the queries that are not the patient's, or were not made while sharing.
    pub(crate) async fn share_statuses(
        &self,
        patient: &Account,
        queries: &[Uuid],
    ) -> Result<Vec<ShareStatus>> {
        let rows = sqlx::query_as(
            "select s.query, s.arrived_at from shares s join queries q on q.id = s.query
             where s.query = any($1) and q.patient = $2 order by q.submitted_at desc",
        );
        let rows: Vec<StatusRow> =
            rows.bind(queries).bind(patient.id).fetch_all(&self.pool).await?;
        let noted: Vec<Uuid> = rows.iter().map(|row| row.query).collect();
        let mut notes =
            if noted.is_empty() { Default::default() } else { self.notes(&noted).await? };
        let status = |StatusRow { query, arrived_at }| {
            ShareStatus::new(query, arrived_at, notes.remove(&query).unwrap_or_default())
        };
        Ok(rows.into_iter().map(status).collect())
    }
}
