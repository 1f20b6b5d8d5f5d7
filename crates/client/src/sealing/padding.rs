//! Hides the length of text, by sealing it as JSON with spaces after it.

use pmed_crypto::{Bytes, Context, CryptoError, SymmetricKey};
use serde::Serialize;
use serde::de::DeserializeOwned;
use zeroize::Zeroizing;

pub(crate) struct Text(Zeroizing<Vec<u8>>);

impl Text {
    pub(crate) fn of(value: &impl Serialize) -> Self {
        Self(Zeroizing::new(serde_json::to_vec(value).expect("it is plain data")))
    }

    pub(crate) fn length(&self) -> usize {
        self.0.len()
    }

    /// The next power of two, and no less than `least`.
    pub(crate) fn padded_length(&self, least: usize) -> usize {
        self.0.len().max(least).next_power_of_two()
    }

    pub(crate) fn seal(&self, key: &SymmetricKey, context: &Context, length: usize) -> Bytes {
        let mut padded = Zeroizing::new(vec![b' '; length]);
        padded[..self.0.len()].copy_from_slice(&self.0);
        key.seal(context, &padded)
    }
}

pub(crate) fn open<T: DeserializeOwned>(
    key: &SymmetricKey,
    context: &Context,
    sealed: &[u8],
) -> Result<T, CryptoError> {
    serde_json::from_slice(&key.open(context, sealed)?)
        .map_err(|_| CryptoError::Malformed("the decrypted text"))
}
