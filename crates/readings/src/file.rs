//! Telling a file's format from its bytes, never from its name.

use std::io::{Read, Seek};

use pmed_model::InputError;
use pmed_model::v2::{Form, Reports};
use zip::ZipArchive;

use crate::account::{FileReadings, NoteKind};
use crate::bytes::{Stream, decode, too_large, unreadable, without_fence};
use crate::choices::Choices;
use crate::ledger::Ledger;
use crate::vocabulary::Vocabulary;
use crate::words::{excerpt, quote, quote_some};
use crate::{apple, fhir, limits, reports_file, table};

const SMALLER: &str = "export a shorter period";

/// Reads the most recent days of a table, a device's export, FHIR, Apple Health or a reports file.
///
/// `Err` means that no choice could help. Otherwise see [`FileReadings::is_ready`].
pub fn read_file(
    name: &str,
    mut source: impl Read + Seek,
    form: &Form,
    choices: &Choices,
) -> Result<FileReadings, InputError> {
    let vocabulary = Vocabulary::new(form);
    let mut ledger = Ledger::new(&vocabulary, choices);
    let mut held = Held::default();
    let stream = Stream::open(&mut source)?;
    let found = if stream.head.starts_with(b"PK\x03\x04") {
        drop(stream);
        read_zip(source, &mut held, &mut ledger)?
    } else {
        read_stream(stream, None, &mut held, &mut ledger)?
    };
    held.fhir.read(&mut ledger)?;
    let file = match found {
        Found::Reports(reports) => reports_file::read(reports, form)?.unwrap_or_else(|| {
            let wanted = wanted(form, false);
            let unusable =
                Some(format!("No usable reading was found. Looked for values of {wanted}."));
            FileReadings { format: "Reports file".into(), unusable, ..FileReadings::default() }
        }),
        Found::OtherJson => {
            return Err(InputError::Syntax(
                "this JSON is neither FHIR (it has no \"resourceType\") nor a reports file (it \
                 has no \"reports\")"
                    .into(),
            ));
        }
        Found::Table => ledger.close(&format!(
            "a column of dates and, by name or LOINC code, {}",
            wanted(form, false)
        )),
        Found::Fhir => ledger
            .close(&format!("Observations with a date and a value for {}", wanted(form, true))),
        Found::Apple => ledger.close(&format!("Apple Health records of {}", wanted(form, false))),
    };
    Ok(FileReadings { name: excerpt(name), ..file })
}

enum Found {
    Table,
    Fhir,
    Apple,
    Reports(Reports),
    OtherJson,
}

/// What has been held in memory so far.
#[derive(Default)]
struct Held {
    bytes: u64,
    fhir: fhir::Contents,
}

/// `member` is its name, if it is one file of an archive.
fn read_stream(
    stream: Stream,
    member: Option<&str>,
    held: &mut Held,
    ledger: &mut Ledger,
) -> Result<Found, InputError> {
    if stream.opening().starts_with('<') {
        apple::read(stream.into_utf8(), ledger)?;
        ledger.file.format = "Apple Health export".into();
        return Ok(Found::Apple);
    }
    let bytes = stream.into_bytes(limits::FILE_BYTES, SMALLER)?;
    held.bytes += bytes.len() as u64;
    if held.bytes > limits::FILE_BYTES {
        return Err(too_large(limits::FILE_BYTES, SMALLER));
    }
    let text = without_fence(decode(&bytes)?);
    drop(bytes);
    if !is_json(&text) {
        table::read_text(&text, member, ledger)?;
        Ok(Found::Table)
    } else if fhir::is_reports(&text) {
        Reports::from_json(text.as_bytes()).map(Found::Reports)
    } else if held.fhir.add(&text)? {
        ledger.file.format = "FHIR".into();
        Ok(Found::Fhir)
    } else {
        Ok(Found::OtherJson)
    }
}

