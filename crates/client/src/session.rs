use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use chrono::{DateTime, TimeDelta, Utc};
use pmed_api::{Access, Account, Code, Refresh};
use pmed_crypto::PublicParams;
use pmed_crypto::vault::{Keyring, Token, Vault, VaultKey};
use reqwest::Method;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::Client;
use crate::error::Result;
use crate::http::Call;

/// A signed-in user and their keys. Clones are cheap and share their tokens.
#[derive(Clone)]
pub struct Session(Arc<Inner>);

/// A session's flows that take or give a model, an input or an answer.
#[derive(Clone, Copy, Debug)]
pub struct Flows<'a> {
    pub(crate) session: &'a Session,
}

struct Inner {
    client: Client,
    keys: Keyring,
    saved: SavedSession,
    current: Mutex<Current>,
}

struct Current {
    access: Access,
    renew_at: DateTime<Utc>,
}

/// Lets a device go on without the password. Guard it like a cookie.
///
/// Its keys are sealed under one that the CP keeps, so a copy is worthless once the session ends.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SavedSession {
    refresh_token: Token,
    vault: Vault,
}

impl From<Access> for Current {
    fn from(access: Access) -> Self {
        let renew_at = Utc::now() + TimeDelta::seconds((access.expires_in_seconds / 2).into());
        Self { access, renew_at }
    }
}

impl Client {
    pub async fn restore(&self, saved: &SavedSession) -> Result<Session> {
        let access = self.refresh(&saved.refresh_token).await?;
        let keys = self.storage_key(&access).open(&saved.vault)?;
        Ok(Session::new(self, keys, saved.refresh_token.clone(), access))
    }

    async fn refresh(&self, refresh_token: &Token) -> Result<Access> {
        let refresh = Refresh { refresh_token: refresh_token.clone() };
        self.call(Method::POST, "/sessions/refresh").json(&refresh).send(None).await
    }

    fn storage_key(&self, access: &Access) -> VaultKey {
        VaultKey::from_session(self.owner(&access.account.username), &access.storage_key)
    }
}

impl Session {
    pub(crate) fn new(
        client: &Client,
        keys: Keyring,
        refresh_token: Token,
        access: Access,
    ) -> Self {
        let saved = SavedSession { refresh_token, vault: client.storage_key(&access).seal(&keys) };
        let current = Mutex::new(access.into());
        Self(Arc::new(Inner { client: client.clone(), keys, saved, current }))
    }

    /// As it was when last fetched; see [`Self::reload_account`].
    pub fn account(&self) -> Account {
        self.current().access.account.clone()
    }

    pub async fn reload_account(&self) -> Result<Account> {
        let account: Account = self.get("/account").await?;
        self.current().access.account = account.clone();
        Ok(account)
    }

    pub fn v2(&self) -> Flows<'_> {
        Flows { session: self }
    }

    pub fn client(&self) -> &Client {
        &self.0.client
    }

    /// It stays good for the whole session, so save it once.
    pub fn save(&self) -> SavedSession {
        self.0.saved.clone()
    }

    /// A JWT with some minutes left, for calling the API directly.
    pub async fn access_token(&self) -> Result<String> {
        if Utc::now() >= self.current().renew_at {
            self.renew_access().await?;
        }
        Ok(self.current().access.token.clone())
    }

    /// Succeeds too if the session had already ended.
    pub async fn sign_out(&self) -> Result<()> {
        match self.delete("/sessions/current").await {
            Err(error) if error.code() == Some(Code::SignedOut) => Ok(()),
            outcome => outcome,
        }
    }

    pub(crate) fn keys(&self) -> &Keyring {
        &self.0.keys
    }

    pub(crate) fn params(&self) -> &PublicParams {
        &self.client().system().keys.paillier
    }

    pub(crate) fn call(&self, method: Method, path: &str) -> Call {
        self.client().call(method, path)
    }

    pub(crate) async fn send<T: DeserializeOwned>(&self, call: Call) -> Result<T> {
        match call.send(Some(&self.access_token().await?)).await {
            Err(error) if error.code() == Some(Code::SignedOut) => self.renew_access().await?,
            outcome => return outcome,
        }
        call.send(Some(&self.access_token().await?)).await
    }

    pub(crate) async fn get<T: DeserializeOwned>(&self, path: &str) -> Result<T> {
        self.send(self.call(Method::GET, path)).await
    }

    pub(crate) async fn post<T: DeserializeOwned>(&self, path: &str) -> Result<T> {
        self.send(self.call(Method::POST, path)).await
    }

    pub(crate) async fn delete(&self, path: &str) -> Result<()> {
        self.send(self.call(Method::DELETE, path)).await
    }

    async fn renew_access(&self) -> Result<()> {
        let access = self.client().refresh(&self.0.saved.refresh_token).await?;
        *self.current() = access.into();
        Ok(())
    }

    fn current(&self) -> MutexGuard<'_, Current> {
        self.0.current.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl std::fmt::Debug for Session {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Session").field("account", &self.account()).finish_non_exhaustive()
    }
}
