//! Publishing models.

use std::time::Duration;

use pmed_api::binding::ServiceBinding;
use pmed_api::v2::Publication;
use pmed_api::{ModelVersion, PublishedModel, PublishedVersion, SealedSource, text};
use pmed_model::v2::Model;
use reqwest::Method;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::error::Result;
use crate::progress::Progress;
use crate::sealing::model::{Publisher, open_with};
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
        let (session, client) = (self.session, self.session.client());
        let (binder, authority) = (client.binder()?, &session.authority().await?);
        let publisher = Publisher {
            params: session.params(),
            own: &session.keys().user,
            authority,
            binder,
            serves_released_clients: !client.requires_bound(),
        };
        let which = ModelVersion { model: id, version: replaces.saturating_add(1) };
        let (model, bound) =
            publisher.seal(which, model, |done, of| progress(Progress::encrypting(done, of)))?;
        progress(Progress::Sending);
        if bound.is_some() && replaces > 0 {
            session.grant_again(authority, id).await?;
        }
        let call = (self.session.call(Method::POST, &format!("/models/{id}/versions")))
            .json(&Publication::new(name, replaces, model, bound))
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
        let model = self
            .session
            .authority()
            .await?
            .open_pathway(|keys| open_with(&keys.sources, id, &source))?;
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

    /// Which services need publishing again. Empty where the system does not bind.
    pub async fn service_bindings(&self) -> Result<Vec<ServiceBinding>> {
        if self.client().binds() { self.get("/service-bindings").await } else { Ok(Vec::new()) }
    }
}
