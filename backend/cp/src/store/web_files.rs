//! The web app's last few builds. In a rolling upgrade, a page may ask any replica for its files.

use pmed_crypto::{Context, SymmetricKey};

use super::base::Store;
use crate::error::{Error, Result};

const BUILDS_KEPT: i64 = 4;

/// Files are sealed, so that being able to write to the database is not enough to serve code.
fn context(version: &str, name: &str) -> Context {
    Context::new("web file").with(version).with(name)
}

impl Store {
    pub(crate) async fn share_web_files(
        &self,
        key: &SymmetricKey,
        version: &str,
        files: &[(&str, &[u8])],
    ) -> Result<()> {
        let mut tx = self.pool.begin().await?;
        let is_there: bool = sqlx::query_scalar(
            "insert into web_builds values ($1, now())
             on conflict (version) do update set shared_at = now()
             returning exists (select from web_files where version = $1)",
        )
        .bind(version)
        .fetch_one(&mut *tx)
        .await?;
        for (name, bytes) in files.iter().filter(|_| !is_there) {
            let sealed = key.seal(&context(version, name), bytes);
            let add =
                sqlx::query("insert into web_files values ($1, $2, $3) on conflict do nothing");
            add.bind(version).bind(name).bind(&sealed[..]).execute(&mut *tx).await?;
        }
        let oldest = "delete from web_builds where version in (
                          select version from web_builds order by shared_at desc offset $1)";
        sqlx::query(oldest).bind(BUILDS_KEPT).execute(&mut *tx).await?;
        Ok(tx.commit().await?)
    }

    pub(crate) async fn web_file(
        &self,
        key: &SymmetricKey,
        version: &str,
        name: &str,
    ) -> Result<Option<Vec<u8>>> {
        // Postgres refuses a NUL in text.
        if [version, name].iter().any(|text| text.contains('\0')) {
            return Ok(None);
        }
        let sealed =
            sqlx::query_scalar("select sealed from web_files where version = $1 and name = $2");
        let sealed: Option<Vec<u8>> =
            sealed.bind(version).bind(name).fetch_optional(&self.pool).await?;
        let opened = sealed.map(|sealed| key.open(&context(version, name), &sealed));
        Ok(opened.transpose().map_err(Error::internal)?.map(|bytes| bytes.to_vec()))
    }
}
