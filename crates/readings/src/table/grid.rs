//! Rows of trimmed cells, from delimited text.

use std::ops::Range;

use csv::StringRecord;
use pmed_model::InputError;

use crate::dates::Written;
use crate::limits;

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

pub(super) fn trim(cell: &str) -> &str {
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

pub(super) fn check_size(cells: usize, columns: usize) -> Result<(), InputError> {
    if cells <= limits::TABLE_CELLS && columns <= limits::TABLE_COLUMNS {
        return Ok(());
    }
    Err(InputError::Limit(format!(
        "the table is larger than the limit of {} cells or {} columns; export a shorter period",
        limits::TABLE_CELLS,
        limits::TABLE_COLUMNS
    )))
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
