//! Splitting a file into its records.

use std::fmt::Display;

use pmed_model::{Base, InputError};

use super::letters::protein;
use crate::words::excerpt;

/// A record as its file has it.
pub(super) struct Record {
    /// The id, then any description.
    pub(super) title: String,
    pub(super) letters: String,
    pub(super) is_circular: bool,
}

pub(super) fn records(text: &str) -> Result<Vec<Record>, InputError> {
    // The parsers are strict about blank lines and stray spaces, and people are not.
    let lines = text.lines().map(str::trim_end).filter(|line| !line.is_empty());
    let first = lines.clone().map(str::trim_start).find(|line| !line.starts_with(';'));
    let first = first.unwrap_or_default();
    let starts = |openings: &[&str]| openings.iter().any(|opening| first.starts_with(opening));
    let kind = match () {
        () if starts(&[">"]) => return fasta(lines),
        () if starts(&["@HD\t", "@SQ\t"]) => "a file of alignments (SAM)",
        () if starts(&["@"]) => return fastq(lines),
        () if starts(&["LOCUS "]) => return genbank(lines),
        () if starts(&["##fileformat=VCF", "#CHROM"]) => "a table of variants (VCF)",
        () if starts(&["ID   "]) => "an EMBL record",
        () if starts(&["CLUSTAL", "# STOCKHOLM"]) => "an alignment",
        () if lines.clone().take(200).any(is_table_row) => {
            "a table, such as one of genotypes or variants"
        }
        () if starts(&["{", "[", "<", "#"]) => "text of another kind",
        () => {
            // What people copy from a GenBank page often has its first and last line.
            let letters = lines.filter(|line| !matches!(line.trim(), "ORIGIN" | "//")).collect();
            return Ok(vec![Record { title: String::new(), letters, is_circular: false }]);
        }
    };
    Err(InputError::Syntax(format!(
        "this is not a DNA sample but {kind}; give a sequence as FASTA, FASTQ, GenBank or the bare letters"
    )))
}

/// A position with a base or two beside it. Without its digits, such a row could pass for a sequence.
fn is_table_row(line: &str) -> bool {
    let cells: Vec<&str> =
        line.split([' ', '\t', ',', ';', '"']).filter(|it| !it.is_empty()).collect();
    let is_number = |cell: &&str| cell.bytes().all(|byte| byte.is_ascii_digit());
    let is_marker = |cell: &&str| {
        ["rs", "chr"].iter().any(|start| {
            cell.strip_prefix(start).is_some_and(|it| it.starts_with(|c: char| c.is_ascii_digit()))
        })
    };
    let is_foreign = |c: char| c.is_alphabetic() && c != 'X' && Base::from_code(c).is_none();
    let is_headings =
        line.matches(['\t', ',', ';']).count() > 1 && line.to_uppercase().contains(is_foreign);
    is_headings
        || cells.iter().any(is_marker)
        || (cells.len() > 2
            && cells.windows(2).any(|pair| pair.iter().all(is_number))
            && cells.iter().any(|it| it.len() <= 2 && !is_number(it)))
        || (cells.len() > 2 && is_number(&cells[1]) && cells[2..].iter().all(|it| it.len() <= 2))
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

/// Bases and qualities may be wrapped, or empty, which the FASTQ libraries do not take.
fn fastq<'a>(lines: impl Iterator<Item = &'a str>) -> Result<Vec<Record>, InputError> {
    let mut lines = lines.map(str::trim_start);
    let mut records = Vec::new();
    while let Some(first) = lines.next() {
        let record = fastq_record(first, &mut lines).ok_or_else(|| {
            let rule = "@name, the bases, + and a quality for each base";
            malformed("FASTQ", format!("record {} is not {rule}", records.len() + 1))
        })?;
        records.push(record);
    }
    Ok(records)
}

fn fastq_record<'a>(first: &str, lines: &mut impl Iterator<Item = &'a str>) -> Option<Record> {
    let title = first.strip_prefix('@')?;
    let mut letters = String::new();
    loop {
        match lines.next().filter(|line| !line.starts_with('@'))? {
            line if line.starts_with('+') => break,
            line => letters += line,
        }
    }
    // A line of qualities can start with @ or +, so only their number shows where they end.
    let mut qualities = 0;
    while qualities < letters.len() {
        qualities += lines.next()?.len();
    }
    (qualities == letters.len()).then(|| Record::new(title.as_bytes(), b"", letters.as_bytes()))
}

fn genbank<'a>(lines: impl Iterator<Item = &'a str>) -> Result<Vec<Record>, InputError> {
    let tidy: String = lines.flat_map(|line| [line, "\n"]).collect();
    let is_protein = |line: &str| line.starts_with("LOCUS") && line.split(' ').any(|w| w == "aa");
    if tidy.lines().any(is_protein) {
        return Err(protein());
    }
    let records = gb_io::reader::SeqReader::new(tidy.trim_start().as_bytes()).map(|record| {
        let record = record.map_err(|error| malformed("GenBank", stopping_place(&error)))?;
        let id = record.version.or(record.name).unwrap_or_default();
        let description = record.definition.unwrap_or_default();
        let is_circular = record.topology == gb_io::seq::Topology::Circular;
        Ok(Record {
            is_circular,
            ..Record::new(id.as_bytes(), description.as_bytes(), &record.seq)
        })
    });
    records.collect()
}

/// The parser's words for its own rules mean nothing to a user, but the text at which it stopped does.
fn stopping_place(error: &impl Display) -> String {
    let error = error.to_string();
    match error.split_once(" while parsing [") {
        Some((_, text)) => {
            format!("it cannot be read from \"{}\"", excerpt(text.trim_end_matches(']')))
        }
        None => excerpt(error.trim_start_matches("Syntax error: ")),
    }
}

impl Record {
    fn new(id: &[u8], description: &[u8], letters: &[u8]) -> Self {
        let text = String::from_utf8_lossy;
        let title = format!("{} {}", text(id), text(description)).trim().to_owned();
        // As NCBI's submissions and assemblers mark it in FASTA.
        let is_circular =
            ["topology=circular", "circular=true"].iter().any(|it| title.contains(it));
        Self { title, letters: text(letters).into_owned(), is_circular }
    }
}

fn malformed(format: &str, cause: impl Display) -> InputError {
    InputError::Syntax(format!("this {format} file is malformed or cut short: {cause}"))
}
