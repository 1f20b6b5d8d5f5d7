//! The protocols, on the clear engine, against the plaintext answer.

use pmed_model::testing::{self, Vector};
use pmed_model::{Answer, Input, Model, ModelShape, Pathway, Reports};
use pmed_protocol::{ClearRun, Program, PublicModel, answer_in_clear, run_in_clear};
use proptest::prelude::*;
use serde_json::json;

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

/// Every state leads to every other, so each stands for many nodes whose plans overlap.
#[test]
fn plans_shared_by_many_paths_come_back_once() {
    let state = |index: usize| {
        json!({ "id": format!("q{index}"), "label": format!("State {index}"), "final": index == 7,
                "when": [{ "ranges": { "x": { "gte": index % 3 } } }] })
    };
    let pairs = (0..7).flat_map(|from| (0..8).map(move |to| (from, to))).filter(|(a, b)| a != b);
    let transitions = pairs.map(|(from, to)| {
        json!({ "from": format!("q{from}"), "to": format!("q{to}"), "treatment": format!("{from} to {to}"),
                "weight": if to == 7 { 9 - from } else { (from + to) % 2 } })
    });
    let pathway = json!({
        "format": Pathway::FORMAT, "title": "Dense", "start": "q0", "max_visits": 1, "max_states": 8,
        "measurements": [{ "id": "x", "label": "X", "unit": "1", "decimals": 0, "min": 0, "max": 9 }],
        "findings": [], "states": (0..8).map(state).collect::<Vec<_>>(),
        "transitions": transitions.collect::<Vec<_>>(),
    });
    let model = Model::from_json(pathway.to_string().as_bytes()).unwrap();
    let day = |day: u8, x: u8| json!({ "date": format!("2026-03-0{day}"), "values": { "x": x } });
    let reports = json!({ "reports": [day(1, 2), day(2, 0), day(3, 1)] }).to_string();
    let input =
        Input::Reports { reports: Reports::from_json(reports.as_bytes()).unwrap(), top: 10 };
    let answer = answer_in_clear(&model, &input).unwrap();
    assert!(matches!(&answer, Answer::Plans { plans } if plans.len() == 10));
    assert_eq!(answer, model.answer(&input).unwrap());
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
