//! Connecting to Postgres, and making it ready for these keys.

mod address;
mod pool;
mod relay;
mod server;
mod tls;

use std::time::Duration;

use anyhow::{Context, ensure};
use sqlx::PgPool;

pub(crate) use self::pool::is_writable;
pub use self::pool::{connect, connect_within};

/// Brings the tables up to date, all or nothing. Replicas may call it at the same time, and one
/// that is older than the database leaves it as it is.
pub async fn migrate(pool: &PgPool) -> anyhow::Result<()> {
    const LOCK: i64 = i64::from_be_bytes(*b"pmed:ddl");
    let mut tx = pool.begin().await?;
    // Waiting on the lock itself would be cut short by the deadline for locks.
    let take_turn = || sqlx::query_scalar::<_, bool>("select pg_try_advisory_xact_lock($1)");
    while !take_turn().bind(LOCK).fetch_one(&mut *tx).await? {
        tokio::time::sleep(Duration::from_millis(100)).await;
    }
    let mut migrator = sqlx::migrate!("../../migrations");
    migrator.set_locking(false).set_ignore_missing(true);
    migrator.run_direct(None, &mut *tx, false).await.context("cannot migrate the database")?;
    Ok(tx.commit().await?)
}

/// Ties an empty database to these keys, and refuses one that is tied to others.
pub(crate) async fn bind_to_keys(pool: &PgPool, fingerprint: &str) -> anyhow::Result<()> {
    sqlx::query("insert into deployment (fingerprint) values ($1) on conflict do nothing")
        .bind(fingerprint)
        .execute(pool)
        .await
        .context("cannot read the database; has it been migrated?")?;
    let bound: String =
        sqlx::query_scalar("select fingerprint from deployment").fetch_one(pool).await?;
    ensure!(
        bound == fingerprint,
        "the database belongs to the keys {bound}, but the key file holds {fingerprint}; \
         use the key file from the same ceremony, or an empty database"
    );
    Ok(())
}

pub(crate) async fn ping(pool: &PgPool) -> anyhow::Result<()> {
    let answer = tokio::time::timeout(Duration::from_secs(3), is_writable(pool)).await;
    let answer = answer.context("the database is not answering")?;
    ensure!(answer.context("the database cannot be reached")?, "the database is read-only");
    Ok(())
}
