//! Getting a result to the care team, and telling the patient how far it has come.
//!
//! All of this runs before the answer is opened, so the CP sees the same whatever the answer is.

use std::pin::pin;
use std::time::Duration;

use futures_util::future::{Either, select};
use pmed_api::care::{BATCH, NewShare, SealedSharing, Selection, ShareStatus};
use pmed_api::sealed::SealedResult;
use pmed_api::{Certificate, Code, QueryFilter, SealedQuery};
use pmed_crypto::{Agreement, Bytes, SealingKey};
use reqwest::Method;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use super::note::{Note, Notes};
use super::share;
use crate::error::{ClientError, Result};
use crate::http::sleep;
use crate::sealing::entered::{self, Entered, Team};
use crate::session::Session;

pub const NOT_FOR_EMERGENCIES: &str = "The care team's inbox is not an emergency service, and \
    a result can go unread for days. If you need help now, call your care team or your emergency \
    number.";

/// The longest that any one step of forwarding keeps a patient from their answer.
const PATIENCE: Duration = Duration::from_secs(15);

/// What became of a result that was asked for while sharing.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Delivery {
    pub arrival: Arrival,
    pub notes: Notes,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Arrival {
    /// On the CP's word. Only a note proves it.
    Arrived,
    /// With why. Opening the result, or making another query, tries again.
    Failed(String),
    /// Sharing was stopped first, or the query was made by a device that did not know of it.
    NotShared,
}

/// A patient's sharing of one service.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Sharing {
    pub is_on: bool,
    /// The queries whose results the care team expects and does not have.
    pub unsent: Vec<Uuid>,
    /// The newest reply to a recent result, with its query.
    pub replied: Option<(Uuid, Note)>,
}

impl Delivery {
    /// Whole sentences, for the patient. `time` puts a time into words.
    pub fn words(&self, time: impl Fn(chrono::DateTime<chrono::Utc>) -> String) -> String {
        match (self.notes.read(), &self.arrival) {
            (Some(note), _) => format!("Read by {} on {}.", note.by, time(note.at)),
            (_, Arrival::Arrived) if !self.notes.signed.is_empty() => {
                "Sent to your care team, but they have not been able to read it yet.".into()
            }
            (_, Arrival::Arrived) => "Sent to your care team. Nobody has read it yet.".into(),
            (_, Arrival::Failed(why)) => format!(
                "This result has not reached your care team: {why}. Opening it again tries again."
            ),
            (_, Arrival::NotShared) => "This result was not sent to your care team.".into(),
        }
    }
}

impl Session {
    /// First forwards the results that are overdue, without opening them.
    pub async fn sharing(&self, certificate: &Certificate) -> Result<Sharing> {
        let request = certificate.request;
        let Some(sealed) = self.sharing_if_known(request).await? else {
            return Ok(Sharing::default());
        };
        let Some(choice) = self.open_choice(request, &sealed)? else {
            return Ok(Sharing::default());
        };
        let unsent = if choice.is_on { self.catch_up(sealed.unsent).await } else { Vec::new() };
        let (model, limit) = (Some(certificate.service.model), Some(BATCH as u32));
        let recent = self.queries(&QueryFilter { model, limit, offset: None }).await?;
        let recent: Vec<Uuid> = recent.iter().map(|query| query.id).collect();
        let replied = self.share_statuses(&recent).await?.into_iter().filter_map(|status| {
            Some((
                status.query,
                self.open_notes(&choice.team, status.query, &status).replied()?.clone(),
            ))
        });
        Ok(Sharing {
            is_on: choice.is_on,
            unsent,
            replied: replied.max_by_key(|(_, note)| note.at),
        })
    }

    /// Whether a query made now would be shared.
    pub async fn is_sharing(&self, request: Uuid) -> Result<bool> {
        Ok(self.choice(request).await?.is_some_and(|choice| choice.is_on))
    }

    /// If the patient is sharing, says so in the query's sealed input. Nothing else makes a device
    /// forward a result, so earlier ones stay private whatever the CP says of their dates.
    ///
    /// So it fails if the choice cannot be fetched: that result could never reach the care team.
    pub(crate) async fn promise_share(
        &self,
        request: Uuid,
        id: Uuid,
        input: &mut Bytes,
    ) -> Result<()> {
        let Some(sealed) = self.sharing_if_known(request).await? else { return Ok(()) };
        if let Ok(Some(choice)) = self.open_choice(request, &sealed)
            && choice.is_on
        {
            *input = entered::with_team(&self.keys().user, id, input, choice.team);
            self.catch_up(sealed.unsent).await;
        }
        Ok(())
    }

