//! An invitation to a hospital's staff: its link, and what that opens.

use std::fmt;

use base64::prelude::{BASE64_URL_SAFE_NO_PAD as BASE64, Engine};
use pmed_api::StaffRole;
use pmed_crypto::{Bytes, Context, SymmetricKey};
use reqwest::Url;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use super::keys::Appointment;
use crate::error::{ClientError, Result};
use crate::sealing::padding::{self, Text};

const PATH: &str = "/staff/join";

/// Good for one person. Its secret is in the fragment, which no browser sends to a server.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct StaffLink {
    server: String,
    secret: SymmetricKey,
    /// The system's fingerprint, as the owner knows it.
    pin: String,
}

/// What a link offers, in the owner's words.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct StaffOffer {
    pub hospital: String,
    /// Whom it is for.
    pub name: String,
    pub role: StaffRole,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Invitation {
    pub(super) offer: StaffOffer,
    pub(super) appointment: Appointment,
    /// Whether the owner knows that the system binds its records.
    pub(super) binds: bool,
}

impl StaffLink {
    pub(super) fn generate(server: &str, pin: String) -> Self {
        Self { server: server.trim_end_matches('/').into(), secret: SymmetricKey::generate(), pin }
    }

    pub fn parse(text: &str) -> Result<Self> {
        let parts = || {
            let mut url = Url::parse(text.trim()).ok()?;
            let (secret, pin) = url.fragment()?.split_once('.')?;
            let secret = SymmetricKey::from_bytes(BASE64.decode(secret).ok()?.try_into().ok()?);
            let pin = pin.to_owned();
            url.set_fragment(None);
            url.set_query(None);
            Some(Self { server: url.as_str().strip_suffix(PATH)?.into(), secret, pin })
        };
        parts().ok_or_else(|| {
            ClientError::input(
                "this is not a whole invitation to a hospital's staff; copy all of the link, \
                 with what follows the #",
            )
        })
    }

    pub fn server(&self) -> &str {
        &self.server
    }

    /// The post's id. It is no secret, and opens nothing.
    pub fn id(&self) -> Uuid {
        let derived = self.secret.derive("post");
        let bytes = derived.expose_bytes().first_chunk().expect("a key is longer than an id");
        uuid::Builder::from_random_bytes(*bytes).into_uuid()
    }

    pub(super) fn check_pin(&self, offered: String) -> Result<()> {
        if self.pin == offered {
            return Ok(());
        }
        Err(ClientError::input(format!(
            "this invitation is for the system {}, but the server's keys are {offered}, so nothing \
             was sent; check that the link is whole, or ask whoever sent it",
            self.pin
        )))
    }

    pub(super) fn seal(&self, invitation: &Invitation) -> Bytes {
        let text = Text::of(invitation);
        text.seal(&self.secret.derive("seal"), &self.context(), text.padded_length(1_024))
    }

    pub(super) fn open(&self, sealed: &[u8]) -> Result<Invitation> {
        Ok(padding::open(&self.secret.derive("seal"), &self.context(), sealed)?)
    }

    fn context(&self) -> Context {
        Context::new("staff invitation 1").with(&self.pin).with(self.id())
    }
}

impl PartialEq for StaffLink {
    fn eq(&self, other: &Self) -> bool {
        (self.id(), &self.server, &self.pin) == (other.id(), &other.server, &other.pin)
    }
}

/// With its secret.
impl fmt::Display for StaffLink {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let secret = BASE64.encode(self.secret.expose_bytes());
        write!(f, "{}{PATH}#{secret}.{}", self.server, self.pin)
    }
}
