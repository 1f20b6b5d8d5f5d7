//! Format 2's protocols, on the clear engine, against the plaintext answer.

use pmed_model::testing::seeded;
use pmed_model::testing::v2::{Vector, any_treatment, treatment_vectors};
use pmed_model::v2::{Answer, Model};
use pmed_protocol::v2::{PublicModel, answer_in_clear};
use pmed_protocol::{Program, run_in_clear};
use proptest::prelude::*;

fn check(vector: &Vector) {
    let answer = answer_in_clear(&vector.model, &vector.input).unwrap();
    assert_eq!(answer, vector.answer, "{}", vector.name);
}

#[test]
fn every_vector_is_right() {
    treatment_vectors().iter().for_each(check);
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn answers_agree_with_the_plaintext_answer(vector in any_treatment()) {
        check(&vector);
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_result_holds_nothing_but_its_answer(vector in any_treatment()) {
        let (Model::Pathway(pathway), Answer::Assessment(answer)) = (&vector.model, &vector.answer) else { unreachable!() };
        let model = vector.model.encode(|cards| vec![7; cards]).unwrap();
        let query = vector.model.intake().unwrap().encode(&vector.input).unwrap();
        let program = Program::new(PublicModel::of(&model.shape).unwrap(), query.shape).unwrap();
        let rows = run_in_clear(&program, &model.slots, &query.slots).rows;
        let [plans @ .., keys, scores, _, _] = rows.as_slice() else { unreachable!() };

        let graph = 1..=model.shape.graph().unwrap().cards() as u128;
        let in_plans = graph.map(|card| plans.iter().any(|row| row[0] == card || row[2..].contains(&card)));
        let shown = pathway.scores.iter().map(|score| score.show);
        let raised = pathway.alerts.iter().map(|alert| answer.alerts.iter().any(|one| one.label == alert.label));
        let expected: Vec<u128> = in_plans.chain(shown).chain(raised).map(|used| if used { 7 } else { 0 }).collect();
        prop_assert_eq!(keys, &expected);
        for blank in plans.iter().filter(|row| row[0] == 0) {
            prop_assert!(blank.iter().all(|&value| value == 0));
        }
        for (score, numbers) in pathway.scores.iter().zip(scores.chunks(3)) {
            prop_assert!(score.show || numbers == [0; 3]);
        }
        // What a format 1 reader would make of it.
        prop_assert_eq!(Answer::from_rows(&rows, None, keys.len(), |card, _| model.cards.get(card).cloned()), None);
    }
}
