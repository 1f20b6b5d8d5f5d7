//! What becomes of a query when something happens while it is under way.

use std::collections::BTreeSet;
use std::time::Duration;

use chrono::TimeDelta;
use pmed_client::NewAccount;
use pmed_client::api::{Code, QueryStatus, Role, Terms};
use pmed_testing::eventually;

use crate::world::{Mode, World, held, paper, refused};

#[tokio::test]
async fn a_query_outlasts_an_outage_and_every_attempt_is_fresh() {
    let world = World::new().await;
    let care = world.care(2).await;
    world.work();
    world.gate.set(Mode::Down);
    let query = care.queued().await;
    let seen = world.gate.sees(3).await;
    assert_eq!(BTreeSet::from_iter(&seen).len(), seen.len());
    let csp = world.admin.status().await.unwrap().csp;
    assert!(!csp.reachable && csp.error.is_some());

    world.gate.set(Mode::Open);
    assert!(care.answered(query).await.attempts >= 3);
    assert_eq!(care.remaining().await, 1);
    let status = world.admin.status().await.unwrap();
    assert_eq!((status.csp.reachable, status.queue.done_last_day), (true, 1));
}

#[tokio::test]
async fn a_failure_of_ours_is_stated_and_gives_the_quota_back() {
    let world = World::with(|settings| {
        settings.limits.query_attempts = 2;
        settings.limits.round_seconds = 1;
    })
    .await;
    let care = world.care(1).await;
    world.work();
    for mode in [Mode::Down, Mode::Held] {
        world.gate.set(mode);
        let query = care.queued().await;
        assert!(refused(care.wait(query).await, Code::Unavailable).contains("2 attempts"));
        assert_eq!(care.remaining().await, 1);
    }

    let damage = sqlx::query(r"update model_versions set converted = '\x09'");
    damage.execute(&world.pool).await.unwrap();
    refused(care.wait(care.queued().await).await, Code::Internal);
    assert_eq!(care.remaining().await, 1);
}

#[tokio::test]
async fn revoking_or_ending_a_service_withholds_the_result_of_a_running_query() {
    let world = World::new().await;
    let revoked = world.care(2).await;
    let ended = world.care_for(&revoked.hospital, revoked.model, 2).await;
    world.work();

    let (running, queued) = (held(&world, &revoked).await, revoked.queued().await);
    world.admin.revoke(revoked.certificate.number, None).await.unwrap();
    world.gate.set(Mode::Open);
    for query in [running, queued] {
        refused(revoked.wait(query).await, Code::CertificateRevoked);
        assert_eq!(revoked.patient.open_query(query).await.unwrap().answer, None);
    }

    let running = held(&world, &ended).await;
    ended.hospital.end_service(ended.certificate.request).await.unwrap();
    world.gate.set(Mode::Open);
    refused(ended.wait(running).await, Code::ServiceEnded);
}

#[tokio::test]
async fn a_certificate_is_checked_again_when_the_job_starts_and_ends() {
    let world = World::new().await;
    let expiring = world.care(1).await;
    let renewed = world.care_for(&expiring.hospital, expiring.model, 1).await;
    let too_late = expiring.queued().await;
    world.advance(TimeDelta::days(4));
    world.work();
    refused(expiring.wait(too_late).await, Code::CertificateExpired);
    world.advance(TimeDelta::days(-4));

    let running = held(&world, &renewed).await;
    world.admin.renew(renewed.certificate.number, Terms::for_days(1, 1)).await.unwrap();
    world.gate.set(Mode::Open);
    renewed.answered(running).await;
}

