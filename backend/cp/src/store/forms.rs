//! Handing a patient a form, and keeping the grants that open it.

use pmed_api::binding::{BoundForm, Grantee, HospitalKey, SignedVersion};
use pmed_api::{Account, Certificate, SealedForm};
use pmed_crypto::Bytes;
use sqlx::types::Json;
use sqlx::{FromRow, PgConnection};
use uuid::Uuid;

use super::base::{Store, scope};
use super::certificates::require_active;
use super::requests;
use super::sql::{all, decode, documents, found};
use crate::error::{Error, Result};
use crate::format::{KnownFormat, too_old};

const GRANTEES: &str = "
    select jsonb_build_object('request', r.id, 'token', c.token, 'binds', r.binds,
                              'service_bound', v.signed is not null)
    from requests r
    join models m on m.id = r.model
    join model_versions v on v.model = m.id and v.version = m.version
    left join certificates c on c.number = r.certificate
    where ($1::uuid is null or m.hospital = $1 or r.patient = $1)";

#[derive(FromRow)]
struct FormRow {
    token: String,
    #[sqlx(try_from = "i32")]
    version: u32,
    format: i16,
    form: Vec<u8>,
    signed: Option<Json<SignedVersion>>,
    form_grant: Option<Vec<u8>>,
    sealed_grant: Option<Vec<u8>>,
    hospital_key: Option<Json<HospitalKey>>,
}

/// Of a model's newest version.
#[derive(FromRow)]
pub(super) struct Newest {
    pub(super) is_bound: bool,
    pub(super) has_unbound_form: bool,
}

pub(super) async fn newest(db: &mut PgConnection, model: Uuid) -> Result<Newest> {
    let newest = sqlx::query_as(
        "select v.signed is not null as is_bound, length(v.form) > 0 as has_unbound_form
         from models m join model_versions v on v.model = m.id and v.version = m.version
         where m.id = $1",
    );
    newest.bind(model).fetch_optional(db).await?.ok_or_else(|| Error::not_found("service"))
}

impl Store {
    pub(crate) async fn form(
        &self,
        patient: &Account,
        number: Uuid,
        known: KnownFormat,
    ) -> Result<SealedForm> {
        let (certificate, FormRow { token, version, form, form_grant, .. }) =
            self.form_row(patient, number, known).await?;
        let grant = form_grant.filter(|_| !form.is_empty());
        let grant = decode(&grant.ok_or_else(|| too_old("open this service's form"))?)?;
        Ok(SealedForm { certificate, token, version, form: form.into(), grant })
    }

    pub(crate) async fn bound_form(
        &self,
        patient: &Account,
        number: Uuid,
        known: KnownFormat,
    ) -> Result<BoundForm> {
        let (certificate, row) = self.form_row(patient, number, known).await?;
        let mut form = BoundForm::new(certificate, row.token, row.version, row.form.into());
        form.signed = row.signed.map(|signed| signed.0);
        form.sealed_grant = row.sealed_grant.map(Bytes);
        form.unbound_grant = row.form_grant.as_deref().map(decode).transpose()?;
        form.hospital_key = row.hospital_key.map(|key| key.0);
        Ok(form)
    }

    async fn form_row(
        &self,
        patient: &Account,
        number: Uuid,
        known: KnownFormat,
    ) -> Result<(Certificate, FormRow)> {
        let certificate = self.certificate(patient, number).await?;
        require_active(&certificate)?;
        let row: FormRow = sqlx::query_as(
            "select c.token, v.version, v.format, v.form, v.signed, r.form_grant, r.sealed_grant,
                 (select key from hospital_keys where hospital = m.hospital) as hospital_key
             from certificates c
             join requests r on r.id = c.request
             join models m on m.id = r.model
             join model_versions v on v.model = m.id and v.version = m.version
             where c.number = $1",
        )
        .bind(number)
        .fetch_optional(&self.pool)
        .await?
        .ok_or_else(|| Error::not_found("certificate"))?;
        known.require(row.format)?;
        Ok((certificate, row))
    }

    pub(crate) async fn grantee(&self, viewer: &Account, request: Uuid) -> Result<Grantee> {
        let grantee = documents(&[GRANTEES, "and r.id = $2"]).bind(scope(viewer)).bind(request);
        found(grantee.fetch_optional(&self.pool).await?, "request")
    }

    /// Some of a model's certified patients who have no sealed grant.
    pub(crate) async fn ungranted(&self, hospital: &Account, model: Uuid) -> Result<Vec<Grantee>> {
        super::models::read(&mut *self.pool.acquire().await?, hospital, model).await?;
        let rest = "and m.id = $2 and r.status = 'certified' and r.sealed_grant is null limit 100";
        let some = documents(&[GRANTEES, rest]).bind(hospital.id).bind(model);
        Ok(all(some.fetch_all(&self.pool).await?))
    }

    pub(crate) async fn grant(&self, hospital: &Account, id: Uuid, sealed: &[u8]) -> Result<()> {
        let mut tx = self.pool.begin().await?;
        requests::lock(&mut tx, hospital, id).await?;
        let update = "update requests set sealed_grant = coalesce(sealed_grant, $2) where id = $1";
        sqlx::query(update).bind(id).bind(sealed).execute(&mut *tx).await?;
        Ok(tx.commit().await?)
    }
}
