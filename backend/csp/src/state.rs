use std::sync::Arc;

use pmed_crypto::SecretKey;
use pmed_server::keys::ServerKeys;
use tokio::sync::Semaphore;

/// Requests that are computed at once. The limits on shapes bound the work of each.
const PLACES: usize = 32;

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Whether to run the Paillier engine too, from whose comparisons a CSP learns something.
    pub paillier: bool,
}

pub(crate) struct Csp {
    pub(crate) keys: Arc<ServerKeys>,
    pub(crate) envelope_key: SecretKey,
    pub(crate) options: Options,
    pub(crate) places: Semaphore,
}

impl Csp {
    pub(crate) fn new(keys: Arc<ServerKeys>, options: Options) -> Self {
        Self { envelope_key: keys.envelope_key(), keys, options, places: Semaphore::new(PLACES) }
    }
}
