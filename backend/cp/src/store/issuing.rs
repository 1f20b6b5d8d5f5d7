//! Recording the certificates that an admin signed, and revoking them.

use pmed_api::{
    Account, Certificate, CertificateStatus, Code, KeyedRequest, NewCertificate, RequestStatus,
    Terms, text,
};
use pmed_crypto::KgcPublicKey;
use sqlx::PgConnection;
use uuid::Uuid;

use super::base::Store;
use super::certificates::refusal;
use super::requests;
use crate::error::{Error, Result};

pub(super) async fn is_issued(db: &mut PgConnection, number: Uuid, token: &str) -> Result<bool> {
    let issued = sqlx::query("select from certificates where number = $1 and token = $2");
    Ok(issued.bind(number).bind(token).fetch_optional(db).await?.is_some())
}

impl Store {
    pub(crate) async fn issue(
        &self,
        admin: &Account,
        kgc: &KgcPublicKey,
        new: &NewCertificate,
    ) -> Result<Certificate> {
        let invalid = |detail: &str| Error::new(Code::CertificateInvalid, detail);
        let claims =
            kgc.verify_signature(&new.token).map_err(|error| invalid(&error.to_string()))?;
        let terms =
            Terms { not_before: claims.not_before, expires: claims.expires, quota: claims.quota };
        let mut tx = self.pool.begin().await?;
        let KeyedRequest { request, result_key } =
            requests::lock(&mut tx, admin, new.request).await?;
        let service = &request.service;
        if (claims.patient, claims.hospital, claims.model, &claims.result_key)
            != (request.patient.id, service.hospital.id, service.model, &result_key)
        {
            return Err(invalid(
                "the certificate is not for this request's patient, model and key",
            ));
        }
        if is_issued(&mut tx, claims.number, &new.token).await? {
            return self.read_certificate(&mut tx, None, claims.number).await;
        }
        let action = match (request.status, new.renews) {
            (RequestStatus::Approved, None) if request.terms != Some(terms) => {
                let detail = "the certificate's terms are not those that the hospital approved";
                return Err(Error::new(Code::Stale, detail));
            }
            (RequestStatus::Approved, None) if terms.expires <= self.now() => {
                let detail = "the approved period is over; the hospital must approve a new one";
                return Err(Error::new(Code::Conflict, detail));
            }
            (RequestStatus::Approved, None) => "certificate.issued",
            (RequestStatus::Certified, Some(old)) if request.certificate != Some(old) => {
                let detail = "that certificate has already been renewed; renew the newest one";
                return Err(Error::new(Code::Stale, detail));
            }
            (RequestStatus::Certified, Some(_)) => "certificate.renewed",
            (status, _) => return Err(requests::wrong_status(status)),
        };
        terms.check(self.now())?;
        sqlx::query(
            "with certified as (
                 update requests set status = 'certified', certificate = $1 where id = $2)
             insert into certificates
                 (number, request, token, not_before, expires, quota, issued_at)
             values ($1, $2, $3, $4, $5, $6, $7)",
        )
        .bind(claims.number)
        .bind(request.id)
        .bind(&new.token)
        .bind(terms.not_before)
        .bind(terms.expires)
        .bind(i64::from(terms.quota))
        .bind(self.now())
        .execute(&mut *tx)
        .await?;
        self.record(&mut tx, Some(admin), action, claims.number).await?;
        let issued = self.read_certificate(&mut tx, None, claims.number).await?;
        tx.commit().await?;
        Ok(issued)
    }

    pub(crate) async fn revoke(
        &self,
        admin: &Account,
        number: Uuid,
        reason: Option<&str>,
    ) -> Result<Certificate> {
        let reason = reason.filter(|reason| !reason.trim().is_empty());
        let reason = reason.map(|reason| text::line("the reason", reason)).transpose()?;
        let mut tx = self.pool.begin().await?;
        let request = self.read_certificate(&mut tx, None, number).await?.request;
        let newest = requests::lock(&mut tx, admin, request).await?.request.certificate;
        // Revoking a replaced certificate would look as if it had shut the patient out.
        if let Some(newest) = newest.filter(|&newest| newest != number) {
            let detail = format!("that certificate was renewed; revoke the newest, {newest}");
            return Err(Error::new(Code::Stale, detail));
        }
        let changed = sqlx::query(
            "update certificates set revoked = true, reason = $2 where number = $1 and not revoked",
        );
        if changed.bind(number).bind(reason).execute(&mut *tx).await?.rows_affected() > 0 {
            self.record(&mut tx, Some(admin), "certificate.revoked", number).await?;
        }
        let revoked = self.read_certificate(&mut tx, None, number).await?;
        if let Some(problem) = refusal(&revoked, CertificateStatus::Revoked) {
            self.fail_open_queries(&mut tx, request, &problem).await?;
        }
        let revoked = self.read_certificate(&mut tx, None, number).await?;
        tx.commit().await?;
        Ok(revoked)
    }
}
