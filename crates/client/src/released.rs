//! Release 0.1.0's flows, on the types that hold format 1 alone. Each is a [`crate::v2::Flows`] one.

use pmed_api::{Certificate, Code, ModelVersion, Problem, PublishedModel, Query, Submission};
use pmed_model::{Answer, Input, Intake, Model};
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::drafts::{self, DraftSummary};
use crate::error::{ClientError, Result};
use crate::progress::Progress;
use crate::sealing::entered::format_1_input;
use crate::session::Session;
use crate::{forms, hospital, results};

/// A pathway or a pattern that need not be valid yet.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Draft {
    pub id: Uuid,
    /// The saved revision that this was made from; 0 before the first save.
    pub revision: u32,
    /// The published version that it is to replace.
    pub based_on: Option<ModelVersion>,
    pub model: Model,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct OpenedModel {
    pub published: PublishedModel,
    pub model: Model,
}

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

impl Draft {
    pub fn new(model: Model) -> Self {
        Self { id: Uuid::new_v4(), revision: 0, based_on: None, model }
    }
}

impl OpenedForm {
    fn to_v2(&self) -> forms::OpenedForm {
        let Self { certificate, version, intake, token } = self.clone();
        forms::OpenedForm {
            certificate,
            version,
            intake: intake.into(),
            token,
            hospital_key: None,
            pledge: Default::default(),
        }
    }
}

impl OpenedQuery {
    fn from_v2(new: results::OpenedQuery) -> Result<Self> {
        let results::OpenedQuery { query, intake, input, sent, answer, .. } = new;
        Ok(Self {
            query,
            intake: intake.try_into()?,
            input: format_1_input(&input, sent.as_ref())?,
            answer: answer.map(Answer::try_from).transpose()?,
        })
    }
}

impl Session {
    pub async fn draft(&self, id: Uuid) -> Result<Draft> {
        let drafts::Draft { id, revision, based_on, model } = self.v2().draft(id).await?;
        Ok(Draft { id, revision, based_on, model: model.try_into()? })
    }

    pub async fn save_draft(&self, draft: &Draft) -> Result<DraftSummary> {
        let Draft { id, revision, based_on, model } = draft.clone();
        self.v2().save_draft(&drafts::Draft { id, revision, based_on, model: model.into() }).await
    }

    pub async fn publish(
        &self,
        name: &str,
        model: &Model,
        replaces: Option<ModelVersion>,
        progress: impl Fn(Progress),
    ) -> Result<PublishedModel> {
        self.v2().publish(name, &model.clone().into(), replaces, progress).await
    }

    pub async fn open_model(&self, id: Uuid) -> Result<OpenedModel> {
        let hospital::OpenedModel { published, model } = self.v2().open_model(id).await?;
        Ok(OpenedModel { published, model: model.try_into()? })
    }

    pub async fn open_form(&self, certificate: Uuid) -> Result<OpenedForm> {
        let forms::OpenedForm { certificate, version, intake, token, pledge, .. } =
            self.v2().open_form(certificate).await?;
        self.client().pledges().insert((certificate.service.model, version), pledge);
        Ok(OpenedForm { certificate, version, intake: intake.try_into()?, token })
    }

    pub async fn submit(
        &self,
        form: &OpenedForm,
        input: &Input,
        progress: impl Fn(Progress),
    ) -> Result<Query> {
        let mut whole = form.to_v2();
        let known = || {
            self.client().pledges().get(&(form.certificate.service.model, form.version)).cloned()
        };
        if known().is_none() {
            self.open_form(form.certificate.number).await?;
        }
        whole.pledge = known().ok_or_else(|| {
            let detail = "the hospital has published a new version; open the form again";
            ClientError::Refused(Problem::new(Code::Stale, detail))
        })?;
        self.v2().submit(&whole, &input.clone().into(), progress).await
    }

    /// A [`Submission`] has no room for an envelope, so unlike [`Self::submit`] this binds nothing.
    pub fn seal_submission(
        &self,
        id: Uuid,
        form: &OpenedForm,
        input: &Input,
        progress: impl Fn(Progress),
    ) -> Result<Submission> {
        self.client().allow_unbound("this kind of submission cannot be bound")?;
        let pmed_api::v2::Submission { certificate, model, query, input, .. } =
            self.v2().seal_with(None, id, &form.to_v2(), &input.clone().into(), progress)?;
        Ok(Submission { certificate, model, query, input })
    }

    pub async fn wait(&self, id: Uuid, progress: impl Fn(Progress)) -> Result<OpenedQuery> {
        OpenedQuery::from_v2(self.v2().wait(id, progress).await?)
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

    pub async fn open_query(&self, id: Uuid) -> Result<OpenedQuery> {
        OpenedQuery::from_v2(self.v2().open_query(id).await?)
    }

    pub async fn last_input(&self, model: Uuid) -> Result<Option<Input>> {
        let last = self.v2().last_query(model).await?;
        last.map(|last| Ok(OpenedQuery::from_v2(last)?.input)).transpose()
    }
}
