//! The ways in which a file can be misread, kind by kind. `testdata/faults` has a file for each.

mod dna;
mod history;
mod memory;
mod needless;
mod what;
mod when;
mod whether;
mod whose;

use std::io::Cursor;

use chrono::NaiveDate;
use pmed_model::testing;
use pmed_model::v2::{Form, Pathway};
use pmed_readings::v2::{Choice, FileReadings, Meaning, Merged, merge, read_file};

use crate::support::{assert_says, full_form};

/// Every vital in the catalogue, with thirst and headache, in format 2.
pub(crate) fn form() -> Form {
    let mut form = Form::from(full_form());
    form.days = Some(14);
    form
}

/// The form of `testdata/faults/NAME.pathway.json`.
fn form_of(name: &str) -> Form {
    Pathway::from_json(&fault(&format!("{name}.pathway.json"))).unwrap().form()
}

fn fault(name: &str) -> Vec<u8> {
    testing::read(&format!("faults/{name}"))
}

fn only(name: &str, value: &str) -> Choice {
    Choice::Only { name: name.into(), value: value.into() }
}

fn column(name: &str, meaning: Meaning) -> Choice {
    Choice::Column { name: name.into(), meaning }
}

/// One file as it was read, with its text for a failing test to show.
struct Read {
    text: String,
    file: FileReadings,
    merged: Merged,
}

fn read(bytes: impl AsRef<[u8]>) -> Read {
    read_under(&form(), bytes, &[])
}

fn read_under(form: &Form, bytes: impl AsRef<[u8]>, choices: &[Choice]) -> Read {
    let text = String::from_utf8_lossy(bytes.as_ref()).chars().take(1500).collect();
    let choices = choices.iter().cloned().collect();
    let file = read_file("file", Cursor::new(bytes.as_ref()), form, &choices).unwrap();
    Read { text, merged: merge(form, &[&file], None), file }
}

/// Every reading in short: "03-13 glucose=6,7.2 +thirst; 03-14 glucose=7".
fn brief(merged: &Merged) -> String {
    let days = merged.reports.reports.iter().map(|report| {
        let values = report.values.iter().map(|(id, all)| {
            let all = all.iter().map(|it| it.value.rounded(1).0.normalize().to_string());
            format!(" {id}={}", all.collect::<Vec<_>>().join(","))
        });
        let findings = report.findings.iter().map(|id| format!(" +{id}"));
        report.date.to_string().replace("2026-", "") + &values.chain(findings).collect::<String>()
    });
    days.collect::<Vec<_>>().join("; ")
}

fn march(day: u32) -> NaiveDate {
    NaiveDate::from_ymd_opt(2026, 3, day).unwrap()
}

impl Read {
    /// With no question and no fault.
    #[track_caller]
    fn gives(&self, expected: &str) -> &Self {
        assert_eq!(self.merged.faults, [""; 0], "{}", self.text);
        self.leaves(expected)
    }

    /// With no question, once its faults are left out.
    #[track_caller]
    fn leaves(&self, expected: &str) -> &Self {
        let FileReadings { questions, unusable, .. } = &self.file;
        assert!(self.file.is_ready(), "{}\n{questions:?} {unusable:?}", self.text);
        assert_eq!(brief(&self.merged), expected, "{}", self.text);
        self
    }

    #[track_caller]
    fn stops(&self, words: &str) -> &Self {
        let faults = self.merged.faults.join("\n");
        assert!(faults.contains(words), "{}\n{words:?} is not in {faults:?}", self.text);
        self
    }

    #[track_caller]
    fn asks(&self, words: &str) -> &Self {
        let questions: String =
            self.file.questions.iter().map(|it| format!("{} ", it.text)).collect();
        assert!(questions.contains(words), "{}\n{words:?} is not in {questions:?}", self.text);
        assert_eq!(self.merged.reports.reports, [], "a file with a question gives nothing");
        self
    }

    #[track_caller]
    fn tells(&self, words: &str) -> &Self {
        let notes = self.file.notes.iter().map(|it| format!("{}: {}", it.kind.label(), it.text));
        assert_says(
            notes.chain(self.merged.warnings.clone()).collect::<Vec<_>>().join("\n"),
            words,
        );
        self
    }
}

/// An Apple Health export. Each record is its type, then its other attributes, then any metadata.
fn apple(records: &[(&str, &str, &str)]) -> String {
    let record = |(kind, attributes, inside): &(&str, &str, &str)| {
        let kind =
            kind.replace("Q:", "QuantityTypeIdentifier").replace("C:", "CategoryTypeIdentifier");
        let start = r#"startDate="2026-03-13 08:00:00 +0100""#;
        let start = if attributes.contains("startDate") { "" } else { start };
        format!(r#"<Record type="HK{kind}" {start} {attributes}>{inside}</Record>"#)
    };
    format!("<HealthData>{}</HealthData>", records.iter().map(record).collect::<String>())
}
