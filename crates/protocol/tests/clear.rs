//! The protocols, on the clear engine, against the plaintext answer.

use pmed_model::testing::{self, Vector, graphs};
use pmed_model::{Answer, Input, Model, ModelShape, Pathway, Reports};
use pmed_protocol::{ClearRun, Program, PublicModel, answer_in_clear, run_in_clear};
use proptest::prelude::*;
use serde_json::{Value, json};

fn check(vector: &Vector) {
    let answer = answer_in_clear(&vector.model, &vector.input).unwrap();
    assert_eq!(answer, vector.answer, "{}", vector.name);
}

/// Runs a pathway whose card number n has the key 1000 + n.
fn run_with_keys(model: &Model, input: &Input) -> ClearRun {
    let Model::Pathway(pathway) = model else { panic!("not a pathway") };
    let checked = pathway.checked().unwrap();
    let keys: Vec<u128> = (1001..).take(checked.shape().cards()).collect();
    let (shape, query, _) = model.intake().unwrap().slots(input).unwrap();
    let public = PublicModel::of(&ModelShape::Pathway(checked.shape().clone())).unwrap();
    run_in_clear(&Program::new(public, shape).unwrap(), &checked.slots(&keys), &query)
}

fn workload(name: &str) -> (Model, Input) {
    let model =
        Model::from_json(&testing::read(&format!("workloads/{name}.pathway.json"))).unwrap();
    let reports = Reports::from_json(&testing::read("workloads/five-days.reports.json"));
    (model, Input::Reports { reports: reports.unwrap(), top: 3 })
}

#[test]
fn every_vector_is_right() {
    testing::treatment_vectors().iter().chain(&testing::gene_vectors()).for_each(check);
}

#[test]
fn a_hundred_times_the_paths_take_less_than_twice_the_gates() {
    let gates = ["headline", "x10", "x100"].map(|name| {
        let (model, input) = workload(name);
        assert_eq!(answer_in_clear(&model, &input), model.answer(&input), "{name}");
        run_with_keys(&model, &input).and_gates
    });
    assert!(gates[2] < 2 * gates[0], "{gates:?}");
}

/// Asks for `top` plans, and wants that many, as the plaintext answer has them.
#[track_caller]
fn check_plans(pathway: Pathway, days: &[u8], top: usize) {
    let model = Model::Pathway(pathway);
    let input = Input::Reports { reports: graphs::reports(days), top };
    let answer = answer_in_clear(&model, &input).unwrap();
    assert!(matches!(&answer, Answer::Plans { plans } if plans.len() == top));
    assert_eq!(answer, model.answer(&input).unwrap());
}

/// Every state leads to every other, so each stands for many nodes whose plans overlap.
#[test]
fn plans_shared_by_many_paths_come_back_once() {
    let pairs = (0..7).flat_map(|from| (0..8).map(move |to| (from, to))).filter(|(a, b)| a != b);
    let weighed = |(from, to)| (from, to, if to == 7 { 9 - from } else { (from + to) % 2 } as u32);
    check_plans(graphs::pathway(&Vec::from_iter(pairs.map(weighed)), 1, 8), &[2, 0, 1], 10);
}

#[test]
fn more_paths_than_could_be_listed_are_answered() {
    for transitions in [graphs::chain(39, 3), graphs::layers(39), graphs::chain(63, 16)] {
        check_plans(graphs::pathway(&transitions, 1, 64), &[2, 2, 0], 5);
    }
}

#[test]
fn a_query_of_more_days_than_a_pathway_can_judge_is_refused() {
    let model = Model::Pathway(graphs::pathway(&graphs::layers(39), 1, 64));
    let input = Input::Reports { reports: graphs::reports(&[2; 9]), top: 1 };
    let refusal = answer_in_clear(&model, &input).unwrap_err().to_string();
    assert!(refusal.contains("at most 8 days at a time, not 9"), "{refusal}");
}

#[test]
fn the_workloads_with_loops_have_their_plans() {
    for line in testing::lines::<Value>("workloads/loops.jsonl") {
        let model = Model::from_json(line["pathway"].to_string().as_bytes()).unwrap();
        let reports = json!({ "reports": line["reports"] }).to_string();
        let input =
            Input::Reports { reports: Reports::from_json(reports.as_bytes()).unwrap(), top: 3 };
        assert_eq!(json!(answer_in_clear(&model, &input).unwrap())["plans"], line["plans"]);
    }
}

proptest! {
    #![proptest_config(testing::seeded(200))]

    #[test]
    fn ties_among_loops_fall_as_in_the_plaintext_answer((pathway, reports) in graphs::any_tangle()) {
        let (model, input) = (Model::Pathway(pathway), Input::Reports { reports, top: 10 });
        prop_assert_eq!(answer_in_clear(&model, &input), model.answer(&input));
    }
}

proptest! {
    #![proptest_config(testing::seeded(1000))]

    #[test]
    fn plans_agree_with_the_plaintext_answer(vector in testing::any_treatment()) {
        check(&vector);
    }

    #[test]
    fn gene_matches_agree_with_the_plaintext_answer(vector in testing::any_gene("ACGTRYN", "ACGTN")) {
        check(&vector);
    }

    #[test]
    fn a_result_holds_nothing_but_its_plans(vector in testing::any_treatment()) {
        let mut rows = run_with_keys(&vector.model, &vector.input).rows;
        let keys = rows.pop().unwrap();
        for blank in rows.iter().filter(|row| row[0] == 0) {
            prop_assert!(blank.iter().all(|&value| value == 0));
        }
        for (card, key) in (1..).zip(keys) {
            let used = rows.iter().any(|row| row[0] == card || row[2..].contains(&card));
            prop_assert_eq!(key, if used { 1000 + card } else { 0 });
        }
    }
}
