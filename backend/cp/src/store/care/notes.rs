//! A care team's notes: that a result was dealt with, and any reply.

use std::collections::BTreeMap;

use pmed_api::Code;
use pmed_api::care::SealedNote;
use pmed_crypto::SealingKey;
use sqlx::FromRow;
use uuid::Uuid;

use crate::error::{Error, Result};
use crate::store::base::Store;

const NOTE_BYTES: usize = 8_192;
const KEY_BYTES: usize = 32;
const NOTES: i64 = 20;

#[derive(FromRow)]
struct NoteRow {
    query: Uuid,
    id: Uuid,
    had_arrived: bool,
    inbox_key: Vec<u8>,
    sealed: Vec<u8>,
}

pub(super) fn check_size(what: &str, bytes: &[u8], limit: usize) -> Result<()> {
    if bytes.len() <= limit {
        return Ok(());
    }
    Err(Error::new(Code::TooLarge, format!("{what} is limited to {limit} bytes")))
}

pub(super) fn check_key(key: &SealingKey) -> Result<()> {
    if key.as_ref().len() == KEY_BYTES {
        return Ok(());
    }
    Err(Error::new(Code::Invalid, format!("an inbox key has {KEY_BYTES} bytes")))
}

impl Store {
    /// By query, oldest first. The caller has checked whose the queries are.
    pub(super) async fn notes(&self, queries: &[Uuid]) -> Result<BTreeMap<Uuid, Vec<SealedNote>>> {
        let rows = sqlx::query_as(
            "select query, id, had_arrived, inbox_key, sealed from care_notes
             where query = any($1) order by position",
        );
        let mut notes = BTreeMap::<_, Vec<_>>::new();
        for row in rows.bind(queries).fetch_all(&self.pool).await? {
            let NoteRow { query, id, had_arrived, inbox_key, sealed } = row;
            let note =
                SealedNote::new(id, had_arrived, SealingKey(inbox_key.into()), sealed.into());
            notes.entry(query).or_default().push(note);
        }
        Ok(notes)
    }

    pub(crate) async fn add_note(
        &self,
        hospital: Uuid,
        author: Uuid,
        query: Uuid,
        note: &SealedNote,
    ) -> Result<()> {
        let mut tx = self.pool.begin().await?;
        let has_arrived: bool = sqlx::query_scalar(
            "select s.head is not null from shares s
             join queries q on q.id = s.query and q.status = 'done'
             join requests r on r.id = s.request join models m on m.id = r.model
             where s.query = $1 and m.hospital = $2 for no key update of s",
        )
        .bind(query)
        .bind(hospital)
        .fetch_optional(&mut *tx)
        .await?
        .ok_or_else(|| Error::not_found("shared result"))?;
        check_key(&note.inbox_key)?;
        check_size("a note", &note.sealed, NOTE_BYTES)?;
        let earlier = sqlx::query_scalar("select id from care_notes where query = $1").bind(query);
        let earlier: Vec<Uuid> = earlier.fetch_all(&mut *tx).await?;
        if earlier.contains(&note.id) {
            return Ok(());
        }
        if note.had_arrived != has_arrived {
            let detail = "the result has arrived since you looked; read it first";
            return Err(Error::new(Code::Stale, detail));
        }
        if earlier.len() as i64 >= NOTES {
            let detail = format!("the limit of {NOTES} notes on one result is reached");
            return Err(Error::too_many(detail, None));
        }
        sqlx::query(
            "with added as (
                 insert into care_notes (query, id, had_arrived, inbox_key, sealed)
                 values ($1, $2, $3, $4, $5))
             update shares set is_read = true, read_by = $6, revision = revision + 1
             where query = $1",
        )
        .bind(query)
        .bind(note.id)
        .bind(note.had_arrived)
        .bind(note.inbox_key.as_ref())
        .bind(&note.sealed[..])
        .bind(author)
        .execute(&mut *tx)
        .await?;
        Ok(tx.commit().await?)
    }
}
