//! FHIR R4. Users' text goes only into fields of type `string`, never `markdown` or a narrative.

use chrono::{DateTime, SecondsFormat, Utc};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

pub(super) fn bundle(resources: Vec<Value>, created: DateTime<Utc>) -> String {
    let mut bundle =
        json!({"resourceType": "Bundle", "type": "collection", "timestamp": instant(created)});
    // FHIR forbids an empty list.
    if !resources.is_empty() {
        let entry = |(place, resource): (usize, Value)| json!({"fullUrl": urn(place, &resource), "resource": resource});
        bundle["entry"] = resources.into_iter().enumerate().map(entry).collect();
    }
    format!("{bundle:#}\n")
}

pub(super) fn instant(time: DateTime<Utc>) -> String {
    time.to_rfc3339_opts(SecondsFormat::Secs, true)
}

/// A bundle names no patient.
pub(super) fn subject() -> Value {
    json!({"type": "Patient", "display": "The patient who made the query"})
}

/// A version 8 UUID made from the resource and its place, since two may be alike.
fn urn(place: usize, resource: &Value) -> String {
    let hash = Sha256::digest(format!("{place}{resource}"));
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
