//! How a hospital signs: with its own key, or with one that it has signed for a member of staff.

use pmed_crypto::{Bytes, Context, SecretKey, VerifyingKey};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::wire;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum StaffRole {
    /// Does all that the others do, and manages the staff.
    Owner,
    /// Writes and publishes pathways.
    Author,
    /// Invites, approves and renews patients, and reads the inbox.
    Clinician,
}

impl StaffRole {
    /// Whether someone in this role may do the work of `needed`.
    pub fn covers(self, needed: Self) -> bool {
        self == Self::Owner || self == needed
    }
}

/// The hospital's word that a key signs for it, in one role.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Delegation {
    #[schema(value_type = wire::Bytes)]
    pub key: VerifyingKey,
    pub role: StaffRole,
    #[schema(value_type = wire::Bytes)]
    pub signature: Bytes,
}

impl Delegation {
    pub fn new(hospital: &SecretKey, key: VerifyingKey, role: StaffRole) -> Self {
        Self { signature: hospital.sign(&Self::statement(&key, role)), key, role }
    }

    pub fn is_from(&self, hospital: &VerifyingKey) -> bool {
        hospital.verifies(&Self::statement(&self.key, self.role), &self.signature)
    }

    fn statement(key: &VerifyingKey, role: StaffRole) -> Context {
        Context::new("delegation 1").with(key).with(match role {
            StaffRole::Owner => "owner",
            StaffRole::Author => "author",
            StaffRole::Clinician => "clinician",
        })
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct HospitalSignature {
    /// None when the hospital's own key signed.
    pub delegation: Option<Delegation>,
    #[schema(value_type = wire::Bytes)]
    pub signature: Bytes,
}

impl HospitalSignature {
    pub fn new(signer: &SecretKey, delegation: Option<Delegation>, statement: &Context) -> Self {
        Self { delegation, signature: signer.sign(statement) }
    }

    /// Whether the hospital, or someone who does this work for it, signed the statement.
    pub fn verifies(&self, hospital: &VerifyingKey, work: StaffRole, statement: &Context) -> bool {
        let signer = match &self.delegation {
            None => hospital,
            Some(member) if member.role.covers(work) && member.is_from(hospital) => &member.key,
            Some(_) => return false,
        };
        signer.verifies(statement, &self.signature)
    }
}
