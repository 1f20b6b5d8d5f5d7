use pmed_api::v2::Publication;
use pmed_api::{Account, Code, MOST_PATHS, ModelKind, PublishedModel};
use sqlx::types::Json;
use sqlx::{FromRow, PgConnection};
use uuid::Uuid;

use super::accounts::require_approved;
use super::base::{Idempotency, Store, lock_account};
use super::binding::keep_key;
use super::sql::{all, documents, encode, found, word};
use crate::error::{Error, Result};
use crate::format::too_old;
use crate::link::Converted;

const MODEL: &str = "
    select jsonb_build_object('id', m.id, 'name', m.name, 'kind', m.kind, 'version', m.version,
        'retired', m.retired, 'paths', v.paths, 'published_at', v.published_at,
        'waiting_requests', (
            select count(*) from requests where model = m.id and status = 'waiting'),
        'patients', (
            select count(*) from requests
            where model = m.id and status in ('approved', 'certified'))) as model";
const OWN: &str = "
    from models m join model_versions v on v.model = m.id and v.version = m.version
    where m.hospital = $1";

/// How many replaced versions a hospital can restore.
const EARLIER_VERSIONS: i64 = 20;

/// A publication on its way to being stored.
pub(crate) struct NewVersion {
    pub(crate) model: Uuid,
    pub(crate) publication: Publication,
    pub(crate) idempotency: Idempotency,
}

#[derive(FromRow)]
struct ListingRow {
    hospital: Uuid,
    #[sqlx(try_from = "i32")]
    version: u32,
    kind: String,
    retired: bool,
    is_bound: bool,
    /// Of an earlier request with the same idempotency key.
    request_digest: Option<Vec<u8>>,
}

pub(super) async fn read(
    db: &mut PgConnection,
    hospital: &Account,
    id: Uuid,
) -> Result<PublishedModel> {
    let model = documents(&[MODEL, OWN, "and m.id = $2"]).bind(hospital.id).bind(id);
    found(model.fetch_optional(db).await?, "model")
}

async fn keep_source(db: &mut PgConnection, model: Uuid, replaced: u32) -> Result<()> {
    sqlx::query(
        "with dropped as (delete from earlier_versions where model = $1 and version <= $2 - $3)
         insert into earlier_versions (model, version, format, source, published_at)
         select model, version, format, source, published_at from model_versions
         where model = $1 and version = $2",
    )
    .bind(model)
    .bind(i64::from(replaced))
    .bind(EARLIER_VERSIONS)
    .execute(db)
    .await?;
    Ok(())
}

impl Store {
    pub(crate) async fn models(&self, hospital: &Account) -> Result<Vec<PublishedModel>> {
        let models = documents(&[MODEL, OWN, "order by m.retired, m.name, m.id"]).bind(hospital.id);
        Ok(all(models.fetch_all(&self.pool).await?))
    }

    /// Queries that were already accepted still run.
    pub(crate) async fn retire(&self, hospital: &Account, id: Uuid) -> Result<PublishedModel> {
        let mut tx = self.pool.begin().await?;
        let retire =
            "update models set retired = true where hospital = $1 and id = $2 and not retired";
        let changed = sqlx::query(retire).bind(hospital.id).bind(id).execute(&mut *tx).await?;
        if changed.rows_affected() > 0 {
            self.record(&mut tx, Some(hospital), "model.retired", id).await?;
        }
        let model = read(&mut tx, hospital, id).await?;
        tx.commit().await?;
        Ok(model)
    }

    /// Refuses a publication before any work is spent on it. A repeat gets the model back.
    pub(crate) async fn admit_version(
        &self,
        hospital: &Account,
        new: &NewVersion,
    ) -> Result<Option<PublishedModel>> {
        self.admit(&mut *self.pool.acquire().await?, hospital, new).await
    }

