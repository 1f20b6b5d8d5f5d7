//! Every sharing patient's folder, kept up to date on the hospital's device.
//!
//! What is fetched, and in which order, depends only on what the CP knows already. Ranking,
//! searching and paging happen here.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use chrono::NaiveDate;
use futures_util::{StreamExt, stream};
use pmed_api::Search;
use pmed_api::care::{BATCH, InboxPage, InboxStamp};
use reqwest::Method;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use super::folder::{self, Entry, Folder};
use super::triage::Urgency;
use crate::error::Result;
use crate::session::Session;

/// The list of stamps is small, and a hung connection must soon show as a failure.
const TIMEOUT: Duration = Duration::from_secs(15);
/// The CP prepares the next batches while this device opens one.
const AT_ONCE: usize = 3;

#[derive(Default)]
pub struct Inbox {
    /// By request, with the stamp that each had when it was fetched.
    folders: BTreeMap<Uuid, (String, Folder)>,
    /// Each unread query at the last [`Self::news`], and whether it had arrived. None before then.
    seen: Option<BTreeSet<(Uuid, bool)>>,
    /// Those of them that had not arrived, and were not announced.
    awaited: BTreeSet<Uuid>,
}

/// What waits in an inbox.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Tally {
    /// Results, by urgency.
    pub unread: BTreeMap<Urgency, usize>,
    /// Patients.
    pub silent: usize,
}

impl Inbox {
    /// Fetches the folders that have changed. After an error, those that came are kept.
    pub async fn refresh(&mut self, session: &Session) -> Result<()> {
        let stamps = stamps(session).await?;
        self.folders.retain(|request, _| stamps.contains_key(request));
        let is_changed = |id: &Uuid| self.folders.get(id).is_none_or(|old| old.0 != stamps[id]);
        let changed: Vec<Uuid> = stamps.keys().copied().filter(is_changed).collect();
        if changed.is_empty() {
            return Ok(());
        }
        let keys = session.team_keys().await?;
        let batches: Vec<_> = changed.chunks(BATCH).map(<[Uuid]>::to_vec).collect();
        let fetch = |batch| session.sealed_folders(batch, false);
        let mut batches = stream::iter(batches).map(fetch).buffered(AT_ONCE);
        while let Some(sealed) = batches.next().await {
            for folder in folder::open(&keys, sealed?) {
                let stamp = stamps.get(&folder.request).cloned().unwrap_or_default();
                self.folders.insert(folder.request, (stamp, folder));
            }
        }
        Ok(())
    }

    /// Those that match `search`, the most urgent first.
    pub fn folders(&self, search: &str, today: NaiveDate) -> Vec<&Folder> {
        let mut folders: Vec<_> = self.all().filter(|folder| folder.matches(search)).collect();
        folders.sort_by_cached_key(|folder| folder.rank(today));
        folders
    }

    /// The results of the folders that match `search`, the most urgent unread first.
    pub fn entries(&self, search: &str) -> Vec<(&Folder, &Entry)> {
        let folders = self.all().filter(|folder| folder.matches(search));
        let mut entries: Vec<_> = folders
            .flat_map(|folder| folder.entries.iter().map(move |one| (folder, one)))
            .collect();
        entries.sort_by_key(|(_, entry)| entry.rank());
        entries
    }

    pub fn tally(&self, today: NaiveDate) -> Tally {
        let mut tally = Tally::default();
        for folder in self.all() {
            tally.silent += usize::from(folder.silent_days(today).is_some());
            for entry in folder.unread() {
                *tally.unread.entry(entry.triage.urgency).or_default() += 1;
            }
        }
        tally
    }

    /// The unread results that no earlier call gave, the most urgent first.
    ///
    /// A share follows its result by a moment, so one that is missing waits for one more call.
    pub fn news(&mut self) -> Vec<(&Folder, &Entry)> {
        let (seen, awaited) = (self.seen.take(), std::mem::take(&mut self.awaited));
        let (mut news, mut now) = (Vec::new(), BTreeSet::new());
        for (_, folder) in self.folders.values() {
            for entry in folder.unread() {
                let key = (entry.query, entry.has_arrived);
                now.insert(key);
                match seen.as_ref().map(|seen| seen.contains(&key)) {
                    Some(false) if !entry.has_arrived => _ = self.awaited.insert(entry.query),
                    Some(true) if !awaited.contains(&entry.query) => {}
                    _ => news.push((folder, entry)),
                }
            }
        }
        self.seen = Some(now);
        news.sort_by_key(|(_, entry)| entry.rank());
        news
    }

    fn all(&self) -> impl Iterator<Item = &Folder> {
        self.folders.values().map(|(_, folder)| folder)
    }
}

async fn stamps(session: &Session) -> Result<BTreeMap<Uuid, String>> {
    let mut stamps = BTreeMap::new();
    loop {
        let page = InboxPage::new(stamps.keys().next_back().copied(), Some(Search::MAX_LIMIT));
        let call = session.call(Method::GET, "/inbox").query(&page);
        let found: Vec<InboxStamp> = session.send(call.timeout(TIMEOUT).retries(1)).await?;
        let before = stamps.len();
        stamps.extend(found.into_iter().map(|found| (found.request, found.stamp)));
        if stamps.len() - before < Search::MAX_LIMIT as usize {
            return Ok(stamps);
        }
    }
}
