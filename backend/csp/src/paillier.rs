//! One round of a query on the Paillier engine.

use std::sync::Arc;

use axum::body::Body;
use axum::extract::State;
use pmed_api::Code;
use pmed_crypto::{Bytes, Engines};
use pmed_engine::paillier::{Allowance, Answers, Batch, Responder};
use pmed_engine::{EngineError, conversion};
use pmed_link::messages::{Asking, Pads, Question};
use pmed_server::blocking;
use tokio::sync::mpsc::{self, UnboundedReceiver, UnboundedSender};
use tokio::sync::oneshot;
use tracing::Instrument;

use crate::inbox::{Inbox, Reply};
use crate::records::Checked;
use crate::refusal::{Refusal, Result};
use crate::state::Csp;

/// A batch, and the CP's partial decryptions of it once they arrive.
type Arrival = (Batch, oneshot::Receiver<Vec<Bytes>>);

fn require_engine(csp: &Csp) -> Result<()> {
    let reason = "this CSP does not run the Paillier engine; both servers must be started with \
                  --engine paillier";
    if csp.options.paillier { Ok(()) } else { Err(Refusal::new(Code::Forbidden, reason)) }
}

/// This engine computes on the ciphertexts themselves, so the CP must take their pads off.
pub(crate) async fn pads(State(csp): State<Arc<Csp>>, body: Body) -> Result<Reply<Pads>> {
    let mut inbox = Inbox::new(body);
    let outcome = async {
        require_engine(&csp)?;
        let question: Question = inbox.frame().await?;
        let Checked { stored, pad, .. } = blocking(move || csp.check(&question)).await?;
        let refused = |what: &str, way_out: &str| {
            let reason = format!("the {what} was sealed for the garbled engine alone; {way_out}");
            Refusal::new(Code::Forbidden, reason)
        };
        let model = stored.terms.map(|terms| {
            terms.pad.ok_or_else(|| refused("service", "its hospital must publish it again"))
        });
        let query = pad.map(|(pad, engines)| match engines {
            Engines::GarbledOrPaillier => Ok(pad),
            _ => Err(refused("query", "send it again")),
        });
        Ok(Pads { model: model.transpose()?, query: query.transpose()? })
    };
    let outcome = outcome.await;
    inbox.answer(outcome).await
}

pub(crate) async fn round(State(csp): State<Arc<Csp>>, body: Body) -> Result<Reply<Answers>> {
    let mut inbox = Inbox::new(body);
    let outcome = async {
        require_engine(&csp)?;
        let asking: Asking = inbox.frame().await?;
        let span = tracing::info_span!("query", query_id = %asking.query);
        respond(&csp, asking, &mut inbox).instrument(span).await
    };
    let outcome = outcome.await;
    inbox.answer(outcome).await
}

async fn respond(csp: &Arc<Csp>, asking: Asking, inbox: &mut Inbox) -> Result<Answers> {
    let Asking { query, certificate, model, round } = asking;
    let result_key = csp.admit(&certificate, model.model)?.claims.result_key;
    let allowance = Allowance::of(&round)?;
    let keys = csp.keys.clone();
    let responder = blocking(move || Responder::new(keys.group(), &round, result_key)).await?;

    // Reading runs ahead of the work, so that the CSP stops at once when the CP hangs up. The
    // allowance bounds what can pile up.
    let (sender, arrivals) = mpsc::unbounded_channel();
    let ((), responder) =
        tokio::try_join!(read(csp, inbox, allowance, sender), work(csp, responder, arrivals))?;
    let answers = blocking(move || responder.finish(query)).await?;
    if answers.share.is_some() {
        tracing::info!(rounds = answers.round, "sealed its share of the result");
    }
    Ok(answers)
}

async fn read(
    csp: &Csp,
    inbox: &mut Inbox,
    mut allowance: Allowance,
    arrivals: UnboundedSender<Arrival>,
) -> Result<()> {
    let group = csp.keys.group();
    while !allowance.is_spent() {
        let batch = allowance.admit(group, inbox.frame().await?)?;
        let (count, (deliver, delivery)) = (batch.halves().len(), oneshot::channel());
        // Sending fails only if the work has, and then its reason is the one given.
        let _ = arrivals.send((batch, delivery));
        let partials: Vec<Bytes> = inbox.frame().await?;
        let is_sound = |partial: &Bytes| partial.len() == group.params().element_bytes();
        if partials.len() != count || !partials.iter().all(is_sound) {
            return Err(EngineError::Mismatch("a batch of partial decryptions").into());
        }
        let _ = deliver.send(partials);
    }
    Ok(())
}

/// Does the CSP's partial decryptions while the CP does its own, then answers.
async fn work(
    csp: &Csp,
    mut responder: Responder,
    mut arrivals: UnboundedReceiver<Arrival>,
) -> Result<Responder> {
    while let Some((batch, theirs)) = arrivals.recv().await {
        let keys = csp.keys.clone();
        let decrypt = move || {
            let ours = conversion::partials(keys.group(), keys.share(), batch.halves())?;
            Ok::<_, EngineError>((keys, batch, ours))
        };
        let (keys, batch, ours) = blocking(decrypt).await?;
        // They fail to come only if reading has, and then its reason is the one given.
        let Ok(theirs) = theirs.await else { break };
        let answer =
            move || responder.answer(keys.group(), &batch, &theirs, &ours).map(|()| responder);
        responder = blocking(answer).await?;
    }
    Ok(responder)
}
