use serde_json::{Value, json};

use super::*;
use crate::support::zip;

#[test]
fn a_marked_row_stops_the_query_or_is_left_out() {
    for (heading, plain, marked) in [
        ("Excluded", "False", "True"),
        ("Exclude from statistics", "", "x"),
        ("Entered and deleted", "0", "1"),
        ("is_deleted", "0", "1"),
        ("Valid", "yes", "no"),
        ("isValid", "1", "0"),
        ("Not valid", "", "yes"),
        ("Include", "TRUE", "FALSE"),
        ("Gültig", "ja", "nein"),
        ("Error code", "0", "E3"),
        ("Status", "OK", "Invalid"),
        ("Status", "OK", "Measurement error"),
        ("Quality", "good", "poor"),
        ("Control solution", "No", "Yes"),
        ("Visitor mode", "No", "Yes"),
        ("Tags", "Fasting", "Control test"),
        ("Notes", "", "ignore this reading"),
        ("Notes", "", "wife's reading"),
        ("Zyx", "", "not valid"),
    ] {
        read(format!(
            "Time,Pulse,{heading}\n2026-03-13 08:00,60,{plain}\n2026-03-13 09:00,150,{marked}"
        ))
        .stops(&format!("line 3 (2026-03-13): with \"{marked}\" under \"{heading}\""))
        .leaves("03-13 heart_rate=60");
    }
}

#[test]
fn marks_that_say_how_the_patient_is_never_drop_a_reading() {
    for (heading, plain, marked) in [
        ("Flag", "", "H"),
        ("Status", "Normal", "Critical high"),
        ("Irregular heartbeat", "No", "Yes"),
        ("Notes", "", "felt bad"),
        ("Notes", "", "skipped breakfast"),
        ("Medication skipped", "no", "yes"),
        ("Inhaler used", "yes", "no"),
        ("Feeling OK", "yes", "no"),
    ] {
        read(format!(
            "Time,Pulse,{heading}\n2026-03-13 08:00,60,{plain}\n2026-03-13 09:00,150,{marked}"
        ))
        .gives("03-13 heart_rate=60,150");
    }
}

#[test]
fn a_status_in_a_devices_own_codes_is_asked_about() {
    let table = "Time,Pulse,Status\n2026-03-13 08:00,60,0\n2026-03-13 09:00,150,64";
    read(table).asks("\"Status\" splits the rows into \"0\", \"64\"");
    read_under(&form(), table, &[only("Status", "0")]).gives("03-13 heart_rate=60");
}

#[test]
fn a_devices_codes_are_not_readings() {
    for (heading, plain, code, left) in [
        ("sgv", "144", "5", "glucose=8"),
        ("sgv", "144", "12", "glucose=8"),
        ("Sensor glucose (mg/dL)", "144", "9", "glucose=8"),
        ("Glucose (mg/dL)", "144", "10", "glucose=8"),
        ("Pulse", "60", "255", "heart_rate=60"),
        ("Pulse", "60", "0", "heart_rate=60"),
        ("SpO2", "97", "127", "oxygen_saturation=97"),
    ] {
        read(format!("Time,{heading}\n2026-03-13 08:00,{plain}\n2026-03-13 08:05,{code}"))
            .stops("for a fault or for no reading")
            .leaves(&format!("03-13 {left}"));
    }
}

fn potassium(id: &str, status: &str, value: f64, more: Value) -> Value {
    let mut observation = json!({
        "resourceType": "Observation", "id": id, "status": status,
        "effectiveDateTime": "2026-03-13T08:00:00+01:00",
        "code": {"coding": [{"system": "http://loinc.org", "code": "2823-3"}]},
        "valueQuantity": {"value": value, "code": "mmol/L"},
    });
    observation.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    json!({"resource": observation})
}

fn bundle(kind: &str, entries: &[Value]) -> String {
    json!({"resourceType": "Bundle", "type": kind, "entry": entries}).to_string()
}

#[test]
fn a_later_version_of_a_result_replaces_the_earlier_in_any_order() {
    let version = |number: &str| json!({"meta": {"versionId": number}});
    let moved = json!({"effectiveDateTime": "2026-03-13T07:00:00+01:00"});
    let first = || potassium("a", "final", 4.1, json!({}));
    for [old, new] in [
        [first(), potassium("a", "corrected", 6.4, json!({}))],
        [first(), potassium("a", "amended", 6.4, moved)],
        [first(), potassium("b", "corrected", 6.4, json!({}))],
        [potassium("a", "preliminary", 4.1, json!({})), potassium("b", "final", 6.4, json!({}))],
        [potassium("a", "final", 4.1, version("9")), potassium("a", "final", 6.4, version("10"))],
    ] {
        read(bundle("collection", &[old.clone(), new.clone()])).gives("03-13 potassium=6.4");
        read(bundle("collection", &[new, old])).gives("03-13 potassium=6.4");
    }
}

#[test]
fn a_result_that_was_taken_back_is_gone_in_every_version() {
    let other =
        potassium("z", "final", 6.4, json!({"effectiveDateTime": "2026-03-13T12:00:00+01:00"}));
    let deletion = json!({"request": {"method": "DELETE", "url": "Observation/a"}});
    for withdrawal in [deletion, potassium("a", "entered-in-error", 4.1, json!({}))] {
        let entries = [withdrawal, other.clone(), potassium("a", "final", 4.1, json!({}))];
        read(bundle("history", &entries)).gives("03-13 potassium=6.4");
    }
}

#[test]
fn a_correction_in_another_file_or_in_a_table() {
    let old = read(bundle("collection", &[potassium("a", "final", 4.1, json!({}))]));
    let new = read(bundle("collection", &[potassium("a", "corrected", 6.4, json!({}))]));
    assert_eq!(brief(&merge(&form(), &[&new.file, &old.file], None)), "03-13 potassium=6.4");
    read("Date,Test,Result,Unit,Status\n2026-03-13,Potassium,4.1,mmol/L,Final\n2026-03-13,Potassium,6.4,mmol/L,Corrected")
        .gives("03-13 potassium=6.4")
        .tells("Left out 1 reading that a later result corrects");
}

#[test]
fn one_page_of_a_search_is_not_taken_for_the_whole() {
    let page = |more: Value| {
        let mut page = json!({"resourceType": "Bundle", "type": "searchset", "entry": [potassium("a", "final", 4.1, json!({}))]});
        page.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
        page.to_string()
    };
    let link = |relation: &str, url: &str| json!({"relation": relation, "url": url});
    let first = page(json!({"link": [link("self", "p1"), link("next", "p2")]}));
    let last = page(json!({"link": [link("self", "p2"), link("previous", "p1")]}));
    for one in [&first, &last, &page(json!({"total": 40}))] {
        read(one).tells("Warning: This is one page of a search");
    }
    for whole in [
        zip(&[("1.json", first.as_bytes()), ("2.json", last.as_bytes())]),
        page(json!({"total": 1})).into(),
    ] {
        assert!(read(whole).file.notes.iter().all(|note| !note.text.contains("page")));
    }
}
