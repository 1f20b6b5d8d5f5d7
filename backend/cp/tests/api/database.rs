//! A database that is locked, silent, read-only, or ahead of this release.

use std::time::Duration;

use pmed_client::api::Code;
use pmed_testing::{Cable, PATIENCE, eventually};
use reqwest::Url;
use sqlx::{AssertSqlSafe, Connection, PgConnection};
use tokio::time::timeout;

use crate::world::{Mode, World, held, paper_input, refused};

const SILENCE: Duration = Duration::from_secs(6);

#[tokio::test]
async fn a_worker_whose_connections_go_silent_says_so_and_recovers() {
    let world = World::with(|settings| settings.worker_silence = Duration::from_secs(2)).await;
    let care = world.care(2).await;
    let (mut site, cable) = (world.site.clone(), Cable::to(&world.site.database).await);
    (site.database, site.deadlines.database_silence_seconds) = (cable.url.clone(), 6);
    let worker = site.replica().await;
    let working = worker.clone();
    tokio::spawn(async move { working.work().await });

    let query = held(&world, &care).await;
    cable.silence();
    eventually("the probe to fail", async || worker.ready().await.err()).await;
    world.gate.set(Mode::Open);
    care.answered(query).await;
    care.answered(care.queued().await).await;
    eventually("the probe to pass", async || worker.ready().await.ok()).await;
    assert_eq!(care.remaining().await, 0);
}

#[tokio::test]
async fn a_locked_row_is_not_waited_for_and_a_frozen_transaction_loses_its_locks() {
    let mut world = World::new().await;
    let care = world.care(1).await;
    // A shorter setting of the operator's stays.
    world.site.database += "&options=-c%20lock_timeout%3D50";
    let hasty = pmed_cp::connect(&world.site.database, 1).await.unwrap();
    let setting = sqlx::query_scalar::<_, String>("show lock_timeout").fetch_one(&hasty);
    assert_eq!(setting.await.unwrap(), "50ms");

    let mut stranger = PgConnection::connect(&world.site.database).await.unwrap();
    let lock = "begin; select from accounts for update";
    sqlx::raw_sql(lock).execute(&mut stranger).await.unwrap();
    let id = uuid::Uuid::new_v4();
    let sealed = care.patient.seal_submission(id, &care.form, &paper_input(), |_| {}).unwrap();
    let answer = world.send(Some(&care.patient), "POST /queries", id, &sealed).await;
    assert_eq!(answer.body["detail"], "the database is busy; try again shortly");
    stranger.close().await.unwrap();

    let ours = pmed_cp::connect_within(&world.site.database, 1, SILENCE).await.unwrap();
    let mut frozen = ours.begin().await.unwrap();
    sqlx::query("select from accounts for update").execute(&mut *frozen).await.unwrap();
    timeout(PATIENCE, care.queued()).await.unwrap();
    frozen.commit().await.unwrap_err();
}

#[tokio::test]
async fn a_read_only_database_is_not_ready_and_users_are_told() {
    let world = World::new().await;
    let care = world.care(1).await;
    world.work();
    let mut operator = PgConnection::connect(&world.site.database).await.unwrap();
    let url = Url::parse(&world.site.database).unwrap();
    let alter = |to| {
        let name = &url.path()[1..];
        AssertSqlSafe(format!("alter database {name} set default_transaction_read_only = {to}"))
    };
    sqlx::raw_sql(alter("on")).execute(&mut operator).await.unwrap();
    let cut = "select pg_terminate_backend(pid) from pg_stat_activity
               where datname = current_database() and pid <> pg_backend_pid()";
    sqlx::query(cut).execute(&mut operator).await.unwrap();
    let is_named = |error: &anyhow::Error| error.to_string() == "the database is read-only";
    eventually("the probe to fail", async || world.cp.ready().await.err().filter(is_named)).await;
    assert!(refused(care.submit().await, Code::Unavailable).contains("read-only"));
    assert_eq!(care.remaining().await, 1);

    // The connections to the read-only server stay open, as they do after a failover.
    sqlx::raw_sql(alter("off")).execute(&mut operator).await.unwrap();
    care.answered(care.queued().await).await;
}

#[tokio::test]
async fn a_replica_starts_on_a_database_that_a_newer_one_has_migrated() {
    let world = World::new().await;
    let newer =
        "insert into _sqlx_migrations (version, description, success, checksum, execution_time)
                 values (9999, 'from a later release', true, '', 0)";
    world.execute(newer).await;
    pmed_cp::migrate(&world.pool).await.unwrap();
    world.site.replica().await.ready().await.unwrap();
}
