use std::str::FromStr;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use pmed_crypto::{SecretKey, SymmetricKey};
use uuid::Uuid;
use zeroize::Zeroizing;

use crate::error::ClientError;

const VERSION: &str = "1";

/// What an invitation's link holds after the `#`, which a browser sends to no server.
#[derive(Clone, Debug)]
pub struct InvitationLink {
    secret: SymmetricKey,
    /// The system's fingerprint.
    pub(super) system: String,
}

impl InvitationLink {
    pub(super) fn generate(system: String) -> Self {
        Self { secret: SymmetricKey::generate(), system }
    }

    /// The link itself, to the web app at `site`.
    pub(super) fn at(&self, site: &str) -> String {
        let secret = Zeroizing::new(URL_SAFE_NO_PAD.encode(self.secret.expose_bytes()));
        format!("{}/join#{VERSION}.{}.{}", site.trim_end_matches('/'), *secret, self.system)
    }

    pub(super) fn id(&self) -> Uuid {
        let derived = self.secret.derive("invitation id");
        uuid::Builder::from_random_bytes(derived.expose_bytes().as_chunks().0[0]).into_uuid()
    }

    /// Signs for the guest, once.
    pub(super) fn guest_key(&self) -> SecretKey {
        self.secret.key_pair("guest")
    }

    /// Seals the hospital's key and the form's.
    pub(super) fn wrapping_key(&self) -> SymmetricKey {
        self.secret.derive("keys")
    }
}

impl FromStr for InvitationLink {
    type Err = ClientError;

    fn from_str(link: &str) -> Result<Self, ClientError> {
        let parse = || {
            let mut parts = link.trim().rsplit('#').next()?.split('.');
            let (version, secret, system) = (parts.next()?, parts.next()?, parts.next()?);
            let secret = Zeroizing::new(URL_SAFE_NO_PAD.decode(secret).ok()?);
            let secret = SymmetricKey::from_bytes(secret.as_slice().try_into().ok()?);
            let is_fingerprint = system.len() == 39
                && system.bytes().all(|byte| byte.is_ascii_hexdigit() || byte == b'-');
            (version == VERSION && is_fingerprint).then(|| Self { secret, system: system.into() })
        };
        parse().ok_or_else(|| {
            ClientError::input(
                "this is not a whole invitation link; copy all of it, or scan its code again",
            )
        })
    }
}
