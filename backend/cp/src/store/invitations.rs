//! Invitations. The CP never has a link's secret, so it can neither use one nor make one.

use pmed_api::joining::{
    Acceptance, Admission, Invitation, InvitationStatus, Mandate, NewInvitation, Offer,
    SealedInvitation,
};
use pmed_api::v2::NewRequest;
use pmed_api::{Account, Code, HospitalSignature, Search, Service, ServiceRequest, Terms, text};
use sqlx::types::Json;
use sqlx::{FromRow, PgConnection};
use uuid::Uuid;

use super::accounts::require_approved;
use super::base::{Store, lock_account};
use super::requests::{self, SERVICE};
use super::sql::{Most, all, documents, found, joined, searching};
use super::{forms, models};
use crate::error::{Error, Result};

const MAX_OPEN: i64 = 10_000;
const MAX_KEYS_BYTES: usize = 1_024;

/// The invitations `i`, with their status `s.status` at the time `$2`.
const FROM: &str = "
    from invitations i
    join models m on m.id = i.model
    join accounts h on h.id = m.hospital
    left join requests r on r.id = i.request
    left join accounts p on p.id = r.patient
    cross join lateral (select case
        when i.request is not null then 'used'
        when i.keys is null then 'cancelled'
        when i.expires <= $2 then 'expired'
        else 'open' end as status) s";

fn select(rest: &'static str) -> [&'static str; 6] {
    [
        "select jsonb_build_object('id', i.id, 'label', i.label, 'status', s.status,
             'days', i.offer->'days', 'quota', i.offer->'quota', 'expires', i.expires,
             'used_by', p.name, 'created_at', i.created_at, 'service',",
        SERVICE,
        ")",
        FROM,
        "where m.hospital = $1",
        rest,
    ]
}

#[derive(FromRow)]
struct OfferRow {
    status: Json<InvitationStatus>,
    service: Json<Service>,
    offer: Json<Offer>,
    signature: Json<HospitalSignature>,
    keys: Option<Vec<u8>>,
}

