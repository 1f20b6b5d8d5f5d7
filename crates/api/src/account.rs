use chrono::{DateTime, Utc};
use pmed_crypto::vault::{Lock, Token, Vault};
use pmed_crypto::{Bytes, Context};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use uuid::Uuid;

use crate::wire;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Role {
    Patient,
    Hospital,
    /// Holds the KGC's signing key.
    Admin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum AccountStatus {
    /// A hospital that an admin has yet to approve. It can save drafts but not publish.
    Waiting,
    Active,
    /// A hospital that an admin turned down or suspended. Its services are unlisted and closed.
    Declined,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct Account {
    pub id: Uuid,
    pub username: String,
    /// The name that others see.
    pub name: String,
    pub role: Role,
    pub status: AccountStatus,
    pub created_at: DateTime<Utc>,
}

/// Someone else's account, as far as it is shown.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct Party {
    pub id: Uuid,
    pub name: String,
    /// Names can repeat and usernames cannot. A hospital's is shown to admins only.
    pub username: Option<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct SignUp {
    #[schema(pattern = "^[A-Za-z0-9._+@-]{3,100}$")]
    pub username: String,
    pub name: String,
    pub role: Role,
    /// A login key and a vault, both made from the password.
    #[schema(value_type = wire::Lock)]
    pub password: Lock,
    /// The same, made from the recovery code.
    #[schema(value_type = wire::Lock)]
    pub recovery: Lock,
    /// For an admin: the KGC's signature on the username and both login keys.
    #[schema(value_type = Option<wire::Bytes>)]
    pub kgc_proof: Option<Bytes>,
}

impl SignUp {
    /// What `kgc_proof` signs. A proof that is overheard cannot enrol anyone else.
    pub fn enrolment(&self) -> Context {
        Context::new("admin enrolment")
            .with(&self.username)
            .with(self.password.login_key.digest())
            .with(self.recovery.login_key.digest())
    }
}

/// Which of an account's two secrets is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Secret {
    Password,
    RecoveryCode,
}

/// Shows knowledge of a secret without sending it.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct Proof {
    pub secret: Secret,
    #[schema(value_type = wire::Token)]
    pub login_key: Token,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct SignIn {
    pub username: String,
    pub proof: Proof,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct SignedIn {
    pub access: Access,
    #[schema(value_type = wire::Token)]
    pub refresh_token: Token,
    /// The vault that the proved secret opens.
    #[schema(value_type = wire::Vault)]
    pub vault: Vault,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct Refresh {
    #[schema(value_type = wire::Token)]
    pub refresh_token: Token,
}

#[derive(Clone, Serialize, Deserialize, ToSchema)]
pub struct Access {
    pub account: Account,
    /// A short-lived JWT, sent as `Authorization: Bearer`.
    pub token: String,
    pub expires_in_seconds: u32,
    /// Seals what the device saves of this session. The server forgets it when the session ends.
    #[schema(value_type = wire::Token)]
    pub storage_key: Token,
}

impl std::fmt::Debug for Access {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Access").field("account", &self.account).finish_non_exhaustive()
    }
}

/// Replaces the password, the recovery code or both, and ends every other session.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct NewSecrets {
    pub proof: Proof,
    #[schema(value_type = Option<wire::Lock>)]
    pub password: Option<Lock>,
    #[schema(value_type = Option<wire::Lock>)]
    pub recovery: Option<Lock>,
}
