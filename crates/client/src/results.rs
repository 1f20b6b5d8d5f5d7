//! Waiting for a query, and reading its answer.

use chrono::{Local, NaiveDate};
use pmed_api::{Query, QueryFilter, QueryStatus, SealedQuery, Search, Wait};
use pmed_crypto::CryptoError;
use pmed_model::v2::{Answer, Assessment, Input, Intake, Sent};
use reqwest::Method;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::care::Delivery;
use crate::error::{ClientError, Result};
use crate::forms::OpenedForm;
use crate::progress::Progress;
use crate::sealing::entered::Entered;
use crate::sealing::query::open_result;
use crate::session::{Flows, Session};

/// About two minutes of retries: a query outlasts a restart of the CP, so waiting should too.
const PATIENCE: u32 = 32;
/// Most periods fit in one page of this many queries.
const PERIOD_PAGE: u32 = 200;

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
    /// Present with the answer, if it was asked for while sharing with the care team.
    pub delivery: Option<Delivery>,
}

impl OpenedQuery {
    /// A pathway's answer in format 2's terms, whatever its format.
    pub fn assessment(&self) -> Option<Assessment> {
        self.answer.as_ref()?.assessment(self.intake.form()?, self.sent.as_ref()?)
    }
}

impl Flows<'_> {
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
    ///
    /// A result that is meant for the care team is forwarded first. No request follows the opening,
    /// so the CP cannot tell whether it succeeded.
    pub async fn open_query(&self, id: Uuid) -> Result<OpenedQuery> {
        let (SealedQuery { query, request, result, cards, .. }, entered) =
            self.session.entered(id).await?;
        let delivery = match &result {
            Some(result) if entered.intake.form().is_some() => {
                self.session.deliver(id, request, &entered, result).await
            }
            _ => None,
        };
        let Entered { intake, input, sent, pledge, .. } = entered;
        let answer = match (result, cards) {
            (Some(result), Some(cards)) => {
                pledge.check(&cards)?;
                let (key, asked) =
                    (self.session.result_key(request), intake.form().zip(sent.as_ref()));
                Some(open_result(&key, id, &result, &cards, asked)?)
            }
            _ if query.status == QueryStatus::Done => {
                return Err(CryptoError::Malformed("the result").into());
            }
            _ => None,
        };
        Ok(OpenedQuery { query, intake, input, sent, answer, delivery })
    }

    /// Opens only what was entered, and so gives no answer. What a device does next with earlier
    /// readings must not depend on whether their result opens.
    pub async fn open_input(&self, id: Uuid) -> Result<OpenedQuery> {
        let (SealedQuery { query, .. }, Entered { intake, input, sent, .. }) =
            self.session.entered(id).await?;
        Ok(OpenedQuery { query, intake, input, sent, answer: None, delivery: None })
    }

    /// The hospital's words on when to get help at once, as the last query's form had them. They
    /// are for when the form itself is refused, as it is once a certificate has run out.
    pub async fn emergency_words(&self, model: Uuid) -> Result<Option<String>> {
        Ok(self.last_query(model).await?.and_then(|last| last.intake.form()?.emergency.clone()))
    }

    /// As [`Self::open_input`] gives it.
    pub async fn last_query(&self, model: Uuid) -> Result<Option<OpenedQuery>> {
        let filter = QueryFilter { model: Some(model), limit: Some(1), offset: None };
        match self.session.queries(&filter).await?.first() {
            Some(last) => self.open_input(last.id).await.map(Some),
            None => Ok(None),
        }
    }
}

impl Session {
    pub async fn queries(&self, filter: &QueryFilter) -> Result<Vec<Query>> {
        self.send(self.call(Method::GET, "/queries").query(filter)).await
    }

    /// The answered queries to a model that were made on the day `first` or later, oldest first.
    pub async fn answered_since(&self, model: Uuid, first: NaiveDate) -> Result<Vec<Uuid>> {
        let is_within = |it: &Query| it.submitted_at.with_timezone(&Local).date_naive() >= first;
        let mut queries = Vec::new();
        loop {
            let (limit, offset) = (Some(PERIOD_PAGE), Some(queries.len() as u32));
            let page = self.queries(&QueryFilter { model: Some(model), limit, offset }).await?;
            let has_more = page.len() == PERIOD_PAGE as usize && page.last().is_some_and(is_within);
            queries.extend(page);
            if !has_more {
                break;
            }
        }
        queries.retain(|query| query.status == QueryStatus::Done && is_within(query));
        Ok(queries.iter().rev().map(|query| query.id).collect())
    }

    /// By part of a service's or hospital's name, or of a date.
    pub async fn search_queries(&self, search: &Search) -> Result<Vec<Query>> {
        self.send(self.call(Method::GET, "/queries").query(search)).await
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
}
