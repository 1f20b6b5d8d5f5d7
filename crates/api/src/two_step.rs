//! Two-step sign-in: a code from an authenticator app (RFC 6238), or a backup code.

use std::fmt;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::Proof;

/// A one-time code, or the secret that makes such codes.
#[derive(Clone, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(transparent)]
pub struct SecretText(String);

impl SecretText {
    pub fn expose(&self) -> &str {
        &self.0
    }
}

impl<T: Into<String>> From<T> for SecretText {
    fn from(text: T) -> Self {
        Self(text.into())
    }
}

impl fmt::Debug for SecretText {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("<secret>")
    }
}

/// What a sign-in may give beside its secret.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct SignInOptions {
    /// From the authenticator app, or a backup code.
    pub code: Option<SecretText>,
    /// The session ends a week after its last use, not a week after it began.
    #[serde(default)]
    pub unattended: bool,
}

impl SignInOptions {
    pub fn with_code(code: Option<SecretText>) -> Self {
        Self { code, unattended: false }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct SignInWithOptions {
    pub username: String,
    pub proof: Proof,
    pub options: SignInOptions,
}

impl SignInWithOptions {
    pub fn new(username: String, proof: Proof, options: SignInOptions) -> Self {
        Self { username, proof, options }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct TwoStepStatus {
    pub on: bool,
    /// The operator lets this account do no work while it is off.
    pub required: bool,
    pub backup_codes_left: u32,
}

impl TwoStepStatus {
    pub fn must_turn_on(self) -> bool {
        self.required && !self.on
    }
}

/// What an authenticator app is given.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct TwoStepSetup {
    /// In base32, for typing.
    pub secret: SecretText,
    /// An `otpauth:` address, for a QR code.
    pub uri: SecretText,
}

impl TwoStepSetup {
    pub fn new(secret: String, username: &str) -> Self {
        // These are the only characters of a username that an address must escape.
        let account = username.replace('+', "%2B").replace('@', "%40");
        let uri = format!("otpauth://totp/P-Med:{account}?secret={secret}&issuer=P-Med");
        Self { secret: secret.into(), uri: uri.into() }
    }
}

/// Both of an account's steps, to turn the second on or off.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct BothSteps {
    pub proof: Proof,
    pub code: SecretText,
}

impl BothSteps {
    pub fn new(proof: Proof, code: SecretText) -> Self {
        Self { proof, code }
    }
}

/// To be shown once. Each stands in for the app once.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct BackupCodes {
    pub backup_codes: Vec<SecretText>,
}

impl BackupCodes {
    pub fn new(backup_codes: Vec<SecretText>) -> Self {
        Self { backup_codes }
    }
}

/// Whose two-step sign-in an admin turns off.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct TwoStepReset {
    pub username: String,
}

impl TwoStepReset {
    pub fn new(username: String) -> Self {
        Self { username }
    }
}
