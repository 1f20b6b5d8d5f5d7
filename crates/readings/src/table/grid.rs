//! Rows of trimmed cells, from delimited text or a workbook.

use std::collections::BTreeMap;
use std::io::{Read, Seek};
use std::ops::Range;

use calamine::{DataRef, ExcelDateTime, Reader, SheetType, SheetVisible, Xlsx};
use csv::StringRecord;
use pmed_model::InputError;

use crate::dates::Written;
use crate::limits;
use crate::words::excerpt;

/// A row with at least one cell that is not empty.
pub(super) struct Line {
    /// From 1, or 0 if it is not known.
    pub(super) number: u32,
    pub(super) cells: StringRecord,
}

impl Line {
    pub(super) fn cell(&self, at: usize) -> &str {
        self.cells.get(at).unwrap_or_default()
    }

    pub(super) fn filled(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells.iter().filter(|cell| !cell.is_empty())
    }
}

/// Splits text at `separator`. A space stands for columns that are lined up with spaces.
pub(super) fn split(text: &str, separator: char) -> Result<Vec<Line>, InputError> {
    let (text, delimiter) = match separator {
        ' ' => (tabulate(text), b'\t'),
        // A quote opens a cell only right after the separator.
        _ => (text.replace(&format!("{separator} \""), &format!("{separator}\"")), separator as u8),
    };
    let mut reader = csv::ReaderBuilder::new();
    let mut reader =
        reader.delimiter(delimiter).has_headers(false).flexible(true).from_reader(text.as_bytes());
    let (mut lines, mut cells) = (Vec::new(), 0);
    for record in reader.records() {
        let record = record.map_err(|error| InputError::Syntax(error.to_string()))?;
        // The position is that of any blank lines before the row.
        let (start, line) =
            record.position().map_or((0, 0), |it| (it.byte() as usize, it.line() as usize));
        let number = line + text.bytes().skip(start).take_while(|&byte| byte == b'\n').count();
        cells += record.len().max(8);
        check_size(cells, record.len())?;
        let line = Line { number: number as u32, cells: record.iter().map(trim).collect() };
        if line.filled().next().is_some() {
            lines.push(line);
        }
    }
    Ok(lines)
}

fn trim(cell: &str) -> &str {
    cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{FEFF}' | '\u{200B}'))
}

/// Puts a tab for each run of spaces: of two or more, if the text has such runs.
fn tabulate(text: &str) -> String {
    let gap = if text.lines().any(|line| line.trim().contains("  ")) { "  " } else { " " };
    let lines = text.lines().map(|line| {
        let cells = line.split(gap).map(str::trim).filter(|cell| !cell.is_empty());
        cells.collect::<Vec<_>>().join("\t") + "\n"
    });
    lines.collect()
}

/// A stray quote makes one cell of the rows after it, which would lose them without a word.
pub(super) fn check_quotes(lines: &[Line], separator: char) -> Result<(), InputError> {
    let is_row = |text: &str| {
        text.contains(separator)
            && text.split(separator).any(|cell| Written::parse(cell).is_some())
            && text.split(separator).any(crate::amount::Amount::fills)
    };
    match lines.iter().find(|line| line.filled().any(|cell| cell.lines().skip(1).any(is_row))) {
        Some(line) => Err(InputError::Syntax(format!(
            "a quote (\") that opens on line {} is not closed and swallows the rows after it; \
             remove or close it",
            line.number
        ))),
        None => Ok(()),
    }
}

fn check_size(cells: usize, columns: usize) -> Result<(), InputError> {
    if cells <= limits::TABLE_CELLS && columns <= limits::TABLE_COLUMNS {
        return Ok(());
    }
    Err(InputError::Limit(format!(
        "the table is larger than the limit of {} cells or {} columns; export a shorter period",
        limits::TABLE_CELLS,
        limits::TABLE_COLUMNS
    )))
}

