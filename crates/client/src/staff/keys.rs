//! A hospital's keys: the owner's roster of them, and what is wrapped for each member.

use pmed_api::staff::{InboxKey, PostUpdate, SealedRoster, StaffAcceptance, StaffUpdate};
use pmed_api::{Delegation, StaffRole};
use pmed_crypto::{Bytes, Context, SealingKey, SecretKey, SymmetricKey, VerifyingKey};
use serde::{Deserialize, Serialize};
use uuid::Uuid;
use zeroize::Zeroizing;

use crate::error::{ClientError, Result};
use crate::sealing::padding::{self, Text};

const SIGNATURE_BYTES: usize = 64;

/// What the key of each of a hospital's forms is derived from.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct FormKeys {
    pub(crate) unbound: SymmetricKey,
    pub(crate) bound: SymmetricKey,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct PathwayKeys {
    pub(crate) sources: SymmetricKey,
    pub(crate) drafts: SymmetricKey,
}

/// Each list has every generation, the oldest first. It is empty for a role that has no use for it.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct HospitalKeys {
    pub(crate) forms: FormKeys,
    pub(crate) pathways: Vec<PathwayKeys>,
    pub(crate) inbox: Vec<SecretKey>,
}

/// The owner's own record, so that the CP can add nobody to it.
#[derive(Serialize, Deserialize)]
pub(crate) struct Roster {
    #[serde(skip)]
    pub(crate) revision: u32,
    pub(crate) keys: HospitalKeys,
    pub(crate) posts: Vec<Entry>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Entry {
    pub(crate) id: Uuid,
    /// Whom the owner meant to invite.
    pub(crate) name: String,
    pub(crate) role: StaffRole,
    /// The post's key pair.
    pub(crate) signer: VerifyingKey,
    pub(crate) invited: SealingKey,
    /// The member's own key, once the owner has seen it verify. It never changes afterwards.
    pub(crate) member: Option<SealingKey>,
}

/// What an invitation holds, and its guest keeps.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Appointment {
    pub(crate) hospital: Uuid,
    pub(crate) key: VerifyingKey,
    pub(crate) signer: SecretKey,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Grant {
    pub(crate) delegation: Delegation,
    pub(crate) keys: HospitalKeys,
}

fn roster_context(hospital: Uuid, revision: u32) -> Context {
    Context::new("staff roster 1").with(hospital).with(revision.to_be_bytes())
}

fn grant_context(post: Uuid) -> Context {
    Context::new("staff keys 1").with(post)
}

fn kept_context(post: Uuid) -> Context {
    Context::new("staff appointment 1").with(post)
}

fn member_key(own: &SecretKey) -> SecretKey {
    own.child("staff")
}

impl HospitalKeys {
    /// The first generation, which release 0.1.0's forms, sources and drafts are under.
    pub(crate) fn first(own: &SecretKey) -> Self {
        Self {
            forms: FormKeys { unbound: own.derive("forms"), bound: own.derive("bound forms") },
            pathways: vec![PathwayKeys {
                sources: own.derive("sources"),
                drafts: own.derive("drafts"),
            }],
            inbox: vec![own.child("first inbox key")],
        }
    }

    /// Shuts someone who had this role out of what is sealed from now on.
    pub(crate) fn renew(&mut self, lost: StaffRole) {
        self.inbox.push(SecretKey::generate());
        if lost.covers(StaffRole::Author) {
            let (sources, drafts) = (SymmetricKey::generate(), SymmetricKey::generate());
            self.pathways.push(PathwayKeys { sources, drafts });
        }
    }

    fn for_role(&self, role: StaffRole) -> Self {
        let mut keys = self.clone();
        keys.pathways.retain(|_| role.covers(StaffRole::Author));
        keys.inbox.retain(|_| role.covers(StaffRole::Clinician));
        keys
    }
}

impl Roster {
    pub(crate) fn open(
        hospital: Uuid,
        own: &SecretKey,
        sealed: Option<&SealedRoster>,
    ) -> Result<Self> {
        let Some(SealedRoster { revision, sealed, .. }) = sealed else {
            return Ok(Self { revision: 0, keys: HospitalKeys::first(own), posts: Vec::new() });
        };
        let context = roster_context(hospital, *revision);
        Ok(Self { revision: *revision, ..padding::open(&own.derive("roster"), &context, sealed)? })
    }

