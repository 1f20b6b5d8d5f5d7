//! Asking for a service, and querying it.

use pmed_api::{
    Certificate, ModelVersion, NewRequest, Query, SealedForm, ServiceRequest, Submission,
};
use pmed_crypto::{SecretKey, VerifyingKey};
use pmed_model::v2::{Input, Intake};
use reqwest::Method;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::error::{ClientError, Result};
use crate::progress::Progress;
use crate::sealing::cards::Pledge;
use crate::sealing::entered;
use crate::sealing::model::open_form;
use crate::sealing::query::seal_query;
use crate::session::{Flows, Session};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct OpenedForm {
    pub certificate: Certificate,
    /// The model's version that this is the form of.
    pub version: u32,
    pub intake: Intake,
    /// The certificate as the KGC signed it.
    pub token: String,
    /// The hospital's signing key, if the KGC vouches for it.
    pub hospital_key: Option<VerifyingKey>,
    pub(crate) pledge: Pledge,
}

impl Flows<'_> {
    /// Decrypts the newest version's form. A certificate that is not active is refused, with why.
    pub async fn open_form(&self, certificate: Uuid) -> Result<OpenedForm> {
        let SealedForm { certificate, token, version, form, grant } =
            self.session.get(&format!("/certificates/{certificate}/form")).await?;
        let key = self.session.result_key(certificate.request);
        let claims = self.session.client().system().keys.kgc.verify_signature(&token);
        // Results go to whichever key the certificate names.
        if !claims.is_ok_and(|claims| claims.result_key == key.public(self.session.params())) {
            return Err(ClientError::Unreadable(
                "the certificate is not the KGC's, or names a key that is not yours; do not use \
                 it, and tell the operator"
                    .into(),
            ));
        }
        let model = certificate.service.model;
        let intake = open_form(self.session.params(), &key, model, &grant, &form)?;
        Ok(OpenedForm {
            certificate,
            version,
            intake,
            token,
            hospital_key: None,
            pledge: Pledge::default(),
        })
    }

    /// Fails with [`pmed_api::Code::Stale`] if a newer version has replaced the form.
    pub async fn submit(
        &self,
        form: &OpenedForm,
        input: &Input,
        progress: impl Fn(Progress),
    ) -> Result<Query> {
        let id = Uuid::new_v4();
        let submission = self.seal_submission(id, form, input, &progress)?;
        progress(Progress::Sending);
        self.session
            .send(self.session.call(Method::POST, "/queries").json(&submission).idempotency_key(id))
            .await
    }

    /// What [`Self::submit`] sends, with `id` as its idempotency key.
    pub fn seal_submission(
        &self,
        id: Uuid,
        form: &OpenedForm,
        input: &Input,
        progress: impl Fn(Progress),
    ) -> Result<Submission> {
        let report = |done, total| progress(Progress::encrypting(done, total));
        let patient = &self.session.keys().user;
        let params = self.session.params();
        let (query, sent) = seal_query(params, patient, &form.intake, input, report)?;
        Ok(Submission {
            certificate: form.token.clone(),
            model: ModelVersion { model: form.certificate.service.model, version: form.version },
            query,
            input: entered::seal(patient, id, &form.intake, input, sent.as_ref(), &form.pledge),
        })
    }
}

impl Session {
    pub async fn ask(&self, model: Uuid) -> Result<ServiceRequest> {
        let id = Uuid::new_v4();
        let new = NewRequest { id, model, result_key: self.result_key(id).public(self.params()) };
        self.send(self.call(Method::POST, "/requests").json(&new)).await
    }

    /// The paper's sk_σ.
    pub(crate) fn result_key(&self, request: Uuid) -> SecretKey {
        self.keys().user.child("results").child(request)
    }
}
