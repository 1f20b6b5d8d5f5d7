//! Recording the certificates that an admin signed, and revoking them.

use pmed_api::binding::HospitalKey;
use pmed_api::joining::{Issuable, Mandate};
use pmed_api::{
    Account, Certificate, CertificateStatus, Code, KeyedRequest, NewCertificate, RequestStatus,
    Search, ServiceRequest, Terms, text,
};
use pmed_crypto::KgcPublicKey;
use sqlx::types::Json;
use sqlx::{FromRow, PgConnection};
use uuid::Uuid;

use super::base::Store;
use super::certificates::refusal;
use super::requests::{self, MATCHES};
use super::sql::{decode, joined, page, sought};
use crate::error::{Error, Result};

#[derive(FromRow)]
struct IssuableRow {
    request: Json<ServiceRequest>,
    result_key: Vec<u8>,
    mandate: Option<Json<Mandate>>,
    hospital_key: Option<Json<HospitalKey>>,
    service_bound: bool,
    was_revoked: bool,
}

/// Refuses a renewal beyond the hospital's period, or beyond what is left of its quota.
async fn check_within(db: &mut PgConnection, request: &ServiceRequest, new: Terms) -> Result<()> {
    let approved = request.terms.ok_or_else(|| requests::wrong_status(RequestStatus::Waiting))?;
    let used: i64 = sqlx::query_scalar(
        "select coalesce(sum(c.answered), 0) from certificates c join requests r on r.id = c.request
         where r.id = $1 and c.issued_at >= coalesce(r.terms_set_at, '-infinity')",
    )
    .bind(request.id)
    .fetch_one(db)
    .await?;
    let left = (i64::from(approved.quota) - used).max(0);
    if new.not_before >= approved.not_before
        && new.expires <= approved.expires
        && i64::from(new.quota) <= left
    {
        return Ok(());
    }
    let [from, until] = [approved.not_before, approved.expires].map(|at| at.format("%FT%TZ"));
    let detail = format!(
        "this exceeds the hospital's terms, which leave a quota of {left} from {from} until \
         {until}; keep within them, or have the hospital renew the service"
    );
    Err(Error::new(Code::Conflict, detail))
}

pub(super) async fn is_issued(db: &mut PgConnection, number: Uuid, token: &str) -> Result<bool> {
    let issued = sqlx::query("select from certificates where number = $1 and token = $2");
    Ok(issued.bind(number).bind(token).fetch_optional(db).await?.is_some())
}

impl Store {
    pub(crate) async fn issuable(&self, search: &Search) -> Result<Vec<Issuable>> {
        let columns = ", r.result_key, r.mandate,
            (select key from hospital_keys where hospital = h.id) as hospital_key,
            (select signed is not null from model_versions
             where model = m.id and version = m.version) as service_bound,
            exists (select from certificates c join requests earlier on earlier.id = c.request
                    where earlier.patient = r.patient and earlier.model = r.model and c.revoked
            ) as was_revoked";
        let waits = "and (r.status = 'approved' or r.renewal = 'approved') and r.status <> 'ended'";
        let order = "order by r.terms_set_at nulls first, r.id limit $3 offset $4";
        let sql = joined(&[&requests::select(columns, waits)[..], &[MATCHES, order]].concat());
        let rows: Vec<IssuableRow> = sqlx::query_as(sql)
            .bind(None::<Uuid>)
            .bind(sought(search.text.as_deref())?)
            .bind(page(search.limit))
            .bind(i64::from(search.offset.unwrap_or(0)))
            .fetch_all(&self.pool)
            .await?;
        let issuable = |row: IssuableRow| {
            let (request, result_key) = (row.request.0, decode(&row.result_key)?);
            let mut issuable = Issuable::new(KeyedRequest { request, result_key });
            issuable.mandate = row.mandate.map(|mandate| mandate.0);
            issuable.hospital_key = row.hospital_key.map(|key| key.0);
            (issuable.service_bound, issuable.was_revoked) = (row.service_bound, row.was_revoked);
            Ok(issuable)
        };
        rows.into_iter().map(issuable).collect()
    }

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
        check_within(&mut tx, &request, terms).await?;
        sqlx::query(
            "with certified as (
                 update requests set status = 'certified', certificate = $1,
                     renewal = case when not $8 then renewal end
                 where id = $2)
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
        .bind(request.terms == Some(terms))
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
        let Certificate { request, status, .. } =
            self.read_certificate(&mut tx, None, number).await?;
        let serves = matches!(status, CertificateStatus::Active | CertificateStatus::UsedUp);
        let newest = requests::lock(&mut tx, admin, request).await?.request.certificate;
        // Revoking a replaced certificate would look as if it had shut the patient out.
        if let Some(newest) = newest.filter(|&newest| newest != number && !serves) {
            let detail = format!("that certificate was renewed; revoke the newest, {newest}");
            return Err(Error::new(Code::Stale, detail));
        }
        let changed = sqlx::query(
            "update certificates set revoked = true, reason = $2
             where number in ($1, $3) and not revoked",
        );
        // A renewal that has yet to start goes with the certificate that still serves.
        if changed.bind(number).bind(reason).bind(newest).execute(&mut *tx).await?.rows_affected()
            > 0
        {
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
