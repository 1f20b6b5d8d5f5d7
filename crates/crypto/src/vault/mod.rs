//! A user's keys, locked under a password or a recovery code so that the CP can keep them.
//!
//! Each secret gives two unrelated keys. One opens the vault and stays on the device; the other
//! signs in. The salt is made from the system and the username, so nothing need be asked of the
//! server first, and it has no say in how hard a password is to guess.

mod code;

use argon2::{Algorithm, Argon2, Params, Version};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use unicode_normalization::UnicodeNormalization;
use zeroize::Zeroizing;

pub use self::code::{RecoveryCode, generate_passphrase, is_generated_passphrase};
use crate::secret::Seed;
use crate::{Bytes, Context, CryptoError, KgcKey, SecretKey, SymmetricKey};

/// Stands for the layout of [`Keyring`] and for the costs below.
const VERSION: u8 = 1;
const MEMORY_KIB: u32 = 64 * 1024;
const PASSES: u32 = 3;

/// All of a user's secret keys.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Keyring {
    pub user: SecretKey,
    /// An admin's.
    pub kgc: Option<KgcKey>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Vault {
    version: u8,
    sealed: Bytes,
}

/// What the CP is given for one secret.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lock {
    pub login_key: Token,
    pub vault: Vault,
}

/// 256 secret bits that a client and the CP share.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Token(Seed);

impl Token {
    pub fn generate() -> Self {
        Self(Seed::generate())
    }

    /// What the CP stores to recognise the token.
    pub fn digest(&self) -> [u8; 32] {
        Sha256::new().chain_update(b"pmed/1 token").chain_update(*self.0.0).finalize().into()
    }
}

/// Whose vault it is.
#[derive(Clone, Copy, Debug)]
pub struct Owner<'a> {
    /// [`crate::SystemKeys::fingerprint`].
    pub system: &'a str,
    pub username: &'a str,
}

impl Owner<'_> {
    fn context(self, purpose: &str) -> Context {
        Context::new(purpose).with(self.system).with(self.username)
    }
}

/// Locks and opens one owner's vault.
#[derive(Clone, Debug)]
pub struct VaultKey {
    root: Seed,
    context: Context,
}

impl VaultKey {
    /// Runs Argon2id over 64 MiB three times. Accents count the same however they were typed.
    pub fn from_password(owner: Owner<'_>, password: &str) -> Result<Self, CryptoError> {
        let password = Zeroizing::new(password.nfc().collect::<String>());
        let salt = Sha256::digest(owner.context("password salt").bytes());
        let params = Params::new(MEMORY_KIB, PASSES, 1, None).expect("the costs are in range");
        let mut root = Seed(Zeroizing::new([0; 32]));
        Argon2::new(Algorithm::Argon2id, Version::V0x13, params)
            .hash_password_into(password.as_bytes(), &salt, &mut *root.0)
            .map_err(|_| CryptoError::OutOfMemory)?;
        Ok(Self { root, context: owner.context("password vault") })
    }

    /// A code is too long to guess, so it needs no stretching.
    pub fn from_recovery_code(owner: Owner<'_>, code: &RecoveryCode) -> Self {
        let salted = Sha256::new().chain_update(owner.context("recovery salt").bytes());
        let root = Seed(Zeroizing::new(salted.chain_update(code.expose()).finalize().into()));
        Self { root, context: owner.context("recovery vault") }
    }

    /// For a device's own copy of the keys, which is useless once the CP forgets `token`.
    pub fn from_session(owner: Owner<'_>, token: &Token) -> Self {
        Self { root: token.0.clone(), context: owner.context("session vault") }
    }

    pub fn login_key(&self) -> Token {
        Token(self.root.derive(&[b"vault/login"]))
    }

    pub fn lock(&self, keys: &Keyring) -> Lock {
        Lock { login_key: self.login_key(), vault: self.seal(keys) }
    }

    pub fn seal(&self, keys: &Keyring) -> Vault {
        let mut buffer = Zeroizing::new([0; 128]);
        let plain = postcard::to_slice(keys, &mut *buffer).expect("two keys fit");
        Vault { version: VERSION, sealed: self.sealing_key().seal(&self.context, plain) }
    }

    pub fn open(&self, vault: &Vault) -> Result<Keyring, CryptoError> {
        if vault.version != VERSION {
            return Err(CryptoError::Version(vault.version));
        }
        let plain = self.sealing_key().open(&self.context, &vault.sealed)?;
        postcard::from_bytes(&plain).map_err(|_| CryptoError::Malformed("the vault"))
    }

    fn sealing_key(&self) -> SymmetricKey {
        SymmetricKey(self.root.derive(&[b"vault/seal"]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const OWNER: Owner<'_> = Owner { system: "system", username: "owner" };

    fn keys() -> Keyring {
        Keyring { user: SecretKey::generate(), kgc: Some(KgcKey::generate()) }
    }

    #[test]
    fn a_password_opens_its_vault_however_its_accents_are_composed() {
        let keys = keys();
        let vault = VaultKey::from_password(OWNER, "caf\u{e9} au lait").unwrap().seal(&keys);
        let open = |password| VaultKey::from_password(OWNER, password).unwrap().open(&vault);
        let opened = open("cafe\u{301} au lait").unwrap();
        assert_eq!(opened.user.derive("x").expose_bytes(), keys.user.derive("x").expose_bytes());
        assert_eq!(opened.kgc.unwrap().public(), keys.kgc.unwrap().public());
        assert_eq!(open("cafe au lait").unwrap_err(), CryptoError::Undecryptable);
    }

    #[test]
    fn a_secret_is_bound_to_its_owner_and_system() {
        let code = RecoveryCode::generate();
        let lock = VaultKey::from_recovery_code(OWNER, &code).lock(&keys());
        for other in [Owner { username: "other", ..OWNER }, Owner { system: "other", ..OWNER }] {
            let key = VaultKey::from_recovery_code(other, &code);
            assert_eq!(key.open(&lock.vault).unwrap_err(), CryptoError::Undecryptable);
            assert_ne!(key.login_key().digest(), lock.login_key.digest());
        }
    }

    #[test]
    fn the_login_key_does_not_open_the_vault() {
        let key = VaultKey::from_recovery_code(OWNER, &RecoveryCode::generate());
        let Lock { login_key, vault } = key.lock(&keys());
        assert!(SymmetricKey(login_key.0.clone()).open(&key.context, &vault.sealed).is_err());
        assert!(VaultKey { root: login_key.0, context: key.context }.open(&vault).is_err());
    }

    #[test]
    fn a_later_format_is_named() {
        let key = VaultKey::from_session(OWNER, &Token::generate());
        let vault = Vault { version: 2, ..key.seal(&keys()) };
        assert_eq!(key.open(&vault).unwrap_err(), CryptoError::Version(2));
    }
}
