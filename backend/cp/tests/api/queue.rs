//! Whose turn it is, and that no query waits for ever.

use std::time::Duration;

use pmed_client::api::{Code, QueryStatus};
use pmed_testing::{PATIENCE, eventually};

use crate::world::{Mode, World, held, refused};

/// So long that no worker looks at the queue, or at its claim, unless it is told to.
const NEVER: Duration = Duration::from_secs(PATIENCE.as_secs() * 10);

#[tokio::test]
async fn a_worker_that_was_taken_over_can_still_finish_and_strands_nobody() {
    let world = World::with(|settings| settings.worker_silence = NEVER).await;
    let care = world.care(2).await;
    world.work();
    let first = held(&world, &care).await;
    world.execute("update claims set held_until = now()").await;
    let other = world.site.replica().await;
    tokio::spawn(async move { other.work().await });
    world.gate.sees(2).await;
    let second = care.queued().await;

    world.gate.set(Mode::Open);
    assert_eq!(care.answered(first).await.attempts, 2);
    assert_eq!(care.answered(second).await.attempts, 1);
    assert_eq!(care.remaining().await, 0);
    assert_eq!(world.count("audit_log where action = 'query.done'").await, 2);
    let is_empty = async || (world.count("claims").await == 0).then_some(());
    eventually("nothing to be left of the patient's queue", is_empty).await;
}

#[tokio::test]
async fn a_second_query_lets_first_ones_pass_but_not_for_ever() {
    let world = World::with(|settings| settings.worker_concurrency = 1).await;
    let eager = world.care(2).await;
    let other = async || world.care_for(&eager.hospital, eager.model, 1).await;
    let (soon, late) = (other().await, other().await);
    let (first, second) = (eager.queued().await, eager.queued().await);
    let passing = soon.queued().await;
    world.execute("update queries set turn_at = turn_at - interval '31 seconds'").await;
    let behind = late.queued().await;

    world.work();
    let mut ends = Vec::new();
    for (care, query) in [(&eager, first), (&soon, passing), (&eager, second), (&late, behind)] {
        ends.push(care.answered(query).await.ended_at);
    }
    assert!(ends.is_sorted(), "{ends:?}");
}

#[tokio::test]
async fn a_worker_listens_again_after_losing_its_listener() {
    const LISTENERS: &str = "pg_stat_activity where datname = current_database()
                             and application_name = 'listener'";
    let mut world = World::with(|settings| settings.worker_silence = NEVER).await;
    let care = world.care(2).await;
    world.site.database += "&application_name=listener";
    let worker = world.site.replica().await;
    tokio::spawn(async move { worker.work().await });
    eventually("the worker", async || (world.count("workers").await == 1).then_some(())).await;

    assert!(world.count(LISTENERS).await > 0);
    let cut = format!("select pg_terminate_backend(pid) from {LISTENERS}");
    sqlx::query(sqlx::AssertSqlSafe(cut)).execute(&world.pool).await.unwrap();
    for _ in 0..2 {
        care.answered(care.queued().await).await;
    }
}

#[tokio::test]
async fn a_query_past_its_deadline_fails_in_words_and_gives_its_quota_back() {
    let world = World::new().await;
    let care = world.care(2).await;
    let worker = world.work();
    let (running, queued) = (held(&world, &care).await, care.queued().await);
    worker.abort();
    assert_eq!(care.patient.query(queued).await.unwrap().status, QueryStatus::Queued);
    assert_eq!(care.remaining().await, 0);

    let mut site = world.site.clone();
    site.deadlines.query_deadline_seconds = 1;
    let _with_no_worker = site.replica().await;
    for query in [running, queued] {
        let words = refused(care.wait(query).await, Code::Unavailable);
        assert!(words.contains("not answered within 1 s"), "{words}");
    }
    assert_eq!(care.remaining().await, 2);
    assert_eq!(world.count("audit_log where action = 'query.failed'").await, 2);
}

#[tokio::test]
async fn a_worker_that_cannot_get_at_the_queue_is_not_ready_and_not_counted() {
    let world = World::with(|settings| settings.worker_silence = Duration::from_secs(1)).await;
    world.work();
    let mut lock = world.pool.begin().await.unwrap();
    sqlx::query("lock table claims").execute(&mut *lock).await.unwrap();
    let stuck = eventually("the probe to fail", async || world.cp.ready().await.err()).await;
    assert_eq!(stuck.to_string(), "the worker is taking no queries");
    let is_gone = async || (world.cp.queue().await.unwrap().workers == 0).then_some(());
    eventually("the worker to be missed", is_gone).await;
    drop(lock);
    eventually("the probe to pass", async || world.cp.ready().await.ok()).await;
}
