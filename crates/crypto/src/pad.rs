//! What ties packed numbers to their record.
//!
//! The owner adds a pad to each plaintext, modulo N, and seals its seed to the CSP with a
//! description of the record. Without the seed a ciphertext decrypts to noise.

use crypto_bigint::{BoxedUint, NonZero};
use serde::{Deserialize, Serialize};
use zeroize::Zeroizing;

use crate::secret::Seed;
use crate::{Bytes, Context, CryptoError, PublicParams, SealingKey, SecretKey};

/// A pad is reduced from a number this much longer than N, so that it is as good as uniform.
const SPARE_BYTES: usize = 32;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Pad(pub(crate) Seed);

/// The engines on which a record's owner lets it run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Engines {
    Garbled,
    /// The Paillier engine needs the pad at the CP, so it protects only from an honest one.
    GarbledOrPaillier,
}

impl Pad {
    pub fn generate() -> Self {
        Self(Seed::generate())
    }

    /// An envelope that the CSP can open only for this `record`.
    pub fn seal(
        &self,
        csp: &SealingKey,
        record: &Context,
        engines: Engines,
    ) -> Result<Bytes, CryptoError> {
        let mut buffer = Zeroizing::new([0; 64]);
        csp.seal(record, postcard::to_slice(&(self, engines), &mut *buffer).expect("it has room"))
    }

    pub fn open(
        csp: &SecretKey,
        record: &Context,
        envelope: &[u8],
    ) -> Result<(Self, Engines), CryptoError> {
        postcard::from_bytes(&csp.open(record, envelope)?)
            .map_err(|_| CryptoError::Malformed("the envelope"))
    }

    /// Pads the little-endian plaintext of the ciphertext at `index`, in constant time.
    pub(crate) fn add(&self, params: &PublicParams, index: usize, plaintext: &mut [u8]) {
        self.apply(params, index, plaintext, BoxedUint::add_mod);
    }

    #[cfg(feature = "server")]
    pub(crate) fn remove(&self, params: &PublicParams, index: usize, plaintext: &mut [u8]) {
        self.apply(params, index, plaintext, BoxedUint::sub_mod);
    }

    fn apply(
        &self,
        params: &PublicParams,
        index: usize,
        plaintext: &mut [u8],
        operation: fn(&BoxedUint, &BoxedUint, &NonZero<BoxedUint>) -> BoxedUint,
    ) {
        let number = |bytes: &[u8]| {
            let number = BoxedUint::from_le_slice(bytes, 8 * bytes.len() as u32);
            Zeroizing::new(number.expect("the precision is its length"))
        };
        let mut wide = Zeroizing::new(vec![0; plaintext.len() + SPARE_BYTES]);
        self.0.expand(&[b"pad/", &(index as u64).to_be_bytes()], &mut wide);
        let n = params.n().to_nz().expect("its top bit is set");
        let pad = Zeroizing::new(number(&wide).rem(&n));
        let changed = Zeroizing::new(operation(&number(plaintext), &pad, &n));
        plaintext.copy_from_slice(&Zeroizing::new(changed.to_le_bytes()));
    }
}
