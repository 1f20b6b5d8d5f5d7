//! From a cell's text to values and findings.

use pmed_model::Number;

use crate::account::NoteKind;
use crate::amount::Amount;
use crate::beyond::{Beyond, Device};
use crate::choices::{Choice, DecimalMark, Question};
use crate::dates::Stamp;
use crate::fields::is_yes;
use crate::ledger::{Ledger, Series, SeriesId};
use crate::vocabulary::lists::NO;
use crate::vocabulary::{Circumstance, Heading, Target};
use crate::words::{among, excerpt, fold, key, quote};

#[derive(Clone, Copy)]
pub(crate) struct Cell<'a> {
    pub(crate) text: &'a str,
    pub(crate) column: &'a str,
    pub(crate) heading: &'a Heading,
    /// The unit that the row gives, which comes before the heading's.
    pub(crate) unit: Option<&'a str>,
}

/// The values of one row.
pub(crate) struct Gathered {
    stamp: Stamp,
    line: u32,
    /// The file's decimal mark, if it is known.
    mark: Option<DecimalMark>,
    /// What measured the glucose, if the file's layout shows it.
    pub(crate) device: Option<Device>,
    pub(crate) values: Vec<(SeriesId, Number)>,
}

/// The two halves of "120/80", "120 over 80" or "120x80".
pub(crate) fn split_pressure(text: &str) -> Option<[String; 2]> {
    let text = fold(text).replace(" over ", "/").replace(" zu ", "/").replace(" sur ", "/");
    let (systolic, diastolic) = text.split_once(['/', '\\', '-', 'x'])?;
    let halves = [systolic, diastolic].map(|half| half.trim().to_owned());
    halves.iter().all(|half| Amount::fills(half)).then_some(halves)
}

impl Gathered {
    pub(crate) fn new(stamp: Stamp, line: u32, mark: Option<DecimalMark>) -> Self {
        Self { stamp, line, mark, device: None, values: Vec::new() }
    }

    pub(crate) fn read(&mut self, cell: Cell, ledger: &mut Ledger) {
        let word = key(cell.text);
        match &cell.heading.target {
            Target::Finding(finding) => {
                ledger.speaks_of_findings(self.stamp.date);
                if is_yes(cell.text) {
                    ledger.add_finding(self.stamp, *finding, cell.column);
                } else if !among(NO, &word) && !cell.text.chars().all(|c| "-–— ✗✘☐❌".contains(c))
                {
                    self.refuse(cell, "is neither yes nor no", ledger);
                }
            }
            _ if word.is_empty() => {}
            Target::Measurements(all) => {
                all.iter().for_each(|&at| self.read_value(at, cell, ledger))
            }
            Target::Pressure(_) if !word.contains(char::is_numeric) => self.read_word(cell, ledger),
            Target::Pressure(taken) => self.read_pressure(*taken, cell, ledger),
            Target::Doubtful(_) => {}
        }
    }

    fn read_value(&mut self, at: usize, cell: Cell, ledger: &mut Ledger) {
        let scale = ledger.vocabulary.scales[at];
        let measurement = scale.measurement;
        if cell.heading.nature.rank(measurement.daily_rule()).is_none() {
            let (column, label) = (quote(cell.column), &measurement.label);
            let text =
                format!("{column}, since the pathway does not take the day's extreme of {label}");
            return match ledger.vocabulary.form.extremes {
                true => ledger.note(NoteKind::Warning, format!("Alerts will not see {text}")),
                false => ledger.note(NoteKind::Skipped, text),
            };
        }
        let device = || self.device.unwrap_or_else(|| Device::of_column(cell.column));
        let unit = cell.unit.filter(|it| !it.is_empty()).or(cell.heading.unit.as_deref());
        let beyond = Beyond::parse(cell.text)
            .and_then(|it| it.value(&scale, unit, device(), ledger.vocabulary.form));
        let chosen = measurement
            .options
            .iter()
            .flatten()
            .find(|option| key(&option.label) == key(cell.text));
        if let Some(option) = chosen.filter(|_| !Amount::fills(cell.text)) {
            self.push(at, cell, Some(&measurement.unit), option.value, ledger);
        } else if let Some(stand_in) = beyond {
            ledger.tally(NoteKind::Warning, format!("{} {}", quote(cell.text), stand_in.why));
            self.push(at, cell, stand_in.unit.as_deref(), stand_in.number, ledger);
        } else if cell.text.contains(char::is_numeric) {
            self.read_number(at, cell, ledger);
        } else {
            self.read_word(cell, ledger);
        }
    }

