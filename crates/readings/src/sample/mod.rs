//! A DNA sample from FASTA, FASTQ, GenBank or pasted text.

mod formats;
mod letters;

use std::io::Read;

use pmed_model::{InputError, Sample};
use serde::{Deserialize, Serialize};

use crate::bytes::{Stream, decode, without_fence};
use crate::limits;
use crate::words::{count, excerpt, quote};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum SampleFile {
    /// The only record, or the one asked for.
    One(NamedSample),
    /// The user has to pick one. Only the first [`limits::LISTED_RECORDS`] are listed.
    Several { records: Vec<RecordSummary>, total: usize },
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct NamedSample {
    /// Empty for bare letters.
    pub name: String,
    pub sample: Sample,
    pub warnings: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct RecordSummary {
    /// The position in the file, from 1.
    pub number: usize,
    pub name: String,
    pub bases: usize,
}

/// A record as its file has it.
struct Record {
    /// The id, then any description.
    title: String,
    letters: String,
}

/// Reads a sample of at most `max_bases`. `record` picks one of several, by number or else by id.
pub fn read_sample(
    source: impl Read,
    max_bases: usize,
    record: Option<&str>,
) -> Result<SampleFile, InputError> {
    let advice =
        format!("a sample has at most {max_bases} bases, so cut it to the region of interest");
    let bytes = Stream::open(source)?.into_bytes(limits::SAMPLE_FILE_BYTES, &advice)?;
    // Text copied from a web page has no-break spaces.
    let records = formats::records(&without_fence(decode(&bytes)?).replace('\u{A0}', " "))?;
    let chosen = match (record, records.as_slice()) {
        (_, []) => return Err(InputError::Value("the file holds no sequence".into())),
        (Some(wanted), _) => pick(&records, wanted.trim())?,
        (None, [only]) => only,
        (None, _) => {
            let listed = records.iter().zip(1..=limits::LISTED_RECORDS);
            let summaries = listed.map(|(record, number)| RecordSummary {
                number,
                name: excerpt(&record.title),
                bases: record.letters.chars().filter(char::is_ascii_alphabetic).count(),
            });
            return Ok(SampleFile::Several { records: summaries.collect(), total: records.len() });
        }
    };
    let (sample, warnings) = letters::sample(&chosen.letters, max_bases)?;
    Ok(SampleFile::One(NamedSample { name: excerpt(&chosen.title), sample, warnings }))
}

fn pick<'a>(records: &'a [Record], wanted: &str) -> Result<&'a Record, InputError> {
    let position = wanted.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
    if let Some(record) = position.and_then(|position| records.get(position)) {
        return Ok(record);
    }
    let mut named = records.iter().filter(|r| r.title.split_whitespace().next() == Some(wanted));
    let problem = match (named.next(), named.next()) {
        (Some(record), None) => return Ok(record),
        (Some(_), Some(_)) => "several records are",
        (None, _) => "no record is",
    };
    Err(InputError::Value(format!(
        "{problem} called {}; the file has {}, so give a number from 1 to {}",
        quote(wanted),
        count(records.len(), "record"),
        records.len()
    )))
}
