//! A server's share of a model, as the CP's database holds it.

use pmed_crypto::{Bytes, Context, CryptoError};
use pmed_engine::EngineError;
use pmed_engine::conversion::Shares;
use pmed_protocol::v2::PublicModel;
use pmed_server::keys::ServerKeys;
use zeroize::Zeroizing;

use crate::messages::ModelRef;

const KEY: &str = "model shares";

/// Seals the shape and the path set as a line of JSON, then the share's bits.
pub fn seal(keys: &ServerKeys, id: ModelRef, model: &PublicModel, shares: &Shares) -> Bytes {
    let public = serde_json::to_vec(model).expect("it is plain data");
    let plaintext = Zeroizing::new([&public, b"\n".as_slice(), shares.as_bytes()].concat());
    keys.derive(KEY).seal(&context(id), &plaintext)
}

pub fn open(
    keys: &ServerKeys,
    id: ModelRef,
    sealed: &[u8],
) -> Result<(PublicModel, Shares), EngineError> {
    const MALFORMED: CryptoError = CryptoError::Malformed("the stored model");
    let plaintext = keys.derive(KEY).open(&context(id), sealed)?;
    let end = plaintext.iter().position(|&byte| byte == b'\n').ok_or(MALFORMED)?;
    let model: PublicModel = serde_json::from_slice(&plaintext[..end]).map_err(|_| MALFORMED)?;
    let shares = Shares::from_bytes(&plaintext[end + 1..], &model.shape().widths())?;
    Ok((model, shares))
}

fn context(id: ModelRef) -> Context {
    Context::new("model share 1").with(id.model).with(id.version.to_be_bytes())
}
