//! Converts a model's ciphertexts into the two servers' shares, once, when it is published.

use pmed_api::binding::BoundVersion;
use pmed_crypto::{Bytes, Packed};
use pmed_engine::conversion;
use pmed_link::messages::{self, ModelRef, Publication, Published, TIME_PER_DECRYPTION};
use pmed_link::stored::Stored;
use pmed_model::v2::{ModelShape, PathSet};
use pmed_protocol::v2::PublicModel;
use pmed_server::blocking;
use serde::Serialize;
use serde::de::DeserializeOwned;
use uuid::Uuid;

use super::transport::Outbox;
use super::{Converted, Link, LinkError, Meter, same_attempt};

impl Link {
    /// Finds a model's paths and gives each server its share. One HTTP round.
    pub async fn publish(
        &self,
        id: ModelRef,
        shape: &pmed_model::ModelShape,
        numbers: &Packed,
    ) -> Result<Converted, LinkError> {
        self.publish_v2(id, &shape.clone().into(), numbers, None).await
    }

    /// [`Self::publish`], for either pathway format, bound or not.
    pub async fn publish_v2(
        &self,
        id: ModelRef,
        shape: &ModelShape,
        numbers: &Packed,
        bound: Option<&BoundVersion>,
    ) -> Result<Converted, LinkError> {
        let envelope = bound.map(|it| (it.envelope.clone(), it.signed.hospital_key.clone()));
        let (keys, shape, numbers) = (self.keys.clone(), shape.clone(), numbers.clone());
        let (publication, paths, cp) = blocking(move || {
            let model = PublicModel::of(&shape)?;
            let (masked, shares) = conversion::mask(keys.group(), &numbers, &shape.widths())?;
            let paths = model.paths().map(PathSet::count);
            let publication =
                Publication { attempt: Uuid::new_v4(), model: id, shape, masked, envelope };
            Ok::<_, LinkError>((
                publication,
                paths,
                Stored { model, shares, terms: None }.seal(&keys, id),
            ))
        })
        .await?;
        let masked = publication.masked.clone();
        let Published { attempt, share } = self
            .decrypt_together(messages::PUBLISH, &publication, masked, &mut Meter::start())
            .await?;
        same_attempt(publication.attempt, attempt)?;
        Ok(Converted { paths, cp, csp: share })
    }

    /// Sends `first`, which holds the `masked` ciphertexts, and then the CP's partial decryptions of
    /// them. The CSP starts on its own as soon as `first` arrives, so the two overlap.
    pub(super) async fn decrypt_together<Answer: DeserializeOwned>(
        &self,
        route: &str,
        first: &(impl Serialize + Sync),
        masked: Vec<Bytes>,
        meter: &mut Meter,
    ) -> Result<Answer, LinkError> {
        let keys = self.keys.clone();
        let wait = self.patience + TIME_PER_DECRYPTION * masked.len() as u32;
        meter.stats.decryptions += 2 * masked.len() as u64;
        let send = |outbox: Outbox| async move {
            outbox.frame(first).await?;
            let partials =
                blocking(move || conversion::partials(keys.group(), keys.share(), &masked));
            outbox.frame(&partials.await?).await
        };
        Ok(self.exchange(route, meter, wait, send).await?.1)
    }
}
