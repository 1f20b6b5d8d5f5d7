//! A program written against what pmed-readings 0.2.0 adds.
#![allow(warnings, clippy::all)]

#[macro_use]
#[path = "checks.rs"]
mod checks;

use std::fmt::{Debug, Display};
use std::io::Cursor;
use chrono::{DateTime, NaiveDate, Utc};
use pmed_model::v2::{Assessment, Explanation, Form, InputError, Measurement, Number, Pathway,
    PatternForm, Plan, Question as ModelQuestion, Reports, Sent};
use pmed_readings::{Meaning as OldMeaning, Merged as OldMerged};
use pmed_readings::v2::{Asked, Choice, Choices, Column, DateOrder, DecimalMark, FileReadings,
    Meaning, Memory, Merged, Note, Question, ReadRequest, SampleFile, Scale, Source, VITALS, Vital,
    care_plan_with_cautions, fhir_bundle, limits, merge, mermaid, needed_days, omissions, read_file,
    read_sample, remarks};
use serde::Serialize;
use serde::de::DeserializeOwned;

use self::checks::*;

/// Names for what is checked under another.
mod also {
    use pmed_readings::v2::{DEFAULT_DAYS, NamedSample, NoteKind, RecordSummary, parse_number,
        unit_label};
}

fields! {
    FileReadings { name: String, format: String, questions: Vec<Question>, unusable: Option<String>,
        sources: Vec<Source>, notes: Vec<Note>, columns: Vec<Column>, needs_utc_offset: bool }
    Source { label: String, column: String, readings: usize, first: NaiveDate, last: NaiveDate }
    Column { name: String, meaning: Meaning, example: String, reason: Option<String> }
    Scale<'static> { measurement: &'static Measurement }
    Question { text: String, options: Vec<(String, Choice)> }
    Merged { reports: Reports, newest: Option<usize>, faults: Vec<String>, warnings: Vec<String>,
        findings_until: Option<NaiveDate> }
}

variants! {
    Choice { DateOrder(DateOrder), DecimalMark(DecimalMark), UtcOffset(i32), Unit {
        measurement: String, unit: String }, Column { name: String, meaning: Meaning }, Only {
        name: String, value: String } }
    Meaning { Ignore, Date, Time, UtcOffset, BloodPressure, Findings, Measurement(String),
        Finding(String) }
    ReadRequest { Readings { form: Form, choices: Choices }, Sample { form: PatternForm,
        record: Option<String> } }
}

calls! {
    FileReadings::is_ready(&FileReadings) -> bool;
    FileReadings::period(&FileReadings) -> Option<(NaiveDate, NaiveDate)>;
    Column::is_called(&Column, &str) -> bool;
    Scale::parse(&Scale, &str, &str) -> Result<Number, InputError>;
    Scale::read(&Scale, &str, &str) -> Result<Number, InputError>;
    Scale::of(&Measurement) -> Scale;
    Scale::units(&Scale) -> Vec<&str>;
    Scale::convert(&Scale, Number, &str) -> Option<Number>;
    Scale::express(&Scale, Number, &str) -> Option<Number>;
    Scale::range_in(&Scale, &str) -> String;
    Scale::rival_units(&Scale, Number) -> Vec<&'static str>;
    Vital::for_measurement(&Measurement) -> Option<&'static Vital>;
    Choices::choose(&mut Choices, Choice) -> ();
    Meaning::all(&Form) -> Vec<(Meaning, &str)>;
    Question::answer_among(&Question, &[Choice]) -> Option<&(String, Choice)>;
    fhir_bundle(&str, &Assessment, &Explanation, DateTime<Utc>) -> String;
    care_plan_with_cautions(&str, &[Plan], &[String], DateTime<Utc>) -> String;
    mermaid(&Pathway) -> String;
    read_file(&str, Cursor<Vec<u8>>, &Form, &Choices) -> Result<FileReadings, InputError>;
    Memory::remember(&mut Memory, &Asked, &Choice) -> ();
    Memory::forget(&mut Memory, &Asked) -> ();
    Memory::recall(&Memory, &Asked) -> Option<&(String, Choice)>;
    Asked::all(&str, &Form, &FileReadings) -> Vec<Asked>;
    Asked::question(&Asked) -> &Question;
    Merged::trim(&mut Merged, &Form) -> ();
    Merged::question(Merged, usize) -> ModelQuestion;
    merge(&Form, &[&FileReadings], Option<usize>) -> Merged;
    needed_days(&Form) -> usize;
    OldMerged::of(&Form, Merged) -> OldMerged;
    remarks(&Form, &Sent, NaiveDate) -> Vec<String>;
    omissions(&Form, &Sent) -> Vec<String>;
    read_sample(Cursor<Vec<u8>>, &PatternForm, Option<&str>) -> Result<SampleFile, InputError>;
}

constants! {
    usize: limits::HISTORY_READINGS, limits::HISTORY_DAYS;
}

traits! {
    [Display] (Source)
    [Clone + Debug + Default + Eq] (Merged)
    [Clone + Debug + Default + Eq + Serialize + DeserializeOwned] (FileReadings, Choices, Memory)
    [Clone + Debug + Eq] (Asked)
    [Clone + Debug + Eq + Serialize + DeserializeOwned] (Source, Column, Choice, Meaning, Question,
        ReadRequest)
    [Copy + Debug] (Scale<'static>)
    [From<OldMeaning>] (Meaning)
    [FromIterator<Choice>] (Choices)
}

#[test]
fn a_question_is_answered_once_and_remembered() {
    let pulse = VITALS.iter().find(|vital| vital.loinc.contains(&"8867-4")).unwrap();
    let mut form = Form::default();
    form.measurements.push(pulse.measurement().into());
    let table = "Date,Heart rate\n03/04/2026,70\n03/04/2026,80\n";
    let read = |choices: &Choices| read_file("pulse.csv", Cursor::new(table), &form, choices).unwrap();

    let asked = Asked::all("kim", &form, &read(&Choices::default())).remove(0);
    let mut memory = Memory::default();
    memory.remember(&asked, &Choice::DateOrder(DateOrder::DayFirst));
    let (_, recalled) = memory.recall(&asked).unwrap();

    let merged = merge(&form, &[&read(&Choices::from_iter([recalled.clone()]))], None);
    let [day] = &merged.reports.reports[..] else { panic!("the file has one day") };
    assert_eq!(day.date, NaiveDate::from_ymd_opt(2026, 4, 3).unwrap());
    let values: Vec<Number> = day.readings(pulse.id).iter().map(|reading| reading.value).collect();
    assert_eq!(values, [70.into(), 80.into()]);
}
