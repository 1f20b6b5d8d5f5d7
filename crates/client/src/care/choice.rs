//! The patient's standing choice to share a service's results. It is sealed, so the CP cannot make it.

use pmed_api::care::{SealedSharing, SharingChoice};
use pmed_api::{Certificate, Code, ModelKind};
use pmed_crypto::{Context, SymmetricKey};
use reqwest::Method;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::error::{ClientError, Result};
use crate::sealing::entered::Team;
use crate::sealing::padding::{self, Text};
use crate::session::Session;

#[derive(Serialize, Deserialize)]
pub(super) struct Choice {
    pub(super) is_on: bool,
    pub(super) team: Team,
}

impl Session {
    /// The care team gets the result of every query that is made from now on, with its readings.
    pub async fn share(&self, certificate: &Certificate) -> Result<()> {
        if certificate.service.kind != ModelKind::Pathway {
            return Err(ClientError::input("only a pathway's results can be shared, not DNA"));
        }
        if let Err(error) = self.sealed_sharing(certificate.request).await {
            let too_old = "this server is too old to share results; ask its operator to upgrade it";
            let is_old = error.code() == Some(Code::NotFound);
            return Err(if is_old { ClientError::Unreadable(too_old.into()) } else { error });
        }
        let form = self.v2().open_form(certificate.number).await?;
        let key = form.hospital_key.ok_or_else(|| {
            ClientError::Unreadable(
                "your certificate does not name the hospital's key, so this device cannot be sure \
                 who would read your results; ask your care team to renew it"
                    .into(),
            )
        })?;
        let Certificate { request, service, .. } = form.certificate;
        let team = Team { request, hospital: service.hospital.id, key };
        self.inbox_key(team.hospital, &team.key).await?;
        self.choose(&Choice { is_on: true, team }).await
    }

    /// Nothing more is forwarded. The care team keeps what it has, until the query is deleted.
    pub async fn stop_sharing(&self, request: Uuid) -> Result<()> {
        let sealed = self.sealed_sharing(request).await?;
        match self.open_choice(request, &sealed) {
            Ok(Some(Choice { team, .. })) => self.choose(&Choice { is_on: false, team }).await,
            Ok(None) => Ok(()),
            Err(_) => self.put_choice(request, SharingChoice::new(false, Default::default())).await,
        }
    }

    pub(super) async fn sealed_sharing(&self, request: Uuid) -> Result<SealedSharing> {
        self.get(&path(request)).await
    }

    pub(super) async fn choice(&self, request: Uuid) -> Result<Option<Choice>> {
        self.open_choice(request, &self.sealed_sharing(request).await?)
    }

    pub(super) fn open_choice(
        &self,
        request: Uuid,
        sealed: &SealedSharing,
    ) -> Result<Option<Choice>> {
        let Some(choice) = sealed.choice.as_ref().filter(|choice| !choice.sealed.is_empty()) else {
            return Ok(None);
        };
        Ok(Some(padding::open(&self.choice_key(), &context(request), &choice.sealed)?))
    }

    async fn choose(&self, choice: &Choice) -> Result<()> {
        let (request, text) = (choice.team.request, Text::of(choice));
        let sealed = text.seal(&self.choice_key(), &context(request), text.padded_length(256));
        self.put_choice(request, SharingChoice::new(choice.is_on, sealed)).await
    }

    async fn put_choice(&self, request: Uuid, choice: SharingChoice) -> Result<()> {
        self.send(self.call(Method::PUT, &path(request)).json(&choice)).await
    }

    fn choice_key(&self) -> SymmetricKey {
        self.keys().user.derive("sharing")
    }
}

fn path(request: Uuid) -> String {
    format!("/requests/{request}/sharing")
}

fn context(request: Uuid) -> Context {
    Context::new("sharing 1").with(request)
}
