//! Patients' diaries. The CP keeps each one's newest revision, and cannot open it.

use pmed_api::diary::{DiarySummary, DiaryUpdate, SealedDiary};
use pmed_api::{Account, Code, Search};
use sqlx::FromRow;
use uuid::Uuid;

use super::base::{Store, lock_account};
use super::sql::{Most, all, documents, searching};
use crate::error::{Error, Result};

#[derive(FromRow)]
struct DiaryRow {
    #[sqlx(try_from = "i32")]
    revision: u32,
    content: Vec<u8>,
}

#[derive(FromRow)]
struct Held {
    service: String,
    #[sqlx(try_from = "i32")]
    revision: u32,
    is_same: bool,
}

impl Store {
    pub(crate) async fn diaries(
        &self,
        patient: &Account,
        search: &Search,
    ) -> Result<Vec<DiarySummary>> {
        let rows = documents(&["
            select jsonb_build_object('model', model, 'service', service, 'revision', revision,
                                      'saved_at', saved_at)
            from diaries
            where patient = $1 and ($2::text is null or strpos(lower(service), lower($2)) > 0)
            order by saved_at desc, model limit $3 offset $4"]);
        let rows = searching(rows.bind(patient.id), search, Most::Page)?;
        Ok(all(rows.fetch_all(&self.pool).await?))
    }

    pub(crate) async fn diary(&self, patient: &Account, model: Uuid) -> Result<SealedDiary> {
        let row = sqlx::query_as(
            "select revision, content from diaries where patient = $1 and model = $2",
        );
        let row: Option<DiaryRow> =
            row.bind(patient.id).bind(model).fetch_optional(&self.pool).await?;
        Ok(row.map(|row| SealedDiary::new(row.revision, row.content.into())).unwrap_or_default())
    }

    pub(crate) async fn save_diary(
        &self,
        patient: &Account,
        model: Uuid,
        update: &DiaryUpdate,
    ) -> Result<()> {
        let mut tx = self.pool.begin().await?;
        lock_account(&mut tx, patient).await?;
        // Only a certificate lets a diary begin, which bounds how many a patient can store.
        let held: Option<Held> = sqlx::query_as(
            "select service, revision, content = $3 as is_same
             from diaries where patient = $1 and model = $2
             union all
             select m.name, 0, false from requests r join models m on m.id = r.model
             where r.patient = $1 and r.model = $2 and r.certificate is not null
             order by revision desc limit 1",
        )
        .bind(patient.id)
        .bind(model)
        .bind(&update.content[..])
        .fetch_optional(&mut *tx)
        .await?;
        let Held { service, revision, is_same } =
            held.ok_or_else(|| Error::not_found("service among yours"))?;
        // Sealing is randomised, so equal content is this same save, whose answer was lost.
        if is_same && revision.checked_sub(1) == Some(update.replaces) {
            return Ok(());
        }
        if revision != update.replaces {
            let detail = "this diary was saved elsewhere after you read it; read it again";
            return Err(Error::new(Code::Stale, detail));
        }
        sqlx::query(
            "insert into diaries (patient, model, service, revision, content, saved_at)
             values ($1, $2, $3, $4, $5, $6)
             on conflict (patient, model) do update set revision = $4, content = $5, saved_at = $6",
        )
        .bind(patient.id)
        .bind(model)
        .bind(service)
        .bind(i64::from(revision) + 1)
        .bind(&update.content[..])
        .bind(self.now())
        .execute(&mut *tx)
        .await?;
        Ok(tx.commit().await?)
    }
}
