//! Authenticated encryption, bound to what the data is for.

use chacha20poly1305::aead::{Aead, Payload};
use chacha20poly1305::{KeyInit, XChaCha20Poly1305};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use zeroize::Zeroizing;

use crate::secret::Seed;
use crate::{Bytes, CryptoError, random_bytes};

/// The first byte of every envelope.
pub(crate) const VERSION: u8 = 1;
const NONCE_BYTES: usize = 24;

/// An envelope's purpose, owner and record. It opens only under the context it was sealed in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Context(Vec<u8>);

impl Context {
    pub fn new(purpose: &str) -> Self {
        Self(vec![VERSION]).with(purpose)
    }

    #[must_use]
    pub fn with(mut self, part: impl AsRef<[u8]>) -> Self {
        let part = part.as_ref();
        self.0.extend((part.len() as u64).to_be_bytes());
        self.0.extend(part);
        self
    }

    /// SHA-256 of the purpose and all the parts.
    pub fn digest(&self) -> [u8; 32] {
        Sha256::digest(&self.0).into()
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        &self.0
    }
}

/// A key for XChaCha20-Poly1305.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(transparent)]
pub struct SymmetricKey(pub(crate) Seed);

impl SymmetricKey {
    pub fn generate() -> Self {
        Self(Seed::generate())
    }

    pub fn from_bytes(bytes: [u8; 32]) -> Self {
        Self(Seed(Zeroizing::new(bytes)))
    }

    pub fn expose_bytes(&self) -> &[u8; 32] {
        &self.0.0
    }

    /// An independent key for each label, by HKDF-SHA-256.
    #[must_use]
    pub fn derive(&self, label: impl AsRef<[u8]>) -> Self {
        Self(self.0.derive(&[b"symmetric/", label.as_ref()]))
    }

    /// The envelope is a version byte, a random nonce, the ciphertext and its tag.
    pub fn seal(&self, context: &Context, plaintext: &[u8]) -> Bytes {
        let nonce = random_bytes(NONCE_BYTES);
        let payload = Payload { msg: plaintext, aad: context.bytes() };
        let sealed = (self.cipher())
            .encrypt(nonce.as_slice().try_into().expect("the nonce has its length"), payload)
            .expect("nothing in memory is too long for the cipher");
        Bytes([&[VERSION], nonce.as_slice(), &sealed].concat())
    }

    pub fn open(
        &self,
        context: &Context,
        envelope: &[u8],
    ) -> Result<Zeroizing<Vec<u8>>, CryptoError> {
        let (nonce, sealed) = split_envelope::<NONCE_BYTES>(envelope)?;
        let payload = Payload { msg: sealed, aad: context.bytes() };
        let opened = self.cipher().decrypt(nonce.into(), payload);
        opened.map(Zeroizing::new).map_err(|_| CryptoError::Undecryptable)
    }

    fn cipher(&self) -> XChaCha20Poly1305 {
        XChaCha20Poly1305::new(self.expose_bytes().into())
    }
}

/// Checks the version and returns the header and the ciphertext that follow it.
pub(crate) fn split_envelope<const HEADER: usize>(
    envelope: &[u8],
) -> Result<(&[u8; HEADER], &[u8]), CryptoError> {
    match envelope.split_first() {
        Some((&VERSION, rest)) => rest.split_first_chunk().ok_or(CryptoError::Undecryptable),
        Some((&other, _)) => Err(CryptoError::Version(other)),
        None => Err(CryptoError::Undecryptable),
    }
}
