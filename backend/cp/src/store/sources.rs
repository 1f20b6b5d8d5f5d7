//! A hospital's own sealed copies of what it has published.

use pmed_api::{Account, PublishedVersion, SealedSource};
use sqlx::FromRow;
use uuid::Uuid;

use super::base::Store;
use super::models;
use super::sql::{all, documents, joined};
use crate::error::{Error, Result};
use crate::format::KnownFormat;

/// The versions of the model `$1`, up to `$2`, which is its newest.
const VERSIONS: &str = "
    from (select version, format, source, published_at from model_versions
          where model = $1 and version = $2
          union all
          select version, format, source, published_at from earlier_versions
          where model = $1 and version < $2) v";

#[derive(FromRow)]
struct SourceRow {
    format: i16,
    source: Vec<u8>,
}

impl Store {
    /// The newest, unless a version is named.
    pub(crate) async fn source(
        &self,
        hospital: &Account,
        id: Uuid,
        version: Option<u32>,
        known: KnownFormat,
    ) -> Result<SealedSource> {
        let mut db = self.pool.acquire().await?;
        let model = models::read(&mut db, hospital, id).await?;
        let SourceRow { format, source } =
            sqlx::query_as(joined(&["select format, source", VERSIONS, "where version = $3"]))
                .bind(id)
                .bind(i64::from(model.version))
                .bind(i64::from(version.unwrap_or(model.version)))
                .fetch_optional(&mut *db)
                .await?
                .ok_or_else(|| Error::not_found("version, or it is no longer kept"))?;
        known.require(format)?;
        Ok(SealedSource { model, source: source.into() })
    }

    pub(crate) async fn versions(
        &self,
        hospital: &Account,
        id: Uuid,
    ) -> Result<Vec<PublishedVersion>> {
        let mut db = self.pool.acquire().await?;
        let newest = models::read(&mut db, hospital, id).await?.version;
        let versions = documents(&[
            "select jsonb_build_object('version', version, 'published_at', published_at)",
            VERSIONS,
            "order by version desc",
        ]);
        Ok(all(versions.bind(id).bind(i64::from(newest)).fetch_all(&mut *db).await?))
    }
}
