use pmed_model::{Pathway, testing};
use pmed_readings::{Scale, VITALS, Vital, parse_number, unit_label};

use crate::support::*;

#[test]
fn every_vital_is_a_valid_measurement_that_is_known_by_its_label() {
    let mut pathway = Pathway::from_json(&testing::read("vectors/paper.pathway.json")).unwrap();
    pathway.measurements = full_form().measurements;
    pathway.checked().unwrap();
    for vital in VITALS {
        let uncoded =
            pmed_model::Measurement { id: "m".into(), loinc: vec![], ..vital.measurement() };
        assert_eq!(Vital::of(&uncoded).map(|it| it.id), Some(vital.id));
    }
}

#[test]
fn typed_values_are_converted_and_rounded() {
    let form = full_form();
    let read = |id: &str, text, unit| {
        let scale = Scale::of(form.measurements.iter().find(|it| it.id == id).unwrap());
        scale.read(text, unit).map_or_else(|error| error.to_string(), |value| value.to_string())
    };
    for (id, text, unit, expected) in [
        ("temperature", "100,4", "[degF]", "38.0"),
        ("glucose", "180.156", "mg/dL", "10"),
        ("weight", "11", "st", "69.9"),
        ("height", "70", "in", "178"),
        ("systolic", "16", "kPa", "120"),
        ("hba1c", "48", "mmol/mol", "6.5"),
        ("cholesterol", "200", "mg/dL", "5.2"),
        ("creatinine", "1,2", "mg/dL", "106"),
        ("haemoglobin", "8.7", "mmol/L", "14.0"),
        ("potassium", "4.2", "mEq/L", "4.2"),
        ("pain", "6/10", "{score}", "6"),
        ("temperature", "98.6", "Cel", "98.6 is outside 30 to 45 °C. Is it in °F?"),
        ("temperature", "37", "[degF]", "37 is outside 86 to 113 °F. Is it in °C?"),
        ("heart_rate", "7o", "/min", "\"7o\" is not a number."),
    ] {
        assert_eq!(read(id, text, unit).trim_end_matches(".0"), expected.trim_end_matches(".0"));
    }
}

#[test]
fn numbers_and_units_as_people_write_them() {
    let number = |text| parse_number(text).map(|it| it.to_string());
    assert_eq!(number(" −36,8 ").as_deref(), Some("-36.8"));
    assert_eq!(number("1.234,5").as_deref(), Some("1234.5"));
    assert_eq!(["1,234", "1.2.3", "", "12 34"].map(number), [None, None, None, None]);
    assert_eq!(["mm[Hg]", "Cel", "{score}", "mL"].map(unit_label), ["mmHg", "°C", "", "mL"]);
}
