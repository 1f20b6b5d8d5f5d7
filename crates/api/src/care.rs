//! What a patient shares with the care team, and the team's replies.
//!
//! Shares and notes are sealed under a key that the certificate's result key and the hospital's
//! inbox key agree on. `pmed_client::care` makes and opens them.

use std::collections::BTreeMap;

use chrono::{DateTime, Utc};
use pmed_crypto::{Bytes, SealingKey};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};
use uuid::Uuid;

use crate::sealed::Cards;
use crate::{Party, Query, wire};

/// The most ids that one request can name.
pub const BATCH: usize = 50;

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct SharingChoice {
    /// Tells the CP which results the inbox should expect. No device acts on it.
    pub is_on: bool,
    /// The choice that devices act on, sealed to the patient.
    #[schema(value_type = wire::Bytes)]
    pub sealed: Bytes,
}

/// All that the CP knows of a patient's sharing for one request.
#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct SealedSharing {
    /// None if the patient has never chosen.
    pub choice: Option<SharingChoice>,
    /// The newest answered queries whose shares are expected and have not come.
    pub unsent: Vec<Uuid>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct NewShare {
    #[schema(value_type = wire::Bytes)]
    pub inbox_key: SealingKey,
    /// Enough to rank the result. Every head has one size.
    #[schema(value_type = wire::Bytes)]
    pub head: Bytes,
    /// The readings, and both servers' shares of the result.
    #[schema(value_type = wire::Bytes)]
    pub body: Bytes,
}

/// What became of a query that was made while its patient was sharing.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct ShareStatus {
    pub query: Uuid,
    pub arrived_at: Option<DateTime<Utc>>,
    /// Oldest first.
    pub notes: Vec<SealedNote>,
}

/// That someone has dealt with a result. With or without a reply, it has one size.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct SealedNote {
    /// Sending the same id again has no further effect.
    pub id: Uuid,
    /// Whether the share had come. A note from before then does not mark it read.
    pub had_arrived: bool,
    #[schema(value_type = wire::Bytes)]
    pub inbox_key: SealingKey,
    #[schema(value_type = wire::Bytes)]
    pub sealed: Bytes,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
#[non_exhaustive]
pub struct InboxPage {
    /// Only the requests whose ids sort after this one.
    pub after: Option<Uuid>,
    /// At most 1,000, which is the default.
    pub limit: Option<u32>,
}

/// A patient who shares, or has shared, the results of one service.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct InboxStamp {
    pub request: Uuid,
    /// Changes whenever their folder does.
    pub stamp: String,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
#[non_exhaustive]
pub struct Selection {
    /// At most 50, with commas between them.
    pub ids: Option<String>,
    /// For folders: also the results that were read and are over 30 days old.
    pub whole: Option<bool>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct SealedFolders {
    pub folders: Vec<SealedFolder>,
    /// The cards that the heads name, by the id of their set.
    #[schema(value_type = BTreeMap<String, Vec<wire::Bytes>>)]
    pub cards: BTreeMap<Uuid, Cards>,
}

/// The heads of one patient's results for one service.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct SealedFolder {
    pub request: Uuid,
    pub patient: Party,
    /// The service's listing name.
    pub service: String,
    /// The newest certificate, as the KGC signed it.
    pub token: String,
    /// False once the patient has stopped, or the service has ended.
    pub is_sharing: bool,
    /// When the patient last started or stopped.
    pub chosen_at: DateTime<Utc>,
    pub runs: Vec<HeadRun>,
}

/// Heads that have their inbox key and their cards in common.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct HeadRun {
    /// None for results whose shares have not come.
    #[schema(value_type = Option<wire::Bytes>)]
    pub inbox_key: Option<SealingKey>,
    pub cards: Uuid,
    pub heads: Vec<SealedHead>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct SealedHead {
    pub query: Uuid,
    /// When the query was submitted.
    #[serde(with = "chrono::serde::ts_milliseconds")]
    #[schema(value_type = i64)]
    pub at: DateTime<Utc>,
    #[schema(value_type = Option<wire::Bytes>)]
    pub head: Option<Bytes>,
    /// The name of whoever last dealt with it. None while it is unread.
    pub read_by: Option<String>,
}

/// One shared result, whole.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct SealedShare {
    pub query: Query,
    pub request: Uuid,
    pub patient: Party,
    /// The newest certificate, as the KGC signed it.
    pub token: String,
    /// None if it has not come.
    pub share: Option<NewShare>,
    #[schema(value_type = Vec<wire::Bytes>)]
    pub cards: Cards,
    /// Oldest first.
    pub notes: Vec<SealedNote>,
}

/// Other crates cannot build a `non_exhaustive` struct by literal.
macro_rules! constructors {
    ($($name:ident($($field:ident: $kind:ty),*);)*) => {$(
        impl $name {
            pub fn new($($field: $kind),*) -> Self {
                Self { $($field),* }
            }
        }
    )*};
}

constructors! {
    SharingChoice(is_on: bool, sealed: Bytes);
    SealedSharing(choice: Option<SharingChoice>, unsent: Vec<Uuid>);
    NewShare(inbox_key: SealingKey, head: Bytes, body: Bytes);
    ShareStatus(query: Uuid, arrived_at: Option<DateTime<Utc>>, notes: Vec<SealedNote>);
    SealedNote(id: Uuid, had_arrived: bool, inbox_key: SealingKey, sealed: Bytes);
    InboxPage(after: Option<Uuid>, limit: Option<u32>);
    SealedFolders(folders: Vec<SealedFolder>, cards: BTreeMap<Uuid, Cards>);
    HeadRun(inbox_key: Option<SealingKey>, cards: Uuid, heads: Vec<SealedHead>);
    SealedHead(query: Uuid, at: DateTime<Utc>, head: Option<Bytes>, read_by: Option<String>);
    SealedShare(query: Query, request: Uuid, patient: Party, token: String,
        share: Option<NewShare>, cards: Cards, notes: Vec<SealedNote>);
}

impl Selection {
    pub fn of(ids: &[Uuid], whole: bool) -> Self {
        let ids: Vec<String> = ids.iter().map(Uuid::to_string).collect();
        Self { ids: Some(ids.join(",")), whole: whole.then_some(true) }
    }

    /// None if one is not a UUID, or there are too many.
    pub fn ids(&self) -> Option<Vec<Uuid>> {
        let typed = self.ids.as_deref().unwrap_or_default().split_terminator(',');
        let ids: Vec<Uuid> = typed.map(|id| id.parse().ok()).collect::<Option<_>>()?;
        (ids.len() <= BATCH).then_some(ids)
    }
}
