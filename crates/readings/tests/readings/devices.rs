use pmed_model::testing;
use pmed_readings::merge;
use serde_json::Value;

use crate::support::*;

#[test]
fn every_sample_file_gives_its_expected_reports() {
    let expected: Value = serde_json::from_slice(&testing::read("readings/expected.json")).unwrap();
    for (name, expected) in expected.as_object().unwrap() {
        let file = read(testing::read(&format!("readings/{name}")));
        if expected.get("refused").is_some() {
            assert_eq!(file.questions.len(), 1, "{name}");
        } else {
            let merged = merge(&form(), &[&file], None);
            assert_eq!(merged.reports, serde_json::from_value(expected.clone()).unwrap(), "{name}");
            assert!(merged.faults.is_empty(), "{name}");
        }
    }
}

#[test]
fn dexcom_limits_are_used_with_a_warning_and_alerts_are_skipped() {
    let file = read(testing::read("readings/dexcom-low.csv"));
    assert_eq!(file.format, "Dexcom Clarity export");
    assert_says(
        notes(&file),
        "Warning: \"Low\" is past the sensor's range and was read as its limit, 40 mg/dL",
    );
    assert_says(notes(&file), "Skipped: Rows of type \"Alert\"");
    assert_says(notes(&file), "Converted: Blood glucose from mg/dL to mmol/L");
}

#[test]
fn dexcom_in_german_and_millimoles() {
    let export = "Index;Zeitstempel (JJJJ-MM-TTThh:mm:ss);Ereignisart;Unterart;Patient;Gerät;Quelle;Glukosewert (mmol/l);Insulin;KH;Dauer;Änderung;Senderzeit\n\
        1;2026-03-13T07:00:00;Kalibrierung;;;;G6;9,9;;;;;\n\
        2;2026-03-13T08:00:00;EGV;Hoch;;;G6;Hoch;;;;;1\n\
        3;2026-03-14T08:00:00;EGV;;;;G6;5,5;;;;;2\n";
    assert_eq!(days(export), "03-13 glucose=22.2; 03-14 glucose=5.5");
}

#[test]
fn libreview_goes_by_position_in_any_language() {
    let export = "装置,番号,時刻,種類,履歴 mg/dL,スキャン mg/dL,a,b,c,d,e,f,g,h,試験紙 mg/dL,ケトン mmol/L,i,j,k\n\
        Libre,0,2026/03/13 08:05,0,90,,,,,,,,,,,,,,\n\
        Libre,0,2026/03/13 09:05,2,,,,,,,,,,,126,,,,\n\
        Libre,0,2026/03/13 10:05,6,400,,,,,,,,,,,,,,\n";
    assert_eq!(days(export), "03-13 glucose=6");
}

#[test]
fn a_cuffs_temperature_is_the_rooms_even_if_it_does_not_say_so() {
    let export = "Measurement Date,Timezone,SYS(mmHg),DIA(mmHg),Temperature(°C)\n2026/03/13 08:05,Asia/Tokyo,133,85,31.0\n";
    assert_eq!(days(export), "03-13 diastolic=85 systolic=133");
}

#[test]
fn mysugr_has_date_and_time_apart() {
    let export = "Date,Time,Tags,Blood Sugar Measurement (mg/dL),Insulin Injection Units (Pen),Blood pressure,Timezone\n\
        \"Mar 4, 2026\",\"8:05:00 AM\",Fasting,90,4,128/82,GMT+01:00\n\
        \"Mar 4, 2026\",\"8:05:00 PM\",,126,,,GMT+01:00\n";
    assert_eq!(read(export).format, "mySugr export");
    assert_eq!(days(export), "03-04 diastolic=82 glucose=6 systolic=128");
}

#[test]
fn an_archive_of_tables_is_read_as_one() {
    let archive = zip(&[
        ("bp.csv", &testing::read("readings/withings.csv")),
        ("sleep.csv", b"from,to,light (s)\n2026-03-13 23:00,2026-03-14 07:00,9000\n"),
        ("empty.csv", b""),
    ]);
    assert_eq!(days(archive), days(testing::read("readings/withings.csv")));
}
