//! Services that are running out, and giving them new terms.

use pmed_api::joining::{Mandate, NewTerms, Renewal};
use pmed_api::{Account, Code, RequestStatus, Search, ServiceRequest};
use sqlx::PgConnection;
use uuid::Uuid;

use super::accounts::require_approved;
use super::base::{Store, own_side, scope};
use super::certificates::{CERTIFICATE, FROM};
use super::requests::{lock, wrong_status};
use super::sql::{Most, all, documents, searching};
use crate::error::{Error, Result};

/// Selects each open service's newest certificate, as a renewal.
fn select(rest: &[&'static str]) -> Vec<&'static str> {
    let head = "select jsonb_build_object('status', coalesce(r.renewal, 'due'), 'certificate',";
    let newest =
        "and r.certificate = c.number and r.status = 'certified' and s.status <> 'retired'";
    [&[head][..], &CERTIFICATE, &[")"], &FROM, &[newest], rest].concat()
}

async fn certified(db: &mut PgConnection, party: &Account, id: Uuid) -> Result<ServiceRequest> {
    match lock(db, party, id).await?.request {
        request if request.status == RequestStatus::Certified => Ok(request),
        request => Err(wrong_status(request.status)),
    }
}

impl Store {
    pub(crate) async fn renewals(&self, viewer: &Account, search: &Search) -> Result<Vec<Renewal>> {
        let due = "
            and (r.renewal is not null or not c.revoked and c.expires > $2 - 2 * $6
                 and (c.expires - $2 < least($6, (c.expires - c.not_before) / 3)
                      or q.remaining <= least($7, c.quota / 3)))
            and ($3::text is null or strpos(
                lower(concat_ws(E'\\n', p.name, p.username, m.name)), lower($3)) > 0)
            order by r.renewal is distinct from 'asked', r.renewal is not null, c.expires, c.number
            limit $4 offset $5";
        let list =
            documents(&select(&[own_side(viewer), due])).bind(scope(viewer)).bind(self.now());
        let list = searching(list, search, Most::Page)?
            .bind(Renewal::NOTICE)
            .bind(i64::from(Renewal::NOTICE_QUERIES));
        Ok(all(list.fetch_all(&self.pool).await?))
    }

    pub(crate) async fn ask_renewal(&self, patient: &Account, id: Uuid) -> Result<Renewal> {
        let mut tx = self.pool.begin().await?;
        certified(&mut tx, patient, id).await?;
        let ask = "update requests set renewal = 'asked' where id = $1 and renewal is null";
        if sqlx::query(ask).bind(id).execute(&mut *tx).await?.rows_affected() > 0 {
            self.record(&mut tx, Some(patient), "renewal.asked", id).await?;
        }
        let asked = documents(&select(&["and r.id = $3"])).bind(patient.id).bind(self.now());
        let asked = asked.bind(id).fetch_optional(&mut *tx).await?.ok_or_else(|| {
            let detail = "this service is no longer offered; contact your care team";
            Error::new(Code::ServiceEnded, detail)
        })?;
        tx.commit().await?;
        Ok(asked.0)
    }

    pub(crate) async fn renew(
        &self,
        hospital: &Account,
        id: Uuid,
        new: &NewTerms,
    ) -> Result<ServiceRequest> {
        let mut tx = self.pool.begin().await?;
        certified(&mut tx, hospital, id).await?;
        require_approved(hospital)?;
        self.set_terms(&mut tx, id, new.terms, new.signature.clone().map(Mandate::Approval))
            .await?;
        let approve = sqlx::query("update requests set renewal = 'approved' where id = $1");
        approve.bind(id).execute(&mut *tx).await?;
        self.record(&mut tx, Some(hospital), "renewal.approved", id).await?;
        let renewed = lock(&mut tx, hospital, id).await?.request;
        tx.commit().await?;
        Ok(renewed)
    }
}
