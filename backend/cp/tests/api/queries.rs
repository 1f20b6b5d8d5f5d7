use std::cell::RefCell;

use futures_util::future::join_all;
use pmed_client::api::{Code, QueryFilter, QueryStatus};
use pmed_client::{ClientError, Progress};
use pmed_model::{Input, Sample};
use pmed_testing::http;
use uuid::Uuid;

use crate::models::probe;
use crate::world::{Mode, World, paper, paper_input, refused, serve};

#[tokio::test]
async fn a_patient_gets_the_plans_and_can_open_them_again_later() {
    let world = World::new().await;
    let care = world.care(2).await;
    world.work();
    assert_eq!(care.form.intake, paper().intake().unwrap());
    assert_eq!(care.patient.last_input(care.model.model).await.unwrap(), None);
    let steps = RefCell::new(Vec::new());
    let note = |step| steps.borrow_mut().push(step);
    let opened = care.patient.run_query(&care.form, &paper_input(), note).await.unwrap();
    assert_eq!(opened.answer, Some(paper().answer(&paper_input()).unwrap()));
    assert_eq!(opened.query.stats.unwrap().rounds, 2);
    let steps = steps.take();
    assert!(matches!(steps[..], [Progress::Encrypting { .. }, .., Progress::Decrypting]));
    assert_eq!(care.remaining().await, 1);

    world.admin.revoke(care.certificate.number, None).await.unwrap();
    let remove_hospital = sqlx::query("delete from accounts where role = 'hospital'");
    remove_hospital.execute(&world.pool).await.unwrap();
    world.cp.sweep().await.unwrap();
    let device = world.client.restore(&care.patient.save()).await.unwrap();
    assert_eq!(device.open_query(opened.query.id).await.unwrap(), opened);
    assert_eq!(device.last_input(care.model.model).await.unwrap(), Some(paper_input()));

    device.delete_queries().await.unwrap();
    assert_eq!(device.queries(&QueryFilter::default()).await.unwrap(), []);
    world.cp.sweep().await.unwrap();
    assert_eq!(world.count("card_sets").await, 0);
}

#[tokio::test]
async fn a_gene_pattern_takes_the_same_path() {
    let world = World::new().await;
    let hospital = world.hospital().await;
    let care = world.care_for(&hospital, world.publish(&hospital, &probe()).await, 5).await;
    world.work();
    for letters in ["TTACCCCGCATTACGTTTGGTGGACATT", "ACGTACGTNNACGT"] {
        let input = Input::Sample(Sample::from_letters(letters).unwrap());
        let opened = care.patient.run_query(&care.form, &input, |_| {}).await.unwrap();
        assert_eq!((opened.answer, &opened.input), (probe().answer(&input).ok(), &input));
    }
}

#[tokio::test]
async fn the_size_of_a_submission_tells_nothing_of_its_values() {
    let world = World::new().await;
    let care = world.care(1).await;
    let Input::Reports { mut reports, top } = paper_input() else { unreachable!() };
    for report in &mut reports.reports {
        report.values.clear();
        report.findings.clear();
    }
    let [full, empty] = [paper_input(), Input::Reports { reports, top }].map(|input| {
        let submission = care.patient.seal_submission(Uuid::nil(), &care.form, &input, |_| {});
        serde_json::to_vec(&submission.unwrap()).unwrap().len()
    });
    assert_eq!(full, empty);
}

#[tokio::test]
async fn submissions_at_the_same_time_cannot_pass_the_quota() {
    let world = World::new().await;
    let care = world.care(3).await;
    let outcomes = join_all((0..8).map(|_| care.submit())).await;
    let (accepted, turned_away): (Vec<_>, Vec<_>) = outcomes.into_iter().partition(Result::is_ok);
    assert_eq!(accepted.len(), 3);
    for outcome in turned_away {
        refused(outcome, Code::QuotaUsedUp);
    }
    world.work();
    for query in accepted {
        care.answered(query.unwrap().id).await;
    }
    // Deleting results does not buy more queries.
    care.patient.delete_queries().await.unwrap();
    refused(care.submit().await, Code::QuotaUsedUp);
}

