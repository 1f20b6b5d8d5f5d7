//! A DNA sample from FASTA, FASTQ, GenBank or pasted text.

mod formats;
mod letters;

use std::io::Read;

use pmed_model::words::count;
use pmed_model::{InputError, Mode, PatternForm, Sample};
use serde::{Deserialize, Serialize};

use self::formats::Record;
use crate::bytes::{Stream, decode, without_fence};
use crate::limits;
use crate::words::{excerpt, quote};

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

/// Reads a sample that suits `form`. `record` picks one of several, by number or else by id.
///
/// For a search, a circular record comes with its first bases again at its end.
pub fn read_sample(
    source: impl Read,
    form: &PatternForm,
    record: Option<&str>,
) -> Result<SampleFile, InputError> {
    // The patient is not told how long the pattern is.
    let overlap = pmed_model::limits::PATTERN_BASES + form.max_errors - 1;
    read(source, form.max_bases, (form.mode == Mode::Search).then_some(overlap), record)
}

/// `overlap` is how far past its origin to follow a circular record.
pub(crate) fn read(
    source: impl Read,
    max_bases: usize,
    overlap: Option<usize>,
    record: Option<&str>,
) -> Result<SampleFile, InputError> {
    let advice =
        format!("a sample has at most {max_bases} bases, so cut it to the region of interest");
    let bytes = Stream::open(source)?.into_bytes(limits::SAMPLE_FILE_BYTES, &advice)?;
    // Text copied from a web page has no-break spaces.
    let records = formats::records(&without_fence(decode(&bytes)?).replace('\u{A0}', " "))?;
    // Trimming can leave a read with no bases.
    let filled: Vec<&Record> = records.iter().filter(|it| !it.letters.is_empty()).take(2).collect();
    let chosen = match (record, filled.as_slice()) {
        _ if records.is_empty() => {
            return Err(InputError::Value("the file holds no sequence".into()));
        }
        (Some(wanted), _) => pick(&records, wanted.trim())?,
        (None, []) => &records[0],
        (None, [only]) => *only,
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
    let (mut sample, mut warnings) = letters::sample(&chosen.letters, max_bases)?;
    if record.is_none() && records.len() > 1 {
        warnings.push(format!("left out {} with no bases", count(records.len() - 1, "record")));
    }
    if chosen.is_circular {
        warnings.push(close_ring(&mut sample, overlap, max_bases));
    }
    Ok(SampleFile::One(NamedSample { name: excerpt(&chosen.title), sample, warnings }))
}

/// Returns what the user should know.
fn close_ring(sample: &mut Sample, overlap: Option<usize>, max_bases: usize) -> String {
    let Some(overlap) = overlap else {
        return "the record is circular, and is read as a line from its origin".into();
    };
    let wanted = overlap.min(sample.len() - 1);
    let added = wanted.min(max_bases - sample.len());
    *sample = [sample.bases(), &sample.bases()[..added]].concat().into();
    let again = format!(
        "the record is circular, so its first {} follow its end again",
        count(added, "base")
    );
    if added < wanted {
        again + "; no more fit, so a match across its origin may be missed"
    } else {
        again
    }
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
