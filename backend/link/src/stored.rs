//! A server's share of a model, as the CP's database holds it.

use pmed_crypto::{Bytes, Context, CryptoError, Pad, VerifyingKey};
use pmed_engine::EngineError;
use pmed_engine::conversion::Shares;
use pmed_protocol::v2::PublicModel;
use pmed_server::keys::ServerKeys;
use serde::{Deserialize, Serialize};
use zeroize::Zeroizing;

use crate::messages::ModelRef;

const KEY: &str = "model shares";
const PLAIN: &str = "model share 1";
const WITH_TERMS: &str = "model share 2";

pub struct Stored {
    pub model: PublicModel,
    pub shares: Shares,
    /// Only in the CSP's share of a bound model.
    pub terms: Option<OwnersTerms>,
}

/// What the CSP keeps of a model's envelope.
#[derive(Serialize, Deserialize)]
pub struct OwnersTerms {
    pub hospital_key: VerifyingKey,
    /// Kept only if the hospital allows the Paillier engine.
    pub pad: Option<Pad>,
}

impl Stored {
    /// Seals a line of JSON with the shape, the path set and any terms, then the share's bits.
    pub fn seal(&self, keys: &ServerKeys, id: ModelRef) -> Bytes {
        let (purpose, line) = match &self.terms {
            None => (PLAIN, serde_json::to_vec(&self.model)),
            Some(terms) => (WITH_TERMS, serde_json::to_vec(&(&self.model, terms))),
        };
        let line = Zeroizing::new(line.expect("it is plain data"));
        let plaintext = Zeroizing::new([&line, b"\n".as_slice(), self.shares.as_bytes()].concat());
        keys.derive(KEY).seal(&context(purpose, id), &plaintext)
    }

    pub fn open(keys: &ServerKeys, id: ModelRef, sealed: &[u8]) -> Result<Self, EngineError> {
        const MALFORMED: CryptoError = CryptoError::Malformed("the stored model");
        let open = |purpose| Ok((purpose, keys.derive(KEY).open(&context(purpose, id), sealed)?));
        let (purpose, plaintext) = open(WITH_TERMS).or_else(|_: CryptoError| open(PLAIN))?;
        let end = plaintext.iter().position(|&byte| byte == b'\n').ok_or(MALFORMED)?;
        let (model, terms): (PublicModel, _) = match purpose {
            PLAIN => serde_json::from_slice(&plaintext[..end]).map(|model| (model, None)),
            _ => serde_json::from_slice(&plaintext[..end]),
        }
        .map_err(|_| MALFORMED)?;
        let shares = Shares::from_bytes(&plaintext[end + 1..], &model.shape().widths())?;
        Ok(Self { model, shares, terms })
    }
}

fn context(purpose: &str, id: ModelRef) -> Context {
    Context::new(purpose).with(id.model).with(id.version.to_be_bytes())
}
