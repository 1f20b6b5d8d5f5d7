use std::sync::Arc;

use pmed_api::System;
use pmed_crypto::vault::Owner;
use reqwest::Method;

use crate::error::{ClientError, Result};
use crate::http::{Call, Endpoint};

/// A CP whose keys have been checked against the pin. Clones are cheap.
#[derive(Clone)]
pub struct Client(Arc<Inner>);

struct Inner {
    endpoint: Endpoint,
    system: System,
    pin: String,
}

impl Client {
    /// Fetches the system's public keys, and refuses them if they are not the pinned ones.
    ///
    /// On first use there is no pin: store [`Self::pin`] and pass it from then on.
    pub async fn connect(http: reqwest::Client, url: &str, pin: Option<&str>) -> Result<Self> {
        let endpoint = Endpoint::new(http, url)?;
        let system: System = endpoint.call(Method::GET, "/system").retries(1).send(None).await?;
        let offered = system.keys.fingerprint();
        match pin {
            Some(pinned) if pinned != offered => {
                Err(ClientError::SystemChanged { pinned: pinned.into(), offered })
            }
            _ => Ok(Self(Arc::new(Inner { endpoint, system, pin: offered }))),
        }
    }

    /// The fingerprint of the Paillier parameters and the KGC's key.
    pub fn pin(&self) -> String {
        self.0.pin.clone()
    }

    pub fn system(&self) -> &System {
        &self.0.system
    }

    pub(crate) fn call(&self, method: Method, path: &str) -> Call {
        self.0.endpoint.call(method, path)
    }

    pub(crate) fn owner<'a>(&'a self, username: &'a str) -> Owner<'a> {
        Owner { system: &self.0.pin, username }
    }
}
