//! Reading a table's rows.

use std::borrow::Cow;

use pmed_model::InputError;

use super::date_order::settle_order;
use super::grid::Line;
use super::kinds::Kinds;
use super::layout::{Layout, Place};
use super::offsets::zone_question;
use super::sections::Section;
use super::titles;
use crate::account::NoteKind;
use crate::amount::Amount;
use crate::beyond::{self, Beyond, Device};
use crate::cell::{Cell, Gathered};
use crate::choices::{DateOrder, DecimalMark, Question};
use crate::dates::{Stamp, Written, Zone, parse_time};
use crate::fields::is_yes;
use crate::ledger::{Field, Ledger, Row};
use crate::vocabulary::lists::NO;
use crate::vocabulary::{Heading, Target};
use crate::words::{among, key, quote};

struct Rows<'a> {
    layout: &'a Layout,
    order: DateOrder,
    mark: Option<DecimalMark>,
    kinds: Kinds,
    /// The header's width, if commas part the cells.
    comma_width: Option<usize>,
    /// The date that a row with only a time continues.
    last: Option<Stamp>,
    /// About the dates. They wait for a row that the pathway has a use for.
    questions: Vec<Question>,
}

/// A row's cell for something that the pathway asks for.
struct Wanted<'a> {
    text: &'a str,
    column: Cow<'a, str>,
    heading: Cow<'a, Heading>,
    unit: Option<&'a str>,
}

pub(super) fn read(
    section: &Section,
    layout: &Layout,
    place: Place,
    ledger: &mut Ledger,
) -> Result<(), InputError> {
    let texts: Vec<_> = section.rows.iter().map(|line| layout.timing.date_text(line)).collect();
    let written: Vec<_> = texts.iter().map(|text| Written::parse_or_count(text)).collect();
    let dates: Vec<_> =
        texts.iter().zip(&written).filter_map(|(text, it)| Some((&**text, (*it)?))).collect();
    let heading = layout.timing.date.first().map_or("", |&at| &layout.names[at]);
    let dated = section.rows.iter().zip(&written).filter(|(_, it)| it.is_some());
    let (order, which_order) = settle_order(&dates, heading, ledger);
    let which_column = layout.timing.question(section.rows, &layout.names);
    let questions: Vec<Question> = which_column.into_iter().chain(which_order).collect();
    layout.timing.warn_if_clerical(&layout.names, ledger);
    let mut rows = Rows {
        layout,
        order,
        mark: decimal_mark(layout, dated.map(|(line, _)| line)),
        kinds: Kinds::default(),
        comma_width: section.header.filter(|_| place.has_commas).map(|header| header.cells.len()),
        last: None,
        questions: questions.clone(),
    };
    let has_subheadings = titles::has_subheadings(section.rows, |at| {
        let time = layout.timing.times.as_ref().and_then(|times| times.of(&section.rows[at]));
        written[at]?.stamp(order).map(|stamp| Stamp { time: time.or(stamp.time), ..stamp })
    });
    for ((line, text), written) in section.rows.iter().zip(&texts).zip(&written) {
        if let Some(title) = titles::subheading(line).filter(|_| has_subheadings) {
            ledger.begin_table(&titles::within(place.name, title), &layout.kin);
            rows.questions.clone_from(&questions);
        }
        rows.read(line, text, *written, ledger)?;
    }
    Ok(())
}

/// The mark of the numbers that can be read in only one way, if they agree.
fn decimal_mark<'a>(layout: &Layout, lines: impl Iterator<Item = &'a Line>) -> Option<DecimalMark> {
    let cells = lines.flat_map(|line| layout.value_positions().map(|at| line.cell(at)));
    let amounts = cells.filter(|cell| cell.contains(['.', ','])).filter_map(Amount::parse);
    let mut marks = amounts.filter(|amount| amount.if_grouped.is_none()).filter_map(|it| it.mark);
    marks.next().filter(|&first| marks.all(|mark| mark == first))
}

