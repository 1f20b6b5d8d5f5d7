//! The CSP's two rounds of a query on the garbled engine.

use std::sync::Arc;

use axum::body::Body;
use axum::extract::State;
use chrono::{DateTime, TimeDelta, Utc};
use pmed_api::Code;
use pmed_crypto::{Bytes, Context, PublicKey, Server};
use pmed_engine::conversion::Shares;
use pmed_engine::garbled::{Evaluator, Offer};
use pmed_link::messages::{self, Evaluated, Opened, Opening};
use pmed_link::stored::Stored;
use pmed_model::QueryShape;
use pmed_protocol::v2::PublicModel;
use pmed_protocol::{Program, Source};
use pmed_server::blocking;
use serde::{Deserialize, Serialize};
use tracing::Instrument;
use uuid::Uuid;
use zeroize::Zeroizing;

use crate::inbox::{Inbox, PATIENCE, Reply, decode};
use crate::records::Checked;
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
    let frame = inbox.raw_frame(PATIENCE).await?;
    // Before the rest, which another release lays out differently.
    if postcard::take_from_bytes::<u32>(&frame).is_ok_and(|(theirs, _)| theirs != Program::VERSION)
    {
        let reason = "the CP and the CSP run different releases";
        return inbox.answer(Err(Refusal::new(Code::Unavailable, reason))).await;
    }
    let opening: Opening = decode(&frame)?;
    let span = tracing::info_span!("query", query_id = %opening.question.query);
    let outcome = first_round(csp, opening, &mut inbox).instrument(span).await;
    inbox.answer(outcome).await
}

async fn first_round(csp: Arc<Csp>, opening: Opening, inbox: &mut Inbox) -> Result<Opened> {
    let Opening { question, masked, invitation, .. } = opening;
    let (query, shape, checker) = (question.query, question.shape, csp.clone());
    let is_split = question.is_split;
    let Checked { result_key, stored, program, pad } =
        blocking(move || checker.check(&question)).await?;
    let Stored { model, shares: model_shares, .. } = stored;

    let offer = blocking(move || Offer::new(&invitation));
    let (widths, pad) = (program.widths(Source::Query).to_vec(), pad.map(|(pad, _)| pad));
    let query_shares = match pad {
        Some(pad) if is_split => Shares::from_bytes(&pad.csp_share(&widths), &widths)?,
        pad => inbox.shares(&csp.keys, masked, widths, pad).await?,
    };
    let offer = offer.await?;
    let transfer = move || {
        let (transfer, evaluator) = offer.transfer(&model_shares.then(&query_shares));
        let expires = Utc::now() + STATE_LIFE;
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
