//! The Paillier engine between a CP and a real CSP, over HTTP.

use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use axum::extract::Request;
use axum::middleware::{self, Next};
use chrono::{TimeDelta, Utc};
use pmed::csp;
use pmed::keys::Ceremony;
use pmed::link::{Job, LinkError};
use pmed::trial::{LocalCsp, Prepared, Sealed, Trial};
use pmed_client::api::{Code, Engine};
use pmed_crypto::Claims;
use pmed_model::testing::{self, Vector};
use pmed_model::{Input, Model, Sample};
use tokio::sync::Notify;
use uuid::Uuid;

use crate::refusals::{failure, refusal};
use crate::wire::{Fault, Wire};
use crate::{KEY_BITS, trial, unheard};

const ENABLED: csp::Options = csp::Options { paillier: true };

async fn check(vectors: impl Iterator<Item = Vector>) -> usize {
    let (trial, mut count) = (trial().await, 0);
    for Vector { name, model, input, answer } in vectors {
        let (found, _) = trial.run(&model, &input, Engine::Paillier, unheard()).await.unwrap();
        assert_eq!(found, answer, "{name}");
        count += 1;
    }
    count
}

async fn prepare(trial: &Trial, model: &Model, input: &Input) -> (Sealed, Prepared) {
    let sealed = trial.seal(model).await.unwrap();
    let converted = trial.publish(&sealed).await.unwrap();
    let prepared = trial.prepare(&sealed, &converted, input, Engine::Paillier).await.unwrap();
    (sealed, prepared)
}

/// GCT against a sample of three bases.
fn small() -> Vector {
    testing::gene_vectors().remove(0)
}

async fn small_query(trial: &Trial) -> (Sealed, Prepared) {
    prepare(trial, &small().model, &small().input).await
}

fn sample(letters: &str) -> Input {
    Input::Sample(Sample::from_letters(letters).unwrap())
}

/// A CSP whose messages pass through `wire`.
async fn tapped(wire: &Arc<Wire>) -> (LocalCsp, Trial) {
    let ceremony = Ceremony::run(KEY_BITS).unwrap();
    let router = wire.tap(csp::router(Arc::new(ceremony.csp), ENABLED));
    let csp = LocalCsp::serve(router).await.unwrap();
    let trial = Trial::against(&csp.url, ceremony.cp, ceremony.kgc).unwrap();
    (csp, trial)
}

#[tokio::test]
async fn the_papers_example_and_the_named_cases_are_right() {
    let vectors = testing::treatment_vectors().into_iter();
    assert_eq!(check(vectors.filter(|vector| !vector.name.starts_with("random"))).await, 13);
}

#[tokio::test]
async fn the_short_gene_vectors_are_right() {
    let is_short = |vector: &Vector| match (&vector.model, &vector.input) {
        (Model::Pattern(pattern), Input::Sample(sample)) => {
            pattern.pattern.len() <= 9 && sample.len() <= 12
        }
        _ => false,
    };
    assert_eq!(check(testing::gene_vectors().into_iter().filter(is_short)).await, 17);
}

#[tokio::test]
async fn every_round_is_reported_and_its_size_depends_on_the_shape_alone() {
    let (trial, mut seen) = (trial().await, Vec::new());
    for input in [small().input, sample("NNN")] {
        let heard = Arc::new(Mutex::new(Vec::new()));
        let listener = heard.clone();
        let progress = Arc::new(move |round, of| listener.lock().unwrap().push((round, of)));
        let (answer, stats) =
            trial.run(&small().model, &input, Engine::Paillier, progress).await.unwrap();
        let (mut heard, rounds) = (heard.lock().unwrap().clone(), stats.rounds() as u32);
        heard.dedup();
        assert_eq!(heard, (1..=rounds).map(|round| (round, rounds)).collect::<Vec<_>>());
        assert!(stats.decryptions >= 2 * u64::from(rounds));
        seen.push((answer, stats.messages));
    }
    assert_ne!(seen[0].0, seen[1].0);
    assert_eq!(seen[0].1, seen[1].1);
}

#[tokio::test]
async fn a_csp_refuses_the_engine_unless_it_is_enabled() {
    let ceremony = Ceremony::run(KEY_BITS).unwrap();
    let router = csp::router(Arc::new(ceremony.csp), csp::Options::default());
    let csp = LocalCsp::serve(router).await.unwrap();
    let trial = Trial::against(&csp.url, ceremony.cp, ceremony.kgc).unwrap();
    let error = failure(&trial, small_query(&trial).await.1.job).await;
    assert_eq!((refusal(&error), error.is_transient()), (Some(Code::Forbidden), false));
    assert!(error.to_string().contains("--engine paillier"), "{error}");

    let http = reqwest::Client::builder().no_proxy().build().unwrap();
    let stranger = http.post(format!("{}/link/v1/paillier/round", csp.url)).send().await.unwrap();
    assert_eq!(stranger.status(), 401);
}

