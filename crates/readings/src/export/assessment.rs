//! A whole answer as FHIR: alerts and cautions, then scores, plans, and what they rest on.

use chrono::{DateTime, NaiveDate, Utc};
use pmed_model::v2::{Assessment, Explanation, Level, Plan, RaisedAlert, ShownScore};
use serde_json::{Value, json};

use super::bundle::{bundle, instant, subject};
use super::care_plan::care_plans;
use super::text::one_line;

/// A FHIR R4 Bundle in JSON. Under an emergency or an urgent alert, its CarePlans are on hold.
pub fn fhir_bundle(
    title: &str,
    answer: &Assessment,
    explanation: &Explanation,
    created: DateTime<Utc>,
) -> String {
    let Explanation { set_aside, referral, emergency, stale, unjudged, basis, .. } = explanation;
    let unjudged = (!unjudged.is_empty()).then(|| unjudged.join(" "));
    let mut resources: Vec<Value> = answer.alerts.iter().map(alert).collect();
    for (kind, text) in [
        ("Contact the care team", referral),
        ("When to get help at once", emergency),
        ("Old readings", stale),
        (Explanation::UNJUDGED_TITLE, &unjudged),
    ] {
        resources.extend(text.as_ref().map(|text| flag(kind, text, answer.as_of)));
    }
    resources.extend(answer.scores.iter().map(|one| score(one, answer.as_of)));

    // A system that imports only the CarePlans must still see why they are not enough.
    let alerts = answer.alerts.iter().map(words);
    let cautions = set_aside.iter().cloned().chain(alerts);
    let cautions = cautions.chain(referral.clone()).chain(stale.clone()).chain(unjudged);
    let cautions: String = cautions.map(|text| text + " ").collect();
    let state = |plan: &Plan| format!("{cautions}Current state: {}.", plan.state);
    for mut plan in care_plans(title, &answer.plans, created, state) {
        if answer.is_pressing() {
            plan["status"] = "on-hold".into();
        }
        resources.push(plan);
    }
    resources.push(json!({
        "resourceType": "ClinicalImpression",
        "status": "completed",
        "description": one_line(&format!("What the answer of {title} rests on")),
        "subject": subject(),
        "effectiveDateTime": answer.as_of,
        "date": instant(created),
        "summary": one_line(&basis.join(" ")),
    }));
    bundle(resources, created)
}

fn words(RaisedAlert { level, label, advice, date, .. }: &RaisedAlert) -> String {
    format!("{} ({date}): {label}. {advice}", level.words())
}

fn alert(raised: &RaisedAlert) -> Value {
    let (code, display) = match raised.level {
        Level::Notice => ("PL", "Low priority"),
        Level::Urgent => ("PM", "Medium priority"),
        _ => ("PH", "High priority"),
    };
    let mut flag = flag(raised.level.words(), &words(raised), raised.date);
    flag["extension"] = json!([{
        "url": "http://hl7.org/fhir/StructureDefinition/flag-priority",
        "valueCodeableConcept": {"coding": [
            {"system": "http://hl7.org/fhir/flag-priority-code", "code": code, "display": display},
        ]},
    }]);
    flag
}

fn flag(kind: &str, text: &str, since: NaiveDate) -> Value {
    json!({
        "resourceType": "Flag",
        "status": "active",
        "category": [{"text": kind}],
        "code": {"text": one_line(text)},
        "subject": subject(),
        "period": {"start": since},
    })
}

fn score(score: &ShownScore, date: NaiveDate) -> Value {
    let mut observation = json!({
        "resourceType": "Observation",
        "status": "final",
        "code": {"text": one_line(&score.label)},
        "subject": subject(),
        "effectiveDateTime": date,
        "valueQuantity": {"value": score.value},
    });
    if !score.complete {
        observation["valueQuantity"]["comparator"] = ">=".into();
        observation["note"] =
            json!([{"text": "Values are missing, so the score is at least this."}]);
    }
    observation
}
