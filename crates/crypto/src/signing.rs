//! Ed25519 signatures on statements.

use ed25519_dalek::{Signature, Signer, SigningKey};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::secret::Seed;
use crate::{Bytes, Context};

/// Checks what [`crate::SecretKey::sign`] made.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct VerifyingKey(Bytes);

impl VerifyingKey {
    pub(crate) fn of(seed: &Seed) -> Self {
        Self(SigningKey::from_bytes(&seed.0).verifying_key().as_bytes().as_slice().into())
    }

    pub fn verifies(&self, statement: &Context, signature: &[u8]) -> bool {
        verifies(&self.0, statement, signature)
    }

    /// Whether a key that came from outside can verify anything.
    pub fn is_valid(&self) -> bool {
        ed25519_dalek::VerifyingKey::try_from(&*self.0).is_ok_and(|key| !key.is_weak())
    }

    pub fn fingerprint(&self) -> String {
        fingerprint(&Context::new("signing key fingerprint").with(self))
    }
}

impl AsRef<[u8]> for VerifyingKey {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

pub(crate) fn sign(seed: &Seed, statement: &Context) -> Bytes {
    SigningKey::from_bytes(&seed.0).sign(statement.bytes()).to_bytes().as_slice().into()
}

pub(crate) fn verifies(key: &[u8], statement: &Context, signature: &[u8]) -> bool {
    (ed25519_dalek::VerifyingKey::try_from(key).ok().zip(Signature::from_slice(signature).ok()))
        .is_some_and(|(key, signature)| key.verify_strict(statement.bytes(), &signature).is_ok())
}

/// 128 bits of a hash, in groups that two people can read to each other.
pub(crate) fn fingerprint(keys: &Context) -> String {
    let hash = Sha256::digest(keys.bytes());
    let groups = hash[..16].chunks(2).map(|pair| format!("{:02x}{:02x}", pair[0], pair[1]));
    groups.collect::<Vec<_>>().join("-")
}
