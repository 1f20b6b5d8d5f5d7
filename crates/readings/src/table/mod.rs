//! The one reader of tables: CSV, TSV and xlsx, wide or long, typed or exported.

mod date_order;
mod grid;
mod header;
mod kinds;
mod layout;
mod long;
mod offsets;
mod rows;
mod screening;
mod sections;
mod suspects;
mod times;
mod timing;
mod titles;
mod vendors;
mod workbook;

use std::io::{Read, Seek};

use pmed_model::InputError;

use self::grid::Line;
use self::layout::{Layout, Place};
use self::sections::{Section, is_data, sections};
use self::workbook::Sheet;
use crate::account::NoteKind;
use crate::ledger::Ledger;
use crate::limits;
use crate::vocabulary::Vocabulary;
use crate::words::quote;

/// Where two fit equally, the later wins.
const SEPARATORS: [char; 5] = [' ', '|', ',', ';', '\t'];

/// `member` is its name, if it is one file of an archive.
pub(crate) fn read_text(
    text: &str,
    member: Option<&str>,
    ledger: &mut Ledger,
) -> Result<(), InputError> {
    let separator = separator(text, ledger.vocabulary);
    let lines = grid::split(text, separator)?;
    grid::check_quotes(&lines, separator)?;
    ledger.file.format = "Table".into();
    let place = Place {
        name: member.unwrap_or_default(),
        is_archived: member.is_some(),
        has_commas: separator == ',',
    };
    read_lines(&lines, place, ledger).map(drop)
}

pub(crate) fn read_workbook(
    source: impl Read + Seek,
    ledger: &mut Ledger,
) -> Result<(), InputError> {
    ledger.file.format = "Workbook".into();
    let mut read = Vec::new();
    for Sheet { name, lines } in workbook::sheets(source)? {
        let Some(lines) = lines else {
            ledger.note(NoteKind::Skipped, format!("The sheet {}, which is hidden", quote(&name)));
            continue;
        };
        if read_lines(&lines, Place { name: &name, is_archived: false, has_commas: false }, ledger)?
        {
            read.push(quote(&name));
        } else if !lines.is_empty() {
            ledger.note(
                NoteKind::Skipped,
                format!("The sheet {} has no table of readings", quote(&name)),
            );
        }
    }
    if read.len() > 1 && !ledger.has_chosen_tables() {
        let text = format!("The sheets {} are all about the same person", read.join(", "));
        ledger.note(NoteKind::Assumed, text);
    }
    Ok(())
}

/// The separator under which the start of the text is most like a table of readings.
fn separator(text: &str, vocabulary: &Vocabulary) -> char {
    let start: String =
        text.split_inclusive('\n').filter(|line| !line.trim().is_empty()).take(100).collect();
    let start = &start[..start.floor_char_boundary(1 << 16)];
    let fitness = |separator: char| {
        let lines = grid::split(start, separator).unwrap_or_default();
        let score = sections(&lines, vocabulary).iter().map(|it| it.score).max().unwrap_or(0);
        let rows = lines.iter().filter(|line| is_data(line)).count();
        let is_split = lines.iter().any(|line| line.filled().count() > 1);
        // Spaces are in every text, so they come last of those that find anything.
        (separator != ' ' && score > 0, score, rows, is_split)
    };
    let present = SEPARATORS.into_iter().filter(|&separator| start.contains(separator));
    present.max_by_key(|&separator| fitness(separator)).unwrap_or(',')
}

/// Whether the lines hold a table with dates and something that the pathway asks for.
fn read_lines(lines: &[Line], mut place: Place, ledger: &mut Ledger) -> Result<bool, InputError> {
    let vocabulary = ledger.vocabulary;
    let captions = lines.iter().filter(|line| line.filled().count() <= 2 && !is_data(line));
    captions.flat_map(Line::filled).for_each(|text| ledger.caption(text));
    let score = |lines: &[Line]| {
        let sections = sections(lines, vocabulary);
        let with_data = sections.iter().filter(|it| it.rows.iter().any(is_data));
        with_data.map(|it| it.score).max().unwrap_or(0)
    };
    let turned = grid::transposed(lines).filter(|turned| score(lines) == 0 && score(turned) > 0);
    let lines = turned.as_deref().unwrap_or(lines);
    let starts = sections(lines, vocabulary).first().map(Section::table_starts).unwrap_or_default();
    place.has_commas &= turned.is_none() && starts.len() < 2;
    let mut tables = 0;
    if starts.len() < 2 {
        tables = read_sections(lines, place, ledger)?;
    } else {
        let ends = starts.iter().skip(1).copied().chain([limits::TABLE_COLUMNS]);
        for (&start, end) in starts.iter().zip(ends) {
            tables += read_sections(&grid::columns(lines, start..end), place, ledger)?;
        }
    }
    if tables > 1 && !ledger.has_chosen_tables() {
        ledger
            .note(NoteKind::Assumed, format!("The {tables} tables are all about the same person"));
    }
    Ok(tables > 0)
}

/// Reads the tables that stand one under the other, and counts those with readings.
fn read_sections(lines: &[Line], place: Place, ledger: &mut Ledger) -> Result<usize, InputError> {
    let mut tables = 0;
    for section in sections(lines, ledger.vocabulary) {
        if section.rows.is_empty() {
            ledger.note(NoteKind::Skipped, "A header with no rows under it".into());
            continue;
        }
        let layout = Layout::of(&section, place, ledger);
        if let Some(vendor) = layout.vendor {
            ledger.file.format = format!("{} export", vendor.name);
        }
        if layout.timing.date.is_empty() && layout.has_readings() {
            let text = "A table has readings but no column of dates with a year, like 2026-03-13";
            ledger.note(NoteKind::Warning, text.into());
        } else if layout.has_readings() {
            rows::read(&section, &layout, place, ledger)?;
            tables += 1;
        }
    }
    Ok(tables)
}