/// Comments are passed over, so that JSON with one is refused as JSON.
fn is_json(text: &str) -> bool {
    let lines = text.lines().map(str::trim).filter(|line| !line.starts_with(['/', '#']));
    let opening: String =
        lines.flat_map(str::chars).filter(|c| !c.is_whitespace()).take(2).collect();
    opening.starts_with('{') || matches!(&*opening, "[{" | "[[" | "[]")
}

/// A workbook, an Apple Health export, or several tables and FHIR files, as Withings sends them.
fn read_zip(
    source: impl Read + Seek,
    held: &mut Held,
    ledger: &mut Ledger,
) -> Result<Found, InputError> {
    let damaged =
        |error| InputError::Syntax(format!("this zip or xlsx file cannot be opened: {error}"));
    let mut archive = ZipArchive::new(source).map_err(damaged)?;
    let names: Vec<String> = archive.file_names().map(|it| it.unwrap_or_default().into()).collect();
    if names.iter().any(|name| name == "xl/workbook.xml") {
        // The workbook's parser trusts the sizes, so they are measured first.
        let mut left = limits::FILE_BYTES + 1;
        for index in 0..names.len() {
            let entry = archive.by_index(index).map_err(damaged)?;
            left -=
                std::io::copy(&mut entry.take(left), &mut std::io::sink()).map_err(unreadable)?;
        }
        if left == 0 {
            return Err(too_large(limits::FILE_BYTES, SMALLER));
        }
        table::read_workbook(archive.into_inner(), ledger)?;
        return Ok(Found::Table);
    }
    let ending_in = |endings: &[&str]| -> Vec<usize> {
        let is_wanted =
            |name: &str| endings.iter().any(|it| name.ends_with(it)) && !name.contains("__macosx");
        (0..names.len()).filter(|&index| is_wanted(&names[index].to_lowercase())).collect()
    };
    // Apple translates the name of export.xml.
    for index in ending_in(&[".xml"]).into_iter().take(limits::ARCHIVE_FILES) {
        let stream = Stream::open(archive.by_index(index).map_err(damaged)?)?;
        if stream.opening().contains("HealthData") {
            return read_stream(stream, None, held, ledger);
        }
    }
    let others = ending_in(&[".csv", ".tsv", ".json", ".ndjson"]);
    if others.is_empty() || others.len() > limits::ARCHIVE_FILES {
        return Err(InputError::Syntax(format!(
            "this archive is not an xlsx workbook, an Apple Health export, or 1 to {} CSV or FHIR files; \
             unpack it, or save the table as xlsx or CSV",
            limits::ARCHIVE_FILES
        )));
    }
    let is_unread = |&index: &usize| {
        !others.contains(&index)
            && !names[index].ends_with('/')
            && !names[index].to_lowercase().contains("__macosx")
    };
    let unread: Vec<&String> =
        (0..names.len()).filter(is_unread).map(|index| &names[index]).collect();
    if !unread.is_empty() {
        let text =
            format!("Files in the archive that are not CSV or JSON: {}", quote_some(&unread, 5));
        ledger.note(NoteKind::Skipped, text);
    }
    for index in others {
        let name = quote(&names[index]);
        let stream = Stream::open(archive.by_index(index).map_err(damaged)?)?;
        if stream.opening().is_empty() {
            continue;
        }
        let found = read_stream(stream, Some(&names[index]), held, ledger)
            .map_err(|error| InputError::Syntax(format!("{name} in the archive: {error}")))?;
        if matches!(found, Found::Reports(_) | Found::OtherJson) {
            ledger.note(NoteKind::Skipped, format!("{name} is JSON but not FHIR"));
        }
    }
    ledger.file.format = "Zip archive".into();
    Ok(Found::Table)
}

/// The form's measurements and findings, in words.
fn wanted(form: &Form, with_codes: bool) -> String {
    let measurements =
        form.daily_measurements().map(|it| match with_codes && !it.loinc.is_empty() {
            true => format!("{} (LOINC {})", it.label, it.loinc.join(", ")),
            false => it.label.clone(),
        });
    let findings = form.daily_findings().filter(|_| !with_codes).map(|it| it.label.clone());
    format!("any of: {}", measurements.chain(findings).collect::<Vec<_>>().join(", "))
}
