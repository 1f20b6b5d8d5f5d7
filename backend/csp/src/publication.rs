use std::sync::Arc;

use axum::body::Body;
use axum::extract::State;
use pmed_crypto::Bytes;
use pmed_link::messages::{Publication, Published};
use pmed_link::stored::Stored;
use pmed_protocol::v2::PublicModel;
use pmed_server::blocking;

use crate::inbox::{Inbox, Reply};
use crate::refusal::Result;
use crate::state::Csp;

/// Finds a model's paths for itself, and hands the CP its own share, sealed, to keep.
pub(crate) async fn publish(State(csp): State<Arc<Csp>>, body: Body) -> Result<Reply<Published>> {
    let mut inbox = Inbox::new(body);
    let outcome = async {
        let Publication { attempt, model: id, shape, masked, envelope } = inbox.frame().await?;
        let open = |(sealed, key): (Bytes, _)| csp.open_model_envelope(id, &shape, &sealed, key);
        let (pad, terms) = envelope.map(open).transpose()?.unzip();
        let model = blocking(move || PublicModel::of(&shape)).await?;
        let shares = inbox.shares(&csp.keys, masked, model.shape().widths(), pad).await?;
        let keys = csp.keys.clone();
        let share = blocking(move || Stored { model, shares, terms }.seal(&keys, id)).await;
        tracing::info!(model = %id.model, version = id.version, "took its share of a model");
        Ok(Published { attempt, share })
    };
    let outcome = outcome.await;
    inbox.answer(outcome).await
}
