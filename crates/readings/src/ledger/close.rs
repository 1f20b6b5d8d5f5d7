//! Closing the ledger: units are settled, values converted and checked, and the account written.

use std::collections::{BTreeMap, BTreeSet};
use std::mem::take;

use pmed_model::Number;

use super::{Ledger, MOST_FAULTS_A_DAY, Series};
use crate::account::{Day, Fault, Reading};
use crate::catalogue::{Unit, same_unit};
use crate::vocabulary::lists::SECOND_BEST;
use crate::words::{among, excerpt, quote, words};
use crate::{Choice, FileReadings, Meaning, Note, NoteKind, Question, Scale, unit_label};

impl Ledger<'_> {
    /// `looked_for` completes "looked for ..." if nothing was found.
    pub(crate) fn close(mut self, looked_for: &str) -> FileReadings {
        let series = self.settle_series();
        let undated = take(&mut self.undated_faults).into_iter();
        self.file.faults.extend(undated.map(|text| Fault { date: None, text }));
        for (date, mut open) in take(&mut self.days) {
            let mut faults: Vec<Fault> =
                open.faults.into_iter().map(|text| Fault { date: Some(date), text }).collect();
            // Where times are missing or equal, the order of the rows says which reading is the last.
            if self.backwardness > 0 {
                open.entries.sort_by_key(|entry| std::cmp::Reverse(entry.line));
            }
            let mut readings = Vec::with_capacity(open.entries.len());
            for entry in open.entries {
                let Some((measurement, unit)) = series.get(&entry.series) else { continue };
                match checked(&self.vocabulary.scales[*measurement], entry.number, unit) {
                    Ok(value) => readings.push(Reading {
                        measurement: *measurement,
                        time: entry.time,
                        value,
                    }),
                    Err(_) if faults.len() >= MOST_FAULTS_A_DAY => {}
                    Err(problem) => faults.push(Fault::at(Some(date), entry.line, &problem)),
                }
            }
            self.file.faults.append(&mut faults);
            if !readings.is_empty() || !open.findings.is_empty() {
                self.file.days.insert(date, Day { readings, findings: open.findings });
            }
        }
        self.write_notes();
        if self.file.days.is_empty() && self.file.questions.is_empty() {
            self.file.unusable = Some(self.why_unusable(looked_for));
        }
        self.file
    }

    /// The measurement and the unit of each series that counts.
    fn settle_series(&mut self) -> BTreeMap<u32, (usize, String)> {
        let mut numbers: BTreeMap<u32, Vec<Number>> = BTreeMap::new();
        for entry in self.days.values().flat_map(|day| &day.entries) {
            numbers.entry(entry.series).or_default().push(entry.number);
        }
        let all = take(&mut self.series);
        let used: Vec<_> = all.iter().filter(|(_, id)| numbers.contains_key(id)).collect();
        let (mut settled, mut assumed) = (BTreeMap::new(), BTreeSet::new());
        for &(series, id) in &used {
            let is_better =
                |other: &Series| other.measurement == series.measurement && !other.second_best;
            if series.second_best && used.iter().any(|(other, _)| is_better(other)) {
                let text =
                    format!("{}, since the file has a better column for it", quote(&series.column));
                self.note(NoteKind::Skipped, text);
                continue;
            }
            if words(&series.column).iter().any(|word| among(SECOND_BEST, word))
                && series.second_best
            {
                let label = &self.vocabulary.form.measurements[series.measurement].label;
                self.note(
                    NoteKind::Assumed,
                    format!("{} stands for {label}", quote(&series.column)),
                );
            }
            let mut numbers = numbers.remove(id).unwrap_or_default();
            numbers.sort_unstable();
            let Some(unit) = series.unit.clone().or_else(|| self.unit_of_bare(series, &numbers))
            else {
                continue;
            };
            let unit = Unit::find(&unit).map_or(unit, |known| known.code.into());
            let scale = self.vocabulary.scales[series.measurement];
            let own = &scale.measurement.unit;
            if series.unit.is_none() && unit == *own && scale.units().len() > 1 {
                assumed.insert(format!("{} in {}", scale.measurement.label, unit_label(own)));
            } else if !same_unit(&unit, own) && scale.convert(1.into(), &unit).is_some() {
                let (label, from, to) =
                    (&scale.measurement.label, unit_label(&unit), unit_label(own));
                self.note(NoteKind::Converted, format!("{label} from {from} to {to}"));
            }
            settled.insert(*id, (series.measurement, unit));
        }
        if !assumed.is_empty() {
            let text = Vec::from_iter(assumed).join(", ");
            self.note(NoteKind::Assumed, format!("Where the file gives no unit: {text}"));
        }
        settled
    }

    /// The unit of `sorted` values that have none, or `None` after asking for it.
    fn unit_of_bare(&mut self, series: &Series, sorted: &[Number]) -> Option<String> {
        let (low, median, high) = (sorted.first()?, sorted[sorted.len() / 2], sorted.last()?);
        let scale = self.vocabulary.scales[series.measurement];
        let (id, label, own) =
            (&scale.measurement.id, &scale.measurement.label, &scale.measurement.unit);
        if let Some(chosen) = self.choices.units.get(id) {
            return Some(chosen.clone());
        }
        let mut units = scale.rival_units(median);
        let looks_like_own = units.is_empty();
        if looks_like_own {
            units = scale.units().split_off(1);
            units.retain(|unit| self.captioned_units.contains(unit));
        }
        let Some(rival) = units.first() else { return Some(own.clone()) };
        let doubt = if looks_like_own {
            format!("may be in {}, which the file mentions", unit_label(rival))
        } else if scale.is_plausible(median) {
            "would fit more than one".to_owned()
        } else {
            format!("is outside the plausible range of {}", scale.range_in(own))
        };
        let values = if low == high { low.to_string() } else { format!("{low} to {high}") };
        units.push(own);
        let option = |unit: &&str| {
            let choice = Choice::Unit { measurement: id.clone(), unit: (*unit).into() };
            (unit_label(unit).to_owned(), choice)
        };
        self.ask(Question {
            text: format!(
                "{label} has no unit in the file, and {values} {doubt}. Which unit is it in?"
            ),
            options: units.iter().map(option).collect(),
        });
        None
    }

    fn write_notes(&mut self) {
        if self.has_utc {
            self.file.needs_utc_offset = self.choices.utc_offset.is_none();
            let (kind, text) = match self.choices.utc_offset {
                None => (
                    NoteKind::Warning,
                    "Times are in UTC, so a reading near midnight may be on the wrong day".into(),
                ),
                Some(minutes) => {
                    let (sign, size) =
                        (if minutes < 0 { '-' } else { '+' }, minutes.unsigned_abs());
                    (
                        NoteKind::Converted,
                        format!("Times from UTC to UTC{sign}{:02}:{:02}", size / 60, size % 60),
                    )
                }
            };
            self.notes.insert((kind, text), None);
        }
        if let Some(unused) = self.unused_columns() {
            self.notes
                .insert((NoteKind::Skipped, format!("Unused columns or codes: {unused}")), None);
        }
        let notes = take(&mut self.notes).into_iter().map(|((kind, text), times)| match times {
            Some(times @ 2..) => Note { kind, text: format!("{text} ({times} times)") },
            _ => Note { kind, text },
        });
        self.file.notes = notes.collect();
    }

    fn unused_columns(&self) -> Option<String> {
        const SHOWN: usize = 8;
        let unused = self.file.columns.iter().filter(|column| column.meaning == Meaning::Ignore);
        let names: Vec<String> = unused.map(|column| quote(&column.name)).collect();
        match names.len() {
            0 => None,
            1..=SHOWN => Some(names.join(", ")),
            all => Some(format!("{} and {} more", names[..SHOWN].join(", "), all - SHOWN)),
        }
    }

    fn why_unusable(&self, looked_for: &str) -> String {
        let faults = self.file.faults.iter().take(3).map(|fault| fault.text.clone());
        let notes = self.file.notes.iter().filter_map(|note| match note.kind {
            NoteKind::Skipped => Some(format!("Skipped: {}", note.text)),
            NoteKind::Warning => Some(note.text.clone()),
            _ => None,
        });
        let found: String = faults.chain(notes).map(|text| format!("\n- {text}")).collect();
        format!("No usable reading was found.{found}\nLooked for {looked_for}.")
    }
}

/// A value in the pathway's unit, or what is wrong with it.
fn checked(scale: &Scale, number: Number, unit: &str) -> Result<Number, String> {
    let (label, own) = (&scale.measurement.label, &scale.measurement.unit);
    match scale.convert(number, unit) {
        Some(value) if scale.is_plausible(value) => Ok(value),
        Some(_) => Err(format!(
            "{label} {number} is outside the plausible range of {}",
            scale.range_in(unit)
        )),
        None => Err(format!("{label} is in {}, which cannot be converted to {own}", excerpt(unit))),
    }
}
