//! Collects one file's readings as a reader finds them, keeping only the most recent days.

mod close;

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};

use chrono::{NaiveDate, NaiveTime};
use pmed_model::{InputError, Number};

use crate::account::Fault;
use crate::dates::Stamp;
use crate::vocabulary::{Target, Vocabulary};
use crate::words::{excerpt, quote};
use crate::{Choice, Choices, Column, FileReadings, Meaning, NoteKind, Question, limits};

/// More than a query takes, since a day may turn out to have nothing usable.
const KEPT_DAYS: usize = pmed_model::limits::REPORTS + 7;
/// Bounds on what a file with endless variety can make us remember.
const MOST_SERIES: usize = 2_000;
const MOST_COLUMNS: usize = 300;
const MOST_NOTES: usize = 40;
const MOST_FAULTS_A_DAY: usize = 20;

pub(crate) struct Ledger<'a> {
    pub(crate) vocabulary: &'a Vocabulary<'a>,
    pub(crate) choices: &'a Choices,
    pub(crate) file: FileReadings,
    series: BTreeMap<Series, u32>,
    days: BTreeMap<NaiveDate, OpenDay>,
    undated_faults: Vec<String>,
    /// Each note with how often it came up, if that is worth saying.
    notes: BTreeMap<(NoteKind, String), Option<usize>>,
    entries: usize,
    /// How many more steps to an earlier day than to a later one the file has taken.
    backwardness: isize,
    last_date: Option<NaiveDate>,
    has_utc: bool,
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
            undated_faults: Vec::new(),
            notes: BTreeMap::new(),
            entries: 0,
            backwardness: 0,
            last_date: None,
            has_utc: false,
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
        if self.entries > limits::READINGS || self.series.len() > MOST_SERIES {
            return Err(InputError::Limit(format!(
                "the most recent days have more than the limit of {} readings or {MOST_SERIES} kinds of \
                 reading; export fewer days",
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
        self.days.entry(date).or_default();
        if self.days.len() > KEPT_DAYS {
            self.entries -= self.days.pop_first().map_or(0, |(_, day)| day.entries.len());
        }
        self.days.get_mut(&date)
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

    /// Lists a column for the user to see and to correct.
    pub(crate) fn list(&mut self, name: &str, meaning: Meaning, example: &str) {
        let columns = &mut self.file.columns;
        let has_room = columns.len() < MOST_COLUMNS || meaning != Meaning::Ignore;
        if has_room && columns.len() < 2 * MOST_COLUMNS && columns.iter().all(|it| it.name != name)
        {
            columns.push(Column { name: name.into(), meaning, example: excerpt(example) });
        }
    }

    /// What a column holds: the user's word, or else `found`. A doubt becomes a question.
    pub(crate) fn settle(
        &mut self,
        name: &str,
        found: Option<Target>,
        example: &str,
    ) -> Option<Target> {
        let target = match self.choices.meaning_of(name) {
            Some(meaning) => self.vocabulary.target(meaning),
            None => found,
        };
        self.list(name, self.vocabulary.meaning(target.as_ref()), example);
        let Some(Target::Doubtful(candidates)) = target else { return target };
        let choice = |meaning| Choice::Column { name: name.into(), meaning };
        let options = candidates.iter().map(|&at| {
            let measurement = &self.vocabulary.form.measurements[at];
            (measurement.label.clone(), choice(Meaning::Measurement(measurement.id.clone())))
        });
        let options =
            options.chain([("Something else: leave it out".into(), choice(Meaning::Ignore))]);
        self.ask(Question {
            text: format!("What does {} hold?", quote(name)),
            options: options.collect(),
        });
        None
    }

    /// Like [`Self::settle`], for a kind of observation with LOINC codes. Its name starts with the first.
    pub(crate) fn settle_coded(
        &mut self,
        name: &str,
        codes: &[&str],
        example: &str,
    ) -> Option<Target> {
        let found = codes.iter().find_map(|code| self.vocabulary.by_loinc(code));
        let near_miss = codes.iter().find_map(|code| self.vocabulary.near_miss(code));
        if let (None, Some(label), None) = (&found, near_miss, self.choices.meaning_of(name)) {
            let text = format!(
                "{} was not used: the pathway lists other LOINC codes for {}",
                quote(name),
                excerpt(label)
            );
            self.note(NoteKind::Warning, text);
        }
        self.settle(name, found, example)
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