    pub(crate) fn seal(
        &self,
        hospital: Uuid,
        own: &SecretKey,
        posts: Vec<PostUpdate>,
    ) -> StaffUpdate {
        let (text, inbox) = (Text::of(self), &self.keys.inbox);
        let context = roster_context(hospital, self.revision.saturating_add(1));
        let sealed = text.seal(&own.derive("roster"), &context, text.padded_length(2_048));
        let newest = inbox.last().expect("a roster has the first inbox key").sealing_key();
        let inbox_key = InboxKey::new(hospital, own, inbox.len() as u32, newest);
        StaffUpdate::new(self.revision, sealed, inbox_key, posts)
    }

    /// Anyone can seal to a key, so the hospital's signature comes first.
    pub(crate) fn wrap(&self, own: &SecretKey, entry: &Entry) -> Result<Bytes> {
        let delegation = Delegation::new(own, entry.signer.clone(), entry.role);
        let grant = Grant { delegation, keys: self.keys.for_role(entry.role) };
        let mut plain = Zeroizing::new(serde_json::to_vec(&grant).expect("it is plain data"));
        let length = plain.len().next_multiple_of(1_024);
        plain.resize(length, b' ');
        let to = entry.member.as_ref().unwrap_or(&entry.invited);
        let sealed = to.seal(&grant_context(entry.id), &plain)?;
        let signature = own.sign(&grant_context(entry.id).with(&sealed));
        Ok([&*signature, &*sealed].concat().into())
    }
}

impl Appointment {
    pub(crate) fn accept(&self, post: Uuid, username: &str, own: &SecretKey) -> StaffAcceptance {
        let text = Text::of(self);
        let kept = text.seal(&own.derive("staff"), &kept_context(post), text.padded_length(256));
        StaffAcceptance::new(post, &self.signer, username, member_key(own).sealing_key(), kept)
    }

    pub(crate) fn kept_in(acceptance: &StaffAcceptance, own: &SecretKey) -> Result<Self> {
        Ok(padding::open(&own.derive("staff"), &kept_context(acceptance.post), &acceptance.kept)?)
    }

    pub(crate) fn unwrap(&self, post: Uuid, own: &SecretKey, wrapped: &[u8]) -> Result<Grant> {
        let context = grant_context(post);
        let unusable = || {
            ClientError::Unreadable(
                "the keys that the server sent are not from your hospital's owner, so they were \
                 not used; tell the owner"
                    .into(),
            )
        };
        let (_, sealed) = (wrapped.split_at_checked(SIGNATURE_BYTES))
            .filter(|(signature, sealed)| {
                self.key.verifies(&context.clone().with(sealed), signature)
            })
            .ok_or_else(unusable)?;
        // Until the owner's next change, they are wrapped to the invitation's key.
        let plain = member_key(own)
            .open(&context, sealed)
            .or_else(|_| self.signer.open(&context, sealed))?;
        serde_json::from_slice(&plain).map_err(|_| unusable())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn unwrapped(roster: &Roster, owner: &SecretKey, role: StaffRole) -> HospitalKeys {
        let (id, signer, own) = (Uuid::new_v4(), SecretKey::generate(), SecretKey::generate());
        let entry = Entry {
            id,
            name: String::new(),
            role,
            signer: signer.verifying_key(),
            invited: signer.sealing_key(),
            member: Some(member_key(&own).sealing_key()),
        };
        let wrapped = roster.wrap(owner, &entry).unwrap();
        let appointment = Appointment { hospital: id, key: owner.verifying_key(), signer };
        assert!(
            appointment.unwrap(id, &SecretKey::generate(), &wrapped).is_err(),
            "the link alone"
        );
        let forged = roster.wrap(&SecretKey::generate(), &entry).unwrap();
        assert!(appointment.unwrap(id, &own, &forged).is_err(), "another hospital's");
        let grant = appointment.unwrap(id, &own, &wrapped).unwrap();
        assert!(grant.delegation.is_from(&owner.verifying_key()) && grant.delegation.role == role);
        grant.keys
    }

    #[test]
    fn each_role_gets_every_generation_of_its_own_keys_and_no_others() {
        let owner = SecretKey::generate();
        let mut roster = Roster::open(Uuid::new_v4(), &owner, None).unwrap();
        roster.keys.renew(StaffRole::Clinician);
        roster.keys.renew(StaffRole::Author);
        let counts = |role| {
            let keys = unwrapped(&roster, &owner, role);
            (keys.pathways.len(), keys.inbox.len())
        };
        assert_eq!([counts(StaffRole::Author), counts(StaffRole::Clinician)], [(2, 0), (0, 3)]);
    }
}
