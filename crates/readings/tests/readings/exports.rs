use pmed_model::{Pathway, Plan, Step, testing};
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
