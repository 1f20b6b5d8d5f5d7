//! Closing the ledger: tables and units are settled, values converted, and the account written.

use std::collections::{BTreeMap, BTreeSet};
use std::mem::take;

use chrono::NaiveDate;
use rust_decimal::Decimal;

use super::notes::{is_same, placed};
use super::state::{Ledger, MOST_FAULTS_A_DAY, OpenDay, PartId, SeriesId};
use super::values::Conversion;
use crate::account::{Day, Fault, FileReadings, NoteKind, Reading, Source};
use crate::vocabulary::lists::SENSOR;
use crate::words::{among, words};

/// A sensor gives a value at least this often.
const SENSOR_MINUTES: i64 = 15;

impl Ledger<'_> {
    /// `looked_for` completes "looked for ..." if nothing was found.
    pub(crate) fn close(mut self, looked_for: &str) -> FileReadings {
        let measurements: Vec<usize> = self.series.iter().map(|it| it.measurement).collect();
        let mut idle = self.settle_parts(|series| measurements[usize::from(series)]);
        let mut in_use = BTreeSet::new();
        for day in self.days.values_mut() {
            day.seen = Default::default();
            day.entries.retain(|entry| !idle.contains(&entry.part));
            day.findings.retain(|(_, part)| !idle.contains(part));
            in_use.extend(day.entries.iter().map(|entry| entry.series));
        }
        let outranked = self.outranked(&in_use);
        let parts =
            (0..).zip(&self.parts).filter(|(_, it)| !it.has_findings && !it.series.is_empty());
        idle.extend(
            parts.filter(|(_, it)| it.series.is_subset(&outranked)).map(|(id, _): (PartId, _)| id),
        );

        self.ask_about_fields(&idle);
        let is_whose_open = !self.file.questions.is_empty();
        let asked = take(&mut self.questions).into_iter().filter(|(part, _)| !idle.contains(part));
        self.file.questions.extend(asked.map(|(_, question)| question));
        let units = self.settle_units(&(&in_use - &outranked));
        for question in take(&mut self.file.questions) {
            if !self.file.questions.iter().any(|other| is_same(other, &question)) {
                self.file.questions.push(question);
            }
        }

        let undated =
            take(&mut self.undated_faults).into_iter().filter(|(part, _)| !idle.contains(part));
        self.file.faults.extend(undated.map(|(_, text)| Fault { date: None, text }));
        self.close_days(&units, &idle);
        if !is_whose_open {
            self.warn_of_unlike_weights();
        }
        self.file.layout =
            self.layout.iter().fold(self.file.format.clone(), |all, it| all + "\n" + it);
        self.write_notes();
        if self.file.days.is_empty()
            && self.file.lasting.is_empty()
            && self.file.questions.is_empty()
        {
            self.file.unusable = Some(self.why_unusable(looked_for));
        }
        self.file
    }

    fn close_days(&mut self, units: &BTreeMap<SeriesId, String>, idle: &BTreeSet<PartId>) {
        let vocabulary = self.vocabulary;
        let conversions = units.iter().map(|(&id, unit)| {
            let scale = vocabulary.scales[self.series[usize::from(id)].measurement];
            let is_from_a_sensor = scale.is("glucose") && self.is_from_a_sensor(id);
            let keeps_extremes = vocabulary.form.is_format_2();
            (id, Conversion { scale, unit, is_from_a_sensor, keeps_extremes })
        });
        let conversions: BTreeMap<SeriesId, Conversion> = conversions.collect();
        let mut sources: BTreeMap<(usize, String), Source> = BTreeMap::new();
        for (date, mut open) in take(&mut self.days) {
            open.faults.retain(|(part, _)| !idle.contains(part));
            let mut counts = BTreeMap::new();
            let day = self.close_day(date, open, &conversions, &mut counts);
            let series = counts.into_iter().map(|(id, count)| {
                let series = &self.series[usize::from(id)];
                (
                    series.measurement,
                    &vocabulary.form.measurements[series.measurement].label,
                    &series.column,
                    count,
                )
            });
            let after_measurements = vocabulary.form.measurements.len();
            let findings = day.findings.iter().map(|at| {
                (
                    after_measurements + at,
                    &vocabulary.form.findings[*at].label,
                    &self.finding_columns[at],
                    1,
                )
            });
            for (order, label, column, count) in series.chain(findings) {
                let source = sources.entry((order, column.clone())).or_insert_with(|| Source {
                    label: label.clone(),
                    column: column.clone(),
                    readings: 0,
                    first: date,
                    last: date,
                });
                (source.readings, source.last) = (source.readings + count, date);
            }
            if !day.readings.is_empty() || !day.findings.is_empty() {
                self.file.days.insert(date, day);
            }
        }
        self.file.sources = sources.into_values().collect();
    }

    /// `counts` gets how many readings each series gave.
    fn close_day(
        &mut self,
        date: NaiveDate,
        mut open: OpenDay,
        conversions: &BTreeMap<SeriesId, Conversion>,
        counts: &mut BTreeMap<SeriesId, usize>,
    ) -> Day {
        let mut faults: Vec<String> = open.faults.into_iter().map(|(_, text)| text).collect();
        // Where times are missing or equal, the order of the rows says which reading is the last.
        if self.backwardness > 0 {
            open.entries.sort_by_key(|entry| std::cmp::Reverse(entry.line));
        }
        let mut readings = Vec::with_capacity(open.entries.len());
        for mut entry in open.entries {
            let Some(conversion) = conversions.get(&entry.series) else { continue };
            let measurement = conversion.scale.measurement;
            if conversion.is_a_share(entry.number) {
                entry.number.0 *= Decimal::ONE_HUNDRED;
                self.note(
                    NoteKind::Converted,
                    format!("{} from a share of 1 to %", measurement.label),
                );
            }
            match conversion.value(entry.number) {
                Ok(value) => {
                    *counts.entry(entry.series).or_default() += 1;
                    if measurement.once {
                        self.file.lasting.insert(measurement.id.clone(), (date, value));
                        continue;
                    }
                    readings.push(Reading {
                        measurement: self.series[usize::from(entry.series)].measurement as u16,
                        time: entry.time,
                        value,
                        record: entry.record,
                        revision: entry.revision,
                        confirmed: false,
                    });
                }
                Err(_) if faults.len() >= MOST_FAULTS_A_DAY => {}
                Err(problem) => faults.push(placed(Some(date), entry.line, &problem)),
            }
        }
        readings.sort_by_key(|reading| reading.time);
        self.file.faults.extend(faults.into_iter().map(|text| Fault { date: Some(date), text }));
        Day { readings, findings: open.findings.into_iter().map(|(finding, _)| finding).collect() }
    }

    fn is_from_a_sensor(&self, id: SeriesId) -> bool {
        let is_dense = |day: &OpenDay| {
            let times = day.entries.iter().filter(|it| it.series == id).filter_map(|it| it.time);
            let mut gaps = times.clone().zip(times.skip(1)).map(|(one, next)| (next - one).abs());
            gaps.any(|gap| (1..=SENSOR_MINUTES).contains(&gap.num_minutes()))
        };
        words(&self.series[usize::from(id)].column).iter().any(|word| among(SENSOR, word))
            || self.days.values().any(is_dense)
    }

    /// A shared scale whose export says nothing of who stood on it.
    fn warn_of_unlike_weights(&mut self) {
        let most_apart = Decimal::new(112, 2);
        for (at, scale) in (0..).zip(&self.vocabulary.scales).filter(|(_, it)| it.is("weight")) {
            let days = self.file.days.iter().rev().take(self.needed_days);
            let weights = days.flat_map(|(&date, day)| {
                let readings = day.readings.iter().filter(move |it| it.measurement == at);
                readings.map(move |reading| (date, reading.value))
            });
            let mut pairs = weights.clone().zip(weights.skip(1));
            let jump = pairs.find(|((later, one), (earlier, other))| {
                (*later - *earlier).num_days() <= 1
                    && one.max(other).0 > one.min(other).0.saturating_mul(most_apart)
            });
            if let Some(((date, one), (_, other))) = jump {
                let [one, other] = [one, other].map(|it| it.rounded(1).0.normalize());
                let text = format!(
                    "{} jumps between {one} and {other} around {date}. Check that the file is about one person",
                    scale.measurement.label
                );
                self.note(NoteKind::Warning, text);
            }
        }
    }
}
