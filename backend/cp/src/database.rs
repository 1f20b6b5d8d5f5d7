use std::time::Duration;

use anyhow::{Context, ensure};
use sqlx::postgres::PgPoolOptions;
use sqlx::{PgExecutor, PgPool, Row};

/// Opens a pool. A replica keeps one of its connections for notifications.
pub async fn connect(url: &str, max_connections: u32) -> anyhow::Result<PgPool> {
    PgPoolOptions::new()
        .max_connections(max_connections)
        .acquire_timeout(Duration::from_secs(10))
        .connect(url)
        .await
        .context("cannot connect to the database")
}

/// Brings the tables up to date. Replicas may call it at the same time.
pub async fn migrate(pool: &PgPool) -> anyhow::Result<()> {
    const LOCK: i64 = i64::from_be_bytes(*b"pmed:ddl");
    let mut turn = pool.begin().await?;
    sqlx::query("select pg_advisory_xact_lock($1)").bind(LOCK).execute(&mut *turn).await?;
    sqlx::migrate!("../../migrations").run(pool).await.context("cannot migrate the database")?;
    Ok(turn.commit().await?)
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

pub(crate) async fn is_writable(db: impl PgExecutor<'_>) -> sqlx::Result<bool> {
    let row = db.fetch_one("show transaction_read_only").await?;
    Ok(row.try_get::<&str, _>(0)? == "off")
}

pub(crate) async fn ping(pool: &PgPool) -> anyhow::Result<()> {
    let answer = tokio::time::timeout(Duration::from_secs(3), is_writable(pool)).await;
    let answer = answer.context("the database is not answering")?;
    ensure!(answer.context("the database cannot be reached")?, "the database is read-only");
    Ok(())
}
