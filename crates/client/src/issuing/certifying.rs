//! Checking who approved a request, and signing its certificate.

use pmed_api::joining::{Admission, Issuable, Mandate};
use pmed_api::{
    Certificate, Code, KeyedRequest, NewCertificate, Problem, RequestStatus, Search,
    ServiceRequest, Terms,
};
use pmed_crypto::{Certified, Claims, PublicKey, VerifyingKey};
use reqwest::Method;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::Session;
use crate::error::{ClientError, Result};

/// What this device can tell of who approved a request.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Evidence {
    Invitation,
    SignedApproval,
    /// Only the CP says that the hospital approved.
    Unsigned,
    /// An admin has not vouched for the hospital's key.
    UnconfirmedKey,
    Forged,
}

impl Evidence {
    pub fn is_proof(self) -> bool {
        matches!(self, Self::Invitation | Self::SignedApproval)
    }

    pub fn describe(self) -> &'static str {
        match self {
            Self::Invitation => "invited by the hospital",
            Self::SignedApproval => "signed by the hospital",
            Self::Unsigned => "not signed by the hospital",
            Self::UnconfirmedKey => "the hospital's key is not confirmed",
            Self::Forged => "the signature is not the hospital's",
        }
    }
}

/// A request that waits for its first certificate, or for a renewal.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Waiting {
    #[serde(flatten)]
    pub request: ServiceRequest,
    pub evidence: Evidence,
    /// Whether an admin has revoked a certificate of this patient's for this service.
    pub was_revoked: bool,
}

/// A waiting request, with what its certificate would say.
pub(super) struct Examined {
    pub(super) waiting: Waiting,
    result_key: PublicKey,
    hospital_key: Option<VerifyingKey>,
}

impl Session {
    /// The longest waiting comes first.
    pub async fn awaiting_certificate(&self, search: &Search) -> Result<Vec<Waiting>> {
        Ok(self.examine(search).await?.into_iter().map(|examined| examined.waiting).collect())
    }

    /// Certifies a request, or renews it, on the terms that its hospital approved.
    ///
    /// Unless its [`Evidence`] is proof, this takes the CP's word that the hospital did.
    pub async fn issue(&self, request: Uuid) -> Result<Certificate> {
        let by_id = Search::page(Some(request.to_string()), 1, 0);
        let listed = self.examine(&by_id).await?.pop();
        match listed.filter(|listed| listed.waiting.request.id == request) {
            Some(examined) if examined.waiting.evidence == Evidence::Forged => {
                Err(ClientError::distrust("the approval's signature is not the hospital's"))
            }
            Some(examined) => self.issue_examined(examined).await,
            None => {
                let KeyedRequest { request, result_key } = self.keyed_request(request).await?;
                self.certify(&request, result_key, None, approved(&request)?, None).await
            }
        }
    }

    /// Replaces a certificate, even a revoked one, within what is left of the hospital's terms.
    pub async fn renew(&self, number: Uuid, terms: Terms) -> Result<Certificate> {
        let id = self.certificate(number).await?.request;
        let KeyedRequest { request, result_key } = self.keyed_request(id).await?;
        let mut hospital_key = None;
        if self.client().binds() {
            let grantee: pmed_api::binding::Grantee =
                self.get(&format!("/requests/{id}/grant")).await?;
            let old = grantee.token.and_then(|it| self.client().system().keys.kgc.read(&it).ok());
            hospital_key = old
                .filter(|old| old.claims.result_key == result_key)
                .ok_or_else(|| ClientError::distrust("the patient's key has changed"))?
                .hospital_key;
        }
        self.certify(&request, result_key, hospital_key, terms, Some(number)).await
    }

    pub(super) async fn examine(&self, search: &Search) -> Result<Vec<Examined>> {
        let listed = self.send(self.call(Method::GET, "/issuable").query(search)).await;
        let listed: Vec<Issuable> = match listed {
            Err(error) if error.code() == Some(Code::NotFound) => {
                return self.examine_at_released_cp(search).await;
            }
            listed => listed?,
        };
        Ok(listed.into_iter().map(|issuable| self.judge(issuable)).collect())
    }

    async fn examine_at_released_cp(&self, search: &Search) -> Result<Vec<Examined>> {
        let mut all = Vec::new();
        if search.offset.unwrap_or(0) == 0 && search.text.is_none() {
            for request in self.requests(Some(RequestStatus::Approved)).await? {
                let result_key = self.keyed_request(request.id).await?.result_key;
                let waiting = Waiting { request, evidence: Evidence::Unsigned, was_revoked: false };
                all.push(Examined { waiting, result_key, hospital_key: None });
            }
        }
        Ok(all)
    }

    fn judge(&self, issuable: Issuable) -> Examined {
        let Issuable { request, result_key, mandate, hospital_key, service_bound, .. } = issuable;
        let (service, kgc) = (&request.service, &self.client().system().keys.kgc);
        let vouched = hospital_key.and_then(|key| key.vouched(kgc, service.hospital.id).cloned());
        let evidence = match (mandate.zip(request.terms), &vouched) {
            (None, _) => Evidence::Unsigned,
            (Some(_), None) => Evidence::UnconfirmedKey,
            (Some((mandate, terms)), Some(key)) => {
                let (patient, result_key) = (request.patient.id, &result_key);
                let admission =
                    Admission { request: request.id, service, patient, result_key, terms };
                match mandate {
                    _ if !mandate.proves(key, &admission) => Evidence::Forged,
                    Mandate::Invitation { .. } => Evidence::Invitation,
                    _ => Evidence::SignedApproval,
                }
            }
        };
        // A hospital signs only for a bound service, so the CP cannot talk a proof down.
        let hospital_key = vouched.filter(|_| service_bound || evidence.is_proof());
        let waiting = Waiting { request, evidence, was_revoked: issuable.was_revoked };
        Examined { waiting, result_key, hospital_key }
    }

    pub(super) async fn issue_examined(&self, examined: Examined) -> Result<Certificate> {
        let Examined { waiting: Waiting { request, .. }, result_key, hospital_key } = examined;
        let (terms, renews) = (approved(&request)?, request.certificate);
        self.certify(&request, result_key, hospital_key, terms, renews).await
    }

    async fn certify(
        &self,
        request: &ServiceRequest,
        result_key: PublicKey,
        hospital_key: Option<VerifyingKey>,
        Terms { not_before, expires, quota }: Terms,
        renews: Option<Uuid>,
    ) -> Result<Certificate> {
        let claims = Claims {
            number: Uuid::new_v4(),
            hospital: request.service.hospital.id,
            patient: request.patient.id,
            model: request.service.model,
            not_before,
            expires,
            quota,
            result_key,
        };
        let token = self.kgc()?.certify(&Certified::new(claims, hospital_key));
        let new = NewCertificate { request: request.id, renews, token };
        self.send(self.call(Method::POST, "/certificates").json(&new)).await
    }
}

fn approved(request: &ServiceRequest) -> Result<Terms> {
    let detail = "the hospital has not approved this request";
    request.terms.ok_or_else(|| ClientError::Refused(Problem::new(Code::Conflict, detail)))
}
