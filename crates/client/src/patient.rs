//! Asking for a service, querying it and reading the answers.

use pmed_api::{
    Certificate, ModelVersion, NewRequest, Query, QueryFilter, QueryStatus, SealedForm,
    SealedQuery, ServiceRequest, Submission, Wait,
};
use pmed_crypto::{CryptoError, SecretKey};
use pmed_model::v2::{Answer, Assessment, Input, Intake, Sent};
use reqwest::Method;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::error::{ClientError, Result};
use crate::progress::Progress;
use crate::sealing::entered::{self, Entered};
use crate::sealing::model::open_form;
use crate::sealing::query::{open_result, seal_query};
use crate::session::{Flows, Session};

/// About two minutes of retries: a query outlasts a restart of the CP, so waiting should too.
const PATIENCE: u32 = 32;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct OpenedForm {
    pub certificate: Certificate,
    /// The model's version that this is the form of.
    pub version: u32,
    pub intake: Intake,
    /// The certificate as the KGC signed it.
    pub token: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct OpenedQuery {
    pub query: Query,
    /// The form as it was when the query was made.
    pub intake: Intake,
    /// What was entered. Its room is fixed, so the oldest reports may be left out, each day whole.
    pub input: Input,
    /// Every day that was judged. None for a sample.
    pub sent: Option<Sent>,
    /// Present when the query is done.
    pub answer: Option<Answer>,
}

impl OpenedQuery {
    /// A pathway's answer in format 2's terms, whatever its format.
    pub fn assessment(&self) -> Option<Assessment> {
        self.answer.as_ref()?.assessment(self.intake.form()?, self.sent.as_ref()?)
    }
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
        Ok(OpenedForm { certificate, version, intake, token })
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
            input: entered::seal(patient, id, &form.intake, input, sent.as_ref()),
        })
    }

    /// Follows a query to its end and decrypts the answer.
    pub async fn wait(&self, id: Uuid, progress: impl Fn(Progress)) -> Result<OpenedQuery> {
        let mut after = None;
        loop {
            let call =
                self.session.call(Method::GET, &format!("/queries/{id}")).query(&Wait { after });
            let Query { status, revision, round, rounds, failure, .. } =
                self.session.send(call.retries(PATIENCE)).await?;
            match (status, failure) {
                (_, Some(problem)) => return Err(ClientError::QueryFailed(problem)),
                (QueryStatus::Queued, _) => progress(Progress::Queued),
                (QueryStatus::Running, _) => progress(Progress::Computing { round, rounds }),
                (QueryStatus::Done, _) => break,
                (QueryStatus::Cancelled | QueryStatus::Failed, _) => {
                    return Err(ClientError::Cancelled);
                }
            }
            after = Some(revision);
        }
        progress(Progress::Decrypting);
        self.open_query(id).await
    }

    pub async fn run_query(
        &self,
        form: &OpenedForm,
        input: &Input,
        progress: impl Fn(Progress),
    ) -> Result<OpenedQuery> {
        let query = self.submit(form, input, &progress).await?;
        self.wait(query.id, progress).await
    }

    /// Works whatever has since become of the certificate, the model or the hospital.
    pub async fn open_query(&self, id: Uuid) -> Result<OpenedQuery> {
        let SealedQuery { query, input, request, result, cards } =
            self.session.get(&format!("/queries/{id}/result")).await?;
        let Entered { intake, input, sent } =
            entered::open(&self.session.keys().user, id, &input, query.submitted_at.date_naive())?;
        let answer = match (result, cards) {
            (Some(result), Some(cards)) => {
                let (key, asked) =
                    (self.session.result_key(request), intake.form().zip(sent.as_ref()));
                Some(open_result(&key, id, &result, &cards, asked)?)
            }
            _ if query.status == QueryStatus::Done => {
                return Err(CryptoError::Malformed("the result").into());
            }
            _ => None,
        };
        Ok(OpenedQuery { query, intake, input, sent, answer })
    }

    /// What was last entered for a model. It may be for an older version's form.
    pub async fn last_input(&self, model: Uuid) -> Result<Option<Input>> {
        Ok(self.last_query(model).await?.map(|last| last.input))
    }

    /// The hospital's words on when to get help at once, as the last query's form had them. They
    /// are for when the form itself is refused, as it is once a certificate has run out.
    pub async fn emergency_words(&self, model: Uuid) -> Result<Option<String>> {
        Ok(self.last_query(model).await?.and_then(|last| last.intake.form()?.emergency.clone()))
    }

    pub async fn last_query(&self, model: Uuid) -> Result<Option<OpenedQuery>> {
        let filter = QueryFilter { model: Some(model), limit: Some(1), offset: None };
        match self.session.queries(&filter).await?.first() {
            Some(last) => self.open_query(last.id).await.map(Some),
            None => Ok(None),
        }
    }
}

impl Session {
    pub async fn ask(&self, model: Uuid) -> Result<ServiceRequest> {
        let id = Uuid::new_v4();
        let new = NewRequest { id, model, result_key: self.result_key(id).public(self.params()) };
        self.send(self.call(Method::POST, "/requests").json(&new)).await
    }

    pub async fn queries(&self, filter: &QueryFilter) -> Result<Vec<Query>> {
        self.send(self.call(Method::GET, "/queries").query(filter)).await
    }

    pub async fn query(&self, id: Uuid) -> Result<Query> {
        self.get(&format!("/queries/{id}")).await
    }

    /// A query that has already ended stays as it is.
    pub async fn cancel(&self, id: Uuid) -> Result<Query> {
        self.post(&format!("/queries/{id}/cancel")).await
    }

    pub async fn delete_query(&self, id: Uuid) -> Result<()> {
        self.delete(&format!("/queries/{id}")).await
    }

    /// Deletes all of the patient's readings, samples and results. Certificates stay.
    pub async fn delete_queries(&self) -> Result<()> {
        self.delete("/queries").await
    }

    /// The paper's sk_σ.
    fn result_key(&self, request: Uuid) -> SecretKey {
        self.keys().user.child("results").child(request)
    }
}
