//! Asking for a service, querying it and reading the answers.

use pmed_api::{
    Certificate, ModelVersion, NewRequest, Query, QueryFilter, QueryStatus, SealedForm,
    SealedQuery, ServiceRequest, Submission, Wait,
};
use pmed_crypto::{Bytes, Context, CryptoError, SecretKey, SymmetricKey};
use pmed_model::{Answer, Input, Intake};
use reqwest::Method;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::error::{ClientError, Result};
use crate::sealing::padding::{self, Text};
use crate::{Progress, Session, sealing};

/// About two minutes of retries: a query outlasts a restart of the CP, so waiting should too.
const PATIENCE: u32 = 32;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct OpenedForm {
    pub certificate: Certificate,
    /// The model's version that this is the form of.
    pub version: u32,
    pub intake: Intake,
    /// The certificate as the KGC signed it.
    pub token: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct OpenedQuery {
    pub query: Query,
    /// The form as it was when the query was made.
    pub intake: Intake,
    pub input: Input,
    /// Present when the query is done.
    pub answer: Option<Answer>,
}

/// What a patient keeps of a query, sealed to themselves.
#[derive(Serialize, Deserialize)]
struct Entered<Form, Values> {
    intake: Form,
    input: Values,
}

impl Session {
    pub async fn ask(&self, model: Uuid) -> Result<ServiceRequest> {
        let id = Uuid::new_v4();
        let new = NewRequest { id, model, result_key: self.result_key(id).public(self.params()) };
        self.send(self.call(Method::POST, "/requests").json(&new)).await
    }

    /// Decrypts the newest version's form. A certificate that is not active is refused, with why.
    pub async fn open_form(&self, certificate: Uuid) -> Result<OpenedForm> {
        let SealedForm { certificate, token, version, form, grant } =
            self.get(&format!("/certificates/{certificate}/form")).await?;
        let key = self.result_key(certificate.request);
        let claims = self.client().system().keys.kgc.verify_signature(&token);
        // Results go to whichever key the certificate names.
        if !claims.is_ok_and(|claims| claims.result_key == key.public(self.params())) {
            return Err(ClientError::Unreadable(
                "the certificate is not the KGC's, or names a key that is not yours; do not use \
                 it, and tell the operator"
                    .into(),
            ));
        }
        let model = certificate.service.model;
        let intake = sealing::open_form(self.params(), &key, model, &grant, &form)?;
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
        self.send(self.call(Method::POST, "/queries").json(&submission).idempotency_key(id)).await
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
        let patient = &self.keys().user;
        Ok(Submission {
            certificate: form.token.clone(),
            model: ModelVersion { model: form.certificate.service.model, version: form.version },
            query: sealing::seal_query(self.params(), patient, &form.intake, input, report)?,
            input: self.seal_input(id, &form.intake, input),
        })
    }

    /// Follows a query to its end and decrypts the answer.
    pub async fn wait(&self, id: Uuid, progress: impl Fn(Progress)) -> Result<OpenedQuery> {
        let mut after = None;
        loop {
            let call = self.call(Method::GET, &format!("/queries/{id}")).query(&Wait { after });
            let Query { status, revision, round, rounds, failure, .. } =
                self.send(call.retries(PATIENCE)).await?;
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
            self.get(&format!("/queries/{id}/result")).await?;
        let Entered { intake, input } = padding::open(&self.input_key(), &context(id), &input)?;
        let answer = match (result, cards) {
            (Some(result), Some(cards)) => {
                Some(sealing::open_result(&self.result_key(request), id, &result, &cards)?)
            }
            _ if query.status == QueryStatus::Done => {
                return Err(CryptoError::Malformed("the result").into());
            }
            _ => None,
        };
        Ok(OpenedQuery { query, intake, input, answer })
    }

    /// What was last entered for a model. It may be for an older version's form.
    pub async fn last_input(&self, model: Uuid) -> Result<Option<Input>> {
        let filter = QueryFilter { model: Some(model), limit: Some(1), offset: None };
        match self.queries(&filter).await?.first() {
            Some(last) => Ok(Some(self.open_query(last.id).await?.input)),
            None => Ok(None),
        }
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

    fn input_key(&self) -> SymmetricKey {
        self.keys().user.derive("inputs")
    }

    /// Pads to the most that so many days could take, so that the size tells nothing of the values.
    fn seal_input(&self, id: Uuid, intake: &Intake, input: &Input) -> Bytes {
        // More than a date or a number takes, with its punctuation.
        const FIELD: usize = 64;
        let form_bytes = Text::of(intake).padded_length(2_048);
        let most_entered = match (intake, input) {
            (Intake::Pathway(form), Input::Reports { reports, .. }) => {
                let per_field = FIELD + 4 * pmed_model::limits::ID_CHARS;
                let fields = form.measurements.len() + form.findings.len();
                reports.reports.len() * (FIELD + fields * per_field)
            }
            _ => 0,
        };
        let text = Text::of(&Entered { intake, input });
        let length = text.padded_length(form_bytes + most_entered + FIELD);
        text.seal(&self.input_key(), &context(id), length)
    }
}

fn context(query: Uuid) -> Context {
    Context::new("input 1").with(query)
}
