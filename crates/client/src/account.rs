//! Signing up and in, and changing or recovering the secrets that open a vault.

use std::collections::BTreeSet;

use pmed_api::two_step::{SignInOptions, SignInWithOptions};
use pmed_api::{NewSecrets, Proof, Role, Secret, SignIn, SignUp, SignedIn, text};
use pmed_crypto::vault::{
    Keyring, RecoveryCode, VaultKey, generate_passphrase, is_generated_passphrase,
};
use pmed_crypto::{KgcKey, SecretKey};
use reqwest::Method;
use serde::{Deserialize, Serialize};

use crate::error::{ClientError, Result};
use crate::http::Call;
use crate::{Client, Session};

pub const MIN_PASSWORD_CHARS: usize = 10;
const MIN_DIFFERENT_CHARS: usize = 5;

#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct NewAccount {
    pub username: String,
    /// The name that others see.
    pub name: String,
    /// A patient or a hospital. For an admin see [`Client::enrol_admin`].
    pub role: Role,
    pub password: String,
}

/// To be shown once.
#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct AdminSecrets {
    pub passphrase: String,
    pub recovery_code: String,
}

impl Client {
    /// Makes the user's keys, and returns the recovery code, which must be shown now.
    pub async fn sign_up(&self, new: &NewAccount) -> Result<(Session, String)> {
        if new.role == Role::Admin {
            return Err(ClientError::input("an admin is enrolled with the KGC's key file"));
        }
        self.create_account(new, None, |new, _| self.sign_up_call(&new)).await
    }

    /// Makes an admin of whoever holds the ceremony's KGC key, and puts the key in their vault.
    pub async fn enrol_admin(
        &self,
        username: &str,
        name: &str,
        kgc: KgcKey,
    ) -> Result<(Session, AdminSecrets)> {
        if kgc.public() != self.system().keys.kgc {
            return Err(ClientError::input(
                "this KGC key is from another ceremony than the server's",
            ));
        }
        let (username, name) = (username.into(), name.into());
        let new = NewAccount { username, name, role: Role::Admin, password: generate_passphrase() };
        let (session, recovery_code) =
            self.create_account(&new, Some(kgc), |new, _| self.sign_up_call(&new)).await?;
        Ok((session, AdminSecrets { passphrase: new.password, recovery_code }))
    }

    pub async fn sign_in(&self, username: &str, password: &str) -> Result<Session> {
        self.sign_in_with(username, password, &SignInOptions::default()).await
    }

    /// If the error [`ClientError::needs_code`], ask the user for one and call this again.
    pub async fn sign_in_with(
        &self,
        username: &str,
        password: &str,
        options: &SignInOptions,
    ) -> Result<Session> {
        let username = text::username(username)?;
        let key = VaultKey::from_password(self.owner(&username), password)?;
        self.unlock(username, Secret::Password, &key, options).await
    }

    /// Sets a new password, ends all other sessions and returns the code that replaces this one.
    pub async fn recover(
        &self,
        username: &str,
        recovery_code: &str,
        new_password: &str,
    ) -> Result<(Session, String)> {
        self.recover_with(username, recovery_code, new_password, &SignInOptions::default()).await
    }

    /// A recovery code stands in for the password only. A second step is needed as ever.
    pub async fn recover_with(
        &self,
        username: &str,
        recovery_code: &str,
        new_password: &str,
        options: &SignInOptions,
    ) -> Result<(Session, String)> {
        let username = text::username(username)?;
        let code = RecoveryCode::parse(recovery_code).ok_or_else(|| {
            ClientError::input(
                "the recovery code is mistyped; it has six groups of five characters",
            )
        })?;
        check_password(Role::Patient, &username, new_password)?;
        let old = VaultKey::from_recovery_code(self.owner(&username), &code);
        let session = self.unlock(username, Secret::RecoveryCode, &old, options).await?;
        let code = RecoveryCode::generate();
        let proof = Proof { secret: Secret::RecoveryCode, login_key: old.login_key() };
        if let Err(error) = session.replace_secrets(proof, Some(new_password), Some(&code)).await {
            session.sign_out().await.ok();
            return Err(error);
        }
        Ok((session, code.expose().into()))
    }

    fn sign_up_call(&self, new: &SignUp) -> Call {
        self.call(Method::POST, "/accounts").json(new)
    }

