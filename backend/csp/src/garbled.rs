//! The CSP's two rounds of a query on the garbled engine.

use std::sync::Arc;

use axum::body::Body;
use axum::extract::State;
use chrono::{DateTime, TimeDelta, Utc};
use pmed_api::Code;
use pmed_crypto::{Bytes, Context, PublicKey, Server};
use pmed_engine::garbled::{Evaluator, Offer};
use pmed_link::messages::{self, Evaluated, Opened, Opening};
use pmed_link::stored;
use pmed_model::QueryShape;
use pmed_protocol::v2::PublicModel;
use pmed_protocol::{Program, Source};
use pmed_server::blocking;
use serde::{Deserialize, Serialize};
use tracing::Instrument;
use uuid::Uuid;
use zeroize::Zeroizing;

use crate::inbox::{Inbox, Reply};
use crate::refusal::{Refusal, Result};
use crate::state::Csp;

const STATE_KEY: &str = "state between rounds";
const STATE_LIFE: TimeDelta = TimeDelta::minutes(5);

/// What the first round leaves for the second. The CP carries it, sealed.
#[derive(Serialize, Deserialize)]
struct Between {
    #[serde(with = "chrono::serde::ts_seconds")]
    expires: DateTime<Utc>,
    query: Uuid,
    /// From the certificate: the result goes to no other key.
    result_key: PublicKey,
    /// The CSP keeps nothing, so round 2 must bring the path set again. This is its smallest form,
    /// and the one that was stored: found afresh, it could differ from the CP's after an upgrade.
    model: PublicModel,
    shape: QueryShape,
    evaluator: Evaluator,
}

impl Between {
    fn context() -> Context {
        Context::new("garbled state").with(Program::VERSION.to_be_bytes())
    }

    fn seal(&self, csp: &Csp) -> Bytes {
        let bytes = Zeroizing::new(postcard::to_stdvec(self).expect("it is plain data"));
        csp.keys.derive(STATE_KEY).seal(&Self::context(), &bytes)
    }

    fn open(csp: &Csp, sealed: &[u8]) -> Result<Self> {
        let bytes = csp.keys.derive(STATE_KEY).open(&Self::context(), sealed).ok();
        (bytes.and_then(|bytes| messages::decode::<Self>(&bytes)))
            .filter(|state| Utc::now() < state.expires)
            .ok_or_else(|| {
                Refusal::new(Code::Conflict, "the first round is unknown or too long ago")
            })
    }
}

pub(crate) async fn open(State(csp): State<Arc<Csp>>, body: Body) -> Result<Reply<Opened>> {
    let mut inbox = Inbox::new(body);
    let opening: Opening = inbox.frame().await?;
    let span = tracing::info_span!("query", query_id = %opening.query);
    let outcome = first_round(csp, opening, &mut inbox).instrument(span).await;
    inbox.answer(outcome).await
}

async fn first_round(csp: Arc<Csp>, opening: Opening, inbox: &mut Inbox) -> Result<Opened> {
    let Opening { query, model, model_share, shape, masked, invitation, .. } = opening;
    if opening.program_version != Program::VERSION {
        return Err(Refusal::new(Code::Unavailable, "the CP and the CSP run different releases"));
    }
    let claims = csp.admit(&opening.certificate, model.model)?;
    let keys = csp.keys.clone();
    let (model, model_shares) = blocking(move || stored::open(&keys, model, &model_share)).await?;
    let program = Program::new(model.clone(), shape)?;

    let offer = blocking(move || Offer::new(&invitation));
    let query_shares =
        inbox.shares(&csp.keys, masked, program.widths(Source::Query).to_vec()).await?;
    let offer = offer.await?;
    let transfer = move || {
        let (transfer, evaluator) = offer.transfer(&model_shares.then(&query_shares));
        let (expires, result_key) = (Utc::now() + STATE_LIFE, claims.result_key);
        let state = Between { expires, query, result_key, model, shape, evaluator };
        Opened { transfer, state: state.seal(&csp) }
    };
    Ok(blocking(transfer).await)
}

pub(crate) async fn evaluate(State(csp): State<Arc<Csp>>, body: Body) -> Result<Reply<Evaluated>> {
    let mut inbox = Inbox::new(body);
    let state: Bytes = inbox.frame().await?;
    let mut tables = inbox.into_reader();
    let evaluate = move || {
        let Between { query, result_key, model, shape, evaluator, .. } =
            Between::open(&csp, &state)?;
        let _span = tracing::info_span!("query", query_id = %query).entered();
        // Not the share's, which depends on the output labels.
        let attempt = evaluator.attempt();
        let share = evaluator.evaluate(&Program::new(model, shape)?, &mut tables)?;
        tracing::info!("evaluated the circuit");
        Ok(Reply(Evaluated { attempt, share: share.seal(&result_key, query, Server::Csp)? }))
    };
    blocking(evaluate).await
}
