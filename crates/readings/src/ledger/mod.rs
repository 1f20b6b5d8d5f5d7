//! Collects one file's readings as a reader finds them, keeping only the most recent days.

mod close;
mod columns;

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};

use chrono::{NaiveDate, NaiveTime};
use pmed_model::{InputError, Number};

use crate::account::Fault;
use crate::catalogue::Unit;
use crate::dates::Stamp;
use crate::vocabulary::Vocabulary;
use crate::{Choices, FileReadings, NoteKind, Question, limits};

/// More than a query takes, since a day may turn out to have nothing usable.
const KEPT_DAYS: usize = pmed_model::limits::REPORTS + 7;
/// Bounds on what a file with endless variety can make us remember.
const MOST_SERIES: usize = 2_000;
const MOST_NOTES: usize = 40;
const MOST_FAULTS_A_DAY: usize = 20;

pub(crate) struct Ledger<'a> {
    pub(crate) vocabulary: &'a Vocabulary<'a>,
    pub(crate) choices: &'a Choices,
    pub(crate) file: FileReadings,
    series: BTreeMap<Series, u32>,
    days: BTreeMap<NaiveDate, OpenDay>,
    /// No day up to this one may come back, since it would lack readings.
    dropped_through: Option<NaiveDate>,
    undated_faults: Vec<String>,
    /// Each note with how often it came up, if that is worth saying.
    notes: BTreeMap<(NoteKind, String), Option<usize>>,
    entries: usize,
    /// How many more steps to an earlier day than to a later one the file has taken.
    backwardness: isize,
    last_date: Option<NaiveDate>,
    has_utc: bool,
    /// Units that a title or a footnote names, without saying for which column.
    captioned_units: BTreeSet<&'static str>,
}

/// Values that share a meaning and a unit.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Series {
    pub(crate) measurement: usize,
    pub(crate) column: String,
    pub(crate) unit: Option<String>,
    pub(crate) second_best: bool,
}

#[derive(Default)]
struct OpenDay {
    entries: Vec<Entry>,
    findings: BTreeSet<usize>,
    faults: Vec<String>,
    /// The hashes of the rows so far.
    seen: HashSet<u64>,
}

struct Entry {
    series: u32,
    time: Option<NaiveTime>,
    number: Number,
    line: u32,
}

/// Values that were taken together: a table's row, or an observation with its components.
pub(crate) struct Row<'a> {
    pub(crate) stamp: Stamp,
    /// 0 if the file has no lines to speak of.
    pub(crate) line: u32,
    pub(crate) values: Vec<(Series, Number)>,
    /// What else tells it from a row with the same values and no time.
    pub(crate) identity: &'a str,
}

impl<'a> Ledger<'a> {
    pub(crate) fn new(vocabulary: &'a Vocabulary<'a>, choices: &'a Choices) -> Self {
        Self {
            vocabulary,
            choices,
            file: FileReadings::default(),
            series: BTreeMap::new(),
            days: BTreeMap::new(),
            dropped_through: None,
            undated_faults: Vec::new(),
            notes: BTreeMap::new(),
            entries: 0,
            backwardness: 0,
            last_date: None,
            has_utc: false,
            captioned_units: BTreeSet::new(),
        }
    }

    /// The patient's own day and time, as far as it is known.
    pub(crate) fn localise(&mut self, stamp: Stamp) -> Stamp {
        if !stamp.in_utc || stamp.time.is_none() {
            return stamp;
        }
        self.has_utc = true;
        self.choices.utc_offset.and_then(|minutes| stamp.shifted(minutes)).unwrap_or(stamp)
    }

    pub(crate) fn add(&mut self, row: Row) -> Result<(), InputError> {
        let Stamp { date, time, .. } = row.stamp;
        if row.values.is_empty() {
            return Ok(());
        }
        self.backwardness +=
            self.last_date.replace(date).map_or(0, |last| last.cmp(&date) as isize);
        let mut hasher = DefaultHasher::new();
        (time, time.is_none().then_some(row.identity)).hash(&mut hasher);
        let mut entries = Vec::new();
        for (series, number) in row.values {
            (series.measurement, &series.unit, series.second_best, number).hash(&mut hasher);
            let next = self.series.len() as u32;
            let series = *self.series.entry(series).or_insert(next);
            entries.push(Entry { series, time, number, line: row.line });
        }
        let Some(day) = self.day(date) else { return Ok(()) };
        let added = entries.len();
        if day.seen.insert(hasher.finish()) {
            day.entries.append(&mut entries);
            self.entries += added;
        } else {
            self.tally(NoteKind::Skipped, "Readings that are listed twice count once".into());
        }
        while self.entries > limits::READINGS && self.days.len() > 1 {
            self.drop_oldest_day();
            if self.days.len() < pmed_model::limits::REPORTS {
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

    pub(crate) fn add_finding(&mut self, date: NaiveDate, finding: usize) {
        self.day(date).map(|day| day.findings.insert(finding));
    }

    /// `None` if the date is older than all the days that are kept.
    fn day(&mut self, date: NaiveDate) -> Option<&mut OpenDay> {
        if Some(date) <= self.dropped_through {
            return None;
        }
        self.days.entry(date).or_default();
        if self.days.len() > KEPT_DAYS {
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
        let faults = match date {
            Some(date) => self.day(date).map(|day| &mut day.faults),
            None => Some(&mut self.undated_faults),
        };
        if let Some(faults) = faults.filter(|faults| faults.len() < MOST_FAULTS_A_DAY) {
            faults.push(Fault::at(date, line, problem).text);
        }
    }

    /// Takes in a line of text that stands by itself in a table's file.
    pub(crate) fn caption(&mut self, text: &str) {
        let words = text.split(|c: char| c.is_whitespace() || "()[],;:.".contains(c));
        // "in", "m" and "st" are more often words than units.
        let long_enough = |word: &&str| word.len() > 2 || word.eq_ignore_ascii_case("lb");
        let units = words.filter(long_enough).filter_map(Unit::find);
        self.captioned_units.extend(units.map(|unit| unit.code));
    }

    pub(crate) fn note(&mut self, kind: NoteKind, text: String) {
        if self.notes.len() < MOST_NOTES {
            self.notes.insert((kind, text), None);
        }
    }

    /// A note that is shown with how often it came up.
    pub(crate) fn tally(&mut self, kind: NoteKind, text: String) {
        let note = (kind, text);
        if self.notes.len() < MOST_NOTES || self.notes.contains_key(&note) {
            *self.notes.entry(note).or_default().get_or_insert(0) += 1;
        }
    }

    pub(crate) fn ask(&mut self, question: Question) {
        let same = |other: &Question| {
            other.options.iter().map(|o| &o.1).eq(question.options.iter().map(|o| &o.1))
        };
        if self.file.questions.len() < MOST_NOTES && !self.file.questions.iter().any(same) {
            self.file.questions.push(question);
        }
    }
}

impl Fault {
    fn at(date: Option<NaiveDate>, line: u32, problem: &str) -> Self {
        let text = match (line, date) {
            (0, None) => problem.to_owned(),
            (0, Some(date)) => format!("{date}: {problem}"),
            (_, None) => format!("line {line}: {problem}"),
            (_, Some(date)) => format!("line {line} ({date}): {problem}"),
        };
        Self { date, text }
    }
}
