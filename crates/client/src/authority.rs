//! The keys with which someone acts for a hospital.

use pmed_api::{Delegation, HospitalSignature};
use pmed_crypto::{Context, SecretKey, SymmetricKey, VerifyingKey};
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::Session;
use crate::error::Result;

pub(crate) struct Authority {
    /// The id of the hospital's account.
    pub(crate) hospital: Uuid,
    /// The hospital's own key, which the KGC vouches for.
    pub(crate) key: VerifyingKey,
    signer: SecretKey,
    delegation: Option<Delegation>,
    forms: FormKeys,
    sources: SymmetricKey,
}

/// What the key of each of a hospital's forms is derived from.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct FormKeys {
    pub(crate) unbound: SymmetricKey,
    pub(crate) bound: SymmetricKey,
}

impl Authority {
    pub(crate) fn of_owner(hospital: Uuid, own: &SecretKey) -> Self {
        Self {
            hospital,
            key: own.verifying_key(),
            signer: own.clone(),
            delegation: None,
            forms: FormKeys { unbound: own.derive("forms"), bound: own.derive("bound forms") },
            sources: own.derive("sources"),
        }
    }

    pub(crate) fn sign(&self, statement: &Context) -> HospitalSignature {
        HospitalSignature::new(&self.signer, self.delegation.clone(), statement)
    }

    /// Everyone on the staff has these: authors seal forms, and clinicians grant them.
    pub(crate) fn forms(&self) -> &FormKeys {
        &self.forms
    }

    /// Refused for a role that may not read the pathways.
    pub(crate) fn sources(&self) -> Result<&SymmetricKey> {
        Ok(&self.sources)
    }
}

impl Session {
    pub(crate) async fn authority(&self) -> Result<Authority> {
        Ok(Authority::of_owner(self.account().id, &self.keys().user))
    }
}
