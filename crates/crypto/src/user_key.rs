//! The key pair of a hospital, a patient or a certificate (the paper's sk and pk).

use std::fmt;
use std::str::FromStr;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use hpke::aead::ChaCha20Poly1305;
use hpke::kdf::HkdfSha256;
use hpke::kem::X25519HkdfSha256;
use hpke::{Deserializable, Kem, OpModeR, OpModeS, Serializable};
use serde::{Deserialize, Serialize};
use zeroize::Zeroizing;

use crate::envelope::{VERSION, split_envelope};
use crate::secret::Seed;
use crate::{Bytes, Context, CryptoError, PublicParams, SymmetricKey, VerifyingKey, signing};

type Exchange = X25519HkdfSha256;

/// One seed, from which come a PCTD exponent, an HPKE key, a signing key and any symmetric keys.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(transparent)]
pub struct SecretKey(pub(crate) Seed);

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PublicKey {
    /// g^sk mod N².
    pub paillier: Bytes,
    /// X25519. What is sealed to it stays closed even to both servers together.
    pub hpke: Bytes,
}

/// The X25519 part of a [`PublicKey`], for what is only ever sealed by HPKE.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct SealingKey(pub Bytes);

impl SecretKey {
    pub fn generate() -> Self {
        Self(Seed::generate())
    }

    /// Costs one exponentiation.
    pub fn public(&self, params: &PublicParams) -> PublicKey {
        PublicKey {
            paillier: params.power_of_generator(&self.exponent(params)),
            hpke: self.sealing_key().0,
        }
    }

    pub fn sealing_key(&self) -> SealingKey {
        SealingKey(self.hpke_pair().1.to_bytes().as_slice().into())
    }

    pub fn verifying_key(&self) -> VerifyingKey {
        VerifyingKey::of(&self.signing_seed())
    }

    pub fn sign(&self, statement: &Context) -> Bytes {
        signing::sign(&self.signing_seed(), statement)
    }

    /// An independent symmetric key for each label.
    pub fn derive(&self, label: impl AsRef<[u8]>) -> SymmetricKey {
        SymmetricKey(self.0.derive(&[b"user/symmetric/", label.as_ref()]))
    }

    /// An independent key pair for each label, such as a certificate's sk_σ.
    #[must_use]
    pub fn child(&self, label: impl AsRef<[u8]>) -> Self {
        Self(self.0.derive(&[b"user/child/", label.as_ref()]))
    }

    /// Opens what [`PublicKey::seal`] made.
    pub fn open(
        &self,
        context: &Context,
        envelope: &[u8],
    ) -> Result<Zeroizing<Vec<u8>>, CryptoError> {
        let (encapsulated, sealed) = split_envelope::<32>(envelope)?;
        let open = || {
            hpke::single_shot_open::<ChaCha20Poly1305, HkdfSha256, Exchange>(
                &OpModeR::Base,
                &self.hpke_pair().0,
                &Deserializable::from_bytes(encapsulated)?,
                context.bytes(),
                sealed,
                &[],
            )
        };
        open().map(Zeroizing::new).map_err(|_| CryptoError::Undecryptable)
    }

    /// The PCTD secret key, little-endian.
    pub(crate) fn exponent(&self, params: &PublicParams) -> Zeroizing<Vec<u8>> {
        let mut exponent = Zeroizing::new(vec![0; params.exponent_bytes()]);
        self.0.expand(&[b"user/pctd"], &mut exponent);
        exponent
    }

    fn signing_seed(&self) -> Seed {
        self.0.derive(&[b"user/signing"])
    }

    pub(crate) fn hpke_pair(
        &self,
    ) -> (<Exchange as Kem>::PrivateKey, <Exchange as Kem>::PublicKey) {
        Exchange::derive_keypair(&*self.0.derive(&[b"user/hpke"]).0)
    }
}

impl SymmetricKey {
    /// An independent key pair for each label.
    pub fn key_pair(&self, label: impl AsRef<[u8]>) -> SecretKey {
        SecretKey(self.0.derive(&[b"pair/", label.as_ref()]))
    }
}

impl PublicKey {
    /// Checks a key that came from outside.
    pub fn check(&self, params: &PublicParams) -> Result<(), CryptoError> {
        params
            .check_element(&self.paillier)
            .map_err(|_| CryptoError::Malformed("the public key"))?;
        // Only sealing finds a point of small order.
        self.seal(&Context::new("key check"), &[]).map(drop)
    }

    /// See [`SealingKey::seal`].
    pub fn seal(&self, context: &Context, plaintext: &[u8]) -> Result<Bytes, CryptoError> {
        SealingKey(self.hpke.clone()).seal(context, plaintext)
    }
}

/// Begins a key's text, so that it is not taken for another kind, nor for a flag.
const TEXT_PREFIX: &str = "x25519:";

impl fmt::Display for SealingKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{TEXT_PREFIX}{}", URL_SAFE_NO_PAD.encode(self))
    }
}

impl FromStr for SealingKey {
    type Err = CryptoError;

    fn from_str(text: &str) -> Result<Self, CryptoError> {
        (text.trim().strip_prefix(TEXT_PREFIX))
            .and_then(|key| URL_SAFE_NO_PAD.decode(key).ok().filter(|key| key.len() == 32))
            .map(|key| Self(key.into()))
            .ok_or(CryptoError::Malformed("the key"))
    }
}

impl AsRef<[u8]> for SealingKey {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

impl SealingKey {
    /// Seals to this key by HPKE (RFC 9180): a version byte, the encapsulated key, the ciphertext.
    pub fn seal(&self, context: &Context, plaintext: &[u8]) -> Result<Bytes, CryptoError> {
        let seal = || {
            hpke::single_shot_seal::<ChaCha20Poly1305, HkdfSha256, Exchange>(
                &OpModeS::Base,
                &Deserializable::from_bytes(&self.0)?,
                context.bytes(),
                plaintext,
                &[],
            )
        };
        let (encapsulated, sealed) =
            seal().map_err(|_| CryptoError::Malformed("the public key"))?;
        Ok(Bytes([&[VERSION], encapsulated.to_bytes().as_slice(), &sealed].concat()))
    }
}
