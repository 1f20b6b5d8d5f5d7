//! A hospital decides who may use a service, and gives them the key to its form.

use pmed_api::binding::{Grantee, HospitalKey, NewGrant};
use pmed_api::joining::{Admission, NewTerms};
use pmed_api::v2::Approval;
use pmed_api::{Code, KeyedRequest, ServiceRequest, Terms};
use reqwest::Method;
use uuid::Uuid;

use crate::authority::Authority;
use crate::error::{ClientError, Result};
use crate::sealing::form::ServiceKeys;
use crate::session::Session;

impl Session {
    /// Sets the terms and gives the patient the key to the model's form.
    pub async fn approve(&self, request: Uuid, terms: Terms) -> Result<ServiceRequest> {
        let KeyedRequest { request: asked, result_key } = self.keyed_request(request).await?;
        let (authority, model) = (self.authority().await?, asked.service.model);
        let (keys, params) = (ServiceKeys::of(authority.forms(), model), self.params());
        let mut approval = Approval::new(terms);
        let mut patient_binds = false;
        if self.client().binder()?.is_some() {
            let grantee = self.grantee(request).await?;
            let (service, patient) = (&asked.service, asked.patient.id);
            let admission = Admission { request, service, patient, result_key: &result_key, terms };
            approval.signature =
                grantee.service_bound.then(|| authority.sign(&admission.statement()));
            approval.sealed_grant = Some(keys.sealed_grant(params, model, &result_key)?);
            patient_binds = grantee.binds;
        }
        if !patient_binds && !self.client().requires_bound() {
            approval.grant = Some(keys.unbound_grant(params, &result_key)?);
        }
        let call = self.call(Method::POST, &format!("/requests/{request}/approve"));
        self.send(call.json(&approval)).await
    }

    pub async fn decline(&self, request: Uuid) -> Result<ServiceRequest> {
        self.post(&format!("/requests/{request}/decline")).await
    }

    /// Gives a certified patient new terms. Their certificate serves until the new one starts.
    pub async fn renew_service(&self, request: Uuid, terms: Terms) -> Result<ServiceRequest> {
        let (authority, grantee) = (self.authority().await?, self.grantee(request).await?);
        let mut signature = None;
        if grantee.service_bound && grantee.token.is_some() {
            let service = &self.keyed_request(request).await?.request.service;
            let claims = self.certified(&authority, service.model, &grantee)?;
            let (patient, result_key) = (claims.patient, &claims.result_key);
            let admission = Admission { request, service, patient, result_key, terms };
            signature = Some(authority.sign(&admission.statement()));
        }
        let call = self.call(Method::POST, &format!("/requests/{request}/renew"));
        self.send(call.json(&NewTerms::new(terms, signature))).await
    }

    /// Tells the CP the hospital's signing key, for an admin to confirm. Returns its fingerprint.
    ///
    /// Signing up or in does this too.
    pub async fn announce_key(&self) -> Result<String> {
        let Authority { hospital, key, .. } = self.authority().await?;
        if hospital == self.account().id {
            let new = HospitalKey::new(key.clone(), None);
            let sent = self.send::<HospitalKey>(self.call(Method::PUT, "/hospital-key").json(&new));
            // Release 0.1.0 has no such route, and no use for the key.
            if let Some(error) = sent.await.err().filter(|it| it.code() != Some(Code::NotFound)) {
                return Err(error);
            }
        }
        Ok(key.fingerprint())
    }

    /// Whether the KGC vouches for this hospital's key. Until then no issuer acts on its word.
    pub async fn is_key_confirmed(&self) -> Result<bool> {
        let Authority { hospital, key, .. } = self.authority().await?;
        let (on_file, kgc) = (self.key_on_file(hospital).await?, &self.client().system().keys.kgc);
        Ok(on_file.is_some_and(|on_file| on_file.vouched(kgc, hospital) == Some(&key)))
    }

    /// Gives the bound form's key to the patients who were certified before there was one.
    pub(crate) async fn grant_again(&self, authority: &Authority, model: Uuid) -> Result<()> {
        let (keys, mut granted) = (ServiceKeys::of(authority.forms(), model), Vec::new());
        loop {
            let mut page: Vec<Grantee> = self.get(&format!("/models/{model}/ungranted")).await?;
            page.retain(|grantee| !granted.contains(&grantee.request));
            if page.is_empty() {
                return Ok(());
            }
            granted = page.iter().map(|grantee| grantee.request).collect();
            for grantee in page {
                let result_key = self.certified(authority, model, &grantee)?.result_key;
                let grant = NewGrant::new(keys.sealed_grant(self.params(), model, &result_key)?);
                let call = self.call(Method::PUT, &format!("/requests/{}/grant", grantee.request));
                self.send::<()>(call.json(&grant)).await?;
            }
        }
    }

    async fn grantee(&self, request: Uuid) -> Result<Grantee> {
        self.get(&format!("/requests/{request}/grant")).await
    }

    /// Nobody looks at these keys, so they come from the certificate and never from the CP.
    fn certified(
        &self,
        authority: &Authority,
        model: Uuid,
        grantee: &Grantee,
    ) -> Result<pmed_crypto::Claims> {
        (grantee.token.as_ref())
            .and_then(|token| self.client().system().keys.kgc.verify_signature(token).ok())
            .filter(|claims| (claims.hospital, claims.model) == (authority.hospital, model))
            .ok_or_else(|| ClientError::distrust("a patient's certificate is not the KGC's"))
    }
}
