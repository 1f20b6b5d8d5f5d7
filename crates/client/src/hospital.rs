//! Publishing models, and deciding who may use them.

use std::time::Duration;

use pmed_api::v2::Publication;
use pmed_api::{
    Approval, KeyedRequest, ModelVersion, PublishedModel, PublishedVersion, SealedSource,
    ServiceRequest, Terms, text,
};
use pmed_model::v2::Model;
use reqwest::Method;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::error::Result;
use crate::progress::Progress;
use crate::sealing::model::{grant_form, open_source, seal_model};
use crate::session::{Flows, Session};

/// The servers answer once they have converted every ciphertext.
const PUBLICATION_TIMEOUT: Duration = Duration::from_secs(30 * 60);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct OpenedModel {
    /// As it is now, whichever version `model` is.
    pub published: PublishedModel,
    pub model: Model,
}

impl Flows<'_> {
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
            seal_model(self.session.params(), &self.session.keys().user, id, model, |done, of| {
                progress(Progress::encrypting(done, of));
            })?;
        progress(Progress::Sending);
        let call = (self.session.call(Method::POST, &format!("/models/{id}/versions")))
            .json(&Publication::new(name, replaces, model))
            .idempotency_key(Uuid::new_v4())
            .timeout(PUBLICATION_TIMEOUT);
        self.session.send(call).await
    }

    /// Decrypts the newest version, for editing.
    pub async fn open_model(&self, id: Uuid) -> Result<OpenedModel> {
        self.open_source(id, &format!("/models/{id}")).await
    }

    /// The versions that can be opened, newest first.
    pub async fn versions(&self, id: Uuid) -> Result<Vec<PublishedVersion>> {
        self.session.get(&format!("/models/{id}/versions")).await
    }

    /// To restore a version, publish it again in place of the newest.
    pub async fn open_version(&self, which: ModelVersion) -> Result<OpenedModel> {
        let ModelVersion { model, version } = which;
        self.open_source(model, &format!("/models/{model}/versions/{version}")).await
    }

    async fn open_source(&self, id: Uuid, path: &str) -> Result<OpenedModel> {
        let SealedSource { model: published, source } = self.session.get(path).await?;
        let model = open_source(&self.session.keys().user, id, &source)?;
        Ok(OpenedModel { published, model })
    }
}

impl Session {
    pub async fn models(&self) -> Result<Vec<PublishedModel>> {
        self.get("/models").await
    }

    /// Unlists a model and refuses new queries, until a new version is published.
    pub async fn retire(&self, id: Uuid) -> Result<PublishedModel> {
        self.post(&format!("/models/{id}/retire")).await
    }

    /// Sets the terms and gives the patient the key to the model's form.
    pub async fn approve(&self, request: Uuid, terms: Terms) -> Result<ServiceRequest> {
        let KeyedRequest { request: asked, result_key } = self.keyed_request(request).await?;
        let model = asked.service.model;
        let grant = grant_form(self.params(), &self.keys().user, model, &result_key)?;
        let call = self.call(Method::POST, &format!("/requests/{request}/approve"));
        self.send(call.json(&Approval { terms, grant })).await
    }

    pub async fn decline(&self, request: Uuid) -> Result<ServiceRequest> {
        self.post(&format!("/requests/{request}/decline")).await
    }
}
