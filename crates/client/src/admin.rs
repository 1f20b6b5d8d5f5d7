//! The KGC's work. Certificates are signed here, on the admin's device.

use pmed_api::{
    Account, AuditEntry, AuditFilter, Certificate, Code, KeyedRequest, NewCertificate, Problem,
    Revocation, Status, Terms,
};
use pmed_crypto::Claims;
use reqwest::Method;
use uuid::Uuid;

use crate::Session;
use crate::error::{ClientError, Result};

impl Session {
    /// Those that wait for approval come first.
    pub async fn hospitals(&self) -> Result<Vec<Account>> {
        self.get("/hospitals").await
    }

    pub async fn approve_hospital(&self, id: Uuid) -> Result<Account> {
        self.post(&format!("/hospitals/{id}/approve")).await
    }

    /// Turns a hospital down, or suspends one that was approved. Approving it undoes this.
    pub async fn decline_hospital(&self, id: Uuid) -> Result<Account> {
        self.post(&format!("/hospitals/{id}/decline")).await
    }

    /// Certifies a request on the terms that its hospital approved.
    pub async fn issue(&self, request: Uuid) -> Result<Certificate> {
        let keyed = self.keyed_request(request).await?;
        let terms = keyed.request.terms.ok_or_else(|| {
            let detail = "the hospital has not approved this request";
            ClientError::Refused(Problem::new(Code::Conflict, detail))
        })?;
        self.certify(keyed, terms, None).await
    }

    /// Replaces a certificate, even a revoked one, by one with a new number, period and quota.
    pub async fn renew(&self, number: Uuid, terms: Terms) -> Result<Certificate> {
        let request = self.certificate(number).await?.request;
        self.certify(self.keyed_request(request).await?, terms, Some(number)).await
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

    async fn certify(
        &self,
        KeyedRequest { request, result_key }: KeyedRequest,
        Terms { not_before, expires, quota }: Terms,
        renews: Option<Uuid>,
    ) -> Result<Certificate> {
        let kgc = self.keys().kgc.as_ref().ok_or_else(|| {
            ClientError::Refused(Problem::new(Code::Forbidden, "only an admin can do this"))
        })?;
        let token = kgc.sign(&Claims {
            number: Uuid::new_v4(),
            hospital: request.service.hospital.id,
            patient: request.patient.id,
            model: request.service.model,
            not_before,
            expires,
            quota,
            result_key,
        });
        let new = NewCertificate { request: request.id, renews, token };
        self.send(self.call(Method::POST, "/certificates").json(&new)).await
    }
}
