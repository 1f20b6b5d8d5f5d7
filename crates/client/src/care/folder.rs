//! One patient's shared results for one service, ranked.

use std::collections::BTreeMap;

use chrono::{DateTime, Local, NaiveDate, Utc};
use pmed_api::Party;
use pmed_api::care::{SealedFolder, SealedFolders, SealedHead, Selection};
use reqwest::Method;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use super::head::Deck;
use super::keys::{NO_KEY, NOT_CERTIFIED, TeamKeys};
use super::share::open_head;
use super::triage::{NOT_ARRIVED, Triage, Urgency};
use crate::error::{ClientError, Result};
use crate::session::Session;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Folder {
    pub request: Uuid,
    pub patient: Party,
    pub service: String,
    /// False once the patient has stopped, or the service has ended.
    pub is_sharing: bool,
    /// When the patient last started or stopped.
    pub chosen_at: DateTime<Utc>,
    /// Oldest first.
    pub entries: Vec<Entry>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Entry {
    pub query: Uuid,
    pub asked_at: DateTime<Utc>,
    pub has_arrived: bool,
    pub triage: Triage,
    /// Who last dealt with it, on the CP's word. None while it is unread.
    pub read_by: Option<String>,
}

impl Entry {
    /// Sorts the unread first, by urgency. Of those that call for something, the one that has
    /// waited longest comes first; of the others, the newest.
    pub fn rank(&self) -> (bool, Urgency, i64) {
        let (urgency, time) = (self.triage.urgency, self.asked_at.timestamp_millis());
        match (&self.read_by, urgency) {
            (Some(_), _) => (true, Urgency::Routine, -time),
            (None, Urgency::Routine) => (false, urgency, -time),
            (None, _) => (false, urgency, time),
        }
    }
}

impl Folder {
    pub fn unread(&self) -> impl Iterator<Item = &Entry> {
        self.entries.iter().filter(|entry| entry.read_by.is_none())
    }

    /// The most urgent unread result, however old, or else the newest.
    pub fn foremost(&self) -> Option<&Entry> {
        self.entries.iter().min_by_key(|entry| entry.rank())
    }

    /// The newest results, oldest first, as many as fit in a row of marks.
    pub fn trend(&self) -> &[Entry] {
        &self.entries[self.entries.len().saturating_sub(14)..]
    }

    /// The date of the newest readings that could be opened.
    pub fn last_heard(&self) -> Option<NaiveDate> {
        self.entries.iter().filter_map(|entry| entry.triage.as_of).max()
    }

    /// The days since the last readings, or since sharing began, if that was before yesterday.
    pub fn silent_days(&self, today: NaiveDate) -> Option<i64> {
        let began = self.chosen_at.with_timezone(&Local).date_naive();
        let days = (today - self.last_heard().unwrap_or(began)).num_days();
        (self.is_sharing && days > 1).then_some(days)
    }

    /// Sorts as [`Entry::rank`] does, but a silence comes before results with no alert.
    pub fn rank(&self, today: NaiveDate) -> impl Ord + use<> {
        let foremost = self.foremost().map_or((true, Urgency::Routine, 0), Entry::rank);
        let silence = self.silent_days(today).filter(|_| foremost.1 == Urgency::Routine);
        (foremost.1, -silence.unwrap_or(0), foremost, self.request)
    }

    /// Whether `text` is part of the patient's name or username, or of the service's name.
    pub fn matches(&self, text: &str) -> bool {
        let Party { name, username, .. } = &self.patient;
        let names = [name, username.as_deref().unwrap_or_default(), &self.service].join(" ");
        names.to_lowercase().contains(&text.trim().to_lowercase())
    }
}

impl Session {
    /// With every result that is still kept, however old.
    pub async fn folder(&self, request: Uuid) -> Result<Folder> {
        let sealed = self.sealed_folders(vec![request], true).await?;
        (open(&self.team_keys().await?, sealed).pop())
            .ok_or_else(|| ClientError::input("this patient shares nothing with your hospital"))
    }

    pub(super) async fn sealed_folders(
        &self,
        ids: Vec<Uuid>,
        whole: bool,
    ) -> Result<SealedFolders> {
        self.send(self.call(Method::GET, "/inbox/folders").query(&Selection::of(&ids, whole))).await
    }
}

pub(super) fn open(keys: &TeamKeys, sealed: SealedFolders) -> Vec<Folder> {
    let mut decks = sealed.cards.into_iter().map(|(id, cards)| (id, Deck::new(cards))).collect();
    sealed.folders.into_iter().map(|folder| open_one(keys, &mut decks, folder)).collect()
}

fn open_one(keys: &TeamKeys, decks: &mut BTreeMap<Uuid, Deck>, sealed: SealedFolder) -> Folder {
    let SealedFolder { request, patient, service, token, is_sharing, chosen_at, runs, .. } = sealed;
    let certified = keys.certified(&token, &patient);
    let mut entries = Vec::new();
    for run in runs {
        let key = certified.as_ref().zip(run.inbox_key).and_then(|(who, key)| keys.with(who, &key));
        let deck = decks.entry(run.cards).or_insert_with(|| Deck::new(Default::default()));
        for SealedHead { query, at, head, read_by, .. } in run.heads {
            let triage = match (&head, &key) {
                (Some(head), Some(key)) => open_head(key, query, head, deck),
                (None, _) => Triage::unknown(NOT_ARRIVED),
                _ if certified.is_none() => Triage::unknown(NOT_CERTIFIED),
                _ => Triage::unknown(NO_KEY),
            };
            entries.push(Entry {
                query,
                asked_at: at,
                has_arrived: head.is_some(),
                triage,
                read_by,
            });
        }
    }
    entries.sort_by_key(|entry| entry.asked_at);
    Folder { request, patient, service, is_sharing, chosen_at, entries }
}
