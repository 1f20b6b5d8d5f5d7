//! Reading shared results whole, and writing back.

use chrono::Utc;
use pmed_api::care::{BATCH, SealedNote, SealedShare, Selection};
use pmed_api::{Party, Query};
use reqwest::Method;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use super::keys::{NO_KEY, NOT_CERTIFIED, TeamKeys};
use super::note::{Note, Notes, checked_reply};
use super::share::{SharedAnswer, open_body};
use super::triage::NOT_ARRIVED;
use crate::error::{ClientError, Result};
use crate::session::Session;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SharedResult {
    pub query: Query,
    pub request: Uuid,
    pub patient: Party,
    pub has_arrived: bool,
    /// The error says why it cannot be shown, in whole sentences.
    pub opened: std::result::Result<SharedAnswer, String>,
    pub notes: Notes,
    token: String,
}

impl Session {
    /// Leaves out any that has been deleted.
    ///
    /// The CP sees which are asked for, though not in which order. So that it learns nothing of
    /// their urgency, choose them by what it knows already: a patient, a date, or being unread.
    pub async fn shared_results(&self, queries: &[Uuid]) -> Result<Vec<SharedResult>> {
        let (keys, mut queries, mut results) =
            (self.team_keys().await?, queries.to_vec(), Vec::new());
        queries.sort();
        queries.dedup();
        for batch in queries.chunks(BATCH) {
            let call = self.call(Method::GET, "/inbox/results").query(&Selection::of(batch, false));
            let sealed: Vec<SealedShare> = self.send(call).await?;
            results.extend(sealed.into_iter().map(|sealed| open(&keys, sealed)));
        }
        Ok(results)
    }

    pub async fn shared_result(&self, query: Uuid) -> Result<SharedResult> {
        let missing =
            "no such result is shared with your hospital; its patient may have deleted it";
        let mut found = self.shared_results(&[query]).await?.into_iter();
        found.find(|result| result.query.id == query).ok_or_else(|| ClientError::input(missing))
    }

    /// Marks a result as read. The patient sees by whom, and the reply if there is one.
    ///
    /// Fails with [`pmed_api::Code::Stale`] if its share has arrived since it was fetched.
    pub async fn mark_read(&self, result: &SharedResult, reply: Option<&str>) -> Result<Note> {
        let note = Note {
            by: self.account().name,
            at: Utc::now(),
            saw_result: result.opened.is_ok(),
            reply: reply.map(checked_reply).transpose()?,
        };
        let (keys, query) = (self.team_keys().await?, result.query.id);
        let (inbox_key, key) = (keys.certified(&result.token, &result.patient).zip(keys.newest()))
            .and_then(|(patient, newest)| Some((newest.clone(), keys.with(&patient, newest)?)))
            .ok_or_else(|| {
                let why =
                    "the patient's key cannot be checked, so nothing was sent; tell the operator";
                ClientError::Unreadable(why.into())
            })?;
        let sealed = note.clone().seal(&keys.authority, &key, query);
        let sealed = SealedNote::new(Uuid::new_v4(), result.has_arrived, inbox_key, sealed);
        let call = self.call(Method::POST, &format!("/inbox/results/{query}/notes"));
        self.send::<()>(call.json(&sealed)).await?;
        Ok(note)
    }
}

fn open(keys: &TeamKeys, sealed: SealedShare) -> SharedResult {
    let SealedShare { query, request, patient, token, share, cards, notes, .. } = sealed;
    let certified = keys.certified(&token, &patient);
    let open = || {
        let share = share.as_ref().ok_or(NOT_ARRIVED)?;
        let key = keys.with(certified.as_ref().ok_or(NOT_CERTIFIED)?, &share.inbox_key);
        open_body(&key.ok_or(NO_KEY)?, query.id, &share.body, &cards)
    };
    let opened = open().map_err(|why| format!("{why}. It may hold an alert: contact the patient."));
    let notes = Notes::open(&notes, query.id, &keys.authority.key, |note| {
        keys.with(certified.as_ref()?, &note.inbox_key)
    });
    SharedResult { query, request, patient, has_arrived: share.is_some(), opened, notes, token }
}
