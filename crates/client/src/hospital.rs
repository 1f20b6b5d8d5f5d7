//! Publishing models, and deciding who may use them.

use std::time::Duration;

use pmed_api::{
    Approval, KeyedRequest, ModelVersion, Publication, PublishedModel, SealedSource,
    ServiceRequest, Terms, text,
};
use pmed_model::Model;
use reqwest::Method;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::error::Result;
use crate::{Progress, Session, sealing};

/// The servers answer once they have converted every ciphertext.
const PUBLICATION_TIMEOUT: Duration = Duration::from_secs(30 * 60);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct OpenedModel {
    pub published: PublishedModel,
    pub model: Model,
}

impl Session {
    pub async fn models(&self) -> Result<Vec<PublishedModel>> {
        self.get("/models").await
    }

    /// Publishes a new model, or the version after `replaces`, to which certificates carry over.
    ///
    /// `name` is what patients see listed, and is not encrypted.
    pub async fn publish(
        &self,
        name: &str,
        model: &Model,
        replaces: Option<ModelVersion>,
        progress: impl Fn(Progress),
    ) -> Result<PublishedModel> {
        let name = text::line("the listing name", name)?;
        let (id, replaces) =
            replaces.map_or_else(|| (Uuid::new_v4(), 0), |old| (old.model, old.version));
        let model =
            sealing::seal_model(self.params(), &self.keys().user, id, model, |done, of| {
                progress(Progress::encrypting(done, of));
            })?;
        progress(Progress::Sending);
        let call = (self.call(Method::POST, &format!("/models/{id}/versions")))
            .json(&Publication { name, replaces, model })
            .idempotency_key(Uuid::new_v4())
            .timeout(PUBLICATION_TIMEOUT);
        self.send(call).await
    }

    /// Decrypts the newest version, for editing.
    pub async fn open_model(&self, id: Uuid) -> Result<OpenedModel> {
        let SealedSource { model: published, source } = self.get(&format!("/models/{id}")).await?;
        Ok(OpenedModel { published, model: sealing::open_source(&self.keys().user, id, &source)? })
    }

    /// Unlists a model and refuses new queries, until a new version is published.
    pub async fn retire(&self, id: Uuid) -> Result<PublishedModel> {
        self.post(&format!("/models/{id}/retire")).await
    }

    /// Sets the terms and gives the patient the key to the model's form.
    pub async fn approve(&self, request: Uuid, terms: Terms) -> Result<ServiceRequest> {
        let KeyedRequest { request: asked, result_key } = self.keyed_request(request).await?;
        let model = asked.service.model;
        let grant = sealing::grant_form(self.params(), &self.keys().user, model, &result_key)?;
        let call = self.call(Method::POST, &format!("/requests/{request}/approve"));
        self.send(call.json(&Approval { terms, grant })).await
    }

    pub async fn decline(&self, request: Uuid) -> Result<ServiceRequest> {
        self.post(&format!("/requests/{request}/decline")).await
    }
}
