//! A workbook's sheets as rows of text, each cell as it is shown.

use std::collections::BTreeMap;
use std::io::{Read, Seek};

use calamine::{DataRef, ExcelDateTime, Reader, SheetType, SheetVisible, Style, Xlsx};
use pmed_model::InputError;

use super::grid::{Line, check_size, trim};
use crate::catalogue::Unit;
use crate::words::excerpt;

pub(super) struct Sheet {
    pub(super) name: String,
    /// `None` if the sheet is hidden.
    pub(super) lines: Option<Vec<Line>>,
}

pub(super) fn sheets(source: impl Read + Seek) -> Result<Vec<Sheet>, InputError> {
    let damaged = |error: calamine::XlsxError| {
        InputError::Syntax(format!("this workbook cannot be read: {}", excerpt(&error.to_string())))
    };
    let mut workbook = Xlsx::new(source).map_err(damaged)?;
    let all = workbook.sheets_metadata().iter().filter(|it| it.typ == SheetType::WorkSheet);
    let all: Vec<_> =
        all.map(|it| (it.name.clone(), it.visible == SheetVisible::Visible)).collect();
    let (mut sheets, mut cells) = (Vec::new(), 0);
    for (name, is_visible) in all {
        if !is_visible {
            sheets.push(Sheet { name, lines: None });
            continue;
        }
        // Cell by cell, since one far cell would make a whole range huge.
        let mut reader = workbook.worksheet_cells_reader(&name).map_err(damaged)?;
        let mut rows: BTreeMap<u32, Vec<String>> = BTreeMap::new();
        while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
            let text = text_of(cell.get_value(), reader.styles().get(style));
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
        sheets.push(Sheet { name, lines: Some(lines.collect()) });
    }
    Ok(sheets)
}

fn text_of(value: &DataRef, style: Option<&Style>) -> String {
    let format = style.and_then(|it| it.number_format.as_ref()).map_or("", |it| &it.format_code);
    let text = match value {
        DataRef::Int(number) => number_text(*number as f64, format),
        DataRef::Float(number) => number_text(*number, format),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            trim(text).into()
        }
        DataRef::SharedString(text) => trim(text).into(),
        DataRef::Bool(flag) => flag.to_string(),
        DataRef::DateTime(moment) => {
            return moment_text(moment).unwrap_or_else(|| moment.as_f64().to_string());
        }
        DataRef::Error(_) => "#ERROR".into(),
        DataRef::Empty => String::new(),
    };
    // This makes it no plain number, so that the user has to say whether to go without it.
    let is_struck = style.and_then(|it| it.font.as_ref()).is_some_and(|font| font.strikethrough);
    if is_struck && text.starts_with(|c: char| c.is_ascii_digit()) {
        text + " (struck out)"
    } else {
        text
    }
}

/// A cell that shows 97% holds 0.97, and one that shows "150 lb" may hold only 150.
fn number_text(number: f64, format: &str) -> String {
    let (mut literal, mut is_share) = (String::new(), false);
    let mut letters = format.chars().take(80).take_while(|&letter| letter != ';');
    while let Some(letter) = letters.next() {
        match letter {
            '"' => literal.extend(letters.by_ref().take_while(|&letter| letter != '"')),
            '\\' => literal.extend(letters.next()),
            '_' | '*' => drop(letters.next()),
            other => is_share |= other == '%',
        }
    }
    let (number, unit) = if is_share { (number * 100.0, "%") } else { (number, literal.trim()) };
    // A spreadsheet keeps 15 digits; the rest is the noise of binary fractions.
    let mut text = format!("{number:.14e}").parse().unwrap_or(number).to_string();
    // A fourth decimal keeps the point from being taken for a thousands mark.
    if text.split_once('.').is_some_and(|(_, decimals)| decimals.len() == 3) {
        text.push('0');
    }
    if Unit::find(unit).is_some() { format!("{text} {unit}") } else { text }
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
