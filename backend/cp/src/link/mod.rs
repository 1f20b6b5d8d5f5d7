//! The CP's side of its link to the CSP: publishing a model and running a query.
//!
//! Every call draws fresh randomness, so any may be retried. Dropping its future cancels it.

mod error;
mod garbled;
mod paillier;
mod publication;
mod split;
mod stats;
mod transport;

use std::sync::Arc;
use std::time::Duration;

use pmed_api::Engine;
use pmed_api::sealed::{EncryptedQuery, SealedResult};
use pmed_crypto::{Bytes, Packed, SealingKey};
use pmed_link::messages::{self, Question};
pub use pmed_link::messages::{CspStatus, ModelRef};
use pmed_model::ModelShape;
use pmed_server::keys::ServerKeys;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

pub use error::LinkError;
pub(crate) use split::keep_share;
pub use stats::Stats;

use self::stats::Meter;

/// Hears which round has begun, of how many.
pub type Progress = Arc<dyn Fn(u32, u32) + Send + Sync>;

/// What publishing leaves for the CP to store. A stolen copy opens for neither server alone.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Converted {
    /// How many paths a pathway has.
    pub paths: Option<usize>,
    /// Each server's share of the model, with the path set, sealed under that server's own key.
    pub cp: Bytes,
    pub csp: Bytes,
}

/// A query, and the stored model that it asks.
#[derive(Clone)]
pub struct Job {
    pub id: Uuid,
    pub certificate: String,
    pub model: ModelRef,
    /// Without format 2's rules. The engines take the whole shape from `converted`.
    pub shape: ModelShape,
    /// Only the Paillier engine reads these.
    pub numbers: Packed,
    pub converted: Converted,
    pub query: EncryptedQuery,
    pub engine: Engine,
}

/// Which of a [`Job`]'s records are bound.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Bound {
    pub model: bool,
    /// The query's envelope.
    pub query: Option<Bytes>,
    /// The CP's share of a split query, as [`Link::bound`] sealed it.
    pub share: Option<Bytes>,
}

impl Job {
    fn question(&self, bound: &Bound) -> Question {
        Question {
            query: self.id,
            certificate: self.certificate.clone(),
            model: self.model,
            model_share: self.converted.csp.clone(),
            shape: self.query.shape,
            envelope: bound.query.clone(),
            is_split: bound.share.is_some(),
        }
    }
}

#[derive(Clone)]
pub struct Link {
    keys: Arc<ServerKeys>,
    url: String,
    http: reqwest::Client,
    patience: Duration,
}

impl Link {
    pub fn new(keys: Arc<ServerKeys>, url: &str, http: reqwest::Client) -> Self {
        Self {
            keys,
            url: url.trim_end_matches('/').into(),
            http,
            patience: Duration::from_secs(60),
        }
    }

    /// How long the CSP may be silent, beyond the time that its decryptions take.
    #[must_use]
    pub fn with_patience(self, patience: Duration) -> Self {
        Self { patience, ..self }
    }

    /// Succeeds only if the CSP answers and has the keys of the same ceremony.
    pub async fn health(&self) -> Result<CspStatus, LinkError> {
        self.ask_briefly(messages::STATUS).await
    }

    /// What the CSP says its key is. No user takes the CP's word for that.
    pub(crate) async fn csp_key(&self) -> Result<SealingKey, LinkError> {
        self.ask_briefly(messages::KEY).await
    }

    async fn ask_briefly<Answer: DeserializeOwned>(
        &self,
        route: &str,
    ) -> Result<Answer, LinkError> {
        let patience = self.patience.min(Duration::from_secs(5));
        let send = |_| async { Ok(()) };
        Ok(self.exchange(route, &mut Meter::start(), patience, send).await?.1)
    }

    /// What the CP keeps of a query's envelope and share, for a model that is bound or not.
    pub fn bound(
        &self,
        id: Uuid,
        model: bool,
        query: Option<Bytes>,
        share: Option<&[u8]>,
    ) -> Bound {
        Bound { model, query, share: share.map(|share| keep_share(&self.keys, id, share)) }
    }

    /// [`Self::query_bound`], where neither record is bound.
    pub async fn query(
        &self,
        job: Job,
        progress: Progress,
    ) -> Result<(SealedResult, Stats), LinkError> {
        self.query_bound(job, &Bound::default(), progress).await
    }

    /// Computes a query's result, which only the certificate's holder can open.
    pub async fn query_bound(
        &self,
        job: Job,
        bound: &Bound,
        progress: Progress,
    ) -> Result<(SealedResult, Stats), LinkError> {
        let mut meter = Meter::start();
        let claims = self.keys.system().kgc.verify_signature(&job.certificate)?;
        let result = match job.engine {
            Engine::Garbled => {
                self.run_garbled(job, bound, &claims.result_key, &progress, &mut meter).await?
            }
            Engine::Paillier => {
                self.run_paillier(job, bound, &claims.result_key, &progress, &mut meter).await?
            }
        };
        Ok((result, meter.finish()))
    }
}

/// Refuses an answer to an earlier attempt, whose shares would join with ours into nonsense.
fn same_attempt(ours: Uuid, answered: Uuid) -> Result<(), pmed_engine::EngineError> {
    (ours == answered).then_some(()).ok_or(pmed_engine::EngineError::Mismatch("the CSP's answer"))
}
