use pmed_model::testing;

use crate::support::*;

fn record(kind: &str, unit: &str, day: u32, value: &str) -> String {
    format!(
        r#"<Record type="HK{kind}" unit="{unit}" startDate="2026-03-{day:02} 08:00:00 +0100" value="{value}"/>"#
    )
}

fn export(records: &[String]) -> String {
    let broken_dtd =
        "<!DOCTYPE HealthData [\n<!ELEMENT HealthData (Record*)>\n<!ATTLIST Record type CDATA\n]";
    format!("<?xml version=\"1.0\"?>\n{broken_dtd}\n<HealthData>{}</HealthData>", records.concat())
}

#[test]
fn the_zip_is_read_whatever_its_export_is_called() {
    let xml = testing::read("readings/apple-health.xml");
    let archive =
        zip(&[("salud/export_cda.xml", b"<ClinicalDocument/>"), ("salud/exportación.xml", &xml)]);
    assert_eq!(days(archive), days(&xml));
    assert_eq!(days(utf16(str::from_utf8(&xml).unwrap())), days(&xml));
}

#[test]
fn types_units_and_symptoms() {
    let export = export(&[
        record("QuantityTypeIdentifierHeartRate", "count/min", 13, "70"),
        record("QuantityTypeIdentifierRestingHeartRate", "count/min", 13, "50"),
        record("QuantityTypeIdentifierBasalBodyTemperature", "degC", 13, "36.2"),
        record("QuantityTypeIdentifierOxygenSaturation", "%", 13, "0.97"),
        record("QuantityTypeIdentifierBodyMass", "lb", 13, "150"),
        record("QuantityTypeIdentifierBloodGlucose", "mmol&lt;180.1558800000541&gt;/L", 13, "6.1"),
        record("CategoryTypeIdentifierHeadache", "", 13, "HKCategoryValueSeverityMild"),
        record("CategoryTypeIdentifierHeadache", "", 14, "HKCategoryValueSeverityNotPresent"),
    ]);
    assert_eq!(days(&export), "03-13 glucose=6.1 heart_rate=70 +headache");
    assert_says(
        days_under(&full_form(), &export, &[]),
        "oxygen_saturation=97 resting_heart_rate=50 weight=68",
    );
}

#[test]
fn the_latest_days_are_kept_in_whatever_order_they_come() {
    let pulse = |day: u32| {
        record("QuantityTypeIdentifierHeartRate", "count/min", day, &(60 + day).to_string())
    };
    let records: Vec<String> = (0..31).map(|at| pulse(at * 7 % 31 + 1)).collect();
    let expected: Vec<String> =
        (18..=31).map(|day| format!("03-{day} heart_rate={}", 60 + day)).collect();
    assert_eq!(days(export(&records)), expected.join("; "));
}

#[test]
fn half_an_export_is_refused() {
    let xml = testing::read("readings/apple-health.xml");
    assert_says(refusal(&xml[..xml.len() - 20]), "cut short");
    assert_says(refusal("<html><table/></html>"), "no <HealthData>");
}
