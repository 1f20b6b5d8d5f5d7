use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use pmed_api::{Engine, System, v2};
use pmed_crypto::vault::Owner;
use reqwest::Method;
use uuid::Uuid;

use crate::error::{ClientError, Result};
use crate::http::{Call, Endpoint};
use crate::sealing::binder::Binder;
use crate::sealing::cards::Pledge;

/// A CP whose keys have been checked against the pin. Clones are cheap.
#[derive(Clone)]
pub struct Client(Arc<Inner>);

struct Inner {
    endpoint: Endpoint,
    system: System,
    whole: v2::System,
    pin: String,
    binder: Option<Binder>,
    requires_bound: bool,
    pledges: Mutex<Pledges>,
}

/// By model and version. Release 0.1.0's `OpenedForm` has no room for them.
type Pledges = HashMap<(Uuid, u32), Pledge>;

/// What a device already knows of a system, and asks of it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Trust {
    /// [`Client::pin`] from an earlier connection.
    pub pin: Option<String>,
    /// [`Client::binds`] from an earlier connection. A system never stops binding.
    pub binds: bool,
    /// Refuse to send or open anything that a cheating CP could read or alter.
    pub require_bound: bool,
}

impl Client {
    /// Fetches the system's public keys, and refuses them if they are not the pinned ones.
    ///
    /// On first use there is no pin: store [`Self::pin`] and pass it from then on.
    pub async fn connect(http: reqwest::Client, url: &str, pin: Option<&str>) -> Result<Self> {
        Self::connect_with(http, url, &Trust { pin: pin.map(Into::into), ..Trust::default() }).await
    }

    /// As [`Self::connect`]. It also refuses a CP that hides that the system binds.
    pub async fn connect_with(http: reqwest::Client, url: &str, trust: &Trust) -> Result<Self> {
        let endpoint = Endpoint::new(http, url)?;
        let whole: v2::System = endpoint.call(Method::GET, "/system").retries(1).send(None).await?;
        let pin = whole.keys.fingerprint();
        if let Some(pinned) = trust.pin.clone().filter(|pinned| *pinned != pin) {
            return Err(ClientError::SystemChanged { pinned, offered: pin });
        }
        let binder = whole.binding.as_ref().map(|binding| {
            Binder::new(&whole.keys, binding, whole.engine).ok_or_else(|| {
                ClientError::distrust("the second server's key is not the one that the KGC signed")
            })
        });
        let binder = binder.transpose()?;
        if trust.binds && binder.is_none() {
            return Err(hidden_binding());
        }
        let (system, requires_bound) = (whole.clone().into(), trust.require_bound);
        let pledges = Mutex::default();
        Ok(Self(Arc::new(Inner { endpoint, system, whole, pin, binder, requires_bound, pledges })))
    }

    /// The fingerprint of the Paillier parameters and the KGC's key.
    pub fn pin(&self) -> String {
        self.0.pin.clone()
    }

    pub fn system(&self) -> &System {
        &self.0.system
    }

    pub fn system_v2(&self) -> &v2::System {
        &self.0.whole
    }

    /// Whether what this client sends is tied to its record.
    pub fn binds(&self) -> bool {
        self.0.binder.is_some()
    }

    /// Why a cheating CP could read what is sent to this system, if it could. Tell the user.
    pub fn weakness(&self) -> Option<&'static str> {
        match (self.binds(), self.system().engine) {
            (true, Engine::Garbled) => None,
            (true, Engine::Paillier) => Some(
                "this system runs the Paillier engine, so someone who broke into its main server \
                 could read what you send",
            ),
            (false, _) => Some(
                "this system does not bind records yet, so someone who broke into its main server \
                 could read what you send",
            ),
        }
    }

    /// Call it before sealing anything for the servers.
    pub(crate) fn binder(&self) -> Result<Option<&Binder>> {
        self.weakness().map_or(Ok(()), |weakness| self.allow_unbound(weakness))?;
        Ok(self.0.binder.as_ref())
    }

    pub(crate) fn requires_bound(&self) -> bool {
        self.0.requires_bound
    }

    pub(crate) fn allow_unbound(&self, weakness: &str) -> Result<()> {
        if self.requires_bound() {
            return Err(ClientError::refusal(format!(
                "{weakness}. Bound records are required, so nothing was sent"
            )));
        }
        Ok(())
    }

    pub(crate) fn pledges(&self) -> MutexGuard<'_, Pledges> {
        self.0.pledges.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn call(&self, method: Method, path: &str) -> Call {
        self.0.endpoint.call(method, path)
    }

    pub(crate) fn owner<'a>(&'a self, username: &'a str) -> Owner<'a> {
        Owner { system: &self.0.pin, username }
    }
}

pub(crate) fn hidden_binding() -> ClientError {
    ClientError::distrust("this system binds its records, but the server now says that it does not")
}
