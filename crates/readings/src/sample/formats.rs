//! Splitting a file into its records.

use std::fmt::Display;

use pmed_model::InputError;

use super::Record;
use crate::words::excerpt;

pub(super) fn records(text: &str) -> Result<Vec<Record>, InputError> {
    // The parsers are strict about blank lines and stray spaces, and people are not.
    let lines = text.lines().map(str::trim_end).filter(|line| !line.is_empty());
    let first = lines.clone().map(str::trim_start).find(|line| !line.starts_with(';'));
    match first.unwrap_or_default() {
        line if line.starts_with('>') => fasta(lines),
        line if line.starts_with('@') => fastq(lines),
        line if line.starts_with("LOCUS ") => genbank(lines),
        line if line.starts_with(['{', '[', '<']) => Err(InputError::Syntax(
            "this is not a DNA sample; give FASTA, FASTQ, GenBank or the bare letters".into(),
        )),
        _ => {
            // What people copy from a GenBank page often has its first and last line.
            let letters = lines.filter(|line| !matches!(line.trim(), "ORIGIN" | "//")).collect();
            Ok(vec![Record { title: String::new(), letters }])
        }
    }
}

fn fasta<'a>(lines: impl Iterator<Item = &'a str>) -> Result<Vec<Record>, InputError> {
    let mut tidy = String::new();
    for line in lines.map(str::trim_start).filter(|line| !line.starts_with(';')) {
        match line.strip_prefix('>').map(str::trim_start) {
            Some("") => tidy += ">unnamed\n",
            Some(title) => tidy.extend([">", title, "\n"]),
            None => tidy.extend([line, "\n"]),
        }
    }
    let mut reader = noodles_fasta::io::Reader::new(tidy.as_bytes());
    let records = reader.records().map(|record| {
        let record = record.map_err(|error| malformed("FASTA", error))?;
        let description = record.description().map_or(&[][..], |text| text);
        Ok(Record::new(record.name(), description, record.sequence().as_ref()))
    });
    records.collect()
}

fn fastq<'a>(lines: impl Iterator<Item = &'a str>) -> Result<Vec<Record>, InputError> {
    let tidy: String = lines.flat_map(|line| [line.trim_start(), "\n"]).collect();
    let mut reader = noodles_fastq::io::Reader::new(tidy.as_bytes());
    let records = reader.records().zip(1..).map(|(record, number): (_, usize)| {
        let whole = record.ok().filter(|r| r.sequence().len() == r.quality_scores().len());
        let record = whole.ok_or_else(|| {
            let rule = "four lines: @name, the bases, + and a quality for each base";
            malformed("FASTQ", format!("record {number} is not {rule}"))
        })?;
        Ok(Record::new(record.name(), record.description(), record.sequence()))
    });
    records.collect()
}

fn genbank<'a>(lines: impl Iterator<Item = &'a str>) -> Result<Vec<Record>, InputError> {
    let tidy: String = lines.flat_map(|line| [line, "\n"]).collect();
    let is_protein = |line: &str| line.starts_with("LOCUS") && line.split(' ').any(|w| w == "aa");
    if tidy.lines().any(is_protein) {
        return Err(super::letters::protein());
    }
    let records = gb_io::reader::SeqReader::new(tidy.trim_start().as_bytes()).map(|record| {
        let record = record.map_err(|error| malformed("GenBank", excerpt(&error.to_string())))?;
        let id = record.version.or(record.name).unwrap_or_default();
        let description = record.definition.unwrap_or_default();
        Ok(Record::new(id.as_bytes(), description.as_bytes(), &record.seq))
    });
    records.collect()
}

impl Record {
    fn new(id: &[u8], description: &[u8], letters: &[u8]) -> Self {
        let text = String::from_utf8_lossy;
        let title = format!("{} {}", text(id), text(description)).trim().to_owned();
        Self { title, letters: text(letters).into_owned() }
    }
}

fn malformed(format: &str, cause: impl Display) -> InputError {
    InputError::Syntax(format!("this {format} file is malformed or cut short: {cause}"))
}
