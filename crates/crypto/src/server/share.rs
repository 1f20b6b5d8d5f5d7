use std::fmt;

use rug::Integer;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use zeroize::Zeroizing;

use super::Group;
use super::group::secret_number;
use crate::Bytes;

/// One server's share of the master key: the paper's λ1 or λ2, big-endian.
#[derive(Clone)]
pub struct KeyShare(pub(super) Zeroizing<Vec<u8>>);

impl KeyShare {
    /// The paper's PD1, and the first half of PD2. [`Group::combine`] joins the two.
    pub fn partial(&self, group: &Group, half: &Integer) -> Integer {
        group.openssl_power(half, &secret_number(&self.0))
    }
}

impl fmt::Debug for KeyShare {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("KeyShare(<secret>)")
    }
}

impl Serialize for KeyShare {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        crate::bytes::serialize(&self.0, serializer)
    }
}

impl<'de> Deserialize<'de> for KeyShare {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Bytes::deserialize(deserializer).map(|bytes| Self(Zeroizing::new(bytes.0)))
    }
}
