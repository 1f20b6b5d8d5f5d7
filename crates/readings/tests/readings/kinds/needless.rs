//! Ordinary files must be read with no question.

use super::*;
use crate::support::zip;

#[test]
fn headings_as_programs_and_other_languages_write_them() {
    for (heading, cell, expected) in [
        ("com.samsung.health.heart_rate.heart_rate", "60", "heart_rate=60"),
        ("com.samsung.health.blood_glucose.glucose", "6", "glucose=6"),
        ("com.samsung.health.oxygen_saturation.spo2", "97", "oxygen_saturation=97"),
        ("vitals.bp.systolic", "130", "systolic=130"),
        ("Blodsukkermåling (mmol/L)", "6", "glucose=6"),
        ("Blodsockervärde", "6", "glucose=6"),
        ("Blutzuckermessung (mg/dL)", "108", "glucose=6"),
        ("Blutzuckerwert", "6", "glucose=6"),
        ("Bloedsuikerwaarde", "6", "glucose=6"),
        ("Verensokerimittaus", "6", "glucose=6"),
        ("Gewichtsmessung (kg)", "70", "weight=70"),
        ("Morgenpuls", "60", "heart_rate=60"),
        ("BGValue[mg/dl]", "108", "glucose=6"),
        ("Weight (kg)", "7.02E+01", "weight=70.2"),
        ("weightkg", "70", "weight=70"),
        ("glucoselevel", "6", "glucose=6"),
    ] {
        read(format!("Date,{heading}\n2026-03-13,{cell}")).gives(&format!("03-13 {expected}"));
    }
}

#[test]
fn such_headings_of_other_things_are_not_read() {
    for heading in ["room.temperature", "Raumtemperatur", "Zielgewicht", "Pulsdruck", "goal.weight"]
    {
        read(format!("Date,Glucose,{heading}\n2026-03-13,6,37")).gives("03-13 glucose=6");
    }
}

#[test]
fn only_a_unit_under_a_title() {
    for (title, heading, cell, expected) in [
        ("Gewicht", "kg", "82", "weight=82"),
        ("My weight log", "lbs", "150", "weight=68"),
        ("Blood glucose", "mg/dL", "108", "glucose=6"),
        ("Temperature", "°F", "98.6", "temperature=37"),
        ("Blood pressure", "mmHg", "130/80", "diastolic=80 systolic=130"),
    ] {
        read(format!("{title}\nDate,{heading}\n2026-03-13,{cell}"))
            .gives(&format!("03-13 {expected}"));
    }
    read("Date,kg\n2026-03-13,82").asks("What does \"kg\" hold?");
    let meter = "Date,Result,Unit\n2026-03-13,108,mg/dl";
    read(meter).asks("What does \"Result\" hold?");
    let glucose = column("Result", Meaning::Measurement("glucose".into()));
    read_under(&form(), meter, &[glucose]).gives("03-13 glucose=6");
}

#[test]
fn a_table_that_is_never_used_raises_no_question() {
    let used = ("bp.csv", &b"Date,Pulse\n2026-03-13,60"[..]);
    for unused in [
        "from,to,light (s),Average heart rate\n2026-03-12 23:00,2026-03-13 07:00,9000,52",
        "Date,Steps\n03/04/2026,9000",
        "Date,User,Steps\n2026-03-13,Ana,9000\n2026-03-13,Ben,200",
        "Date,Type,Value\n03/04/2026,Steps,\"9,000\"",
        "Date,User,Average heart rate\n2026-03-13,Ana,70\n2026-03-13,Ben,90",
    ] {
        read_under(&form_of("pulse"), zip(&[used, ("other.csv", unused.as_bytes())]), &[])
            .gives("03-13 heart_rate=60");
    }
}

#[test]
fn the_sample_files_raise_no_new_question_in_format_2() {
    let expected: serde_json::Value =
        serde_json::from_slice(&testing::read("readings/expected.json")).unwrap();
    let mut form = Form::from(crate::support::form());
    form.days = Some(14);
    for (name, expected) in expected.as_object().unwrap() {
        let read = read_under(&form, testing::read(&format!("readings/{name}")), &[]);
        assert_eq!(read.file.is_ready(), expected.get("refused").is_none(), "{name}");
        assert_eq!(read.merged.faults, [""; 0], "{name}");
    }
}
