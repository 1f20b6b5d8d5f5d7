//! The private Postgres cluster.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;

use pmed::postgres::{Cluster, Durability};
use sqlx::{Connection, PgConnection};
use tempfile::TempDir;

async fn count(url: &str) -> sqlx::Result<i64> {
    let mut connection = PgConnection::connect(url).await?;
    sqlx::query_scalar("SELECT count(*) FROM kept").fetch_one(&mut connection).await
}

#[tokio::test]
async fn a_cluster_is_private_and_keeps_its_data_through_stops_and_crashes() {
    let scratch = TempDir::new().unwrap();
    fs::set_permissions(scratch.path(), Permissions::from_mode(0o700)).unwrap();
    let dir = scratch.path().join("it's a \"long\" $path ".repeat(8)).join("données");
    // What an interrupted initdb leaves.
    fs::create_dir_all(dir.join("new/data/base")).unwrap();

    let mut cluster = Cluster::start(&dir, Durability::Scratch).unwrap();
    let url = cluster.create_database("first").await.unwrap();
    let mut connection = PgConnection::connect(&url).await.unwrap();
    let fill = "CREATE TABLE kept AS SELECT generate_series(1, 3)";
    sqlx::raw_sql(fill).execute(&mut connection).await.unwrap();

    assert_eq!(fs::metadata(&dir).unwrap().permissions().mode() & 0o777, 0o700);
    let password = fs::read_to_string(dir.join("password")).unwrap();
    let refusal = count(&url.replace(&password, "wrong")).await.unwrap_err();
    assert!(refusal.to_string().contains("password authentication failed"), "{refusal}");
    let second = Cluster::start(&dir, Durability::Scratch).unwrap_err();
    assert!(format!("{second:#}").contains("another pmed is using"), "{second:#}");

    cluster.kill();
    assert!(!cluster.is_running());
    cluster.restart().unwrap();
    assert_eq!(count(&url).await.unwrap(), 3);

    drop(cluster);
    assert!(count(&url).await.is_err());

    // After a power cut the recorded process id may be anyone's. Here it is this test's.
    fs::write(dir.join("data/postmaster.pid"), format!("{}\n", std::process::id())).unwrap();
    let cluster = Cluster::start(&dir, Durability::Scratch).unwrap();
    assert_eq!(count(&cluster.create_database("first").await.unwrap()).await.unwrap(), 3);
}

#[tokio::test]
async fn each_test_gets_an_empty_database() {
    let (first, second) = (crate::support::database().await, crate::support::database().await);
    let mut connection = PgConnection::connect(&first).await.unwrap();
    sqlx::raw_sql("CREATE TABLE kept ()").execute(&mut connection).await.unwrap();
    assert!(crate::support::dump(&first).contains("kept"));
    assert!(!crate::support::dump(&second).contains("kept"));
}
