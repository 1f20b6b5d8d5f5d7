use pmed::keys::Ceremony;
use pmed::trial::Trial;
use pmed_client::api::Engine;
use pmed_model::testing::{self, Vector};
use pmed_model::{Answer, Input, Model, Reports, Sample};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::{run, trial, unheard};

async fn check(vectors: Vec<Vector>) {
    let trial = trial().await;
    assert!(!vectors.is_empty());
    for Vector { name, model, input, answer } in vectors {
        assert_eq!(run(&trial, &model, &input).await.0, answer, "{name}: {model:?} {input:?}");
    }
}

fn generated(strategy: impl Strategy<Value = Vector>, count: u32) -> Vec<Vector> {
    let mut runner = TestRunner::new(testing::seeded(count));
    (0..count).map(|_| strategy.new_tree(&mut runner).unwrap().current()).collect()
}

#[tokio::test]
async fn every_treatment_vector_is_right() {
    check(testing::treatment_vectors()).await;
}

#[tokio::test]
async fn every_gene_vector_is_right() {
    check(testing::gene_vectors()).await;
}

#[tokio::test]
async fn generated_pathways_and_patterns_get_the_plaintext_answer() {
    check(generated(testing::any_treatment(), 60)).await;
    check(generated(testing::any_gene("ACGTRYN", "ACGTN"), 40)).await;
}

#[tokio::test]
async fn the_headline_workload_takes_two_rounds_at_full_key_length() {
    let trial = Trial::start(Ceremony::run(2048).unwrap()).await.unwrap();
    let model = Model::from_json(&testing::read("workloads/headline.pathway.json")).unwrap();
    let reports = Reports::from_json(&testing::read("workloads/five-days.reports.json")).unwrap();
    let (answer, stats) = run(&trial, &model, &Input::Reports { reports, top: 3 }).await;
    let Answer::Plans { plans } = answer else { panic!("not plans") };
    assert_eq!(plans.iter().map(|plan| plan.weight).collect::<Vec<_>>(), [2137, 2142, 2246]);
    assert_eq!(stats.rounds(), 2);
}

/// The answer, the size of every message between the servers, and the sizes of what is stored.
async fn sizes(trial: &Trial, model: &Model, input: &Input) -> (Answer, Vec<u64>, [usize; 4]) {
    let sealed = trial.seal(model).await.unwrap();
    let converted = trial.publish(&sealed).await.unwrap();
    let prepared = trial.prepare(&sealed, &converted, input, Engine::Garbled).await.unwrap();
    let (result, stats) = trial.link().query(prepared.job.clone(), unheard()).await.unwrap();
    let stored = [&converted.cp, &converted.csp, &result.cp, &result.csp].map(|bytes| bytes.len());
    (prepared.open(&sealed, &result).unwrap(), stats.messages, stored)
}

#[tokio::test]
async fn sizes_depend_on_the_shape_alone() {
    let trial = trial().await;
    let paper = testing::treatment_vectors().remove(0);
    let (Model::Pathway(mut pathway), Input::Reports { mut reports, top }) =
        (paper.model.clone(), paper.input.clone())
    else {
        panic!("not a pathway")
    };
    pathway.transitions.iter_mut().for_each(|transition| transition.weight = 65_535);
    reports.reports.iter_mut().for_each(|report| report.values.clear());
    let matching = sizes(&trial, &paper.model, &paper.input).await;
    let unmatched = sizes(&trial, &Model::Pathway(pathway), &Input::Reports { reports, top }).await;
    assert_eq!((matching.0, unmatched.0), (paper.answer, Answer::Plans { plans: Vec::new() }));
    assert_eq!((matching.1, matching.2), (unmatched.1, unmatched.2));

    let probe = br#"{"format": "pmed-pattern/1", "title": "T", "pattern": "GATTACA", "max_errors": 1, "mode": "search"}"#;
    let probe = Model::from_json(probe).unwrap();
    let sample = |letters| Input::Sample(Sample::from_letters(letters).unwrap());
    let matching = sizes(&trial, &probe, &sample("CCGATTACACC")).await;
    let unmatched = sizes(&trial, &probe, &sample("NNNNNNNNNNN")).await;
    assert_eq!(
        (matching.0, unmatched.0),
        (Answer::Gene(Some(0).into()), Answer::Gene(None.into()))
    );
    assert_eq!((matching.1, matching.2), (unmatched.1, unmatched.2));
}
