use std::io::{Cursor, Write};

use pmed_model::{Form, Pathway, testing};
use pmed_readings::{Choice, FileReadings, Merged, VITALS, merge, read_file};

/// The paper's example: temperature, both pressures, glucose, two rates, thirst and headache.
pub(crate) fn form() -> Form {
    Pathway::from_json(&testing::read("vectors/paper.pathway.json")).unwrap().form()
}

/// A form with every vital in the catalogue.
pub(crate) fn full_form() -> Form {
    Form { measurements: VITALS.iter().map(|vital| vital.measurement()).collect(), ..form() }
}

pub(crate) fn read_under(form: &Form, bytes: impl AsRef<[u8]>, choices: &[Choice]) -> FileReadings {
    let choices = choices.iter().cloned().collect();
    read_file("file", Cursor::new(bytes.as_ref()), form, &choices).unwrap()
}

pub(crate) fn read(bytes: impl AsRef<[u8]>) -> FileReadings {
    read_under(&form(), bytes, &[])
}

/// The message for a file that no choice could save.
pub(crate) fn refusal(bytes: impl AsRef<[u8]>) -> String {
    let outcome = read_file("file", Cursor::new(bytes.as_ref()), &form(), &Default::default());
    outcome.unwrap_err().to_string()
}

/// Reports in short: "03-13 glucose=6 +thirst; 03-14 glucose=7". The year is left out if it is 2026.
pub(crate) fn brief(merged: &Merged) -> String {
    let days = merged.reports.reports.iter().map(|report| {
        let values =
            report.values.iter().map(|(id, value)| format!(" {id}={}", value.0.normalize()));
        let findings = report.findings.iter().map(|id| format!(" +{id}"));
        let date = report.date.to_string().replace("2026-", "");
        date + &values.chain(findings).collect::<String>()
    });
    days.collect::<Vec<_>>().join("; ")
}

/// The reports of a file that must raise no question and have no fault.
#[track_caller]
pub(crate) fn days_under(form: &Form, bytes: impl AsRef<[u8]>, choices: &[Choice]) -> String {
    let text = String::from_utf8_lossy(bytes.as_ref()).into_owned();
    let file = read_under(form, bytes, choices);
    assert!(file.is_ready(), "{text}\n{:?} {:?}", file.questions, file.unusable);
    let merged = merge(form, &[&file], Some(14));
    assert_eq!(merged.faults, [""; 0], "{text}");
    brief(&merged)
}

#[track_caller]
pub(crate) fn days(bytes: impl AsRef<[u8]>) -> String {
    days_under(&form(), bytes, &[])
}

pub(crate) fn faults(bytes: impl AsRef<[u8]>) -> String {
    merge(&form(), &[&read(bytes)], None).faults.join("\n")
}

pub(crate) fn notes(file: &FileReadings) -> String {
    file.notes.iter().map(|note| format!("{}: {}\n", note.kind.label(), note.text)).collect()
}

#[track_caller]
pub(crate) fn assert_says(text: impl AsRef<str>, words: &str) {
    assert!(text.as_ref().contains(words), "{words:?} is not in {:?}", text.as_ref());
}

pub(crate) fn zip(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

pub(crate) fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub(crate) fn utf16(text: &str) -> Vec<u8> {
    format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
}
