//! The keys that the KGC vouches for. The CP checks them only to catch mistakes: users check too.

use pmed_api::binding::{Binding, HospitalKey, ServiceBinding};
use pmed_api::{Account, Code};
use pmed_crypto::{KgcPublicKey, VerifyingKey};
use sqlx::PgConnection;
use sqlx::types::Json;
use uuid::Uuid;

use super::base::Store;
use super::sql::{all, documents, found};
use crate::error::{Error, Result};

/// Keeps a hospital's key if it is the first. A vault's key never changes, so another is refused.
pub(super) async fn keep_key(
    db: &mut PgConnection,
    hospital: &Account,
    key: &VerifyingKey,
) -> Result<HospitalKey> {
    if !key.is_valid() {
        return Err(Error::new(Code::Invalid, "the hospital's key is not an Ed25519 key"));
    }
    let kept = documents::<HospitalKey>(&["insert into hospital_keys as kept values ($1, $2)
         on conflict (hospital) do update set key = kept.key returning key"]);
    let new = Json(HospitalKey::new(key.clone(), None));
    let Json(kept) = kept.bind(hospital.id).bind(new).fetch_one(db).await?;
    if kept.key != *key {
        return Err(Error::new(Code::Conflict, "this hospital already has another signing key"));
    }
    Ok(kept)
}

impl Store {
    pub(crate) async fn binding(&self) -> Result<Option<Binding>> {
        let binding = documents(&["select binding from deployment where binding is not null"]);
        Ok(binding.fetch_optional(&self.pool).await?.map(|Json(binding)| binding))
    }

    pub(crate) async fn bind(&self, admin: &Account, binding: &Binding) -> Result<()> {
        let mut tx = self.pool.begin().await?;
        let update = sqlx::query("update deployment set binding = $1 where binding is null");
        if update.bind(Json(binding)).execute(&mut *tx).await?.rows_affected() > 0 {
            self.record(&mut tx, Some(admin), "system.bound", admin.id).await?;
        }
        Ok(tx.commit().await?)
    }

    pub(crate) async fn hospital_key(&self, hospital: Uuid) -> Result<HospitalKey> {
        let key = documents(&["select key from hospital_keys where hospital = $1"]).bind(hospital);
        found(key.fetch_optional(&self.pool).await?, "hospital's key")
    }

    pub(crate) async fn announce_key(
        &self,
        hospital: &Account,
        key: &VerifyingKey,
    ) -> Result<HospitalKey> {
        keep_key(&mut *self.pool.acquire().await?, hospital, key).await
    }

    pub(crate) async fn endorse_key(
        &self,
        admin: &Account,
        kgc: &KgcPublicKey,
        hospital: Uuid,
        endorsed: &HospitalKey,
    ) -> Result<()> {
        let kept = self.hospital_key(hospital).await?;
        if endorsed.vouched(kgc, hospital) != Some(&kept.key) {
            let detail = "this is not the KGC's signature on this hospital's key";
            return Err(Error::new(Code::Invalid, detail));
        }
        if kept.endorsement.is_some() {
            return Ok(());
        }
        let mut tx = self.pool.begin().await?;
        let update = sqlx::query("update hospital_keys set key = $2 where hospital = $1");
        update.bind(hospital).bind(Json(endorsed)).execute(&mut *tx).await?;
        self.record(&mut tx, Some(admin), "hospital.key_confirmed", hospital).await?;
        Ok(tx.commit().await?)
    }

    pub(crate) async fn service_bindings(&self, hospital: &Account) -> Result<Vec<ServiceBinding>> {
        let bindings =
            documents(&["select jsonb_build_object('model', m.id, 'bound', v.signed is not null,
                 'form_exposed', length(v.form) > 0 and exists (
                     select from requests where model = m.id and form_grant is not null))
             from models m join model_versions v on v.model = m.id and v.version = m.version
             where m.hospital = $1 order by m.id"]);
        Ok(all(bindings.bind(hospital.id).fetch_all(&self.pool).await?))
    }
}
