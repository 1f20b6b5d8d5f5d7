//! Access tokens: short-lived JWTs that name a session.

use chrono::{DateTime, Utc};
use jsonwebtoken::{Algorithm, DecodingKey, EncodingKey, Header, Validation};
use pmed_api::Access;
use pmed_crypto::SymmetricKey;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::error::{Error, Result};
use crate::store::Session;

const LIFETIME_SECONDS: u32 = 600;

pub(crate) struct Tokens {
    signing: EncodingKey,
    checking: DecodingKey,
    validation: Validation,
}

#[derive(Serialize, Deserialize)]
struct Claims {
    sub: Uuid,
    sid: Uuid,
    exp: i64,
}

impl Tokens {
    pub(crate) fn new(key: &SymmetricKey) -> jsonwebtoken::errors::Result<Self> {
        pmed_crypto::install_jwt_provider();
        let mut validation = Validation::new(Algorithm::HS256);
        // The library would read the system's clock rather than ours.
        validation.validate_exp = false;
        Ok(Self {
            signing: EncodingKey::from_secret(key.expose_bytes())?,
            checking: DecodingKey::from_secret(key.expose_bytes())?,
            validation,
        })
    }

    pub(crate) fn grant(&self, session: &Session, now: DateTime<Utc>) -> Result<Access> {
        let exp = now.timestamp() + i64::from(LIFETIME_SECONDS);
        let claims = Claims { sub: session.account.id, sid: session.id, exp };
        let token = jsonwebtoken::encode(&Header::new(Algorithm::HS256), &claims, &self.signing);
        Ok(Access {
            account: session.account.clone(),
            token: token.map_err(Error::internal)?,
            expires_in_seconds: LIFETIME_SECONDS,
            storage_key: session.storage_key.clone(),
        })
    }

    /// The account and the session of a token that is ours and has not expired.
    pub(crate) fn check(&self, token: &str, now: DateTime<Utc>) -> Option<(Uuid, Uuid)> {
        let Claims { sub, sid, exp } =
            jsonwebtoken::decode(token, &self.checking, &self.validation).ok()?.claims;
        (now.timestamp() < exp).then_some((sub, sid))
    }
}
