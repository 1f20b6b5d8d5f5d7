//! The CP's share of a split query. It rests sealed, so a stolen database does not open for the CSP.

use pmed_crypto::{Bytes, Context};
use pmed_engine::EngineError;
use pmed_engine::conversion::Shares;
use pmed_server::keys::ServerKeys;
use uuid::Uuid;

const KEY: &str = "query shares";

fn context(query: Uuid) -> Context {
    Context::new("query share 1").with(query)
}

pub(crate) fn keep_share(keys: &ServerKeys, query: Uuid, share: &[u8]) -> Bytes {
    keys.derive(KEY).seal(&context(query), share)
}

pub(super) fn open_share(
    keys: &ServerKeys,
    query: Uuid,
    kept: &[u8],
    widths: &[u8],
) -> Result<Shares, EngineError> {
    Shares::from_bytes(&keys.derive(KEY).open(&context(query), kept)?, widths)
}
