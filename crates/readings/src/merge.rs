//! From files' readings to one report a day.

use std::collections::{BTreeMap, BTreeSet};

use chrono::{NaiveDate, Timelike};
use pmed_model::{Daily, Form, Measurement, Number, Report, Reports};
use rust_decimal::Decimal;

use crate::FileReadings;
use crate::account::Reading;
use crate::words::count;

/// How many days a query takes from files unless the user says otherwise.
pub const DEFAULT_DAYS: usize = 3;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Merged {
    pub reports: Reports,
    /// How many readings each value stands for, by day and measurement id.
    pub counts: BTreeMap<(NaiveDate, String), usize>,
    /// Readings of these days that cannot be used. The reports lack them, which the user has to accept.
    pub faults: Vec<String>,
    pub warnings: Vec<String>,
}

/// The last `days` days with data in those of `files` that are ready, all read under `form`.
///
/// By default that is [`DEFAULT_DAYS`], or the whole of a reports file.
pub fn merge(form: &Form, files: &[&FileReadings], days: Option<usize>) -> Merged {
    let files: Vec<&FileReadings> = files.iter().copied().filter(|file| file.is_ready()).collect();
    let dates: BTreeSet<NaiveDate> =
        files.iter().flat_map(|file| file.days.keys()).copied().collect();
    let whole_from = files.iter().filter(|f| f.is_reports_file).filter_map(|f| f.period()).min();
    let days = days.unwrap_or(match whole_from {
        Some((first, _)) => dates.range(first..).count(),
        None => DEFAULT_DAYS,
    });
    let older = dates.len().saturating_sub(days);
    let mut merged = Merged::default();
    let mut repeats = 0;
    for &date in dates.iter().skip(older) {
        let of_files: Vec<_> = files.iter().filter_map(|file| file.days.get(&date)).collect();
        let mut values = BTreeMap::new();
        for (at, measurement) in form.measurements.iter().enumerate() {
            let lists =
                of_files.iter().map(|day| day.readings.iter().filter(move |r| r.measurement == at));
            let readings = distinct(lists.clone(), measurement);
            repeats += lists.flatten().count() - readings.len();
            if let Some(value) = combine(&readings, measurement) {
                values.insert(measurement.id.clone(), value);
                merged.counts.insert((date, measurement.id.clone()), readings.len());
            }
        }
        let findings = form.findings.iter().enumerate();
        let present =
            findings.filter(|(at, _)| of_files.iter().any(|day| day.findings.contains(at)));
        let findings = present.map(|(_, finding)| finding.id.clone()).collect();
        merged.reports.reports.push(Report { date, values, findings });
    }
    let first = dates.iter().nth(older).filter(|_| dates.len() >= days);
    for file in &files {
        let faults = file.faults.iter().filter(|it| it.date.is_none() || it.date.as_ref() >= first);
        merged.faults.extend(faults.map(|fault| format!("{}: {}", file.name, fault.text)));
        if let Some((_, last)) = file.period().filter(|(_, last)| Some(last) < first) {
            merged.warnings.push(format!("Nothing from {} is used: it ends on {last}.", file.name));
        }
    }
    if repeats > 0 {
        let readings = count(repeats, "reading");
        merged.warnings.push(format!("{readings} in more than one file counted once."));
    }
    let patients: BTreeSet<_> = files.iter().filter_map(|file| file.patient.as_ref()).collect();
    if patients.len() > 1 {
        merged.warnings.push(
            "The files have different patient ids. Check that all are about one person.".into(),
        );
    }
    merged
}

/// Drops a reading that an earlier file has too. Programs differ in the seconds and decimals they keep.
fn distinct<'a>(
    files: impl Iterator<Item = impl Iterator<Item = &'a Reading>>,
    measurement: &Measurement,
) -> Vec<&'a Reading> {
    let likeness = |reading: &Reading| {
        let minute = reading.time.map(|time| time.num_seconds_from_midnight() / 60);
        (minute, reading.value.rounded(measurement.decimals))
    };
    let mut kept: Vec<&Reading> = Vec::new();
    for readings in files {
        let mut unmatched = BTreeMap::new();
        kept.iter().for_each(|reading| *unmatched.entry(likeness(reading)).or_insert(0_usize) += 1);
        for reading in readings {
            match unmatched.get_mut(&likeness(reading)) {
                Some(left @ 1..) => *left -= 1,
                _ => kept.push(reading),
            }
        }
    }
    kept
}

fn combine(readings: &[&Reading], measurement: &Measurement) -> Option<Number> {
    let values = readings.iter().map(|reading| reading.value);
    let value = match (measurement.daily, readings) {
        (_, [only]) => only.value,
        (Daily::Min, _) => values.min()?,
        (Daily::Max, _) => values.max()?,
        (Daily::Last, _) => readings.iter().max_by_key(|reading| reading.time)?.value,
        (Daily::Mean, _) => {
            let sum =
                values.into_iter().try_fold(Decimal::ZERO, |sum, it| sum.checked_add(it.0))?;
            // Converted values are cut off after 28 digits, which must not pull an exact half down.
            Number(sum.checked_div(readings.len().into())?).rounded(18)
        }
    };
    let mut value = value.rounded(measurement.decimals);
    value.0.rescale(measurement.decimals);
    Some(value)
}
