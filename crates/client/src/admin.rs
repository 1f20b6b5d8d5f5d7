//! The KGC's work, other than issuing. What it vouches for is signed here, on the admin's device.

use pmed_api::binding::{Binding, HospitalKey};
use pmed_api::{Account, AuditEntry, AuditFilter, Certificate, Revocation, Status};
use pmed_crypto::{KgcKey, SealingKey};
use reqwest::Method;
use uuid::Uuid;

use crate::Session;
use crate::error::{ClientError, Result};

impl Session {
    /// Those that wait for approval come first.
    pub async fn hospitals(&self) -> Result<Vec<Account>> {
        self.get("/hospitals").await
    }

    /// [`Self::approve_hospital_with`], on the CP's word for the key.
    pub async fn approve_hospital(&self, id: Uuid) -> Result<Account> {
        Ok(self.approve_hospital_with(id, None).await?.0)
    }

    /// Lets a hospital publish, and vouches for its signing key if it has made one known.
    ///
    /// `fingerprint` should come from the hospital itself. The one vouched for is returned.
    pub async fn approve_hospital_with(
        &self,
        id: Uuid,
        fingerprint: Option<&str>,
    ) -> Result<(Account, Option<String>)> {
        let key = self.key_on_file(id).await?.map(|on_file| on_file.key);
        let on_file = key.as_ref().map(|key| key.fingerprint());
        if let Some(given) = fingerprint.map(|given| given.trim().to_ascii_lowercase())
            && on_file.as_ref() != Some(&given)
        {
            return Err(ClientError::input(match on_file {
                Some(other) => format!(
                    "the server has the key {other} for this hospital, not {given}; nothing was \
                     approved"
                ),
                None => {
                    "the server has no key for this hospital; its owner must sign in once with \
                         this version of P-Med"
                        .into()
                }
            }));
        }
        if let Some(key) = key {
            let endorsed = HospitalKey::endorsed(self.kgc()?, id, key);
            let call = self.call(Method::PUT, &format!("/hospitals/{id}/key")).json(&endorsed);
            self.send::<HospitalKey>(call).await?;
        }
        Ok((self.post(&format!("/hospitals/{id}/approve")).await?, on_file))
    }

    /// Makes a system from release 0.1.0 bind its records, for good.
    ///
    /// The key must come from the CSP's operator directly, never through the CP.
    pub async fn bind(&self, csp_key: SealingKey) -> Result<Binding> {
        let binding = Binding::new(self.kgc()?, &self.client().system().keys, csp_key);
        self.send(self.call(Method::PUT, "/system/binding").json(&binding)).await
    }

    /// Turns a hospital down, or suspends one that was approved. Approving it undoes this.
    pub async fn decline_hospital(&self, id: Uuid) -> Result<Account> {
        self.post(&format!("/hospitals/{id}/decline")).await
    }

    /// Also stops the patient's queries that are under way. The patient sees the reason.
    pub async fn revoke(&self, number: Uuid, reason: Option<&str>) -> Result<Certificate> {
        let call = self.call(Method::POST, &format!("/certificates/{number}/revoke"));
        self.send(call.json(&Revocation { reason: reason.map(Into::into) })).await
    }

    pub async fn audit(&self, filter: &AuditFilter) -> Result<Vec<AuditEntry>> {
        self.send(self.call(Method::GET, "/audit").query(filter)).await
    }

    pub async fn status(&self) -> Result<Status> {
        self.get("/status").await
    }

    pub(crate) fn kgc(&self) -> Result<&KgcKey> {
        self.keys().kgc.as_ref().ok_or_else(|| ClientError::refusal("only an admin can do this"))
    }
}
