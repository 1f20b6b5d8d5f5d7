//! A program written against pmed-readings 0.1.0.
#![allow(warnings, clippy::all)]

#[macro_use]
#[path = "checks.rs"]
mod checks;

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::io::Cursor;

use chrono::{DateTime, NaiveDate, Utc};
use pmed_model::{Form, InputError, Measurement, Number, Pathway, Plan, Report, Reports, Sample};
use pmed_readings::{
    Choice, Choices, Column, DEFAULT_DAYS, DateOrder, DecimalMark, FileReadings, Meaning, Merged,
    NamedSample, Note, NoteKind, Question, ReadRequest, RecordSummary, SampleFile, Scale, VITALS,
    Vital, care_plan, limits, merge, mermaid, parse_number, read_file, read_sample, remarks,
    unit_label,
};
use serde::Serialize;
use serde::de::DeserializeOwned;

use self::checks::*;

structs! {
    Note { kind: NoteKind, text: String }
    Column { name: String, meaning: Meaning, example: String }
    Question { text: String, options: Vec<(String, Choice)> }
    Merged { reports: Reports, counts: BTreeMap<(NaiveDate, String), usize>, faults: Vec<String>,
        warnings: Vec<String> }
    NamedSample { name: String, sample: Sample, warnings: Vec<String> }
    RecordSummary { number: usize, name: String, bases: usize }
}

fields! {
    FileReadings { name: String, format: String, questions: Vec<Question>, unusable: Option<String>,
        notes: Vec<Note>, columns: Vec<Column>, needs_utc_offset: bool }
    Vital { id: &'static str, label: &'static str, unit: &'static str, loinc: &'static [&'static
        str] }
}

const _: for<'a> fn(Scale<'a>) -> &'a Measurement = |scale| scale.measurement;

enums! {
    NoteKind { Warning, Converted, Assumed, Skipped }
    Choice { DateOrder(DateOrder), DecimalMark(DecimalMark), UtcOffset(i32), Unit {
        measurement: String, unit: String }, Column { name: String, meaning: Meaning } }
    DateOrder { DayFirst, MonthFirst, YearFirst }
    DecimalMark { Point, Comma }
    Meaning { Ignore, Date, Time, BloodPressure, Findings, Measurement(String), Finding(String) }
    ReadRequest { Readings { form: Form, choices: Choices }, Sample { max_bases: usize,
        record: Option<String> } }
    SampleFile { One(NamedSample), Several { records: Vec<RecordSummary>, total: usize } }
}

calls! {
    FileReadings::is_ready(&FileReadings) -> bool;
    FileReadings::period(&FileReadings) -> Option<(NaiveDate, NaiveDate)>;
    Column::is_called(&Column, &str) -> bool;
    NoteKind::label(NoteKind) -> &'static str;
    parse_number(&str) -> Option<Number>;
    Scale::read(&Scale, &str, &str) -> Result<Number, InputError>;
    Vital::measurement(&Vital) -> Measurement;
    Vital::of(&Measurement) -> Option<&'static Vital>;
    Scale::of(&Measurement) -> Scale;
    Scale::units(&Scale) -> Vec<&str>;
    Scale::convert(&Scale, Number, &str) -> Option<Number>;
    Scale::express(&Scale, Number, &str) -> Option<Number>;
    Scale::range_in(&Scale, &str) -> String;
    Scale::rival_units(&Scale, Number) -> Vec<&'static str>;
    unit_label(&str) -> &str;
    Choices::choose(&mut Choices, Choice) -> ();
    Meaning::all(&Form) -> Vec<(Meaning, &str)>;
    care_plan(&str, &[Plan], DateTime<Utc>) -> String;
    mermaid(&Pathway) -> String;
    read_file(&str, Cursor<Vec<u8>>, &Form, &Choices) -> Result<FileReadings, InputError>;
    merge(&Form, &[&FileReadings], Option<usize>) -> Merged;
    remarks(&Form, &Reports, NaiveDate) -> Vec<String>;
    read_sample(Cursor<Vec<u8>>, usize, Option<&str>) -> Result<SampleFile, InputError>;
}

constants! {
    u64: limits::APPLE_BYTES, limits::FILE_BYTES, limits::SAMPLE_FILE_BYTES;
    usize: limits::ARCHIVE_FILES, limits::TABLE_CELLS, limits::TABLE_COLUMNS, limits::READINGS,
        limits::LISTED_RECORDS, DEFAULT_DAYS;
}

traits! {
    [Clone + Debug + Default + Eq] (Merged)
    [Clone + Debug + Default + Eq + Serialize + DeserializeOwned] (FileReadings, Choices)
    [Clone + Debug + Eq + Serialize + DeserializeOwned] (Note, Column, Choice, Meaning, Question, ReadRequest, SampleFile,
        NamedSample, RecordSummary)
    [Copy + Debug] (Scale)
    [Copy + Debug + Eq + Ord + Serialize + DeserializeOwned] (NoteKind)
    [Copy + Debug + Eq + Serialize + DeserializeOwned] (DateOrder, DecimalMark)
    [Debug] (Vital)
}

#[test]
fn a_table_is_read_once_its_question_is_answered() {
    let pulse = VITALS.iter().find(|vital| vital.loinc.contains(&"8867-4")).unwrap();
    let form = Form { title: "Pulse".into(), measurements: vec![pulse.measurement()], findings: vec![] };
    let table = "Date,Heart rate\n03/04/2026,70\n03/04/2026,80\n";
    let read = |choices: &Choices| read_file("pulse.csv", Cursor::new(table), &form, choices).unwrap();

    let unsure = read(&Choices::default());
    let day_first = Choice::DateOrder(DateOrder::DayFirst);
    assert!(!unsure.is_ready());
    assert!(unsure.questions[0].options.iter().any(|(_, choice)| *choice == day_first));

    let file = read(&Choices::from_iter([day_first]));
    let Merged { reports, counts, faults, warnings: _ } = merge(&form, &[&file], None);
    let date = NaiveDate::from_ymd_opt(2026, 4, 3).unwrap();
    let report = Report { date, values: [(pulse.id.into(), 75.into())].into(), findings: vec![] };
    assert_eq!(reports, Reports { reports: vec![report] });
    assert_eq!((counts[&(date, pulse.id.into())], faults), (2, vec![]));
}

#[test]
fn dna_is_read_and_plans_are_exported() {
    let SampleFile::One(one) = read_sample(&b">one\nGATTACA\n"[..], 100, None).unwrap() else {
        panic!("the file has one record")
    };
    assert_eq!(one.sample, Sample::from_letters("GATTACA").unwrap());

    let plan = Plan { weight: 1, state: "Mild fever".into(), advice: None, steps: vec![] };
    let exported = care_plan("Fever", &[plan], DateTime::UNIX_EPOCH);
    assert!(exported.contains("CarePlan") && exported.contains("Mild fever"), "{exported}");
}
