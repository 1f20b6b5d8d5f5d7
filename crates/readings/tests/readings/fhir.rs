use pmed_readings::{Choice, Meaning};
use serde_json::{Value, json};

use crate::support::*;

fn part(code: &str, value: f64, unit: &str) -> Value {
    json!({
        "code": {"coding": [{"system": "urn:local", "code": "8867-4"}, {"system": "http://loinc.org", "code": code}]},
        "valueQuantity": {"value": value, "unit": "free text", "system": "http://unitsofmeasure.org", "code": unit},
    })
}

/// An observation of `part`, with `changes` to its fields.
fn observation(mut part: Value, changes: Value) -> Value {
    let base = json!({
        "resourceType": "Observation",
        "status": "final",
        "subject": {"reference": "Patient/1"},
        "effectiveDateTime": "2026-03-13T23:30:00-05:00",
    });
    for fields in [base, changes] {
        part.as_object_mut().unwrap().extend(fields.as_object().unwrap().clone());
    }
    part
}

fn pulse(changes: Value) -> Value {
    observation(part("8867-4", 68.0, "/min"), changes)
}

pub(crate) fn example() -> String {
    let components = [part("8462-4", 85.0, "mm[Hg]"), part("8480-6", 133.0, "mm[Hg]")];
    let panel = json!({"code": {"coding": [{"system": "http://loinc.org", "code": "55284-4"}]}});
    bundle(&[
        json!({"resourceType": "Patient", "id": "1"}),
        json!({"resourceType": "Encounter", "status": 3, "code": []}),
        observation(
            panel,
            json!({"component": components, "subject": {"reference": "urn:uuid:0"}}),
        ),
        observation(part("8310-5", 100.4, "[degF]"), json!({})),
        observation(
            part("2339-0", 108.0, "mg/dL"),
            json!({"subject": {"reference": "https://x/Patient/1/_history/2"}}),
        ),
    ])
}

fn bundle(resources: &[Value]) -> String {
    let entries = resources
        .iter()
        .enumerate()
        .map(|(at, it)| json!({"fullUrl": format!("urn:uuid:{at}"), "resource": it}));
    json!({"resourceType": "Bundle", "entry": entries.collect::<Value>()}).to_string()
}

#[test]
fn a_bundle_with_components_and_other_units() {
    for bytes in [example().into_bytes(), utf16(&example()), gzip(example().as_bytes())] {
        assert_eq!(days(bytes), "03-13 diastolic=85 glucose=6 systolic=133 temperature=38");
    }
}

#[test]
fn one_observation_a_list_and_ndjson() {
    let later =
        pulse(json!({"effectiveDateTime": null, "effectivePeriod": {"start": "2026-03-14"}}));
    assert_eq!(days(later.to_string()), "03-14 heart_rate=68");
    for text in
        [format!("{}\n{later}\n", pulse(json!({}))), json!([pulse(json!({})), later]).to_string()]
    {
        assert_eq!(days(text), "03-13 heart_rate=68; 03-14 heart_rate=68");
    }
}

#[test]
fn what_is_skipped_is_told() {
    for (changes, reason) in [
        (json!({"status": "cancelled"}), "marked cancelled"),
        (json!({"status": "entered-in-error"}), "marked entered-in-error"),
        (json!({"valueQuantity": null, "dataAbsentReason": {}}), "absent value"),
        (json!({"effectiveDateTime": "2026-03", "issued": "2026-03-13T08:00:00Z"}), "no full date"),
        (json!({"focus": [{"display": "Fetus"}]}), "change their meaning"),
        (json!({"valueQuantity": {"value": 40, "comparator": "<"}}), "is a bound"),
    ] {
        let unusable = read(pulse(changes).to_string()).unusable.unwrap();
        assert_says(&unusable, "Heart rate (LOINC 8867-4)");
        assert_says(&unusable, reason);
    }
}

#[test]
fn a_withdrawn_observation_takes_its_other_versions_with_it() {
    let versions =
        [pulse(json!({"id": "a"})), pulse(json!({"id": "a", "status": "entered-in-error"}))];
    assert!(read(bundle(&versions)).unusable.is_some());
}

#[test]
fn a_code_that_the_pathway_does_not_list_needs_the_users_word() {
    let serum = observation(part("2345-7", 108.0, "mg/dL"), json!({})).to_string();
    assert_says(read(&serum).unusable.unwrap(), "other LOINC codes for Blood glucose");
    let choice =
        Choice::Column { name: "2345-7".into(), meaning: Meaning::Measurement("glucose".into()) };
    assert_eq!(days_under(&form(), &serum, &[choice]), "03-13 glucose=6");
}

#[test]
fn refusals_name_the_cause() {
    let other = pulse(json!({"subject": {"reference": "Patient/2"}}));
    assert_says(refusal(bundle(&[pulse(json!({})), other])), "several patients");
    assert_says(refusal(&example()[..200]), "not valid JSON");
    assert_says(refusal(r#"{"pulse": 68}"#), "neither FHIR");
    assert_says(refusal(pulse(json!({"component": 1})).to_string()), "is not valid FHIR R4");
}

#[test]
fn no_resource_is_passed_over_in_silence() {
    assert_says(notes(&read(example())), "Resources of other types: \"Encounter\"");
    for kind in [json!("OBSERVATION"), json!(" Observation"), json!(""), Value::Null] {
        let pair = [pulse(json!({})), pulse(json!({"resourceType": kind}))];
        for text in [bundle(&pair), format!("{}\n{}", pair[0], pair[1])] {
            assert_says(refusal(text), "a resource is not valid FHIR R4");
        }
    }
}
