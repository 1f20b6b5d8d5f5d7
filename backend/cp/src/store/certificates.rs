use pmed_api::{Account, Certificate, CertificateSearch, CertificateStatus, Code, Problem};
use sqlx::PgConnection;
use uuid::Uuid;

use super::base::{Store, own_side, scope};
use super::requests::{IN_SCOPE, PATIENT, SERVICE};
use super::sql::{all, documents, found, page, sought, word};
use crate::error::Result;

/// The certificate `c`, as [`FROM`] joins it.
pub(super) const CERTIFICATE: [&str; 5] = [
    "jsonb_build_object('number', c.number, 'request', c.request, 'reason', c.reason,
         'issued_at', c.issued_at, 'remaining', q.remaining, 'status', s.status,
         'terms', jsonb_build_object(
             'not_before', c.not_before, 'expires', c.expires, 'quota', c.quota),
         'service',",
    SERVICE,
    ", 'patient',",
    PATIENT,
    ")",
];
/// The certificates in the scope `$1`, with their status `s.status` at the time `$2`. One that is
/// renewed ahead serves until the next starts.
pub(super) const FROM: [&str; 2] = [
    "from certificates c
     join requests r on r.id = c.request
     cross join lateral (
         select c.quota - c.answered - count(*) as remaining
         from queries where certificate = c.number and ended_at is null) q
     cross join lateral (
         select case
             when c.revoked then 'revoked'
             when r.status = 'ended' then 'ended'
             when r.certificate <> c.number and exists (
                 select from certificates later where later.request = r.id
                 and (later.issued_at > c.issued_at or later.number = r.certificate)
                 and (later.revoked or later.not_before <= greatest($2, c.not_before))
             ) then 'renewed'
             when models.retired or accounts.status <> 'active' then 'retired'
             when c.expires <= $2 then 'expired'
             when c.not_before > $2 then 'not_yet_valid'
             when q.remaining <= 0 then 'used_up'
             else 'active' end as status
         from models join accounts on accounts.id = models.hospital
         where models.id = r.model) s",
    IN_SCOPE,
];

fn select(rest: &'static str) -> Vec<&'static str> {
    [&["select"][..], &CERTIFICATE, &FROM, &[rest]].concat()
}

/// Why a certificate with this status cannot be queried with.
pub(super) fn refusal(certificate: &Certificate, status: CertificateStatus) -> Option<Problem> {
    const MOMENT: &str = "%Y-%m-%d %H:%M UTC";
    const RENEW: &str = "ask your hospital to renew it";
    let terms = &certificate.terms;
    let (code, detail) = match status {
        CertificateStatus::Active => return None,
        CertificateStatus::NotYetValid => (
            Code::CertificateNotYetValid,
            format!("the certificate is not valid until {}", terms.not_before.format(MOMENT)),
        ),
        CertificateStatus::Expired => (
            Code::CertificateExpired,
            format!("the certificate expired on {}; {RENEW}", terms.expires.format(MOMENT)),
        ),
        CertificateStatus::UsedUp => (
            Code::QuotaUsedUp,
            format!("the certificate's quota of {} is used up; {RENEW}", terms.quota),
        ),
        CertificateStatus::Revoked => {
            let reason = certificate.reason.as_ref().map(|reason| format!(" ({reason})"));
            let reason = reason.unwrap_or_default();
            let detail = format!("the certificate was revoked{reason}; contact your care team");
            (Code::CertificateRevoked, detail)
        }
        CertificateStatus::Renewed => {
            (Code::CertificateRenewed, "the certificate was renewed; use the newer one".into())
        }
        CertificateStatus::Ended => {
            (Code::ServiceEnded, "this service has been ended; contact your care team".into())
        }
        CertificateStatus::Retired => (
            Code::ServiceEnded,
            "this service is retired and no longer offered; contact your care team".into(),
        ),
    };
    Some(Problem::new(code, detail))
}

pub(super) fn require_active(certificate: &Certificate) -> Result<()> {
    refusal(certificate, certificate.status).map_or(Ok(()), |problem| Err(problem.into()))
}

impl Store {
    pub(crate) async fn certificates(
        &self,
        viewer: &Account,
        search: &CertificateSearch,
    ) -> Result<Vec<Certificate>> {
        let rest = "and ($3::text is null or s.status = $3)
             and ($4::text is null or strpos(
                 lower(concat_ws(E'\\n', c.number, p.name, p.username, h.name, m.name)),
                 lower($4)) > 0)
             order by case when s.status = 'active' then c.expires end nulls last,
                      c.issued_at desc, c.number
             limit $5 offset $6";
        let certificates = documents(&[&select(own_side(viewer))[..], &[rest]].concat())
            .bind(scope(viewer))
            .bind(self.now())
            .bind(search.status.map(word))
            .bind(sought(search.text.as_deref())?)
            .bind(page(search.limit))
            .bind(i64::from(search.offset.unwrap_or(0)));
        Ok(all(certificates.fetch_all(&self.pool).await?))
    }

    pub(crate) async fn certificate(&self, viewer: &Account, number: Uuid) -> Result<Certificate> {
        self.read_certificate(&mut *self.pool.acquire().await?, scope(viewer), number).await
    }

    pub(super) async fn read_certificate(
        &self,
        db: &mut PgConnection,
        scope: Option<Uuid>,
        number: Uuid,
    ) -> Result<Certificate> {
        found(self.find_certificate(db, scope, number).await?, "certificate")
    }

    pub(super) async fn find_certificate(
        &self,
        db: &mut PgConnection,
        scope: Option<Uuid>,
        number: Uuid,
    ) -> Result<Option<sqlx::types::Json<Certificate>>> {
        let one = documents(&select("and c.number = $3")).bind(scope).bind(self.now()).bind(number);
        Ok(one.fetch_optional(db).await?)
    }
}
