//! Queries with no accounts and no database: one process plays hospital, patient, KGC and CP, with
//! real encryption and a real CSP over HTTP. `pmed try` and `pmed bench` are built on it.

use std::net::Ipv4Addr;
use std::sync::Arc;

use anyhow::Result;
use axum::serve::ListenerExt;
use chrono::{TimeDelta, Utc};
use pmed_client::api::Engine;
use pmed_client::api::binding::{Binding, BoundVersion};
use pmed_client::v2::sealing::{self, Binder, EncryptedModel, Purpose, SealedInput, SealedResult};
use pmed_crypto::{Certified, Claims, KgcKey, PublicParams, SecretKey, SystemKeys};
use pmed_model::v2::{Answer, Input, Intake, Model, Sent};
use pmed_server::{blocking, install_tls_provider};
use tokio::net::TcpListener;
use tokio_util::task::AbortOnDropHandle;
use uuid::Uuid;

use crate::csp;
use crate::keys::{Ceremony, ServerKeys};
use crate::link::{Bound, Converted, Job, Link, ModelRef, Progress, Stats};

pub struct Trial {
    system: SystemKeys,
    /// None with keys from release 0.1.0.
    binding: Option<Binding>,
    kgc: KgcKey,
    link: Link,
    _csp: Option<LocalCsp>,
}

/// A CSP inside this process, on a free loopback port. It stops when dropped.
pub struct LocalCsp {
    pub url: String,
    _serving: AbortOnDropHandle<std::io::Result<()>>,
}

impl LocalCsp {
    pub async fn serve(router: axum::Router) -> Result<Self> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await?;
        let url = format!("http://{}", listener.local_addr()?);
        let listener = listener.tap_io(|stream| drop(stream.set_nodelay(true)));
        let serving = tokio::spawn(axum::serve(listener, router).into_future());
        Ok(Self { url, _serving: AbortOnDropHandle::new(serving) })
    }
}

/// A model as its hospital sealed it.
pub struct Sealed {
    id: ModelRef,
    intake: Intake,
    encrypted: EncryptedModel,
    bound: Option<BoundVersion>,
}

/// A query that is ready for the CP, and the key to its result.
pub struct Prepared {
    pub job: Job,
    pub bound: Bound,
    pub claims: Claims,
    result_key: SecretKey,
    sent: Option<Sent>,
}

impl Trial {
    /// Starts a CSP that runs both engines.
    pub async fn start(ceremony: Ceremony) -> Result<Self> {
        let router = csp::router(Arc::new(ceremony.csp), csp::Options { paillier: true });
        let csp = LocalCsp::serve(router).await?;
        let trial = Self::against(&csp.url, ceremony.cp, ceremony.kgc)?;
        Ok(Self { _csp: Some(csp), ..trial })
    }

    /// Uses a CSP that is already running.
    pub fn against(csp_url: &str, cp: ServerKeys, kgc: KgcKey) -> Result<Self> {
        install_tls_provider();
        let http = reqwest::Client::builder().no_proxy().tls_certs_only([]).build()?;
        let (system, binding) = (cp.system().clone(), cp.binding().cloned());
        Ok(Self { system, binding, kgc, link: Link::new(Arc::new(cp), csp_url, http), _csp: None })
    }

    pub fn link(&self) -> &Link {
        &self.link
    }

    pub fn params(&self) -> &PublicParams {
        &self.system.paillier
    }

    fn binder(&self, engine: Engine) -> Option<Binder> {
        Binder::new(&self.system, self.binding.as_ref()?, engine)
    }

    /// The hospital's part. The model may run on `engine` and on the garbled one.
    pub async fn seal_v2(&self, model: &Model, engine: Engine) -> Result<Sealed> {
        self.seal_with(model.clone(), self.binder(engine)).await
    }

    async fn seal_with(&self, model: Model, binder: Option<Binder>) -> Result<Sealed> {
        let params = self.system.paillier.clone();
        let id = ModelRef { model: Uuid::new_v4(), version: 1 };
        blocking(move || {
            let (hospital, binder) = (SecretKey::generate(), binder.as_ref());
            let (encrypted, bound) =
                sealing::seal_model(&params, &hospital, id.into(), &model, binder, |_, _| ())?;
            Ok(Sealed { id, intake: model.intake()?, encrypted, bound })
        })
        .await
    }

