//! From files' readings to one report a day.

use std::collections::{BTreeMap, BTreeSet};

use chrono::{NaiveDate, Timelike};
use pmed_model::v2::{self, Fact, Form, Measurement, Question, Report, Reports};
use pmed_model::words::count;

use crate::account::{FileReadings, Reading, Revision};
use crate::reach;

/// How many days a query in format 1 takes from files unless the user says otherwise.
pub const DEFAULT_DAYS: usize = 3;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Merged {
    /// Every reading in the pathway's unit, not rounded. In format 2, extreme ones too.
    pub reports: Reports,
    /// In format 1, how many of the newest reports to send.
    pub newest: Option<usize>,
    /// Readings that a query would use but cannot. The reports lack them, which the user has to accept.
    pub faults: Vec<String>,
    pub warnings: Vec<String>,
    /// The newest day of which a file says which findings there were, if only none.
    pub findings_until: Option<NaiveDate>,
}

impl Merged {
    /// Leaves out the days that are too old for a query or its formulas.
    pub fn trim(&mut self, form: &Form) {
        let reports = &mut self.reports.reports;
        if let Some(newest) =
            reports.last().map(|report| report.date).filter(|_| form.is_format_2())
        {
            let days = reach::needed_days(form) as i64;
            reports.retain(|report| (newest - report.date).num_days() < days);
        }
    }

    /// For so many plans, today.
    pub fn question(self, top: usize) -> Question {
        let mut question = Question::new(self.reports, top);
        question.newest = self.newest;
        question
    }
}

/// Those of `files` that are ready, all read under `form`. `days` takes only the last days with data.
///
/// In format 1 that is by default [`DEFAULT_DAYS`], or the whole of a reports file.
pub fn merge(form: &Form, files: &[&FileReadings], days: Option<usize>) -> Merged {
    let files: Vec<&FileReadings> = files.iter().copied().filter(|file| file.is_ready()).collect();
    let dates: BTreeSet<NaiveDate> =
        files.iter().flat_map(|file| file.days.keys()).copied().collect();
    let whole_from = files.iter().filter(|f| f.is_reports_file).filter_map(|f| f.period()).min();
    let days = days.unwrap_or(match whole_from {
        _ if form.is_format_2() => usize::MAX,
        Some((first, _)) => dates.range(first..).count(),
        None => DEFAULT_DAYS,
    });
    let taken_from = dates.iter().rev().nth(days.saturating_sub(1)).copied();
    let calendar_days_back = |days: usize| {
        dates
            .last()
            .filter(|_| form.is_format_2())?
            .checked_sub_days(chrono::Days::new(days as u64 - 1))
    };
    let used_from = taken_from.max(calendar_days_back(reach::needed_days(form).max(1)));

    let mut merger = Merger::new(&files);
    let mut merged =
        Merged { newest: Some(days).filter(|_| !form.is_format_2()), ..Merged::default() };
    for &date in dates.iter().filter(|&&date| Some(date) >= taken_from) {
        merger.is_counting = Some(date) >= used_from;
        let report = merger.report(form, date);
        if !report.is_empty()
            || files.iter().any(|it| it.is_reports_file && it.days.contains_key(&date))
        {
            merged.reports.reports.push(report);
        }
    }
    merged.reports.profile = profile(form, &files, &mut merged.warnings);
    merged.findings_until = files.iter().filter_map(|file| file.findings_until).max();
    for file in &files {
        let (used, older): (Vec<_>, Vec<_>) =
            file.faults.iter().partition(|it| it.date.is_none() || it.date >= used_from);
        merged.faults.extend(used.iter().map(|fault| format!("{}: {}", file.name, fault.text)));
        if let Some(fault) = older.last().filter(|_| form.is_format_2()) {
            let (name, count) = (&file.name, count(older.len(), "older reading"));
            merged
                .warnings
                .push(format!("{name}: {count} cannot be used, such as {}.", fault.text));
        }
        if let Some((_, last)) = file.period().filter(|&(_, last)| Some(last) < used_from) {
            merged.warnings.push(format!("Nothing from {} is used: it ends on {last}.", file.name));
        }
    }
    merger.warn(&mut merged.warnings);
    merged
}

/// A profile that is given comes before the newest reading of a lasting measurement.
fn profile(
    form: &Form,
    files: &[&FileReadings],
    warnings: &mut Vec<String>,
) -> BTreeMap<String, Fact> {
    let mut profile = BTreeMap::new();
    for (id, fact) in files.iter().flat_map(|file| &file.profile.profile) {
        if profile.insert(id.clone(), *fact).is_some_and(|other| other != *fact) {
            warnings.push(format!("The files' profiles differ in {id}. The last file's is used."));
        }
    }
    for measurement in &form.measurements {
        let newest = files.iter().filter_map(|file| file.lasting.get(&measurement.id)).max();
        if let Some(&(_, value)) = newest {
            profile.entry(measurement.id.clone()).or_insert(Fact::Value(value.into()));
        }
    }
    profile
}

