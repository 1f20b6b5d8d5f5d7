use pmed::trial::Trial;
use pmed_client::api::Engine;
use pmed_model::testing;
use pmed_model::testing::v2::{Vector, any_treatment, pressure, saved_patient, treatment_vectors};
use pmed_model::v2::{Answer, Assessment, Model};
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;

use crate::{trial, unheard};

async fn check(engine: Engine, vectors: Vec<Vector>) {
    let trial = trial().await;
    assert!(!vectors.is_empty());
    for Vector { name, model, input, answer } in vectors {
        let (found, stats) = trial.run_v2(&model, &input, engine, unheard()).await.unwrap();
        assert_eq!(found, answer, "{name}: {model:?} {input:?}");
        assert!(engine == Engine::Paillier || stats.rounds() == 2);
    }
}

#[tokio::test]
async fn every_vector_is_right_garbled() {
    check(Engine::Garbled, treatment_vectors()).await;
}

#[tokio::test]
async fn generated_pathways_get_the_plaintext_answer() {
    let mut runner = TestRunner::new(testing::seeded(60));
    let drawn = (0..60).map(|_| any_treatment().new_tree(&mut runner).unwrap().current());
    check(Engine::Garbled, drawn.collect()).await;
}

#[tokio::test]
async fn the_smallest_vectors_with_each_feature_are_right_on_the_paillier_engine() {
    let mut vectors = treatment_vectors();
    vectors.sort_by_cached_key(|vector| {
        let Model::Pathway(pathway) = &vector.model else { unreachable!() };
        pathway.days.unwrap() * pathway.checked().unwrap().shape().widths().len()
    });
    let features: [fn(&Assessment) -> bool; 3] = [
        |answer| !answer.alerts.is_empty() && !answer.plans.is_empty(),
        |answer| answer.scores.iter().any(|score| !score.complete && score.value > 0),
        |answer| answer.withheld,
    ];
    let smallest = features.map(|has| {
        let mut all = vectors.iter();
        all.find(|one| matches!(&one.answer, Answer::Assessment(answer) if has(answer)))
            .unwrap()
            .clone()
    });
    check(Engine::Paillier, smallest.into()).await;
}

/// The size of every message between the servers, and of the result.
async fn sizes(trial: &Trial, patient: &str) -> (Vec<u64>, [usize; 2]) {
    let sealed = trial.seal_v2(&Model::Pathway(pressure()), Engine::Garbled).await.unwrap();
    let converted = trial.publish(&sealed).await.unwrap();
    let input = saved_patient(patient);
    let prepared = trial.prepare_v2(&sealed, &converted, &input, Engine::Garbled).await.unwrap();
    let (result, stats) = trial.query(&prepared, unheard()).await.unwrap();
    assert!(prepared.open(&sealed, &result).is_err(), "format 1's types took the plans alone");
    (stats.messages, [result.cp.len(), result.csp.len()])
}

#[tokio::test]
async fn a_calm_week_and_an_emergency_make_messages_of_the_same_sizes() {
    let trial = trial().await;
    assert_eq!(sizes(&trial, "On target").await, sizes(&trial, "Chest pain yesterday").await);
}