    /// A CP of 0.1.0 knows of no sharing.
    async fn sharing_if_known(&self, request: Uuid) -> Result<Option<SealedSharing>> {
        match self.sealed_sharing(request).await {
            Err(error) if error.code() == Some(Code::NotFound) => Ok(None),
            sealed => sealed.map(Some),
        }
    }

    /// A query with its input opened, and its result still sealed.
    pub(crate) async fn entered(&self, id: Uuid) -> Result<(SealedQuery, Entered)> {
        let sealed: SealedQuery = self.get(&format!("/queries/{id}/result")).await?;
        let asked_on = sealed.query.submitted_at.date_naive();
        let entered = entered::open(&self.keys().user, id, &sealed.input, asked_on)?;
        Ok((sealed, entered))
    }

    /// Forwards a result if it is due. None if it was never meant for the care team.
    pub(crate) async fn deliver(
        &self,
        query: Uuid,
        request: Uuid,
        entered: &Entered,
        result: &SealedResult,
    ) -> Option<Delivery> {
        let status =
            in_time(self.share_statuses(&[query])).await.ok().and_then(|mut all| all.pop());
        let arrival = match (&status, &entered.team) {
            (None, None) => return None,
            (Some(ShareStatus { arrived_at: Some(_), .. }), Some(_)) => Arrival::Arrived,
            _ => (in_time(self.forward(query, entered, result)).await)
                .unwrap_or_else(|error| Arrival::Failed(error.to_string())),
        };
        let Some(status) = status.filter(|status| !status.notes.is_empty()) else {
            return Some(Delivery { arrival, notes: Notes::default() });
        };
        let team = match &entered.team {
            Some(team) => Some(team.clone()),
            None => in_time(self.choice(request)).await.ok().flatten().map(|choice| choice.team),
        };
        let unchecked = Notes { signed: Vec::new(), refused: status.notes.len() };
        let notes = team.map_or(unchecked, |team| self.open_notes(&team, query, &status));
        Some(Delivery { arrival, notes })
    }

    /// The share of a result of this patient's, for a hospital's inbox key. Nothing is sent.
    pub fn seal_share(
        &self,
        query: Uuid,
        request: Uuid,
        input: &[u8],
        result: &SealedResult,
        inbox_key: SealingKey,
    ) -> Result<NewShare> {
        let entered =
            entered::open(&self.keys().user, query, input, chrono::Utc::now().date_naive())?;
        share::seal(&self.result_key(request), inbox_key, query, &entered, result)
    }

    async fn forward(
        &self,
        query: Uuid,
        entered: &Entered,
        result: &SealedResult,
    ) -> Result<Arrival> {
        let Some(team) = &entered.team else { return Ok(Arrival::NotShared) };
        if !self.is_sharing(team.request).await? {
            return Ok(Arrival::NotShared);
        }
        let (_, inbox_key) = self.inbox_key(team.hospital, &team.key).await?;
        let share = share::seal(&self.result_key(team.request), inbox_key, query, entered, result)?;
        self.send::<()>(self.call(Method::PUT, &format!("/shares/{query}")).json(&share)).await?;
        Ok(Arrival::Arrived)
    }

    /// Returns those that are still unsent.
    async fn catch_up(&self, mut unsent: Vec<Uuid>) -> Vec<Uuid> {
        let queries = unsent.clone();
        let forward_all = async {
            for query in queries {
                if let Ok((sealed, entered)) = self.entered(query).await
                    && let Some(result) = &sealed.result
                    && self.forward(query, &entered, result).await == Ok(Arrival::Arrived)
                {
                    unsent.retain(|other| *other != query);
                }
            }
            Ok(())
        };
        in_time(forward_all).await.ok();
        unsent
    }

    async fn share_statuses(&self, queries: &[Uuid]) -> Result<Vec<ShareStatus>> {
        self.send(self.call(Method::GET, "/shares").query(&Selection::of(queries, false))).await
    }

    fn open_notes(&self, team: &Team, query: Uuid, status: &ShareStatus) -> Notes {
        let own = Agreement::new(&self.result_key(team.request));
        Notes::open(&status.notes, query, &team.key, |note| own.with(&note.inbox_key).ok())
    }
}

async fn in_time<T>(work: impl Future<Output = Result<T>>) -> Result<T> {
    match select(pin!(work), pin!(sleep(PATIENCE))).await {
        Either::Left((outcome, _)) => outcome,
        Either::Right(_) => Err(ClientError::Unreachable("the server took too long".into())),
    }
}
