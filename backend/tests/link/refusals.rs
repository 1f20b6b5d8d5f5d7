//! What the CSP checks for itself, and what a damaged message leads to: never a wrong answer.

use std::sync::Arc;

use chrono::{TimeDelta, Utc};
use pmed::csp;
use pmed::keys::Ceremony;
use pmed::link::{Job, LinkError};
use pmed::trial::{LocalCsp, Prepared, Sealed, Trial};
use pmed_client::api::{Code, Engine};
use pmed_crypto::Claims;
use pmed_model::{QueryShape, testing};
use uuid::Uuid;

use crate::wire::{Fault, Wire};
use crate::{KEY_BITS, unheard};

async fn paper_query(trial: &Trial) -> (Sealed, Prepared) {
    let paper = testing::treatment_vectors().remove(0);
    let sealed = trial.seal(&paper.model).await.unwrap();
    let converted = trial.publish(&sealed).await.unwrap();
    let prepared = trial.prepare(&sealed, &converted, &paper.input, Engine::Garbled).await.unwrap();
    (sealed, prepared)
}

pub(crate) async fn failure(trial: &Trial, job: Job) -> LinkError {
    trial.link().query(job, unheard()).await.unwrap_err()
}

pub(crate) fn refusal(error: &LinkError) -> Option<Code> {
    if let LinkError::Refused(problem) = error { problem.code() } else { None }
}

#[tokio::test]
async fn the_csp_checks_each_certificate_itself() {
    let ceremony = Ceremony::run(KEY_BITS).unwrap();
    let kgc = ceremony.kgc.clone();
    let trial = Trial::start(ceremony).await.unwrap();
    let (_, Prepared { job, claims, .. }) = paper_query(&trial).await;
    let hour = TimeDelta::hours(1);
    for (claims, code) in [
        (
            Claims { expires: Utc::now() - TimeDelta::seconds(2), ..claims.clone() },
            Code::CertificateExpired,
        ),
        (Claims { not_before: Utc::now() + hour, ..claims.clone() }, Code::CertificateNotYetValid),
        (Claims { model: Uuid::new_v4(), ..claims }, Code::CertificateInvalid),
    ] {
        let error = failure(&trial, Job { certificate: kgc.sign(&claims), ..job.clone() }).await;
        assert_eq!((refusal(&error), error.is_transient()), (Some(code), false), "{error}");
    }
}

#[tokio::test]
async fn a_models_share_serves_no_other_model_or_version() {
    let trial = crate::trial().await;
    let ((_, first), (_, second)) = (paper_query(&trial).await, paper_query(&trial).await);
    let mut swapped = first.job.clone();
    swapped.converted.csp = second.job.converted.csp;
    assert_eq!(refusal(&failure(&trial, swapped).await), Some(Code::Invalid));
    let mut later = first.job.clone();
    later.model.version += 1;
    assert!(!failure(&trial, later).await.is_transient());
    let mut greedy = first.job;
    greedy.query.shape = QueryShape::Reports { days: 3, top: 11 };
    assert!(matches!(failure(&trial, greedy).await, LinkError::Input(_)));
}

#[tokio::test]
async fn the_csp_answers_only_its_own_cp() {
    let (ours, theirs) = (Ceremony::run(KEY_BITS).unwrap(), Ceremony::run(KEY_BITS).unwrap());
    let csp =
        LocalCsp::serve(csp::router(Arc::new(ours.csp), csp::Options::default())).await.unwrap();
    let own = Trial::against(&csp.url, ours.cp, ours.kgc).unwrap();
    assert!(!own.link().health().await.unwrap().paillier);
    let stranger = Trial::against(&csp.url, theirs.cp, theirs.kgc).unwrap();
    assert_eq!(refusal(&stranger.link().health().await.unwrap_err()), Some(Code::SignedOut));
    let http = reqwest::Client::builder().no_proxy().build().unwrap();
    for route in ["status", "publish", "garbled/open", "garbled/evaluate"] {
        let response = http.post(format!("{}/link/v1/{route}", csp.url)).send().await.unwrap();
        assert_eq!(response.status(), 401, "{route}");
    }
}

#[tokio::test]
async fn a_damaged_or_replayed_message_fails_the_attempt_and_the_next_is_right() {
    let (ceremony, wire) = (Ceremony::run(KEY_BITS).unwrap(), Arc::new(Wire::default()));
    let router = csp::router(Arc::new(ceremony.csp), csp::Options::default());
    let csp = LocalCsp::serve(wire.tap(router)).await.unwrap();
    let trial = Trial::against(&csp.url, ceremony.cp, ceremony.kgc).unwrap();
    let (sealed, prepared) = paper_query(&trial).await;
    wire.first_attempt.lock().unwrap().clear();

    let right = testing::treatment_vectors().remove(0).answer;
    let succeeds = async || {
        wire.start_attempt(None);
        let (result, _) = trial.link().query(prepared.job.clone(), unheard()).await.unwrap();
        assert_eq!(prepared.open(&sealed, &result).unwrap(), right);
    };
    succeeds().await;
    let everywhere =
        [Fault::Cut, Fault::Replay].into_iter().flat_map(|fault| (0..4).map(move |at| (at, fault)));
    for fault in
        everywhere.chain([(1, Fault::Lengthen), (2, Fault::Lengthen), (2, Fault::Scramble)])
    {
        wire.start_attempt(Some(fault));
        let error = failure(&trial, prepared.job.clone()).await;
        assert!(error.is_transient(), "{fault:?}: {error}");
    }
    succeeds().await;
    let messages = wire.first_attempt.lock().unwrap();
    let (first, last) = (&messages[..4], &messages[messages.len() - 4..]);
    assert!(
        first.iter().zip(last).all(|(first, last)| first != last),
        "a retry draws fresh randomness"
    );
}

#[tokio::test]
async fn another_releases_query_is_named_as_that_and_may_be_tried_again() {
    let ceremony = Ceremony::run(KEY_BITS).unwrap();
    let token = pmed_link::messages::authorization(&ceremony.cp);
    let router = csp::router(Arc::new(ceremony.csp), csp::Options::default());
    let csp = LocalCsp::serve(router).await.unwrap();
    let request = pmed_testing::http().post(format!("{}{}", csp.url, pmed_link::messages::OPEN));
    let opening = pmed_link::messages::frame(&(1_u32, "laid out in another way"));
    let answer = request.header("authorization", &*token).body(opening).send().await.unwrap();
    assert_eq!(answer.status(), 503);
    assert!(answer.text().await.unwrap().contains("different releases"));
}
