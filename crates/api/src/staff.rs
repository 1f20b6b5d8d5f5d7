//! A hospital's staff, and their keys.
//!
//! The owner keeps a sealed roster of *posts*. Each post has a signing key, which an invitation
//! hands to one person, who signs their own key with it. The hospital's keys are wrapped to that.

use chrono::{DateTime, Utc};
use pmed_crypto::{Bytes, Context, SealingKey, SecretKey, VerifyingKey};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use uuid::Uuid;

use crate::{Party, SignUp, StaffRole, wire};

/// Members and invitations of one hospital.
pub const MAX_POSTS: usize = 500;
pub const USUAL_INVITATION_DAYS: u32 = 7;
pub const MAX_INVITATION_DAYS: u32 = 30;

/// What patients seal to, for a hospital's owner and clinicians.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct InboxKey {
    /// From 1. It goes up whenever someone is removed or changes role.
    pub generation: u32,
    #[schema(value_type = wire::Bytes)]
    pub key: SealingKey,
    /// By the hospital's own key.
    #[schema(value_type = wire::Bytes)]
    pub signature: Bytes,
}

impl InboxKey {
    pub fn new(hospital: Uuid, own: &SecretKey, generation: u32, key: SealingKey) -> Self {
        Self { signature: own.sign(&Self::statement(hospital, generation, &key)), generation, key }
    }

    pub fn is_from(&self, hospital: Uuid, key: &VerifyingKey) -> bool {
        key.verifies(&Self::statement(hospital, self.generation, &self.key), &self.signature)
    }

    fn statement(hospital: Uuid, generation: u32, key: &SealingKey) -> Context {
        Context::new("inbox key 1").with(hospital).with(generation.to_be_bytes()).with(key)
    }
}

/// Which hospital an account acts for.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct Membership {
    pub hospital: Party,
    /// None for someone who was removed.
    pub role: Option<StaffRole>,
}

impl Membership {
    pub fn new(hospital: Party, role: Option<StaffRole>) -> Self {
        Self { hospital, role }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct SealedRoster {
    pub revision: u32,
    #[schema(value_type = wire::Bytes)]
    pub sealed: Bytes,
}

/// A hospital's keys, as they are sealed for the caller.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(tag = "holder", rename_all = "snake_case")]
#[non_exhaustive]
pub enum SealedKeys {
    Owner {
        /// None until the first is saved.
        roster: Option<SealedRoster>,
    },
    Member {
        acceptance: StaffAcceptance,
        /// None if the owner could not verify the member's key.
        #[schema(value_type = Option<wire::Bytes>)]
        keys: Option<Bytes>,
    },
}

/// Someone's taking up of a post.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct StaffAcceptance {
    pub post: Uuid,
    /// From the member's vault.
    #[schema(value_type = wire::Bytes)]
    pub key: SealingKey,
    /// By the post's key, on the member's username and key.
    #[schema(value_type = wire::Bytes)]
    pub signature: Bytes,
    /// What the invitation held, sealed by the member to themselves.
    #[schema(value_type = wire::Bytes)]
    pub kept: Bytes,
}

impl StaffAcceptance {
    pub fn new(
        post: Uuid,
        signer: &SecretKey,
        username: &str,
        key: SealingKey,
        kept: Bytes,
    ) -> Self {
        Self { signature: signer.sign(&Self::statement(post, username, &key)), post, key, kept }
    }

    pub fn is_from(&self, signer: &VerifyingKey, username: &str) -> bool {
        signer.verifies(&Self::statement(self.post, username, &self.key), &self.signature)
    }

    fn statement(post: Uuid, username: &str, key: &SealingKey) -> Context {
        Context::new("staff acceptance 1").with(post).with(username).with(key)
    }
}

/// A new account that takes up a post.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct StaffSignUp {
    pub account: SignUp,
    pub acceptance: StaffAcceptance,
}

impl StaffSignUp {
    pub fn new(account: SignUp, acceptance: StaffAcceptance) -> Self {
        Self { account, acceptance }
    }
}

/// Only the secret in the invitation's link opens it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct SealedStaffInvitation {
    #[schema(value_type = wire::Bytes)]
    pub sealed: Bytes,
}

/// All that the owner needs to list or change the staff.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct Staffing {
    pub roster: Option<SealedRoster>,
    pub posts: Vec<Post>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct Post {
    pub id: Uuid,
    pub role: StaffRole,
    /// None once the invitation was accepted.
    pub invited_until: Option<DateTime<Utc>>,
    pub expired: bool,
    pub holder: Option<PostHolder>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct PostHolder {
    pub username: String,
    pub name: String,
    pub acceptance: StaffAcceptance,
    pub joined_at: DateTime<Utc>,
    pub two_step: bool,
}

/// Replaces a hospital's roster, inbox key and posts at once.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct StaffUpdate {
    /// The roster's revision; 0 if there is none.
    pub replaces: u32,
    #[schema(value_type = wire::Bytes)]
    pub roster: Bytes,
    pub inbox_key: InboxKey,
    /// A post that is left out is removed.
    pub posts: Vec<PostUpdate>,
}

impl StaffUpdate {
    pub fn new(replaces: u32, roster: Bytes, inbox_key: InboxKey, posts: Vec<PostUpdate>) -> Self {
        Self { replaces, roster, inbox_key, posts }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct PostUpdate {
    pub id: Uuid,
    pub role: StaffRole,
    #[schema(value_type = Option<wire::Bytes>)]
    pub keys: Option<Bytes>,
    /// For a new post, and no other.
    pub invitation: Option<NewStaffInvitation>,
}

impl PostUpdate {
    pub fn new(id: Uuid, role: StaffRole, keys: Option<Bytes>) -> Self {
        Self { id, role, keys, invitation: None }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct NewStaffInvitation {
    /// The post's key, which must sign the acceptance.
    #[schema(value_type = wire::Bytes)]
    pub signer: VerifyingKey,
    #[schema(value_type = wire::Bytes)]
    pub sealed: Bytes,
    pub days: u32,
}

impl NewStaffInvitation {
    pub fn new(signer: VerifyingKey, sealed: Bytes, days: u32) -> Self {
        Self { signer, sealed, days }
    }
}
