//! Short keys that are kept beside the corpus, so that a finding can be run again.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use pmed::keys::{Ceremony, ShortKeys};
use pmed_crypto::{PublicParams, SecretKey};

pub(crate) fn corpus(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus").join(name)
}

pub(crate) fn ceremony() -> Ceremony {
    let dir = corpus(".keys");
    if !dir.exists() {
        std::fs::create_dir_all(&dir).unwrap();
        Ceremony::run(512).unwrap().save(&dir).unwrap();
    }
    Ceremony::load(&dir, ShortKeys::Allow).unwrap()
}

pub(crate) static KEYS: LazyLock<Ceremony> = LazyLock::new(ceremony);

pub(crate) fn params() -> &'static PublicParams {
    &KEYS.cp.system().paillier
}

pub(crate) static USER: LazyLock<SecretKey> = LazyLock::new(|| {
    let seed = pmed_crypto::Bytes(vec![7; 32]);
    serde_json::from_value(serde_json::to_value(seed).unwrap()).unwrap()
});
