//! A pool of connections on which nothing waits for ever.

use std::time::Duration;

use anyhow::{Context, Result, anyhow, ensure};
use sqlx::postgres::{PgConnectOptions, PgPoolOptions};
use sqlx::{PgConnection, PgExecutor, PgPool, Row};

use super::address::Address;
use super::relay::Relay;
use super::server::Server;
use crate::settings::Deadlines;

const OLDEST_POSTGRES: u32 = 13;

/// Opens a pool. A replica keeps one of its connections for notifications.
pub async fn connect(url: &str, max_connections: u32) -> Result<PgPool> {
    connect_within(url, max_connections, Deadlines::default().database_silence()).await
}

/// As [`connect`], giving a connection up after this much silence. The other waits are shorter.
pub async fn connect_within(url: &str, max_connections: u32, silence: Duration) -> Result<PgPool> {
    let address = Address::parse(url)?;
    let brief = (silence / 3).min(Duration::from_secs(10));
    let asked = address.parsed("connect_timeout")?.filter(|&seconds: &u32| seconds > 0);
    let to_connect = asked.map_or(brief, |seconds| Duration::from_secs(seconds.into()));
    // The relay gives up before the pool does, since only it can name the cause.
    let relay = Relay::start(Server::new(&address)?, to_connect * 4 / 5, silence)?;
    // PgBouncer refuses the setting, and it has made no difference since Postgres 12.
    let driver = relay.leading_here(address.driver).extra_float_digits(None);
    check_server(&driver, to_connect).await.context("cannot connect to the database")?;

    let bounds = [silence * 2 / 3, brief / 2, brief, silence];
    Ok(PgPoolOptions::new()
        .max_connections(max_connections)
        .acquire_timeout(to_connect)
        .idle_timeout(silence / 3)
        .after_connect(move |connection, _| {
            let _lives_as_long_as_the_pool = &relay;
            Box::pin(bound(connection, bounds))
        })
        // After a failover, only a new connection can lead to the new primary.
        .test_before_acquire(false)
        .before_acquire(|connection, _| Box::pin(is_writable(connection)))
        .connect_lazy_with(driver))
}

/// Has the server end what takes too long, so that no frozen process keeps a lock. An operator's
/// shorter setting stays.
async fn bound(connection: &mut PgConnection, bounds: [Duration; 4]) -> sqlx::Result<()> {
    let settings = sqlx::query(
        "select set_config(name, most::text, false)
         from unnest(array['statement_timeout', 'lock_timeout',
                           'idle_in_transaction_session_timeout', 'tcp_user_timeout'], $1)
             as bounds (name, most)
         join pg_settings using (name)
         where case when vartype = 'integer' then setting::bigint not between 1 and most end",
    );
    let milliseconds = bounds.map(|bound| i32::try_from(bound.as_millis()).unwrap_or(i32::MAX));
    settings.bind(milliseconds).execute(connection).await.map(drop)
}

pub(crate) async fn is_writable(db: impl PgExecutor<'_>) -> sqlx::Result<bool> {
    Ok(ask(db, "show transaction_read_only").await? == "off")
}

/// Prepares no statement, which a pooler could lose.
async fn ask(db: impl PgExecutor<'_>, question: &'static str) -> sqlx::Result<String> {
    db.fetch_one(question).await?.try_get(0)
}

async fn check_server(driver: &PgConnectOptions, patience: Duration) -> Result<()> {
    const SESSION: &str = "select pg_backend_pid()::text";
    let pool = PgPoolOptions::new().acquire_timeout(patience).connect_lazy_with(driver.clone());
    let open = async || match pool.acquire().await {
        Ok(connection) => Ok(connection),
        Err(sqlx::Error::Database(error)) => Err(anyhow!("{}", error.message())),
        Err(sqlx::Error::PoolTimedOut) => Err(anyhow!("it is starting, full or not answering")),
        Err(error) => Err(error.into()),
    };
    let (mut one, mut other) = (open().await?, open().await?);
    let version = ask(&mut *one, "show server_version_num").await?.parse::<u32>()? / 10_000;
    ensure!(
        version >= OLDEST_POSTGRES,
        "it is Postgres {version}, and P-Med needs {OLDEST_POSTGRES} or later"
    );
    let session = ask(&mut *one, SESSION).await?;
    ensure!(
        session == ask(&mut *one, SESSION).await? && session != ask(&mut *other, SESSION).await?,
        "a pooler shares its sessions out by the transaction, and LISTEN, prepared statements and \
         deadlines need a whole session; set PgBouncer's pool_mode to session, or connect directly"
    );
    drop((one, other));
    pool.close().await;
    Ok(())
}
