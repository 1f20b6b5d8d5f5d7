//! A hospital's unpublished work, sealed to itself.

use chrono::{DateTime, Utc};
use pmed_api::{DraftUpdate, ModelKind, ModelVersion, SealedDraft};
use pmed_crypto::{Bytes, Context};
use pmed_model::v2::{Model, limits};
use reqwest::Method;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::authority::Authority;
use crate::error::Result;
use crate::sealing::padding::{self, Text};
use crate::session::{Flows, Session};

/// A pathway or a pattern that need not be valid yet.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Draft {
    pub id: Uuid,
    /// The saved revision that this was made from; 0 before the first save.
    pub revision: u32,
    /// The published version that it is to replace.
    pub based_on: Option<ModelVersion>,
    pub model: Model,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct DraftSummary {
    pub id: Uuid,
    pub revision: u32,
    pub saved_at: DateTime<Utc>,
    pub title: String,
    pub kind: ModelKind,
    pub based_on: Option<ModelVersion>,
}

/// The sealed part of a summary.
#[derive(Serialize, Deserialize)]
struct Label {
    title: String,
    kind: ModelKind,
    based_on: Option<ModelVersion>,
}

impl Draft {
    pub fn new(model: Model) -> Self {
        Self { id: Uuid::new_v4(), revision: 0, based_on: None, model }
    }
}

const SUMMARY: &str = "draft summary 1";
const CONTENT: &str = "draft content 1";

fn context(purpose: &str, id: Uuid, revision: u32) -> Context {
    Context::new(purpose).with(id).with(revision.to_be_bytes())
}

impl Flows<'_> {
    pub async fn draft(&self, id: Uuid) -> Result<Draft> {
        let sealed: SealedDraft = self.session.get(&format!("/drafts/{id}")).await?;
        let authority = self.session.authority().await?;
        let DraftSummary { revision, based_on, .. } = open_summary(&authority, &sealed)?;
        let content = sealed.content.unwrap_or_default();
        let content = authority
            .open_pathway(|keys| keys.drafts.open(&context(CONTENT, id, revision), &content))?;
        Ok(Draft { id, revision, based_on, model: Model::from_json(&content)? })
    }

    /// Fails with [`pmed_api::Code::Stale`] if it was saved elsewhere since `draft.revision`.
    pub async fn save_draft(&self, draft: &Draft) -> Result<DraftSummary> {
        let Draft { id, revision: replaces, based_on, ref model } = *draft;
        let authority = self.session.authority().await?;
        let key = &authority.pathway_keys()?.drafts;
        let seal = |purpose, text: Text, least| -> Bytes {
            let context = context(purpose, id, replaces.saturating_add(1));
            text.seal(key, &context, text.padded_length(least))
        };
        let title = model.title().chars().take(limits::LABEL_CHARS).collect();
        let update = DraftUpdate {
            replaces,
            summary: seal(
                SUMMARY,
                Text::of(&Label { title, kind: ModelKind::of_model(model), based_on }),
                512,
            ),
            content: seal(CONTENT, Text::of(model), 4_096),
        };
        let saved = self
            .session
            .send(self.session.call(Method::PUT, &format!("/drafts/{id}")).json(&update));
        open_summary(&authority, &saved.await?)
    }
}

impl Session {
    /// The latest saved comes first.
    pub async fn drafts(&self) -> Result<Vec<DraftSummary>> {
        let drafts: Vec<SealedDraft> = self.get("/drafts").await?;
        let authority = self.authority().await?;
        drafts.iter().map(|draft| open_summary(&authority, draft)).collect()
    }

    pub async fn delete_draft(&self, id: Uuid) -> Result<()> {
        self.delete(&format!("/drafts/{id}")).await
    }
}

fn open_summary(authority: &Authority, sealed: &SealedDraft) -> Result<DraftSummary> {
    let SealedDraft { id, revision, saved_at, .. } = *sealed;
    let context = context(SUMMARY, id, revision);
    let Label { title, kind, based_on } =
        authority.open_pathway(|keys| padding::open(&keys.drafts, &context, &sealed.summary))?;
    Ok(DraftSummary { id, revision, saved_at, title, kind, based_on })
}