/// The visible sheets with their names.
pub(super) fn sheets(source: impl Read + Seek) -> Result<Vec<(String, Vec<Line>)>, InputError> {
    let damaged = |error: calamine::XlsxError| {
        InputError::Syntax(format!("this workbook cannot be read: {}", excerpt(&error.to_string())))
    };
    let mut workbook = Xlsx::new(source).map_err(damaged)?;
    let visible = workbook.sheets_metadata().iter();
    let visible =
        visible.filter(|it| it.visible == SheetVisible::Visible && it.typ == SheetType::WorkSheet);
    let names: Vec<String> = visible.map(|sheet| sheet.name.clone()).collect();
    let (mut sheets, mut cells) = (Vec::new(), 0);
    for name in names {
        // Cell by cell, since one far cell would make a whole range huge.
        let mut reader = workbook.worksheet_cells_reader(&name).map_err(damaged)?;
        let mut rows: BTreeMap<u32, Vec<String>> = BTreeMap::new();
        while let Some(cell) = reader.next_cell().map_err(damaged)? {
            let text = text_of(cell.get_value());
            if text.is_empty() {
                continue;
            }
            let (row, column) = (cell.get_position().0, cell.get_position().1 as usize);
            let row = rows.entry(row).or_default();
            let width = row.len().max(column.saturating_add(1));
            // One shared string can fill any number of cells.
            cells += width - row.len() + text.len() / 16;
            check_size(cells, width)?;
            row.resize(width, String::new());
            row[column] = text;
        }
        let lines = rows
            .into_iter()
            .map(|(row, cells)| Line { number: row.saturating_add(1), cells: cells.into() });
        sheets.push((name, lines.collect()));
    }
    Ok(sheets)
}

fn text_of(value: &DataRef) -> String {
    match value {
        DataRef::Int(number) => number.to_string(),
        // A spreadsheet keeps 15 digits; the rest is the noise of binary fractions.
        DataRef::Float(number) => {
            let text = format!("{number:.14e}").parse().unwrap_or(*number).to_string();
            // A fourth decimal keeps the point from being taken for a thousands mark.
            if text.contains('.') && text.rsplit('.').next().is_some_and(|it| it.len() == 3) {
                text + "0"
            } else {
                text
            }
        }
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            trim(text).into()
        }
        DataRef::SharedString(text) => trim(text).into(),
        DataRef::Bool(flag) => flag.to_string(),
        DataRef::DateTime(moment) => {
            moment_text(moment).unwrap_or_else(|| moment.as_f64().to_string())
        }
        DataRef::Error(_) => "#ERROR".into(),
        DataRef::Empty => String::new(),
    }
}

fn moment_text(moment: &ExcelDateTime) -> Option<String> {
    let format = match moment.as_f64() {
        0.0..1.0 => "%H:%M:%S",
        days @ 1.0..200_000.0 if days.fract() == 0.0 => "%Y-%m-%d",
        1.0..200_000.0 => "%Y-%m-%d %H:%M:%S",
        _ => return None,
    };
    let nearest_second = moment.as_datetime()? + chrono::TimeDelta::milliseconds(500);
    Some(nearest_second.format(format).to_string())
}

/// Columns as rows, for a small table that has its dates across the top.
pub(super) fn transposed(lines: &[Line]) -> Option<Vec<Line>> {
    let has_dates =
        |line: &Line| line.cells.iter().skip(1).any(|cell| Written::parse(cell).is_some());
    let dates = |line: &Line| line.filled().filter(|cell| Written::parse(cell).is_some()).count();
    let tops = lines.iter().take(20).enumerate().rev().filter(|(_, line)| has_dates(line));
    let (top, _) = tops.max_by_key(|(_, line)| dates(line))?;
    let lines = Some(&lines[top..]).filter(|lines| lines.len() <= limits::TABLE_COLUMNS)?;
    let width = lines.iter().map(|line| line.cells.len()).max()?;
    let columns = (0..width)
        .map(|at| Line { number: 0, cells: lines.iter().map(|it| it.cell(at)).collect() });
    Some(columns.filter(|line| line.filled().next().is_some()).collect())
}

/// The part of each line that is in `range`.
pub(super) fn columns(lines: &[Line], range: Range<usize>) -> Vec<Line> {
    let parts = lines.iter().map(|line| Line {
        number: line.number,
        cells: line.cells.iter().take(range.end).skip(range.start).collect(),
    });
    parts.filter(|line| line.filled().next().is_some()).collect()
}
