//! A hospital's terms for a request.

use chrono::SubsecRound;
use pmed_api::joining::Mandate;
use pmed_api::v2::Approval;
use pmed_api::{Account, RequestStatus, ServiceRequest, Terms};
use sqlx::PgConnection;
use sqlx::types::Json;
use uuid::Uuid;

use super::accounts::require_approved;
use super::base::Store;
use super::forms::newest;
use super::requests::{lock, wrong_status};
use super::sql::encode;
use crate::error::Result;
use crate::format::too_old;

impl Store {
    /// Approving again, before the certificate is issued, replaces the terms.
    pub(crate) async fn approve(
        &self,
        hospital: &Account,
        id: Uuid,
        approval: &Approval,
    ) -> Result<ServiceRequest> {
        let mut tx = self.pool.begin().await?;
        let ServiceRequest { status, service, .. } = lock(&mut tx, hospital, id).await?.request;
        require_approved(hospital)?;
        if !matches!(status, RequestStatus::Waiting | RequestStatus::Approved) {
            return Err(wrong_status(status));
        }
        let Approval { terms, grant, sealed_grant, signature, .. } = approval;
        if sealed_grant.is_none() && !newest(&mut tx, service.model).await?.has_unbound_form {
            return Err(too_old("approve requests for this service"));
        }
        self.set_terms(&mut tx, id, *terms, signature.clone().map(Mandate::Approval)).await?;
        sqlx::query(
            "update requests set status = 'approved', form_grant = $2, sealed_grant = $3
             where id = $1",
        )
        .bind(id)
        .bind(grant.as_ref().map(encode).transpose()?)
        .bind(sealed_grant.as_deref())
        .execute(&mut *tx)
        .await?;
        self.record(&mut tx, Some(hospital), "request.approved", id).await?;
        let approved = lock(&mut tx, hospital, id).await?.request;
        tx.commit().await?;
        Ok(approved)
    }

    pub(super) async fn set_terms(
        &self,
        db: &mut PgConnection,
        id: Uuid,
        terms: Terms,
        mandate: Option<Mandate>,
    ) -> Result<()> {
        terms.check(self.now())?;
        sqlx::query(
            "update requests
             set not_before = $2, expires = $3, quota = $4, mandate = $5, terms_set_at = $6
             where id = $1",
        )
        .bind(id)
        // A certificate counts in whole seconds.
        .bind(terms.not_before.trunc_subsecs(0))
        .bind(terms.expires.trunc_subsecs(0))
        .bind(i64::from(terms.quota))
        .bind(mandate.map(Json))
        .bind(self.now())
        .execute(db)
        .await?;
        Ok(())
    }
}