    pub(crate) async fn create_account(
        &self,
        new: &NewAccount,
        kgc: Option<KgcKey>,
        call: impl FnOnce(SignUp, &Keyring) -> Call,
    ) -> Result<(Session, String)> {
        let username = text::username(&new.username)?;
        let name = text::line("the name", &new.name)?;
        check_password(new.role, &username, &new.password)?;
        let keys = Keyring { user: SecretKey::generate(), kgc };
        let code = RecoveryCode::generate();
        let password = VaultKey::from_password(self.owner(&username), &new.password)?.lock(&keys);
        let recovery = VaultKey::from_recovery_code(self.owner(&username), &code).lock(&keys);
        let mut sign_up =
            SignUp { username, name, role: new.role, password, recovery, kgc_proof: None };
        sign_up.kgc_proof = keys.kgc.as_ref().map(|kgc| kgc.prove(&sign_up.enrolment()));
        let call = call(sign_up, &keys).retries(0);
        let SignedIn { access, refresh_token, .. } = call.send(None).await?;
        let session = Session::new(self, keys, refresh_token, access);
        session.introduce().await;
        Ok((session, code.expose().into()))
    }

    async fn unlock(
        &self,
        username: String,
        secret: Secret,
        key: &VaultKey,
        options: &SignInOptions,
    ) -> Result<Session> {
        let proof = Proof { secret, login_key: key.login_key() };
        let call = if *options == SignInOptions::default() {
            self.call(Method::POST, "/sessions").json(&SignIn { username, proof })
        } else {
            let sign_in = SignInWithOptions::new(username, proof, options.clone());
            self.call(Method::POST, "/sessions/with-options").json(&sign_in)
        };
        let SignedIn { access, refresh_token, vault } = call.send(None).await?;
        let session = Session::new(self, key.open(&vault)?, refresh_token, access);
        session.introduce().await;
        Ok(session)
    }
}

impl Session {
    /// Ends all other sessions. An admin's new password must come from [`generate_passphrase`].
    pub async fn change_password(&self, current: &str, new: &str) -> Result<()> {
        self.replace_secrets(self.prove(current)?, Some(new), None).await
    }

    /// Replaces a lost or exposed recovery code, and ends all other sessions.
    pub async fn new_recovery_code(&self, password: &str) -> Result<String> {
        let code = RecoveryCode::generate();
        self.replace_secrets(self.prove(password)?, None, Some(&code)).await?;
        Ok(code.expose().into())
    }

    /// Deletes the account with its drafts, models, requests, certificates and queries.
    pub async fn delete_account(&self, password: &str) -> Result<()> {
        let call = self.call(Method::POST, "/account/delete").json(&self.prove(password)?);
        self.send(call.retries(0)).await
    }

    /// Files a hospital's key, for an admin to vouch for. If that fails, the next sign-in does it.
    pub(crate) async fn introduce(&self) {
        if self.account().role == Role::Hospital {
            self.announce_key().await.ok();
        }
    }

    pub(crate) fn prove(&self, password: &str) -> Result<Proof> {
        let key = VaultKey::from_password(self.client().owner(&self.account().username), password)?;
        Ok(Proof { secret: Secret::Password, login_key: key.login_key() })
    }

    async fn replace_secrets(
        &self,
        proof: Proof,
        password: Option<&str>,
        code: Option<&RecoveryCode>,
    ) -> Result<()> {
        let account = self.account();
        let owner = self.client().owner(&account.username);
        let mut new = NewSecrets { proof, password: None, recovery: None };
        if let Some(password) = password {
            check_password(account.role, &account.username, password)?;
            new.password = Some(VaultKey::from_password(owner, password)?.lock(self.keys()));
        }
        new.recovery = code.map(|code| VaultKey::from_recovery_code(owner, code).lock(self.keys()));
        self.send(self.call(Method::PUT, "/account/secrets").json(&new).retries(0)).await
    }
}

/// No server sees a password, so this is the only place where a weak one can be refused.
fn check_password(role: Role, username: &str, password: &str) -> Result<()> {
    let fault = if role == Role::Admin && !is_generated_passphrase(password) {
        "an admin's passphrase guards the KGC's key, so it must be a generated one".into()
    } else if password.chars().count() < MIN_PASSWORD_CHARS {
        format!("a password needs at least {MIN_PASSWORD_CHARS} characters; a few words will do")
    } else if password.chars().collect::<BTreeSet<_>>().len() < MIN_DIFFERENT_CHARS {
        format!("a password needs at least {MIN_DIFFERENT_CHARS} different characters")
    } else if password.trim().eq_ignore_ascii_case(username) {
        "the password must not be the username".into()
    } else {
        return Ok(());
    };
    Err(ClientError::input(fault))
}