    /// The servers' part of publishing.
    pub async fn publish(&self, model: &Sealed) -> Result<Converted> {
        let Sealed { id, encrypted: EncryptedModel { shape, numbers, .. }, bound, .. } = model;
        Ok(self.link.publish_v2(*id, shape, numbers, bound.as_ref()).await?)
    }

    /// The KGC's and the patient's part. The query is bound if the model is.
    pub async fn prepare_v2(
        &self,
        model: &Sealed,
        converted: &Converted,
        input: &Input,
        engine: Engine,
    ) -> Result<Prepared> {
        let (params, result_key) = (self.system.paillier.clone(), SecretKey::generate());
        let claims = Claims {
            number: Uuid::new_v4(),
            hospital: Uuid::new_v4(),
            patient: Uuid::new_v4(),
            model: model.id.model,
            not_before: Utc::now() - TimeDelta::minutes(1),
            expires: Utc::now() + TimeDelta::days(1),
            quota: 1,
            result_key: result_key.public(&params),
        };
        let hospital_key = model.bound.as_ref().map(|bound| bound.signed.hospital_key.clone());
        let binder = self.binder(engine).filter(|_| hospital_key.is_some());
        let certificate = self.kgc.certify(&Certified::new(claims.clone(), hospital_key));
        let (id, which, token) = (Uuid::new_v4(), model.id.into(), certificate.clone());
        let (intake, input) = (model.intake.clone(), input.clone());
        let SealedInput { query, envelope, share, sent, .. } = blocking(move || {
            let purpose = (binder.as_ref()).map(|binder| Purpose {
                binder,
                query: id,
                model: which,
                certificate: &token,
            });
            sealing::seal_query(
                &params,
                &SecretKey::generate(),
                &intake,
                &input,
                purpose,
                |_, _| (),
            )
        })
        .await?;
        let job = Job {
            id,
            certificate,
            model: model.id,
            shape: model.encrypted.shape.clone().without_rules(),
            numbers: model.encrypted.numbers.clone(),
            converted: converted.clone(),
            query,
            engine,
        };
        let bound = self.link.bound(id, model.bound.is_some(), envelope, share.as_deref());
        Ok(Prepared { job, bound, claims, result_key, sent })
    }

    /// The servers' part of a query.
    pub async fn query(
        &self,
        prepared: &Prepared,
        progress: Progress,
    ) -> Result<(SealedResult, Stats)> {
        Ok(self.link.query_bound(prepared.job.clone(), &prepared.bound, progress).await?)
    }

    /// Every step, from the model in the clear to the answer in the clear.
    pub async fn run_v2(
        &self,
        model: &Model,
        input: &Input,
        engine: Engine,
        progress: Progress,
    ) -> Result<(Answer, Stats)> {
        let sealed = self.seal_v2(model, engine).await?;
        let prepared =
            self.prepare_v2(&sealed, &self.publish(&sealed).await?, input, engine).await?;
        let (result, stats) = self.query(&prepared, progress).await?;
        Ok((prepared.open_v2(&sealed, &result)?, stats))
    }
}

impl Prepared {
    pub fn open_v2(&self, model: &Sealed, result: &SealedResult) -> Result<Answer> {
        let (cards, asked) = (&model.encrypted.cards, model.intake.form().zip(self.sent.as_ref()));
        Ok(sealing::open_result(&self.result_key, self.job.id, result, cards, asked)?)
    }

    pub fn open(&self, model: &Sealed, result: &SealedResult) -> Result<pmed_model::Answer> {
        Ok(self.open_v2(model, result)?.try_into()?)
    }
}

/// Release 0.1.0's names, on the types that hold format 1 alone.
impl Trial {
    /// It is not bound, so that [`Link::query`] can run its jobs.
    pub async fn seal(&self, model: &pmed_model::Model) -> Result<Sealed> {
        self.seal_with(model.clone().into(), None).await
    }

    pub async fn prepare(
        &self,
        model: &Sealed,
        converted: &Converted,
        input: &pmed_model::Input,
        engine: Engine,
    ) -> Result<Prepared> {
        self.prepare_v2(model, converted, &input.clone().into(), engine).await
    }

    pub async fn run(
        &self,
        model: &pmed_model::Model,
        input: &pmed_model::Input,
        engine: Engine,
        progress: Progress,
    ) -> Result<(pmed_model::Answer, Stats)> {
        let (model, input) = (model.clone().into(), input.clone().into());
        let (answer, stats) = self.run_v2(&model, &input, engine, progress).await?;
        Ok((answer.try_into()?, stats))
    }
}
