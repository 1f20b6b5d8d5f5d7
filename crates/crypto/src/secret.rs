use std::fmt;

use hkdf::Hkdf;
use rand::Rng;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use sha2::Sha256;
use zeroize::Zeroizing;

use crate::Bytes;

/// Bytes from the thread's CSPRNG, which the operating system seeds.
pub fn random_bytes(count: usize) -> Zeroizing<Vec<u8>> {
    let mut bytes = Zeroizing::new(vec![0; count]);
    rand::rng().fill_bytes(&mut bytes);
    bytes
}

/// 256 secret bits, which every key type here wraps.
#[derive(Clone)]
pub(crate) struct Seed(pub(crate) Zeroizing<[u8; 32]>);

impl Seed {
    pub(crate) fn generate() -> Self {
        let mut seed = Self(Zeroizing::new([0; 32]));
        rand::rng().fill_bytes(&mut *seed.0);
        seed
    }

    pub(crate) fn derive(&self, label: &[&[u8]]) -> Self {
        let mut derived = Self(Zeroizing::new([0; 32]));
        self.expand(label, &mut *derived.0);
        derived
    }

    pub(crate) fn expand(&self, label: &[&[u8]], output: &mut [u8]) {
        Hkdf::<Sha256>::new(Some(b"pmed/1"), &*self.0)
            .expand_multi_info(label, output)
            .expect("keys are far shorter than HKDF's limit");
    }
}

impl fmt::Debug for Seed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("<secret>")
    }
}

impl Serialize for Seed {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        crate::bytes::serialize(&*self.0, serializer)
    }
}

impl<'de> Deserialize<'de> for Seed {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let bytes = Zeroizing::new(Bytes::deserialize(deserializer)?.0);
        let seed = bytes.as_slice().try_into();
        Ok(Self(Zeroizing::new(seed.map_err(|_| de::Error::custom("a key has 32 bytes"))?)))
    }
}
