//! A database with many patients in it. `PMED_CROWD` says how many.

use std::collections::HashSet;
use std::time::Instant;

use pmed_client::api::{CertificateSearch, RequestStatus};
use pmed_testing::crowd::{COPIES, multiply};
use pmed_testing::eventually;
use sqlx::{Connection, PgConnection};

use crate::world::World;

/// A session reports what it has read when it ends.
async fn end_other_sessions(db: &mut PgConnection) {
    let others = "select pid from pg_stat_activity where datname = current_database()
                  and pid <> pg_backend_pid() and backend_type = 'client backend'";
    let mut left: Vec<i32> = sqlx::query_scalar(others).fetch_all(&mut *db).await.unwrap();
    let end = "select pid from pg_stat_activity where case when pid = any($1) then pg_terminate_backend(pid) end";
    while !left.is_empty() {
        left = sqlx::query_scalar(end).bind(left).fetch_all(&mut *db).await.unwrap();
    }
}

#[tokio::test]
async fn one_patients_care_reads_nobody_elses_rows_and_lists_are_whole() {
    let crowd = std::env::var("PMED_CROWD").map_or(2_000, |count| count.parse().unwrap());
    let world = World::new().await;
    let care = world.care(2).await;
    world.work();
    care.answered(care.queued().await).await;
    multiply(&world.site.database, 1..=crowd).await.unwrap();
    let mut db = PgConnection::connect(&world.site.database).await.unwrap();
    end_other_sessions(&mut db).await;
    sqlx::query("select pg_stat_reset()").execute(&mut db).await.unwrap();

    let (patient, admin, all) = (&care.patient, &world.admin, CertificateSearch::default());
    // Postgres plans a statement in another way once it has run five times.
    for _ in 0..20 {
        assert_eq!(patient.requests(None).await.unwrap().len(), 1);
        assert_eq!(patient.certificates(&all).await.unwrap().len(), 1);
        assert_eq!(care.hospital.requests(Some(RequestStatus::Waiting)).await.unwrap(), []);
        assert_eq!(admin.requests(Some(RequestStatus::Approved)).await.unwrap(), []);
    }
    patient.services().await.unwrap();
    patient.open_form(care.certificate.number).await.unwrap();
    care.answered(care.queued().await).await;
    assert_eq!(patient.queries(&Default::default()).await.unwrap().len(), 2);
    let newcomer = world.care_for(&care.hospital, care.model, 1).await;
    newcomer.patient.end_service(newcomer.certificate.request).await.unwrap();
    admin.hospitals().await.unwrap();
    admin.audit(&Default::default()).await.unwrap();
    admin.status().await.unwrap();

    end_other_sessions(&mut db).await;
    let read =
        "select relname::text, seq_tup_read + coalesce(idx_tup_fetch, 0) from pg_stat_user_tables
                where relname = any($1)";
    let read: Vec<(String, i64)> = eventually("the counts", async || {
        let read = sqlx::query_as(read).bind(COPIES.map(|(table, ..)| table));
        let read: Vec<(String, i64)> = read.fetch_all(&mut db).await.unwrap();
        read.iter().all(|(_, rows)| *rows > 0).then_some(read)
    })
    .await;
    println!("rows read: {read:?}");
    assert!(read.iter().all(|(_, rows)| *rows < 2_000), "{read:?}");

    let started = Instant::now();
    let listed = care.hospital.certificates(&all).await.unwrap();
    println!("{} certificates in {:.1?}", listed.len(), started.elapsed());
    assert_eq!(listed.iter().map(|one| one.number).collect::<HashSet<_>>().len(), crowd + 2);
}
