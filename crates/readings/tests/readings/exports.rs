use pmed_model::testing::v2::{pressure, saved_patient};
use pmed_model::v2::{Explanation, Model};
use pmed_model::{Pathway, Plan, Step, testing};
use pmed_readings::v2::fhir_bundle;
use pmed_readings::{care_plan, mermaid};
use serde_json::{Value, json};

use crate::support::assert_says;

const MARKUP: &str = "\"]; <b>x</b> `y` %%{init}%%\nclick s0 #amp; direction TB";

#[test]
fn a_diagram_has_a_line_for_each_state_and_transition_whatever_their_text() {
    let mut pathway = Pathway::from_json(&testing::read("vectors/paper.pathway.json")).unwrap();
    assert_says(mermaid(&pathway), "-->|\"Therapy F (1)\"|");
    pathway.title = MARKUP.into();
    pathway.states[1].label = MARKUP.into();
    pathway.transitions[1].treatment = Some(MARKUP.into());
    let chart = mermaid(&pathway);
    let drawn = pathway.states.len() + pathway.transitions.len();
    assert_eq!((chart.lines().count(), chart.matches('"').count()), (2 + drawn, 2 * drawn));
    assert!(["<", "`", "%%", "#amp;", "direction TB"].iter().all(|syntax| !chart.contains(syntax)));
}

#[test]
fn each_plan_is_a_draft_proposal() {
    let steps = vec![Step { treatment: Some("<b>F</b>".into()), state: "Cure".into() }];
    let plan = Plan { weight: 1, state: "Near target".into(), advice: None, steps };
    let plans = [plan.clone(), Plan { steps: Vec::new(), ..plan }];
    let export = |plans| {
        serde_json::from_str::<Value>(&care_plan("Care", plans, Default::default())).unwrap()
    };
    let bundle = export(&plans);
    let [first, second] = [0, 1].map(|at| &bundle["entry"][at]["resource"]);
    assert_eq!((&first["status"], &first["intent"]), (&json!("draft"), &json!("proposal")));
    assert_eq!(first["activity"][0]["detail"]["code"]["text"], "<b>F</b>");
    assert_eq!(second["title"], "Care (plan 2 of 2)");
    assert_ne!(bundle["entry"][0]["fullUrl"], bundle["entry"][1]["fullUrl"]);
    assert_eq!((second.get("activity"), export(&[]).get("entry")), (None, None));
}

/// The resources for one of the pressure pathway's saved patients, exported long after.
fn resources(patient: &str) -> Vec<Value> {
    let (model, input) = (Model::Pathway(pressure()), saved_patient(patient));
    let (form, sent) =
        (pressure().form(), model.intake().unwrap().encode(&input).unwrap().sent.unwrap());
    let answer = model.answer(&input).unwrap().assessment(&form, &sent).unwrap();
    let today = "2026-04-01".parse().unwrap();
    let explanation = Explanation::of(&answer, &form, &sent, today, |day| day.to_string());
    let bundle = fhir_bundle("Care", &answer, &explanation, Default::default());
    let bundle: Value = serde_json::from_str(&bundle).unwrap();
    bundle["entry"].as_array().unwrap().iter().map(|entry| entry["resource"].clone()).collect()
}

#[test]
fn alerts_come_first_in_fhir_and_put_the_plans_on_hold() {
    let all = resources("Chest pain yesterday");
    let kinds: Vec<_> = all.iter().map(|one| one["resourceType"].as_str().unwrap()).collect();
    assert_eq!(
        kinds,
        ["Flag", "Flag", "Flag", "Observation", "CarePlan", "CarePlan", "ClinicalImpression"]
    );
    let [emergency, urgent, old, score, plan, _, basis] = &all[..] else { unreachable!() };
    assert_eq!(
        emergency["code"]["text"],
        "Emergency (2026-03-01): Chest pain. Call the emergency services."
    );
    assert_eq!(
        (&urgent["category"][0]["text"], &old["category"][0]["text"]),
        (&json!("Urgent"), &json!("Old readings"))
    );
    assert_eq!(score["valueQuantity"], json!({"value": 1, "comparator": ">="}));
    assert_eq!(plan["status"], "on-hold");
    assert_says(plan["description"].to_string(), "Not for now: act on the alert first. Emergency");
    assert_says(basis["summary"].to_string(), "2 days (2026-03-01 to 2026-03-02)");

    let calm = resources("On target");
    assert_eq!(
        (&calm[1]["valueQuantity"], &calm[2]["status"]),
        (&json!({"value": 0}), &json!("draft"))
    );
}

#[test]
fn a_diagram_shows_alerts_and_conditions() {
    let chart = pmed_readings::v2::mermaid(&pressure());
    assert_says(&chart, "a3{{\"Emergency, Chest pain\"}}");
    assert_says(&chart, "ACE inhibitor (2), on a condition");
}
