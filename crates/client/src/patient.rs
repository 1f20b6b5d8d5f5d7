//! Asking for a service, and querying it.

use pmed_api::v2::{NewRequest, Submission};
use pmed_api::{ModelVersion, Query, ServiceRequest};
use pmed_crypto::SecretKey;
use pmed_model::v2::Input;
use reqwest::Method;
use uuid::Uuid;

use crate::error::Result;
use crate::forms::OpenedForm;
use crate::progress::Progress;
use crate::sealing::binder::Binder;
use crate::sealing::entered;
use crate::sealing::query::{Purpose, SealedInput, seal_query};
use crate::session::{Flows, Session};

impl Flows<'_> {
    /// Fails with [`pmed_api::Code::Stale`] if a newer version has replaced the form.
    pub async fn submit(
        &self,
        form: &OpenedForm,
        input: &Input,
        progress: impl Fn(Progress),
    ) -> Result<Query> {
        let id = Uuid::new_v4();
        let mut submission = self.seal_submission(id, form, input, &progress)?;
        progress(Progress::Sending);
        if form.intake.form().is_some() {
            self.session.promise_share(form.certificate.request, id, &mut submission.input).await?;
        }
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
        self.seal_with(self.session.client().binder()?, id, form, input, progress)
    }

    pub(crate) fn seal_with(
        &self,
        binder: Option<&Binder>,
        id: Uuid,
        form: &OpenedForm,
        input: &Input,
        progress: impl Fn(Progress),
    ) -> Result<Submission> {
        let report = |done, total| progress(Progress::encrypting(done, total));
        let (patient, params) = (&self.session.keys().user, self.session.params());
        let model = ModelVersion { model: form.certificate.service.model, version: form.version };
        let purpose =
            binder.map(|binder| Purpose { binder, query: id, model, certificate: &form.token });
        let SealedInput { query, envelope, share, sent } =
            seal_query(params, patient, &form.intake, input, purpose, report)?;
        let input = entered::seal(patient, id, &form.intake, input, sent.as_ref(), &form.pledge);
        let certificate = form.token.clone();
        let mut submission =
            Submission::new(pmed_api::Submission { certificate, model, query, input }, envelope);
        submission.share = share;
        Ok(submission)
    }
}

impl Session {
    pub async fn ask(&self, model: Uuid) -> Result<ServiceRequest> {
        let id = Uuid::new_v4();
        let result_key = self.result_key(id).public(self.params());
        let new = NewRequest::new(id, model, result_key, self.client().binds());
        self.send(self.call(Method::POST, "/requests").json(&new)).await
    }

    /// The paper's sk_σ.
    pub(crate) fn result_key(&self, request: Uuid) -> SecretKey {
        self.keys().user.child("results").child(request)
    }
}