#[tokio::test]
async fn the_csp_checks_the_certificate_in_every_round() {
    let ceremony = Ceremony::run(KEY_BITS).unwrap();
    let (kgc, expires) = (ceremony.kgc.clone(), Arc::new(Mutex::new(None)));
    // Holds the answer to the first round back until the certificate has expired.
    let deadline = expires.clone();
    let delay = move |request: Request, next: Next| {
        let deadline: Option<chrono::DateTime<Utc>> = deadline.lock().unwrap().take();
        async move {
            let response = next.run(request).await;
            if let Some(left) = deadline.and_then(|at| (at - Utc::now()).to_std().ok()) {
                tokio::time::sleep(left + Duration::from_secs(1)).await;
            }
            response
        }
    };
    let router = csp::router(Arc::new(ceremony.csp), ENABLED).layer(middleware::from_fn(delay));
    let csp = LocalCsp::serve(router).await.unwrap();
    let trial = Trial::against(&csp.url, ceremony.cp, ceremony.kgc).unwrap();
    let (_, Prepared { job, claims, .. }) = small_query(&trial).await;
    let with = |claims| Job { certificate: kgc.sign(&claims), ..job.clone() };

    let foreign = failure(&trial, with(Claims { model: Uuid::new_v4(), ..claims.clone() })).await;
    assert_eq!(refusal(&foreign), Some(Code::CertificateInvalid));
    let soon = Utc::now() + TimeDelta::seconds(3);
    *expires.lock().unwrap() = Some(soon);
    let lapsed = failure(&trial, with(Claims { expires: soon, ..claims })).await;
    assert_eq!(refusal(&lapsed), Some(Code::CertificateExpired));
}

#[tokio::test]
async fn a_query_past_the_limit_is_refused_before_any_round() {
    let wire = Arc::new(Wire::default());
    let (_csp, trial) = tapped(&wire).await;
    let probe = br#"{"format": "pmed-pattern/1", "title": "T", "max_errors": 2, "mode": "search",
                     "pattern": "ACCCCGCATTACGTTTGGTGGACC"}"#;
    let probe = Model::from_json(probe).unwrap();
    let (_, prepared) = prepare(&trial, &probe, &sample(&"ACGT".repeat(100))).await;
    wire.start_attempt(None);
    let error = failure(&trial, prepared.job).await;
    assert!(matches!(error, LinkError::Input(_)));
    assert!(error.to_string().contains("the Paillier engine's limit of 80000"), "{error}");
    assert_eq!(wire.count.load(Ordering::SeqCst), 0);
}

#[tokio::test]
async fn a_dropped_query_sends_nothing_more() {
    let wire = Arc::new(Wire::default());
    let (_csp, trial) = tapped(&wire).await;
    let (_, prepared) = small_query(&trial).await;
    wire.start_attempt(None);
    let third_round = Arc::new(Notify::new());
    let listener = third_round.clone();
    let progress = Arc::new(move |round, _| {
        if round == 3 {
            listener.notify_one();
        }
    });
    tokio::select! {
        biased;
        () = third_round.notified() => {}
        _ = trial.link().query(prepared.job, progress) => panic!("it ended before its third round"),
    }
    tokio::time::sleep(Duration::from_millis(500)).await;
    assert!(wire.count.load(Ordering::SeqCst) <= 2 * 3);
    // The callback is gone, so nothing of the query is left that could go on.
    assert_eq!(Arc::strong_count(&third_round), 1);
}

#[tokio::test]
async fn a_damaged_or_replayed_message_never_gives_a_wrong_answer() {
    let wire = Arc::new(Wire::default());
    let (_csp, trial) = tapped(&wire).await;
    let (sealed, prepared) = small_query(&trial).await;
    wire.first_attempt.lock().unwrap().clear();
    let succeeds = async || {
        wire.start_attempt(None);
        let (result, stats) = trial.link().query(prepared.job.clone(), unheard()).await.unwrap();
        assert_eq!(prepared.open(&sealed, &result).unwrap(), small().answer);
        stats.messages.len()
    };
    let messages = succeeds().await;
    for at in [0, 1, 6, 7, messages - 2, messages - 1] {
        for fault in [Fault::Cut, Fault::Replay] {
            wire.start_attempt(Some((at, fault)));
            let error = failure(&trial, prepared.job.clone()).await;
            assert!(error.is_transient(), "{fault:?} at {at}: {error}");
        }
    }
    succeeds().await;
}