#[tokio::test]
async fn a_submission_sent_again_runs_once() {
    let world = World::new().await;
    let (care, id) = (world.care(1).await, Uuid::new_v4());
    let seal = || care.patient.seal_submission(id, &care.form, &paper_input(), |_| {}).unwrap();
    let (submission, different) = (seal(), seal());
    let send = async |body| world.send(Some(&care.patient), "POST /queries", id, body).await;
    for answer in join_all([&submission; 4].map(&send)).await {
        assert_eq!(answer.body["id"], id.to_string(), "{answer:?}");
    }
    assert_eq!(world.count("queries").await, 1);
    world.work();
    care.answered(id).await;
    assert_eq!(send(&submission).await.body["status"], "done");
    send(&different).await.is(Code::KeyReused);
    assert_eq!((world.count("queries").await, care.remaining().await), (1, 0));
}

#[tokio::test]
async fn cancelling_or_deleting_stops_a_query_and_uses_no_quota() {
    let world = World::new().await;
    let care = world.care(1).await;
    let queued = care.queued().await;
    assert_eq!(care.remaining().await, 0);
    assert_eq!(care.patient.cancel(queued).await.unwrap().status, QueryStatus::Cancelled);
    world.work();

    // The CSP never answers, so each later query starts only if the worker let go of the last.
    world.gate.set(Mode::Held);
    let running = care.queued().await;
    world.gate.sees(1).await;
    let (waited, _) = tokio::join!(care.wait(running), care.patient.cancel(running));
    assert_eq!(waited.unwrap_err(), ClientError::Cancelled);
    assert_eq!(care.patient.open_query(running).await.unwrap().input, paper_input());

    let deleted = care.queued().await;
    world.gate.sees(2).await;
    care.patient.delete_query(deleted).await.unwrap();
    refused(care.wait(deleted).await, Code::NotFound);

    let last = care.queued().await;
    world.gate.sees(3).await;
    world.gate.set(Mode::Open);
    care.answered(last).await;
    assert_eq!(care.patient.cancel(last).await.unwrap().status, QueryStatus::Done);
    assert_eq!(care.remaining().await, 0);
}

#[tokio::test]
async fn a_long_poll_on_one_replica_sees_another_replicas_work() {
    let world = World::new().await;
    let care = world.care(1).await;
    let url = serve(world.site.replica().await.router()).await;
    let client = pmed_client::Client::connect(http(), &url, None).await.unwrap();
    let elsewhere = client.restore(&care.patient.save()).await.unwrap();
    let query = care.queued().await;
    world.gate.set(Mode::Held);
    let steps = RefCell::new(Vec::new());
    let follow = elsewhere.wait(query, |step| {
        match step {
            Progress::Queued if steps.borrow().is_empty() => drop(world.work()),
            Progress::Computing { .. } => world.gate.set(Mode::Open),
            _ => {}
        }
        steps.borrow_mut().push(step);
    });
    assert_eq!(follow.await.unwrap().query.status, QueryStatus::Done);
    let steps = steps.take();
    assert!(
        matches!(steps[..], [Progress::Queued, .., Progress::Computing { .. }, _]),
        "{steps:?}"
    );
}

#[tokio::test]
async fn a_heavy_user_does_not_hold_up_the_others() {
    let world = World::with(|settings| settings.worker_concurrency = 1).await;
    let heavy = world.care(9).await;
    let light = world.care_for(&heavy.hospital, heavy.model, 1).await;
    let backlog = join_all((0..3).map(|_| heavy.queued())).await;
    let latecomer = light.queued().await;
    world.work();
    let served_at = light.answered(latecomer).await.ended_at;
    let backlog = join_all(backlog.into_iter().map(|query| heavy.answered(query))).await;
    assert_eq!(backlog.iter().filter(|query| query.ended_at < served_at).count(), 1);
}

#[tokio::test]
async fn one_patient_occupies_one_of_a_workers_places() {
    let world = World::with(|settings| settings.worker_concurrency = 2).await;
    let heavy = world.care(9).await;
    let light = world.care_for(&heavy.hospital, heavy.model, 1).await;
    world.gate.set(Mode::Held);
    join_all((0..3).map(|_| heavy.queued())).await;
    world.work();
    world.gate.sees(1).await;
    let latecomer = light.queued().await;
    world.gate.sees(2).await;
    assert_eq!(light.patient.query(latecomer).await.unwrap().status, QueryStatus::Running);
    let queue = world.cp.queue().await.unwrap();
    assert_eq!((queue.workers, queue.running, queue.queued), (1, 2, 2));
}
