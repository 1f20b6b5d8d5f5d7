//! The hospital's side. The CP cannot rank results, so it hands over every head.

use std::collections::BTreeMap;

use chrono::{DateTime, TimeDelta, Utc};
use pmed_api::care::{
    HeadRun, InboxPage, InboxStamp, NewShare, SealedFolder, SealedFolders, SealedHead, SealedShare,
};
use pmed_api::sealed::Cards;
use pmed_api::{Party, Query};
use pmed_crypto::SealingKey;
use sqlx::FromRow;
use uuid::Uuid;

use crate::error::Result;
use crate::store::base::Store;
use crate::store::queries::QUERY;
use crate::store::requests::PATIENT;
use crate::store::sql::{all, decode, documents, joined, page};

/// How long a result stays in the list once it is read.
const RECENT: TimeDelta = TimeDelta::days(30);

/// Joins the choice `c` to its request and patient, if it is for the hospital `$1`.
const OF_HOSPITAL: &str = "
    join requests r on r.id = c.request
    join models m on m.id = r.model and m.hospital = $1
    join accounts p on p.id = r.patient";
const TOKEN: &str = "(select token from certificates where number = r.certificate)";
const IS_SHARING: &str = "c.is_on and r.status = 'certified' and not m.retired";
const ANSWERED: &str = "from shares s join queries q on q.id = s.query and q.status = 'done'";

#[derive(FromRow)]
struct HeadRow {
    request: Uuid,
    query: Uuid,
    submitted_at: DateTime<Utc>,
    card_set: Uuid,
    inbox_key: Option<Vec<u8>>,
    head: Option<Vec<u8>>,
    read_by: Option<String>,
}

#[derive(FromRow)]
struct CardsRow {
    id: Uuid,
    cards: Vec<u8>,
}

#[derive(FromRow)]
struct ShareRow {
    #[sqlx(json)]
    query: Query,
    request: Uuid,
    #[sqlx(json)]
    patient: Party,
    token: String,
    inbox_key: Option<Vec<u8>>,
    head: Option<Vec<u8>>,
    body: Option<Vec<u8>>,
    cards: Vec<u8>,
}

impl Store {
    pub(crate) async fn inbox(&self, hospital: Uuid, asked: &InboxPage) -> Result<Vec<InboxStamp>> {
        let stamps = documents(&[
            "select jsonb_build_object('request', c.request, 'stamp', hashtextextended(concat_ws(' ',",
            IS_SHARING,
            ", c.chosen_at, (select sum(hashtextextended(s.query::text, s.revision))",
            ANSWERED,
            "where s.request = c.request and (s.is_read and s.arrived_at < $4) is not true
             )), 0)::text) from sharing c",
            OF_HOSPITAL,
            "where $2::uuid is null or c.request > $2 order by c.request limit $3",
        ]);
        let stamps = stamps.bind(hospital).bind(asked.after).bind(page(asked.limit));
        Ok(all(stamps.bind(self.now() - RECENT).fetch_all(&self.pool).await?))
    }

    /// Leaves out the requests that are not this hospital's.
    pub(crate) async fn folders(
        &self,
        hospital: Uuid,
        requests: &[Uuid],
        whole: bool,
    ) -> Result<SealedFolders> {
        let folders = documents(&[
            "select jsonb_build_object('request', c.request, 'service', m.name, 'runs', '[]'::jsonb,
                 'chosen_at', c.chosen_at, 'is_sharing',",
            IS_SHARING,
            ", 'patient',",
            PATIENT,
            ", 'token',",
            TOKEN,
            ") from sharing c",
            OF_HOSPITAL,
            "where c.request = any($2) order by c.request",
        ]);
        let folders = folders.bind(hospital).bind(requests).fetch_all(&self.pool).await?;
        let mut folders: Vec<SealedFolder> = all(folders);
        let own: Vec<Uuid> = folders.iter().map(|folder| folder.request).collect();
        let mut runs = self.runs(&own, whole).await?;
        let sets: Vec<Uuid> = runs.values().flatten().map(|run| run.cards).collect();
        for folder in &mut folders {
            folder.runs = runs.remove(&folder.request).unwrap_or_default();
        }
        let cards = sqlx::query_as("select id, cards from card_sets where id = any($1)").bind(sets);
        let cards: Vec<CardsRow> = cards.fetch_all(&self.pool).await?;
        let cards = cards.iter().map(|row| Ok((row.id, decode::<Cards>(&row.cards)?)));
        Ok(SealedFolders::new(folders, cards.collect::<Result<_>>()?))
    }

    /// By request. The newest result is always there, since it says how long a silence has lasted.
    async fn runs(&self, requests: &[Uuid], whole: bool) -> Result<BTreeMap<Uuid, Vec<HeadRun>>> {
        let rows = sqlx::query_as(joined(&[
            "select * from (
                 select s.request, s.query, q.submitted_at, q.card_set, s.inbox_key, s.head,
                     case when s.is_read then coalesce(
                         (select name from accounts where id = s.read_by), 'a former member of staff')
                     end as read_by,
                     max(q.submitted_at) over (partition by s.request) as newest",
            ANSWERED,
            "where s.request = any($1)) heads
             where $2 or read_by is null or submitted_at > $3 or submitted_at = newest
             order by request, submitted_at",
        ]));
        let rows = rows.bind(requests).bind(whole).bind(self.now() - RECENT);
        let mut runs = BTreeMap::<_, Vec<HeadRun>>::new();
        for row in rows.fetch_all(&self.pool).await? {
            let HeadRow { request, query, submitted_at, card_set, inbox_key, head, read_by } = row;
            let key = inbox_key.map(|key| SealingKey(key.into()));
            let head = SealedHead::new(query, submitted_at, head.map(Into::into), read_by);
            let runs = runs.entry(request).or_default();
            match runs.iter_mut().find(|run| run.inbox_key == key && run.cards == card_set) {
                Some(run) => run.heads.push(head),
                None => runs.push(HeadRun::new(key, card_set, vec![head])),
            }
        }
        Ok(runs)
    }

    /// Leaves out the queries that are not shared with this hospital.
    pub(crate) async fn shares(
        &self,
        hospital: Uuid,
        queries: &[Uuid],
    ) -> Result<Vec<SealedShare>> {
        let rows = sqlx::query_as(joined(&[
            QUERY,
            ", s.request, s.inbox_key, s.head, s.body,
             (select cards from card_sets where id = q.card_set) as cards,",
            PATIENT,
            "as patient,",
            TOKEN,
            "as token",
            ANSWERED,
            "join sharing c on c.request = s.request",
            OF_HOSPITAL,
            "where s.query = any($2) order by q.submitted_at desc",
        ]));
        let rows: Vec<ShareRow> = rows.bind(hospital).bind(queries).fetch_all(&self.pool).await?;
        let own: Vec<Uuid> = rows.iter().map(|row| row.query.id).collect();
        let mut notes = self.notes(&own).await?;
        let share = |ShareRow { query, request, patient, token, inbox_key, head, body, cards }| {
            let share = inbox_key.zip(head).zip(body).map(|((key, head), body)| {
                NewShare::new(SealingKey(Vec::into(key)), head.into(), body.into())
            });
            let notes = notes.remove(&query.id).unwrap_or_default();
            Ok(SealedShare::new(query, request, patient, token, share, decode(&cards)?, notes))
        };
        rows.into_iter().map(share).collect()
    }
}
