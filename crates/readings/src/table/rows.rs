//! Reading a table's rows.

use pmed_model::InputError;

use super::grid::Line;
use super::kinds::Kinds;
use super::layout::Layout;
use super::patients::check_one_patient;
use super::sections::Section;
use crate::amount::Amount;
use crate::cell::{Cell, Gathered, TOO_HIGH, TOO_LOW};
use crate::dates::{Stamp, Written, parse_time, settle_order};
use crate::ledger::{Ledger, Row};
use crate::words::{among, key, quote};
use crate::{DateOrder, DecimalMark, NoteKind};

struct Rows<'a> {
    layout: &'a Layout,
    order: DateOrder,
    mark: Option<DecimalMark>,
    kinds: Kinds,
    /// The header's width, if commas part the cells.
    comma_width: Option<usize>,
    /// The date that a row with only a time continues.
    last: Option<Stamp>,
}

pub(super) fn read(
    section: &Section,
    layout: &Layout,
    has_commas: bool,
    ledger: &mut Ledger,
) -> Result<(), InputError> {
    let texts: Vec<_> = section.rows.iter().map(|line| layout.timing.date_text(line)).collect();
    let written: Vec<_> = texts.iter().map(|text| Written::parse_or_count(text)).collect();
    let dates: Vec<_> =
        texts.iter().zip(&written).filter_map(|(text, it)| Some((&**text, (*it)?))).collect();
    let heading = layout.timing.date.first().map_or("", |&at| &layout.names[at]);
    let dated =
        || section.rows.iter().zip(&written).filter(|(_, it)| it.is_some()).map(|(line, _)| line);
    check_one_patient(layout, dated(), ledger.vocabulary)?;
    let mut rows = Rows {
        layout,
        order: settle_order(&dates, heading, ledger),
        mark: decimal_mark(layout, dated()),
        kinds: Kinds::default(),
        comma_width: section.header.filter(|_| has_commas).map(|header| header.cells.len()),
        last: None,
    };
    let mut all = section.rows.iter().zip(&texts).zip(&written);
    all.try_for_each(|((line, text), written)| rows.read(line, text, *written, ledger))
}

/// The mark of the numbers that can be read in only one way, if they agree.
fn decimal_mark<'a>(layout: &Layout, lines: impl Iterator<Item = &'a Line>) -> Option<DecimalMark> {
    let cells = lines.flat_map(|line| layout.value_positions().map(|at| line.cell(at)));
    let amounts = cells.filter(|cell| cell.contains(['.', ','])).filter_map(Amount::parse);
    let mut marks = amounts.filter(|amount| amount.if_grouped.is_none()).filter_map(|it| it.mark);
    marks.next().filter(|&first| marks.all(|mark| mark == first))
}