    async fn admit(
        &self,
        db: &mut PgConnection,
        hospital: &Account,
        new: &NewVersion,
    ) -> Result<Option<PublishedModel>> {
        require_approved(hospital)?;
        let stored: Option<ListingRow> = sqlx::query_as(
            "select hospital, version, kind, retired, (
                 select request_digest from model_versions
                 where model = m.id and idempotency_key = $2) as request_digest, (
                 select signed is not null from model_versions
                 where model = m.id and version = m.version) as is_bound
             from models m where id = $1",
        )
        .bind(new.model)
        .bind(new.idempotency.key)
        .fetch_optional(&mut *db)
        .await?;
        let replaces = new.publication.replaces;
        match stored {
            None if replaces == 0 => {}
            None => return Err(Error::not_found("model")),
            Some(row) if row.hospital != hospital.id => return Err(Error::not_found("model")),
            Some(ListingRow { request_digest: Some(digest), .. }) => {
                new.idempotency.check_repeat(&digest)?;
                return read(db, hospital, new.model).await.map(Some);
            }
            Some(ListingRow { version: newest, .. }) if newest != replaces => {
                let detail = format!(
                    "the newest version is {newest}, but this was made from version {replaces}; \
                     open the newest and make your changes there"
                );
                return Err(Error::new(Code::Stale, detail));
            }
            Some(ListingRow { kind, .. })
                if kind != word(ModelKind::of_shape(&new.publication.model.shape)) =>
            {
                let detail = format!("a new version of a {kind} must be a {kind}");
                return Err(Error::new(Code::Invalid, detail));
            }
            Some(ListingRow { is_bound: true, .. }) if new.publication.bound.is_none() => {
                return Err(too_old("replace a version that is bound"));
            }
            Some(ListingRow { retired: false, .. }) => return Ok(None),
            Some(ListingRow { retired: true, .. }) => {}
        }
        let listed = "select count(*) from models where hospital = $1 and not retired";
        let listed: i64 = sqlx::query_scalar(listed).bind(hospital.id).fetch_one(db).await?;
        let limit = self.limits.models;
        if listed >= i64::from(limit) {
            let detail = format!("the limit of {limit} published models is reached; retire one");
            return Err(Error::too_many(detail, None));
        }
        Ok(None)
    }

    /// Queries that were already accepted finish on the version they were made for.
    pub(crate) async fn add_version(
        &self,
        hospital: &Account,
        new: &NewVersion,
        converted: &Converted,
    ) -> Result<PublishedModel> {
        let mut tx = self.pool.begin().await?;
        lock_account(&mut tx, hospital).await?;
        if let Some(repeat) = self.admit(&mut tx, hospital, new).await? {
            return Ok(repeat);
        }
        let Publication { name, replaces, model, bound, .. } = &new.publication;
        if let Some(bound) = bound {
            keep_key(&mut tx, hospital, &bound.signed.hospital_key).await?;
        }
        let version = i64::from(*replaces) + 1;
        let listed = sqlx::query(
            "insert into models (id, hospital, name, kind, version) values ($1, $2, $3, $4, $5)
             on conflict (id) do update set name = $3, version = $5, retired = false
             where models.hospital = $2 returning id",
        )
        .bind(new.model)
        .bind(hospital.id)
        .bind(name)
        .bind(word(ModelKind::of_shape(&model.shape)))
        .bind(version);
        listed.fetch_optional(&mut *tx).await?.ok_or_else(|| Error::not_found("model"))?;
        sqlx::query(
            "with cards as (insert into card_sets values (gen_random_uuid(), $1) returning id)
             insert into model_versions (card_set, model, version, shape, numbers, converted, paths,
                 form, source, idempotency_key, request_digest, published_at, format, signed)
             select id, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14 from cards",
        )
        .bind(encode(&model.cards)?)
        .bind(new.model)
        .bind(version)
        .bind(encode(&model.shape)?)
        .bind(encode(&model.numbers)?)
        .bind(encode(converted)?)
        .bind(converted.paths.map(|paths| paths.min(MOST_PATHS as usize) as i64))
        .bind(&model.form[..])
        .bind(&model.source[..])
        .bind(new.idempotency.key)
        .bind(new.idempotency.digest)
        .bind(self.now())
        .bind(i16::from(model.shape.format()))
        .bind(bound.as_ref().map(|bound| Json(&bound.signed)))
        .execute(&mut *tx)
        .await?;
        if model.form.is_empty() {
            // Their grants open nothing now, and no certificate names a key to grant to.
            let again = "update requests set status = 'waiting'
                         where model = $1 and status = 'approved' and sealed_grant is null";
            sqlx::query(again).bind(new.model).execute(&mut *tx).await?;
        }
        keep_source(&mut tx, new.model, *replaces).await?;
        self.record(&mut tx, Some(hospital), "model.published", new.model).await?;
        let published = read(&mut tx, hospital, new.model).await?;
        tx.commit().await?;
        Ok(published)
    }
}