#[tokio::test]
async fn deleting_an_account_ends_the_queries_that_depend_on_it() {
    const PASSWORD: &str = "correct horse battery";
    let world = World::new().await;
    let sign_up = async |name: &str, role| {
        let (username, name, password) = (name.into(), name.into(), PASSWORD.into());
        world.client.sign_up(&NewAccount { username, name, role, password }).await.unwrap().0
    };
    let hospital = sign_up("clinic", Role::Hospital).await;
    world.admin.approve_hospital(hospital.account().id).await.unwrap();
    let model = world.publish(&hospital, &paper()).await;
    let patient = sign_up("leaver", Role::Patient).await;
    let leaving = world.care_of(&hospital, model, patient, 1).await;
    let staying = world.care_for(&hospital, model, 2).await;
    world.work();

    held(&world, &leaving).await;
    leaving.patient.delete_account(PASSWORD).await.unwrap();
    let is_dropped = async || (world.count("claims").await == 0).then_some(());
    eventually("the worker to drop the query", is_dropped).await;
    assert_eq!(world.count("queries").await, 0);

    world.gate.set(Mode::Open);
    let past = staying.answered(staying.queued().await).await.id;
    let running = held(&world, &staying).await;
    hospital.delete_account(PASSWORD).await.unwrap();
    world.gate.set(Mode::Open);
    assert!(refused(staying.wait(running).await, Code::ServiceEnded).contains("deleted"));
    staying.answered(past).await;
}

#[tokio::test]
async fn a_killed_workers_job_goes_to_another() {
    let world = World::with(|settings| settings.worker_silence = Duration::from_secs(2)).await;
    let care = world.care(2).await;
    // Shutting its runtime down stops a worker as a kill would: it releases nothing.
    let doomed = tokio::runtime::Builder::new_multi_thread().enable_all().build().unwrap();
    let site = world.site.clone();
    doomed.spawn(async move { site.replica().await.work().await });
    let query = held(&world, &care).await;
    tokio::task::spawn_blocking(|| drop(doomed)).await.unwrap();
    world.gate.set(Mode::Open);
    assert_eq!(care.patient.query(query).await.unwrap().status, QueryStatus::Running);

    world.work();
    assert!(care.answered(query).await.attempts >= 2);
    assert_eq!(care.remaining().await, 1);
}

#[tokio::test]
async fn a_worker_outlasts_the_loss_of_its_database_connections() {
    let world = World::with(|settings| settings.worker_silence = Duration::from_secs(2)).await;
    let care = world.care(2).await;
    world.work();
    let query = held(&world, &care).await;
    let cut = "select pg_terminate_backend(pid) from pg_stat_activity
               where datname = current_database() and pid <> pg_backend_pid()";
    sqlx::query(cut).execute(&world.pool).await.unwrap();
    world.gate.set(Mode::Open);
    care.answered(query).await;
    care.answered(care.queued().await).await;
    assert_eq!(care.remaining().await, 0);
}

#[tokio::test]
async fn a_draining_worker_finishes_what_it_has_and_takes_no_more() {
    let world = World::with(|settings| settings.drain_grace = pmed_testing::PATIENCE).await;
    let care = world.care(2).await;
    let replica = world.site.replica().await;
    let drain = async {
        let running = held(&world, &care).await;
        replica.drain();
        assert!(replica.ready().await.is_err());
        let later = care.queued().await;
        world.gate.set(Mode::Open);
        (running, later)
    };
    let (worked, (running, later)) = tokio::join!(replica.work(), drain);
    worked.unwrap();
    assert_eq!(care.patient.query(running).await.unwrap().status, QueryStatus::Done);
    assert_eq!(care.patient.query(later).await.unwrap().status, QueryStatus::Queued);
    world.cp.ready().await.unwrap();
}

#[tokio::test]
async fn a_query_that_outlasts_the_drain_goes_back_to_the_queue() {
    let world = World::with(|settings| settings.drain_grace = Duration::ZERO).await;
    let care = world.care(1).await;
    let replica = world.site.replica().await;
    let drain = async {
        let running = held(&world, &care).await;
        replica.drain();
        running
    };
    let (_, query) = tokio::join!(replica.work(), drain);
    assert_eq!(world.count("claims").await, 0);
    world.gate.set(Mode::Open);
    world.work();
    assert_eq!(care.answered(query).await.attempts, 2);
}