impl Rows<'_> {
    fn read(
        &mut self,
        line: &Line,
        date: &str,
        written: Option<Written>,
        ledger: &mut Ledger,
    ) -> Result<(), InputError> {
        let layout = self.layout;
        let stamp = self.stamp(line, date, written, ledger);
        let kind = layout.long.as_ref().and_then(|long| self.kinds.of(long, line, ledger));
        let row_type = layout.row_type.map(|at| row_type(line.cell(at)));
        let mut cells = Vec::new();
        for column in layout.values.iter().filter(|column| !line.cell(column.at).is_empty()) {
            if column.row_type.is_some_and(|wanted| Some(wanted) != row_type.as_deref()) {
                let kind = quote(layout.row_type.map_or("", |at| line.cell(at)));
                ledger.tally(
                    NoteKind::Skipped,
                    format!("Rows of type {kind}, which are not sensor readings"),
                );
                continue;
            }
            let (text, unit) = (line.cell(column.at), column.unit_at.map(|at| line.cell(at)));
            cells.push(Cell {
                text,
                column: &layout.names[column.at],
                heading: &column.heading,
                unit,
            });
        }
        if let (Some(long), Some((column, heading))) = (&layout.long, &kind) {
            let unit = long
                .unit_at
                .map(|at| line.cell(at))
                .filter(|it| !it.is_empty())
                .or(long.unit.as_deref());
            cells.push(Cell { text: line.cell(long.value), column, heading, unit });
        }
        let has_number = cells.iter().any(|cell| cell.text.contains(|c: char| c.is_numeric()));
        if let Some(reason) = layout.reason_to_skip(line, date) {
            has_number.then(|| ledger.tally(NoteKind::Skipped, reason.into()));
            return Ok(());
        }
        let Some(stamp) = stamp else {
            has_number.then(|| ledger.fault(None, line.number, &why_no_date(date)));
            return Ok(());
        };
        if let Some(doubt) = has_number.then(|| layout.doubt(line, self.comma_width)).flatten() {
            ledger.fault(Some(stamp.date), line.number, &doubt);
            return Ok(());
        }
        let mut gathered = Gathered::new(stamp.date, line.number, self.mark);
        for cell in cells {
            let limit = self.sensor_limit(cell.text, ledger);
            gathered.read(Cell { text: limit.as_deref().unwrap_or(cell.text), ..cell }, ledger);
        }
        for &at in &layout.findings {
            // A list in the last column spills over if its commas have no quotes around them.
            let spilled = if self.comma_width == Some(at + 1) { line.cells.len() } else { 0 };
            (at..spilled.max(at + 1)).for_each(|at| gathered.read_findings(line.cell(at), ledger));
        }
        ledger.add(Row {
            stamp,
            line: line.number,
            values: gathered.values,
            identity: line.cells.as_slice(),
        })
    }

    fn stamp(
        &mut self,
        line: &Line,
        date: &str,
        written: Option<Written>,
        ledger: &mut Ledger,
    ) -> Option<Stamp> {
        let timing = &self.layout.timing;
        // A diary may give the date on a row of its own, and then only times in that column.
        let lone_time =
            written.is_none().then_some(date).filter(|it| it.contains(':')).and_then(parse_time);
        let time = timing.time_of(line).or(lone_time);
        let has_no_date = lone_time.is_some() || matches!(date, "" | "\"" | "''");
        if has_no_date && time.is_some() && self.last.is_some() {
            ledger.tally(
                NoteKind::Assumed,
                "Rows with a time and no date belong to the date above".into(),
            );
        } else if !date.is_empty() {
            self.last = written.and_then(|written| written.stamp(self.order));
        } else {
            return None;
        }
        let stamp = self.last?;
        Some(ledger.localise(Stamp {
            time: time.or(stamp.time),
            in_utc: stamp.in_utc || timing.in_utc,
            ..stamp
        }))
    }

    fn sensor_limit(&self, text: &str, ledger: &mut Ledger) -> Option<String> {
        let (low, high) = self.layout.vendor?.sensor_limits?;
        let limit = match key(text) {
            word if among(TOO_LOW, &word) => low,
            word if among(TOO_HIGH, &word) => high,
            _ => return None,
        };
        let note = format!(
            "{} is past the sensor's range and was read as its limit, {limit} mg/dL",
            quote(text)
        );
        ledger.tally(NoteKind::Warning, note);
        Some(format!("{limit} mg/dL"))
    }
}

/// "EGV" as `egv`, and a spreadsheet's "1.0" as `1`.
fn row_type(cell: &str) -> String {
    Amount::parse(cell).map_or_else(|| key(cell), |amount| amount.value.0.normalize().to_string())
}

fn why_no_date(text: &str) -> String {
    if text.is_empty() {
        "the row has readings and no date".into()
    } else if Written::parse(&format!("{text} 2000")).is_some() {
        format!("the date {} has no year; write it like 2026-03-13", quote(text))
    } else {
        format!(
            "{} is not a date, or not in the order of the others; write it like 2026-03-13",
            quote(text)
        )
    }
}
