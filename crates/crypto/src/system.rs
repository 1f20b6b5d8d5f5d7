use serde::{Deserialize, Serialize};

use crate::{Context, KgcPublicKey, PublicParams, signing};

/// The public outcome of the key ceremony, which clients pin.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct SystemKeys {
    pub paillier: PublicParams,
    pub kgc: KgcPublicKey,
}

impl SystemKeys {
    /// 128 bits of a hash of both keys, in groups that two people can read to each other.
    pub fn fingerprint(&self) -> String {
        let keys = Context::new("system fingerprint")
            .with(self.paillier.modulus())
            .with(self.paillier.generator())
            .with(&self.kgc.0);
        signing::fingerprint(&keys)
    }
}