impl Store {
    pub(crate) async fn invitations(
        &self,
        hospital: &Account,
        search: &Search,
    ) -> Result<Vec<Invitation>> {
        let rest = "and ($3::text is null or strpos(
                 lower(concat_ws(E'\\n', i.id, i.label, p.name, p.username, m.name)), lower($3)) > 0)
             order by s.status <> 'open', i.created_at desc, i.id limit $4 offset $5";
        let list = documents(&select(rest)).bind(hospital.id).bind(self.now());
        Ok(all(searching(list, search, Most::Page)?.fetch_all(&self.pool).await?))
    }

    async fn invitation(
        &self,
        db: &mut PgConnection,
        hospital: &Account,
        id: Uuid,
    ) -> Result<Invitation> {
        let one = documents(&select("and i.id = $3")).bind(hospital.id).bind(self.now()).bind(id);
        found(one.fetch_optional(db).await?, "invitation")
    }

    pub(crate) async fn invite(
        &self,
        hospital: &Account,
        new: &NewInvitation,
    ) -> Result<Invitation> {
        let NewInvitation { id, label, offer, signature, keys, .. } = new;
        let mut tx = self.pool.begin().await?;
        lock_account(&mut tx, hospital).await?;
        let is_retired = models::read(&mut tx, hospital, offer.model).await?.retired;
        require_approved(hospital)?;
        if is_retired || !forms::newest(&mut tx, offer.model).await?.is_bound {
            let detail = "publish this service again before you invite anyone to it";
            return Err(Error::new(Code::Conflict, detail));
        }
        offer.terms_from(self.now()).check(self.now())?;
        let days_left = (offer.expires - self.now()).num_days();
        if offer.expires <= self.now() || days_left > i64::from(Terms::MAX_DAYS) {
            let detail = "the invitation's expiry is past, or far off; check this device's clock";
            return Err(Error::new(Code::Invalid, detail));
        }
        if keys.len() > MAX_KEYS_BYTES {
            return Err(Error::new(Code::TooLarge, "the invitation's keys are too long"));
        }
        let open =
            joined(&["select count(*)", FROM, "where m.hospital = $1 and s.status = 'open'"]);
        let open = sqlx::query_scalar::<_, i64>(open).bind(hospital.id).bind(self.now());
        if open.fetch_one(&mut *tx).await? >= MAX_OPEN {
            let detail =
                format!("the limit of {MAX_OPEN} open invitations is reached; cancel some");
            return Err(Error::too_many(detail, None));
        }
        let added = sqlx::query(
            "insert into invitations (id, model, label, offer, signature, keys, expires, created_at)
             values ($1, $2, $3, $4, $5, $6, $7, $8) on conflict do nothing",
        )
        .bind(id)
        .bind(offer.model)
        .bind(label.as_deref().map(|label| text::line("the label", label)).transpose()?)
        .bind(Json(offer))
        .bind(Json(signature))
        .bind(&keys[..])
        .bind(offer.expires)
        .bind(self.now());
        if added.execute(&mut *tx).await?.rows_affected() > 0 {
            self.record(&mut tx, Some(hospital), "invitation.made", offer.model).await?;
        }
        let made = self.invitation(&mut tx, hospital, *id).await?;
        tx.commit().await?;
        Ok(made)
    }

    pub(crate) async fn cancel_invitation(
        &self,
        hospital: &Account,
        id: Uuid,
    ) -> Result<Invitation> {
        let mut tx = self.pool.begin().await?;
        let model = self.invitation(&mut tx, hospital, id).await?.service.model;
        let cancel = "update invitations set keys = null where id = $1 and keys is not null";
        if sqlx::query(cancel).bind(id).execute(&mut *tx).await?.rows_affected() > 0 {
            self.record(&mut tx, Some(hospital), "invitation.cancelled", model).await?;
        }
        let cancelled = self.invitation(&mut tx, hospital, id).await?;
        if cancelled.status == InvitationStatus::Used {
            let detail = "this invitation has been used; end that patient's service instead";
            return Err(Error::new(Code::Conflict, detail));
        }
        tx.commit().await?;
        Ok(cancelled)
    }

    pub(crate) async fn open_invitation(&self, id: Uuid) -> Result<SealedInvitation> {
        self.offer(&mut *self.pool.acquire().await?, id).await
    }

    /// Holds an open invitation until the transaction ends.
    async fn offer(&self, db: &mut PgConnection, id: Uuid) -> Result<SealedInvitation> {
        let head = "select to_jsonb(s.status) as status, i.offer, i.signature, i.keys,";
        let sql = [head, SERVICE, "as service", FROM, "where i.id = $1 for no key update of i"];
        let row = sqlx::query_as(joined(&sql)).bind(id).bind(self.now()).fetch_optional(db).await?;
        let OfferRow { status, service, offer, signature, keys } = row.ok_or_else(|| {
            Error::not_found("invitation; check the link, or ask your care team for a new one")
        })?;
        let fate = match (status.0, keys) {
            (InvitationStatus::Open, Some(keys)) => {
                let now = self.now();
                return Ok(SealedInvitation::new(
                    service.0,
                    offer.0,
                    signature.0,
                    keys.into(),
                    now,
                ));
            }
            (InvitationStatus::Used, _) => "has been used. If that was you, sign in; if not,",
            (InvitationStatus::Expired, _) => "has expired;",
            _ => "was cancelled;",
        };
        let detail = format!("this invitation {fate} ask your care team for a new one");
        Err(Error::new(Code::Conflict, detail))
    }

    pub(crate) async fn accept(
        &self,
        patient: &Account,
        id: Uuid,
        acceptance: &Acceptance,
    ) -> Result<ServiceRequest> {
        let &Acceptance { request, ref result_key, terms, .. } = acceptance;
        let mut tx = self.pool.begin().await?;
        lock_account(&mut tx, patient).await?;
        let made = sqlx::query("select from invitations where id = $1 and request = $2");
        if made.bind(id).bind(request).fetch_optional(&mut *tx).await?.is_some() {
            return Ok(requests::lock(&mut tx, patient, request).await?.request);
        }
        let SealedInvitation { service, offer, signature, .. } = self.offer(&mut tx, id).await?;
        let admission =
            Admission { request, service: &service, patient: patient.id, result_key, terms };
        if !offer.is_accepted(&admission, &acceptance.signature) {
            return Err(Error::not_found("invitation with this key and these terms"));
        }
        self.make_way(&mut tx, patient, offer.model, true).await?;
        let new = NewRequest::new(request, offer.model, result_key.clone(), true);
        self.add_request(&mut tx, patient, &new).await?;
        let mandate =
            Mandate::Invitation { offer, signature, acceptance: acceptance.signature.clone() };
        self.set_terms(&mut tx, request, terms, Some(mandate)).await?;
        sqlx::query(
            "with used as (update invitations set request = $1, keys = null where id = $2)
             update requests set status = 'approved', sealed_grant = $3 where id = $1",
        )
        .bind(request)
        .bind(id)
        .bind(&acceptance.sealed_grant[..])
        .execute(&mut *tx)
        .await?;
        self.record(&mut tx, Some(patient), "invitation.accepted", request).await?;
        let approved = requests::lock(&mut tx, patient, request).await?.request;
        tx.commit().await?;
        Ok(approved)
    }
}
