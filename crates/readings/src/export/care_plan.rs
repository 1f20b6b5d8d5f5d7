use chrono::{DateTime, SecondsFormat, Utc};
use pmed_model::{Plan, Step};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use super::one_line;

/// A FHIR R4 Bundle in JSON, with a draft CarePlan for each plan, best first. It names no patient.
pub fn care_plan(title: &str, plans: &[Plan], created: DateTime<Utc>) -> String {
    let created = created.to_rfc3339_opts(SecondsFormat::Secs, true);
    let mut bundle = json!({"resourceType": "Bundle", "type": "collection", "timestamp": created});
    let entries = plans.iter().zip(1..).map(|(plan, rank): (_, usize)| {
        let title = one_line(&format!("{title} (plan {rank} of {})", plans.len()));
        let resource = resource(&title, plan, &created);
        json!({"fullUrl": urn(&resource), "resource": resource})
    });
    // FHIR forbids an empty list.
    if !plans.is_empty() {
        bundle["entry"] = entries.collect();
    }
    format!("{bundle:#}\n")
}

/// Users' text goes only into fields of type `string`, never into `markdown` or a narrative.
fn resource(title: &str, plan: &Plan, created: &str) -> Value {
    let advice =
        plan.advice.as_ref().map(|advice| format!(" Advice: {advice}")).unwrap_or_default();
    let description = format!(
        "Current state: {}. Total weight: {} (lower is better).{advice}",
        plan.state, plan.weight
    );
    let mut resource = json!({
        "resourceType": "CarePlan",
        "status": "draft",
        "intent": "proposal",
        "title": title,
        "description": one_line(&description),
        "subject": {"type": "Patient", "display": "The patient who made the query"},
        "created": created,
        "note": [{"text": "A proposal, to be discussed with a clinician."}],
    });
    if !plan.steps.is_empty() {
        resource["activity"] = plan.steps.iter().zip(1..).map(activity).collect();
    }
    resource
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

/// A version 8 UUID made from the resource's hash.
fn urn(resource: &Value) -> String {
    let hash = Sha256::digest(resource.to_string());
    let hex: String = hash.iter().map(|byte| format!("{byte:02x}")).collect();
    let part = |from: usize, length: usize| &hex[from..from + length];
    format!(
        "urn:uuid:{}-{}-8{}-8{}-{}",
        part(0, 8),
        part(8, 4),
        part(12, 3),
        part(15, 3),
        part(18, 12)
    )
}