    fn read_word(&self, cell: Cell, ledger: &mut Ledger) {
        if Beyond::parse(cell.text).is_some() {
            return self.refuse(
                cell,
                "is past the meter's range, so it has no exact value",
                ledger,
            );
        }
        let (column, text) = (quote(cell.column), quote(cell.text));
        let kind = if among(NO, &key(cell.text)) { NoteKind::Skipped } else { NoteKind::Warning };
        ledger.tally(kind, format!("{text} under {column} is not a number and was left out"));
    }

    fn push(
        &mut self,
        measurement: usize,
        cell: Cell,
        unit: Option<&str>,
        number: Number,
        ledger: &mut Ledger,
    ) {
        let (column, unit) = (cell.column.to_owned(), unit.map(excerpt));
        let series =
            ledger.series(Series { measurement, column, unit, nature: cell.heading.nature });
        self.values.push((series, number));
    }

    fn read_pressure(&mut self, taken: Option<Circumstance>, cell: Cell, ledger: &mut Ledger) {
        let Some(halves) = split_pressure(cell.text) else {
            return self.refuse(cell, "is not a blood pressure like 120/80", ledger);
        };
        let suffix = Amount::parse(&halves[1]).map(|it| it.suffix).filter(|it| !it.is_empty());
        let unit = suffix.as_deref().or(cell.unit);
        for (text, measurements) in halves.iter().zip(ledger.vocabulary.pressure_parts(taken)) {
            for at in measurements {
                self.read_value(at, Cell { text, unit, ..cell }, ledger);
            }
        }
    }

    fn read_number(&mut self, measurement: usize, cell: Cell, ledger: &mut Ledger) {
        let scale = ledger.vocabulary.scales[measurement];
        let amount = Amount::parse(cell.text);
        let Some((amount, Ok(unit))) = amount.as_ref().map(|it| (it, it.unit(&scale))) else {
            let is_bound = cell.text.starts_with(['<', '>', '≤', '≥']);
            let problem =
                if is_bound { "is a bound, not an exact value" } else { "is not a plain number" };
            return self.refuse(cell, problem, ledger);
        };
        let unit = unit.or(cell.unit.filter(|it| !it.is_empty())).or(cell.heading.unit.as_deref());
        let chosen_unit = ledger.choices.units.get(&scale.measurement.id).map(String::as_str);
        let number = match (amount.if_grouped, self.mark.or(ledger.choices.decimal_mark)) {
            (None, _) => Some(amount.value),
            (Some(_), Some(mark)) if amount.mark == Some(mark) => Some(amount.value),
            (Some(grouped), Some(_)) => Some(grouped),
            (Some(_), None) => {
                amount.likely_value(&scale, unit.or(chosen_unit).unwrap_or(&scale.measurement.unit))
            }
        };
        let Some(number) = number else { return ledger.ask(mark_question(cell.text)) };
        self.push(measurement, cell, unit, number, ledger);
    }

    /// A list such as "thirst; headache".
    pub(crate) fn read_findings(&self, text: &str, column: &str, ledger: &mut Ledger) {
        ledger.speaks_of_findings(self.stamp.date);
        let vocabulary = ledger.vocabulary;
        // A label may itself hold a comma or a space, so the longer pieces are tried first.
        let mut pieces = vec![text];
        for marks in [&[';', '|', '\n'][..], &[',', '/', '+', '&']] {
            let split = pieces.into_iter().flat_map(|piece| match vocabulary.finding(piece) {
                Some(_) => vec![piece],
                None => piece.split(marks).collect(),
            });
            pieces = split.collect();
        }
        for piece in pieces {
            let joins = |word: &&str| among("and und et y e en i och og", &key(word));
            let each_word = piece.split_whitespace().filter(|word| !joins(word));
            let each_word = || each_word.map(|word| vocabulary.finding(word)).collect();
            match vocabulary.finding(piece).map(|finding| vec![finding]).or_else(each_word) {
                Some(findings) => {
                    findings.into_iter().for_each(|it| ledger.add_finding(self.stamp, it, column))
                }
                None if key(piece).is_empty() || among(NO, &key(piece)) => {}
                None => {
                    let text =
                        format!("{} is not one of the pathway's findings", quote(piece.trim()));
                    ledger.tally(NoteKind::Warning, text);
                }
            }
        }
    }

    fn refuse(&self, cell: Cell, problem: &str, ledger: &mut Ledger) {
        let problem = format!("{} under {} {problem}", quote(cell.text), quote(cell.column));
        ledger.fault(Some(self.stamp.date), self.line, &problem);
    }
}

fn mark_question(example: &str) -> Question {
    Question {
        text: format!(
            "{} can be read in two ways. Which is the file's decimal mark?",
            quote(example)
        ),
        options: vec![
            ("A point, as in 1,234.5".into(), Choice::DecimalMark(DecimalMark::Point)),
            ("A comma, as in 1.234,5".into(), Choice::DecimalMark(DecimalMark::Comma)),
        ],
    }
}
