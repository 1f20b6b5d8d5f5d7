//! The one reader of tables: CSV, TSV and xlsx, wide or long, typed or exported.

mod grid;
mod header;
mod kinds;
mod layout;
mod patients;
mod rows;
mod screening;
mod sections;
mod timing;
mod vendors;

use std::io::{Read, Seek};

use pmed_model::InputError;

use self::grid::Line;
use self::layout::Layout;
use self::sections::{Section, is_data, sections};
use crate::ledger::Ledger;
use crate::vocabulary::Vocabulary;
use crate::words::quote;
use crate::{NoteKind, limits};

/// Where two fit equally, the later wins.
const SEPARATORS: [char; 5] = [' ', '|', ',', ';', '\t'];

pub(crate) fn read_text(text: &str, ledger: &mut Ledger) -> Result<(), InputError> {
    let separator = separator(text, ledger.vocabulary);
    let lines = grid::split(text, separator)?;
    grid::check_quotes(&lines, separator)?;
    ledger.file.format = "Table".into();
    read_lines(&lines, separator == ',', ledger).map(drop)
}

pub(crate) fn read_workbook(
    source: impl Read + Seek,
    ledger: &mut Ledger,
) -> Result<(), InputError> {
    ledger.file.format = "Workbook".into();
    let mut read = Vec::new();
    for (name, lines) in grid::sheets(source)? {
        if read_lines(&lines, false, ledger)? {
            read.push(quote(&name));
        } else if !lines.is_empty() {
            ledger.note(
                NoteKind::Skipped,
                format!("The sheet {} has no table of readings", quote(&name)),
            );
        }
    }
    if read.len() > 1 {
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
fn read_lines(lines: &[Line], has_commas: bool, ledger: &mut Ledger) -> Result<bool, InputError> {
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
    let has_commas = has_commas && turned.is_none();
    let starts = sections(lines, vocabulary).first().map(Section::table_starts).unwrap_or_default();
    let mut tables = 0;
    if starts.len() < 2 {
        tables = read_sections(lines, has_commas, ledger)?;
    } else {
        let ends = starts.iter().skip(1).copied().chain([limits::TABLE_COLUMNS]);
        for (&start, end) in starts.iter().zip(ends) {
            tables += read_sections(&grid::columns(lines, start..end), false, ledger)?;
        }
    }
    if tables > 1 {
        ledger
            .note(NoteKind::Assumed, format!("The {tables} tables are all about the same person"));
    }
    Ok(tables > 0)
}

/// Reads the tables that stand one under the other, and counts those with readings.
fn read_sections(
    lines: &[Line],
    has_commas: bool,
    ledger: &mut Ledger,
) -> Result<usize, InputError> {
    let mut tables = 0;
    for section in sections(lines, ledger.vocabulary) {
        if section.rows.is_empty() {
            ledger.note(NoteKind::Skipped, "A header with no rows under it".into());
            continue;
        }
        let layout = Layout::of(&section, ledger);
        if let Some(vendor) = layout.vendor {
            ledger.file.format = format!("{} export", vendor.name);
        }
        if layout.timing.date.is_empty() && layout.has_readings() {
            let text = "A table has readings but no column of dates with a year, like 2026-03-13";
            ledger.note(NoteKind::Warning, text.into());
        } else if layout.has_readings() {
            layout.timing.ask_if_in_doubt(&section, &layout.names, ledger);
            rows::read(&section, &layout, has_commas, ledger)?;
            tables += 1;
        }
    }
    Ok(tables)
}
