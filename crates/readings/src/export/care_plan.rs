use chrono::{DateTime, Utc};
use pmed_model::{Plan, Step};
use serde_json::{Value, json};

use super::bundle::{bundle, instant, subject};
use super::text::one_line;

/// A FHIR R4 Bundle in JSON, with a draft CarePlan for each plan, best first. It names no patient.
///
/// It is for format 1. A format 2 answer has alerts too, and goes to [`crate::v2::fhir_bundle`].
pub fn care_plan(title: &str, plans: &[Plan], created: DateTime<Utc>) -> String {
    care_plan_with_cautions(title, plans, &[], created)
}

/// As [`crate::care_plan`], with `cautions` at the start of each plan's description.
pub fn care_plan_with_cautions(
    title: &str,
    plans: &[Plan],
    cautions: &[String],
    created: DateTime<Utc>,
) -> String {
    let cautions: String = cautions.iter().map(|text| format!("{text} ")).collect();
    let state = |Plan { state, weight, .. }: &Plan| {
        format!("{cautions}Current state: {state}. Total weight: {weight} (lower is better).")
    };
    bundle(care_plans(title, plans, created, state), created)
}

/// `state` begins a plan's description.
pub(super) fn care_plans(
    title: &str,
    plans: &[Plan],
    created: DateTime<Utc>,
    state: impl Fn(&Plan) -> String,
) -> Vec<Value> {
    let resource = |(plan, rank): (&Plan, usize)| {
        let advice = plan.advice.as_ref().map(|advice| format!(" Advice: {advice}"));
        let mut resource = json!({
            "resourceType": "CarePlan",
            "status": "draft",
            "intent": "proposal",
            "title": one_line(&format!("{title} (plan {rank} of {})", plans.len())),
            "description": one_line(&(state(plan) + &advice.unwrap_or_default())),
            "subject": subject(),
            "created": instant(created),
            "note": [{"text": "A proposal, to be discussed with a clinician."}],
        });
        if !plan.steps.is_empty() {
            resource["activity"] = plan.steps.iter().zip(1..).map(activity).collect();
        }
        resource
    };
    plans.iter().zip(1..).map(resource).collect()
}

fn activity((step, number): (&Step, usize)) -> Value {
    let treatment = step.treatment.as_deref().map(one_line).filter(|text| !text.is_empty());
    let action = treatment.as_deref().unwrap_or("No treatment");
    let description = one_line(&format!("Step {number}: {action}. Leads to: {}", step.state));
    let mut detail = json!({"status": "not-started", "description": description});
    if let Some(treatment) = treatment {
        detail["code"] = json!({"text": treatment});
    }
    json!({"detail": detail})
}
