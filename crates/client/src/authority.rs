//! The keys with which someone acts for a hospital.

use pmed_api::staff::{InboxKey, SealedKeys};
use pmed_api::{Code, Delegation, HospitalSignature};
use pmed_crypto::{Context, SealingKey, SecretKey, SymmetricKey, VerifyingKey};
use reqwest::Method;
use uuid::Uuid;

use crate::Session;
use crate::error::{ClientError, Result};
pub(crate) use crate::staff::keys::FormKeys;
use crate::staff::keys::{Appointment, Grant, HospitalKeys, PathwayKeys, Roster};

pub(crate) struct Authority {
    /// The id of the hospital's account.
    pub(crate) hospital: Uuid,
    /// The hospital's own key, which the KGC vouches for.
    pub(crate) key: VerifyingKey,
    signer: SecretKey,
    delegation: Option<Delegation>,
    keys: HospitalKeys,
}

impl Authority {
    /// With the first generation of each key only.
    pub(crate) fn of_owner(hospital: Uuid, own: &SecretKey) -> Self {
        let (key, keys) = (own.verifying_key(), HospitalKeys::first(own));
        Self { hospital, key, signer: own.clone(), delegation: None, keys }
    }

    pub(crate) fn sign(&self, statement: &Context) -> HospitalSignature {
        HospitalSignature::new(&self.signer, self.delegation.clone(), statement)
    }

    /// Everyone on the staff has these: authors seal forms, and clinicians grant them.
    pub(crate) fn forms(&self) -> &FormKeys {
        &self.keys.forms
    }

    /// What a new source is sealed under. Refused for a role that may not read the pathways.
    pub(crate) fn sources(&self) -> Result<&SymmetricKey> {
        Ok(&self.pathway_keys()?.sources)
    }

    pub(crate) fn pathway_keys(&self) -> Result<&PathwayKeys> {
        (self.keys.pathways.last()).ok_or_else(|| {
            ClientError::refusal("only an author or the hospital's owner can do this")
        })
    }

    /// Tries each generation, since what was sealed before an author left is under an older one.
    pub(crate) fn open_pathway<T, E: Into<ClientError>>(
        &self,
        open: impl Fn(&PathwayKeys) -> std::result::Result<T, E>,
    ) -> Result<T> {
        open(self.pathway_keys()?).or_else(|error| {
            let mut older = self.keys.pathways.iter().rev().skip(1);
            older.find_map(|keys| open(keys).ok()).ok_or_else(|| error.into())
        })
    }

    /// Generation `n` is at `n - 1`. Refused for a role that may not read the inbox.
    pub(crate) fn inbox_keys(&self) -> Result<&[SecretKey]> {
        match self.keys.inbox.as_slice() {
            [] => Err(ClientError::refusal("only a clinician or the hospital's owner can do this")),
            keys => Ok(keys),
        }
    }
}

impl Session {
    /// Costs a request. An owner's first call also gives the hospital its inbox key.
    pub(crate) async fn authority(&self) -> Result<Authority> {
        let (id, own) = (self.account().id, &self.keys().user);
        match self.get("/staff/keys").await {
            Ok(SealedKeys::Owner { roster }) => {
                let roster = Roster::open(id, own, roster.as_ref())?;
                if roster.revision == 0 {
                    self.save_first(&roster).await?;
                }
                Ok(Authority { keys: roster.keys, ..Authority::of_owner(id, own) })
            }
            Ok(SealedKeys::Member { acceptance, keys: Some(wrapped) }) => {
                let appointment = Appointment::kept_in(&acceptance, own)?;
                let Grant { delegation, keys } =
                    appointment.unwrap(acceptance.post, own, &wrapped)?;
                let Appointment { hospital, key, signer } = appointment;
                Ok(Authority { hospital, key, signer, delegation: Some(delegation), keys })
            }
            Ok(_) => Err(ClientError::refusal(
                "the hospital's owner could not verify your key; ask them to remove you and \
                 invite you again",
            )),
            // A CP of 0.1.0 knows of no staff.
            Err(error) if error.code() == Some(Code::NotFound) => Ok(Authority::of_owner(id, own)),
            Err(error) => Err(error),
        }
    }

    async fn save_first(&self, roster: &Roster) -> Result<()> {
        let first = roster.seal(self.account().id, &self.keys().user, Vec::new());
        match self.send(self.call(Method::PUT, "/staff").json(&first)).await {
            // Another device saved the same keys.
            Err(error) if error.code() == Some(Code::Stale) => Ok(()),
            outcome => outcome,
        }
    }

    /// The newest generation of a hospital's inbox key. Refused unless `key` signed it.
    pub async fn inbox_key(&self, hospital: Uuid, key: &VerifyingKey) -> Result<(u32, SealingKey)> {
        let inbox: InboxKey = self.get(&format!("/hospitals/{hospital}/inbox-key")).await?;
        if !inbox.is_from(hospital, key) {
            return Err(ClientError::distrust("the inbox key is not one that the hospital signed"));
        }
        Ok((inbox.generation, inbox.key))
    }
}