impl<'a> Rows<'a> {
    fn read(
        &mut self,
        line: &'a Line,
        date: &str,
        written: Option<Written>,
        ledger: &mut Ledger,
    ) -> Result<(), InputError> {
        let layout = self.layout;
        let stamp = self.stamp(line, date, written, ledger);
        let fields = layout.fields_of(line);
        let cells = self.wanted(line, ledger);
        let says_something =
            |text: &str| is_yes(text) || !(key(text).is_empty() || among(NO, &key(text)));
        let has_reading = cells.iter().any(|cell| match cell.heading.target {
            Target::Finding(_) => is_yes(cell.text),
            _ => cell.text.contains(char::is_numeric) || Beyond::parse(cell.text).is_some(),
        });
        let has_content = has_reading
            || cells.iter().any(|cell| says_something(cell.text))
            || layout.findings.iter().any(|&at| says_something(line.cell(at)));
        if let Some(reason) = layout.reason_to_skip(line, date) {
            has_reading.then(|| ledger.tally(NoteKind::Skipped, reason.into()));
            return Ok(());
        }
        if has_content && !ledger.is_chosen(&fields) {
            return Ok(());
        }
        if has_content {
            self.questions.drain(..).for_each(|question| ledger.ask(question));
        }
        let Some(stamp) = stamp else {
            has_reading.then(|| ledger.fault(None, line.number, &why_no_date(date)));
            return Ok(());
        };
        if has_reading && layout.is_shifted(line, self.comma_width) {
            let problem = "a comma seems to have split a number in two; put such numbers in quotes, or use a point";
            ledger.fault(Some(stamp.date), line.number, problem);
            return Ok(());
        }
        let vetted = if has_content {
            ledger.vet(stamp, line.number, &fields)
        } else {
            Some(Default::default())
        };
        let Some(vetted) = vetted else { return Ok(()) };
        if has_reading {
            self.check_time(line, ledger);
        }
        let mut gathered = Gathered::new(stamp, line.number, self.mark);
        gathered.device = layout.vendor.and_then(|vendor| vendor.device);
        for cell in cells {
            let Some(Wanted { text, column, heading, unit }) = by_tag(cell, &fields, ledger) else {
                continue;
            };
            gathered.read(Cell { text, column: &column, heading: &heading, unit }, ledger);
        }
        if layout.values.iter().any(|column| matches!(column.heading.target, Target::Finding(_))) {
            ledger.speaks_of_findings(stamp.date);
        }
        for &at in &layout.findings {
            // A list in the last column spills over if its commas have no quotes around them.
            let spilled = if self.comma_width == Some(at + 1) { line.cells.len() } else { 0 };
            for cell in at..spilled.max(at + 1) {
                gathered.read_findings(line.cell(cell), &layout.names[at], ledger);
            }
        }
        let (values, identity) = (&gathered.values, line.cells.as_slice());
        ledger.add(Row {
            stamp,
            line: line.number,
            values,
            vetted: &vetted,
            identity,
            is_record: false,
        })
    }

    fn wanted(&mut self, line: &'a Line, ledger: &mut Ledger) -> Vec<Wanted<'a>> {
        let layout = self.layout;
        let row_type = layout.row_type.map(|at| row_type(line.cell(at)));
        let mut cells = Vec::new();
        let past_range = layout.statuses.iter().find_map(|&at| beyond::in_status(line.cell(at)));
        for column in &layout.values {
            let is_a_sensors = || Device::of_column(&layout.names[column.at]) == Device::Sensor;
            let text = match (line.cell(column.at), past_range) {
                ("" | "0", Some(word)) if is_a_sensors() => word,
                ("", _) => continue,
                (text, _) => text,
            };
            if column.row_type.is_some_and(|wanted| Some(wanted) != row_type.as_deref()) {
                let kind = quote(layout.row_type.map_or("", |at| line.cell(at)));
                let text = format!("Rows of type {kind}, which are not sensor readings");
                ledger.tally(NoteKind::Skipped, text);
                continue;
            }
            cells.push(Wanted {
                text,
                column: Cow::Borrowed(&layout.names[column.at]),
                heading: Cow::Borrowed(&column.heading),
                unit: column.unit_at.map(|at| line.cell(at)),
            });
        }
        if let Some(long) = &layout.long
            && let Some((name, heading)) = self.kinds.of(long, line, ledger)
        {
            let unit = long.unit_at.map(|at| line.cell(at)).filter(|it| !it.is_empty());
            cells.push(Wanted {
                text: line.cell(long.value),
                column: name.into(),
                heading: Cow::Owned(heading),
                unit: unit.or(long.unit.as_deref()),
            });
        }
        cells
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
        let time = timing.times.as_ref().and_then(|times| times.of(line)).or(lone_time);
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
        let mut stamp = self.last?;
        let has_own_time =
            !has_no_date && stamp.time.is_some_and(|it| it != chrono::NaiveTime::MIN);
        if !(has_own_time && timing.times.as_ref().is_some_and(|times| times.is_rough(line))) {
            stamp.time = time.or(stamp.time);
        }
        if timing.in_utc && stamp.zone == Zone::Unstated {
            stamp.zone = Zone::Utc;
        }
        let stamp =
            timing.offset.as_ref().map_or(stamp, |offset| offset.apply(stamp, line, ledger));
        if let (Zone::Utc, None, Some(at)) =
            (stamp.zone, ledger.choices.utc_offset, timing.zone_name)
        {
            zone_question(line.cell(at)).into_iter().for_each(|question| ledger.ask(question));
        }
        Some(ledger.localise(stamp))
    }

    /// The order of a day's readings decides its last one, so a doubt about a time is told.
    fn check_time(&self, line: &Line, ledger: &mut Ledger) {
        let Some(times) = &self.layout.timing.times else { return };
        let text = times.text(line);
        if times.of(line).is_none() && !key(text).is_empty() {
            let text =
                format!("{} is not a time, so its reading counts as the day's first", quote(text));
            ledger.tally(NoteKind::Warning, text);
        } else if times.is_rough(line) && !key(text).is_empty() {
            let text = "Parts of the day, such as \"evening\", were given a usual hour";
            ledger.note(NoteKind::Assumed, text.into());
        }
    }
}

/// The cell with the measurement that its row's tag sends it to, if the pathway keeps any apart.
fn by_tag<'a>(
    cell: Wanted<'a>,
    fields: &[(Field, &str)],
    ledger: &mut Ledger,
) -> Option<Wanted<'a>> {
    if !cell.heading.follows_tags {
        return Some(cell);
    }
    let tag = ledger.tag(fields);
    let (column, target) =
        ledger.settle_tagged(&cell.column, &cell.heading.target, tag.as_ref(), cell.text)?;
    let heading = Cow::Owned(Heading { target, ..cell.heading.into_owned() });
    Some(Wanted { column: column.into(), heading, ..cell })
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
