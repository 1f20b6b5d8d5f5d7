//! Entering readings, findings and faults under their days.

use std::hash::{DefaultHasher, Hash, Hasher};

use chrono::NaiveDate;
use pmed_model::{InputError, Number};

use super::notes;
use super::state::{
    Entry, Ledger, MOST_FAULTS_A_DAY, OpenDay, Part, PartId, SPARE_DAYS, Series, SeriesId, Vetted,
};
use crate::account::NoteKind;
use crate::dates::{Stamp, Zone};
use crate::fields::Span;
use crate::limits;

/// A bound on what a file with endless variety can make us remember.
const MOST_SERIES: usize = 2_000;

/// Values that were taken together: a table's row, or an observation with its components.
pub(crate) struct Row<'a> {
    pub(crate) stamp: Stamp,
    /// 0 if the file has no lines to speak of.
    pub(crate) line: u32,
    pub(crate) values: &'a [(SeriesId, Number)],
    pub(crate) vetted: &'a Vetted,
    /// What else tells it from a row with the same values and no time.
    pub(crate) identity: &'a str,
    /// Whether `identity` is an id that a later version of the row would have too.
    pub(crate) is_record: bool,
}

impl Ledger<'_> {
    /// The patient's own day and time, as far as it is known.
    pub(crate) fn localise(&mut self, stamp: Stamp) -> Stamp {
        if stamp.zone != Zone::Utc || stamp.time.is_none() {
            return stamp;
        }
        self.has_utc = true;
        self.choices.utc_offset.and_then(|minutes| stamp.shifted(minutes)).unwrap_or(stamp)
    }

    /// One too many makes [`Self::add`] fail.
    pub(crate) fn series(&mut self, series: Series) -> SeriesId {
        if let Some(&id) = self.series_ids.get(&series) {
            return id;
        }
        if self.series.len() <= MOST_SERIES {
            self.series_ids.insert(series.clone(), self.series.len() as SeriesId);
            self.series.push(series);
        }
        (self.series.len() - 1) as SeriesId
    }

    pub(crate) fn series_by_id(&self, id: SeriesId) -> &Series {
        &self.series[usize::from(id)]
    }

    pub(crate) fn add(&mut self, row: Row) -> Result<(), InputError> {
        let Stamp { date, time, .. } = row.stamp;
        if row.values.is_empty() {
            return Ok(());
        }
        self.backwardness +=
            self.last_date.replace(date).map_or(0, |last| last.cmp(&date) as isize);
        let (part, revision) = (self.part, row.vetted.revision);
        let mut hasher = DefaultHasher::new();
        (time, time.is_none().then_some(row.identity), revision).hash(&mut hasher);
        self.has_chosen_tables().then_some(part).hash(&mut hasher);
        for &(id, number) in row.values {
            let series = &self.series[usize::from(id)];
            (series.measurement, &series.unit, series.nature, number).hash(&mut hasher);
            self.measure(row.vetted, id, number);
            self.this_part(row.stamp).series.insert(id);
        }
        let record = if row.is_record { self.file.records.len() as u32 + 1 } else { 0 };
        let Some(day) = self.day(date) else { return Ok(()) };
        if day.seen.insert(hasher.finish()) {
            let line = row.line;
            let entry =
                |&(series, number)| Entry { series, part, time, number, line, record, revision };
            day.entries.extend(row.values.iter().map(entry));
            self.entries += row.values.len();
            self.file.records.extend(row.is_record.then(|| row.identity.to_owned()));
        } else {
            self.tally(NoteKind::Skipped, "Readings that are listed twice count once".into());
        }
        self.make_room()
    }

    fn make_room(&mut self) -> Result<(), InputError> {
        while self.entries > limits::READINGS && self.days.len() > 1 {
            self.drop_oldest_day();
            if self.days.len() + SPARE_DAYS < self.needed_days {
                let text = "The readings are so dense that only the last few days could be kept";
                self.note(NoteKind::Warning, text.into());
            }
        }
        if self.entries > limits::READINGS || self.series.len() > MOST_SERIES {
            return Err(InputError::Limit(format!(
                "the file is over the limit of {} readings in a day or {MOST_SERIES} kinds of \
                 reading",
                limits::READINGS
            )));
        }
        Ok(())
    }

    fn this_part(&mut self, stamp: Stamp) -> &mut Part {
        let (part, span) = (&mut self.parts[usize::from(self.part)], Span::at(stamp));
        part.span = Some(part.span.map_or(span, |so_far| so_far.with(span)));
        part
    }

    pub(crate) fn add_finding(&mut self, stamp: Stamp, finding: usize, column: &str) {
        let part = self.part;
        self.speaks_of_findings(stamp.date);
        self.this_part(stamp).has_findings = true;
        self.finding_columns.entry(finding).or_insert_with(|| column.into());
        self.day(stamp.date).map(|day| day.findings.insert((finding, part)));
    }

    /// The file says which findings there were on this day, if only that there were none.
    pub(crate) fn speaks_of_findings(&mut self, date: NaiveDate) {
        self.file.findings_until = self.file.findings_until.max(Some(date));
    }

    /// Whether a query could still use a reading of this day.
    pub(crate) fn is_recent(&self, date: NaiveDate) -> bool {
        self.days.keys().nth_back(self.needed_days - 1).is_none_or(|&oldest| date >= oldest)
    }

    /// `None` if the date is older than all the days that are kept.
    fn day(&mut self, date: NaiveDate) -> Option<&mut OpenDay> {
        if Some(date) <= self.dropped_through {
            return None;
        }
        self.days.entry(date).or_default();
        let is_full = |it: &Self| it.entries >= it.history || it.days.len() > limits::HISTORY_DAYS;
        while self.days.len() > self.needed_days && is_full(self) {
            self.drop_oldest_day();
        }
        self.days.get_mut(&date)
    }

    fn drop_oldest_day(&mut self) {
        if let Some((date, day)) = self.days.pop_first() {
            self.entries -= day.entries.len();
            self.dropped_through = Some(date);
        }
    }

    /// Records a reading that is there but cannot be used.
    pub(crate) fn fault(&mut self, date: Option<NaiveDate>, line: u32, problem: &str) {
        let part = self.part;
        let faults = match date {
            Some(date) => self.day(date).map(|day| &mut day.faults),
            None => Some(&mut self.undated_faults),
        };
        let has_room = |faults: &&mut Vec<(PartId, String)>| {
            faults.iter().filter(|(of, _)| *of == part).count() < MOST_FAULTS_A_DAY
        };
        if let Some(faults) = faults.filter(has_room) {
            faults.push((part, notes::placed(date, line, problem)));
        }
    }
}
