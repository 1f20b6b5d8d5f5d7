use pmed_model::{Reports, testing};
use pmed_readings::{FileReadings, merge, remarks};

use crate::support::*;

#[test]
fn a_reading_in_two_files_counts_once() {
    let meter = read("time,glucose (mg/dL)\n2026-03-13 08:05,100\n2026-03-13 20:00,180");
    let phone = read("time,glucose (mmol/L),pulse\n2026-03-13 08:05:41,5.6,68");
    let merged = merge(&form(), &[&meter, &phone, &meter], None);
    assert_eq!(brief(&merged), "03-13 glucose=7.8 heart_rate=68");
    assert_says(merged.warnings.join(" "), "3 readings in more than one file");
}

#[test]
fn a_repeated_row_counts_once_but_a_repeated_value_does_not() {
    let table = "time,sys,dia\n2026-03-13 08:05,130,80\n2026-03-13 08:05,130,84\n2026-03-13 20:00,160,91\n2026-03-13 20:00,160,91";
    assert_eq!(days(table), "03-13 diastolic=85 systolic=140");
}

#[test]
fn the_last_days_with_data_are_taken_and_only_their_faults_matter() {
    let file = read(
        "date,pulse\n2026-03-01,680\n2026-03-02,62\n2026-03-05,65\n2026-03-09,69\n2026-03-10,70",
    );
    let merged = merge(&form(), &[&file], None);
    assert_eq!(brief(&merged), "03-05 heart_rate=65; 03-09 heart_rate=69; 03-10 heart_rate=70");
    assert!(merged.faults.is_empty());
    assert_eq!(merge(&form(), &[&file], Some(5)).faults.len(), 1);
}

#[test]
fn a_reports_file_is_taken_whole_in_any_encoding() {
    let bytes = testing::read("workloads/five-days.reports.json");
    let expected = form().accept(&Reports::from_json(&bytes).unwrap()).unwrap();
    for bytes in [utf16(str::from_utf8(&bytes).unwrap()), [b"\xEF\xBB\xBF", &bytes[..]].concat()] {
        assert_eq!(merge(&form(), &[&read(bytes)], None).reports, expected);
    }
    assert_says(refusal(r#"{"reports": []}"#), "no reports");
}

#[test]
fn a_file_crosses_from_the_browsers_worker_with_every_digit() {
    let file = read(testing::read("readings/libreview.csv"));
    assert_eq!(
        serde_json::from_str::<FileReadings>(&serde_json::to_string(&file).unwrap()).unwrap(),
        file
    );
}

#[test]
fn gaps_stale_days_and_missing_values_are_pointed_out() {
    let file = read("date,sys,dia,pulse\n2026-03-10,80,120,\n2026-03-13,133,85,68");
    let reports = merge(&form(), &[&file], None).reports;
    let on = |today: &str| remarks(&form(), &reports, today.parse().unwrap()).join("\n");
    assert_says(on("2026-03-13"), "a gap of 2 days between 10 March 2026 and 13 March 2026");
    assert_says(on("2026-03-13"), "Respiratory rate, Heart rate (1 day)");
    assert_says(on("2026-03-13"), "Are they swapped?");
    assert_says(on("2026-03-13"), "No finding is marked");
    assert_says(on("2026-03-20"), "was 7 days ago");
    assert_says(on("2026-03-12"), "in the future");
    assert!(!on("2026-03-14").contains("ago"));
}