struct Merger<'a> {
    files: &'a [&'a FileReadings],
    /// By id, the latest stage of each observation in any file. `None` if one takes it back.
    records: BTreeMap<&'a str, Option<Revision>>,
    /// Whether the day at hand matters enough to be told about.
    is_counting: bool,
    repeats: usize,
    replaced: usize,
}

impl<'a> Merger<'a> {
    fn new(files: &'a [&'a FileReadings]) -> Self {
        let mut records = BTreeMap::new();
        for file in files.iter().filter(|file| !file.records.is_empty()) {
            for reading in file.days.values().flat_map(|day| &day.readings) {
                if let Some(id) = file.record_of(reading) {
                    let latest = records.entry(id).or_insert(None);
                    *latest = Some(reading.revision).max(*latest);
                }
            }
        }
        records.extend(files.iter().flat_map(|file| &file.withdrawn).map(|id| (&**id, None)));
        Self { files, records, is_counting: false, repeats: 0, replaced: 0 }
    }

    fn report(&mut self, form: &Form, date: NaiveDate) -> Report {
        let mut report = Report::new(date);
        for (at, measurement) in (0..).zip(&form.measurements) {
            let readings = self.readings(date, at, measurement);
            if !readings.is_empty() {
                report.values.insert(measurement.id.clone(), readings);
            }
        }
        let days = || self.files.iter().filter_map(|file| file.days.get(&date));
        let present = form
            .findings
            .iter()
            .enumerate()
            .filter(|(at, _)| days().any(|day| day.findings.contains(at)));
        report.findings = present.map(|(_, finding)| finding.id.clone()).collect();
        report
    }

    fn readings(
        &mut self,
        date: NaiveDate,
        at: u16,
        measurement: &Measurement,
    ) -> Vec<v2::Reading> {
        let of_file = |file: &'a FileReadings| {
            let readings = file.days.get(&date).into_iter().flat_map(|day| &day.readings);
            readings.filter(move |reading| reading.measurement == at)
        };
        let all = || self.files.iter().flat_map(|file| of_file(file));
        // A laboratory may issue a correction under a new id, for the same sample.
        let mut latest: BTreeMap<_, Revision> = BTreeMap::new();
        if all().any(|reading| reading.revision != Revision::Final) {
            for reading in all() {
                let revision = latest.entry(reading.time).or_insert(reading.revision);
                *revision = reading.revision.max(*revision);
            }
        }
        let stands = |file: &FileReadings, reading: &Reading| {
            latest.get(&reading.time).is_none_or(|&revision| revision == reading.revision)
                && file
                    .record_of(reading)
                    .is_none_or(|id| self.records.get(id) == Some(&Some(reading.revision)))
        };
        let lists =
            self.files.iter().map(|file| of_file(file).filter(|it| stands(file, it)).collect());
        let lists: Vec<Vec<&Reading>> = lists.filter(|list: &Vec<_>| !list.is_empty()).collect();
        let standing: usize = lists.iter().map(Vec::len).sum();
        let readings = distinct(lists, measurement);
        if self.is_counting {
            self.replaced += all().count() - standing;
            self.repeats += standing - readings.len();
        }
        let entered = |reading: &Reading| {
            let mut entered = v2::Reading::new(reading.value, reading.time);
            entered.confirmed = reading.confirmed;
            entered
        };
        readings.into_iter().map(entered).collect()
    }

    fn warn(&self, warnings: &mut Vec<String>) {
        if self.replaced > 0 {
            let readings = count(self.replaced, "reading");
            warnings
                .push(format!("Left out {readings} that a later result corrects or takes back."));
        }
        if self.repeats > 0 {
            let readings = count(self.repeats, "reading");
            warnings.push(format!("{readings} in more than one file counted once."));
        }
        let patients: BTreeSet<_> =
            self.files.iter().filter_map(|file| file.patient.as_ref()).collect();
        if patients.len() > 1 {
            warnings.push(
                "The files have different patient ids. Check that all are about one person.".into(),
            );
        }
    }
}

/// Drops a reading that an earlier file has too. Programs differ in the seconds and decimals they keep.
fn distinct<'a>(mut files: Vec<Vec<&'a Reading>>, measurement: &Measurement) -> Vec<&'a Reading> {
    if files.len() == 1 {
        return files.remove(0);
    }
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
    kept.sort_by_key(|reading| reading.time);
    kept
}
