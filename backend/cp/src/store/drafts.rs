use chrono::{DateTime, Utc};
use pmed_api::{Account, Code, DraftUpdate, SealedDraft};
use sqlx::FromRow;
use uuid::Uuid;

use super::base::{Store, lock_account};
use crate::error::{Error, Result};

/// Lists hold every summary, so each must be small.
const SUMMARY_BYTES: usize = 4_096;

#[derive(FromRow)]
struct DraftRow {
    id: Uuid,
    #[sqlx(try_from = "i32")]
    revision: u32,
    saved_at: DateTime<Utc>,
    summary: Vec<u8>,
    content: Option<Vec<u8>>,
}

/// How many drafts a hospital has, and what it has of the one being saved.
#[derive(FromRow)]
struct Holdings {
    count: i64,
    revision: Option<i32>,
    is_repeat: Option<bool>,
}

fn sealed(DraftRow { id, revision, saved_at, summary, content }: DraftRow) -> SealedDraft {
    SealedDraft {
        id,
        revision,
        saved_at,
        summary: summary.into(),
        content: content.map(Into::into),
    }
}

impl Store {
    pub(crate) async fn drafts(&self, hospital: &Account) -> Result<Vec<SealedDraft>> {
        let rows = sqlx::query_as(
            "select id, revision, saved_at, summary, null::bytea as content from drafts
             where hospital = $1 order by saved_at desc",
        );
        Ok(rows.bind(hospital.id).fetch_all(&self.pool).await?.into_iter().map(sealed).collect())
    }

    pub(crate) async fn draft(&self, hospital: &Account, id: Uuid) -> Result<SealedDraft> {
        let row = sqlx::query_as(
            "select id, revision, saved_at, summary, content from drafts
             where hospital = $1 and id = $2",
        );
        let row = row.bind(hospital.id).bind(id).fetch_optional(&self.pool).await?;
        row.map(sealed).ok_or_else(|| Error::not_found("draft"))
    }

    pub(crate) async fn save_draft(
        &self,
        hospital: &Account,
        id: Uuid,
        update: &DraftUpdate,
    ) -> Result<SealedDraft> {
        if update.summary.len() > SUMMARY_BYTES {
            let detail = format!("a draft's summary is limited to {SUMMARY_BYTES} bytes");
            return Err(Error::new(Code::TooLarge, detail));
        }
        let mut tx = self.pool.begin().await?;
        lock_account(&mut tx, hospital).await?;
        let Holdings { count, revision, is_repeat } = sqlx::query_as(
            "select count(*), max(revision) filter (where id = $2) as revision,
                 bool_or(id = $2 and summary = $3) as is_repeat
             from drafts where hospital = $1",
        )
        .bind(hospital.id)
        .bind(id)
        .bind(&update.summary[..])
        .fetch_one(&mut *tx)
        .await?;
        let stored = revision.map_or(0, i32::unsigned_abs);
        // Sealing is randomised, so an equal summary is this same save, whose answer was lost.
        let is_repeat = is_repeat == Some(true) && stored.checked_sub(1) == Some(update.replaces);
        if stored != update.replaces && !is_repeat {
            let event = if revision.is_some() { "saved" } else { "deleted" };
            return Err(Error::new(
                Code::Stale,
                format!(
                    "this draft was {event} elsewhere after you opened it; load it again, or save \
                     yours as a new draft"
                ),
            ));
        }
        let limit = self.limits.drafts;
        if revision.is_none() && count >= i64::from(limit) {
            let detail = format!("the limit of {limit} drafts is reached; delete one first");
            return Err(Error::too_many(detail, None));
        }
        let row = sqlx::query_as(
            "insert into drafts (hospital, id, revision, summary, content, saved_at)
             values ($1, $2, $3, $4, $5, $6)
             on conflict (hospital, id) do update
                 set revision = $3, summary = $4, content = $5, saved_at = $6
             returning id, revision, saved_at, summary, null::bytea as content",
        )
        .bind(hospital.id)
        .bind(id)
        .bind(i64::from(update.replaces) + 1)
        .bind(&update.summary[..])
        .bind(&update.content[..])
        .bind(self.now())
        .fetch_one(&mut *tx)
        .await?;
        tx.commit().await?;
        Ok(sealed(row))
    }

    pub(crate) async fn delete_draft(&self, hospital: &Account, id: Uuid) -> Result<()> {
        let delete = sqlx::query("delete from drafts where hospital = $1 and id = $2 returning id");
        let row = delete.bind(hospital.id).bind(id).fetch_optional(&self.pool).await?;
        row.map(drop).ok_or_else(|| Error::not_found("draft"))
    }
}
