use pmed_model::testing::v2::{ask, treatment_vectors};
use pmed_model::testing::{self, read};
use pmed_model::v2::{Answer, Input, InputError, Intake, Model, Pathway, Reports};
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::pressure;

#[test]
fn every_vector_has_its_answer() {
    let vectors = treatment_vectors();
    assert_eq!(vectors.len(), 152);
    for vector in vectors {
        assert_eq!(vector.model.answer(&vector.input), Ok(vector.answer), "{}", vector.name);
    }
}

#[test]
fn a_saved_test_that_fails_is_named_with_what_it_got() {
    let passing = pressure::pathway();
    let runs = passing.checked().unwrap().run_tests();
    assert_eq!(runs.iter().filter(|run| run.failure.is_none()).count(), 7);

    let failing = pressure::changed(|file| {
        file["tests"][0]["expect"] = json!({ "state": null });
        file["tests"][1]["profile"] = json!({});
        file["tests"][2]["expect"] = json!({ "alerts": ["peak"] });
    });
    let runs = failing.checked().unwrap().run_tests();
    assert_eq!(
        runs.into_iter().filter_map(|run| run.failure).collect::<Vec<_>>(),
        [
            r#"test "On target": expected no plan but got the state "ok""#,
            r#"test "One good day after a high week": its reports are refused: profile: pregnant (Pregnant) must be answered true or false"#,
            r#"test "Chest pain yesterday": expected the alert "peak" but got the alerts "chest" and "peak""#,
        ]
    );
}

#[test]
fn a_pathway_and_its_reports_are_written_as_they_were_read() {
    let model =
        Model::Pathway(pressure::changed(|file| file["tests"][0]["expect"]["state"] = Value::Null));
    assert_eq!(serde_json::from_value::<Model>(json!(model)).unwrap(), model);

    let file = json!({
        "profile": { "age": 130, "pregnant": false }, "confirmed": { "age": [130] },
        "reports": [{ "date": "2026-03-01", "values": { "systolic": [128, 320.5], "diastolic": 80 },
                      "findings": ["chest_pain"], "times": { "systolic": ["08:10:00", null] },
                      "confirmed": { "systolic": [320.5] } }],
    });
    assert_eq!(json!(Reports::from_json(file.to_string().as_bytes()).unwrap()), file);
}

#[test]
fn a_form_holds_no_bound_score_alert_or_test() {
    let form = json!(pressure::pathway().form()).to_string();
    assert!(form.contains("mean(systolic, 6)") && form.contains("emergency services now"));
    for secret in ["135", "180", "high_days", "Very high", "On target"] {
        assert!(!form.contains(secret), "{secret}");
    }
}

#[test]
fn the_released_types_refuse_format_2_however_it_reaches_them() {
    let model = Model::Pathway(pressure::pathway());
    let intake = model.intake().unwrap();
    let input = Input::Reports(pressure::ask(&[pressure::day(20, json!(190))]));
    let answer = model.answer(&input).unwrap();

    let file = read("vectors/pressure.pathway.json");
    assert_eq!(pmed_model::Model::from_json(&file), Err(InputError::Upgrade));
    assert_eq!(pmed_model::Model::try_from(model), Err(InputError::Upgrade));
    assert_eq!(pmed_model::Intake::try_from(intake.clone()), Err(InputError::Upgrade));
    assert_eq!(pmed_model::Answer::try_from(answer.clone()), Err(InputError::Upgrade));
    assert!(serde_json::from_value::<pmed_model::Intake>(json!(intake)).is_err());
    assert!(serde_json::from_value::<pmed_model::Answer>(json!(answer)).is_err());
    assert_eq!(serde_json::from_value::<Intake>(json!(intake)).unwrap(), intake);
}

proptest! {
    #![proptest_config(testing::seeded(200))]

    #[test]
    fn format_2_keeps_the_plans_that_format_1_gives(vector in testing::any_treatment()) {
        let (Model::Pathway(mut pathway), Input::Reports(question), Answer::Plans { plans }) =
            (vector.model.into(), vector.input.into(), vector.answer.into()) else { unreachable!() };
        (pathway.format, pathway.days) = (Pathway::FORMAT.into(), Some(14));
        if !plans.is_empty() && question.reports.reports.iter().all(|report| !report.is_empty()) {
            let answer = Model::Pathway(pathway).answer(&ask(question.reports, question.top));
            prop_assert!(matches!(answer, Ok(Answer::Assessment(new)) if new.plans == plans));
        }
    }
}
