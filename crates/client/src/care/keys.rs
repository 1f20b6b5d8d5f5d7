//! The key that a hospital has in common with each patient.

use pmed_api::Party;
use pmed_crypto::{Agreement, KgcPublicKey, SealingKey, SymmetricKey};

use crate::authority::Authority;
use crate::error::Result;
use crate::session::Session;

pub(super) struct TeamKeys {
    pub(super) authority: Authority,
    /// One for each inbox key that the hospital has had, oldest first.
    inboxes: Vec<Agreement>,
    kgc: KgcPublicKey,
}

/// A patient whose result key the KGC vouches for.
pub(super) struct Certified(SealingKey);

pub(super) const NOT_CERTIFIED: &str =
    "This patient's certificate is not the key generation centre's, so nothing of theirs is opened";
pub(super) const NO_KEY: &str = "This result is sealed to an inbox key that you do not have";

impl Session {
    pub(super) async fn team_keys(&self) -> Result<TeamKeys> {
        let authority = self.authority().await?;
        let inboxes = authority.inbox_keys()?.iter().map(Agreement::new).collect();
        Ok(TeamKeys { authority, inboxes, kgc: self.client().system().keys.kgc.clone() })
    }
}

impl TeamKeys {
    pub(super) fn certified(&self, token: &str, patient: &Party) -> Option<Certified> {
        let claims = self.kgc.verify_signature(token).ok()?;
        ((claims.hospital, claims.patient) == (self.authority.hospital, patient.id))
            .then_some(Certified(SealingKey(claims.result_key.hpke)))
    }

    /// What opens under it came from that patient, or from this hospital.
    pub(super) fn with(&self, patient: &Certified, inbox_key: &SealingKey) -> Option<SymmetricKey> {
        self.inboxes.iter().find(|inbox| inbox.public() == inbox_key)?.with(&patient.0).ok()
    }

    /// The inbox key that nobody who has left holds.
    pub(super) fn newest(&self) -> Option<&SealingKey> {
        self.inboxes.last().map(Agreement::public)
    }
}
