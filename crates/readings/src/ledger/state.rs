//! What the ledger holds.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use chrono::{NaiveDate, NaiveTime};
use pmed_model::Number;

use crate::account::{FileReadings, NoteKind, Revision};
use crate::choices::{Choices, Question};
use crate::fields::{Span, Survey};
use crate::vocabulary::{Circumstance, Nature, Target, Vocabulary};
use crate::{limits, reach};

/// Kept beyond what a query needs, since a day may turn out to have nothing usable.
pub(super) const SPARE_DAYS: usize = 7;
pub(super) const MOST_FAULTS_A_DAY: usize = 20;

pub(crate) struct Ledger<'a> {
    pub(crate) vocabulary: &'a Vocabulary<'a>,
    pub(crate) choices: &'a Choices,
    pub(crate) file: FileReadings,
    pub(super) series: Vec<Series>,
    pub(super) series_ids: BTreeMap<Series, SeriesId>,
    pub(super) days: BTreeMap<NaiveDate, OpenDay>,
    /// So many days are kept. Older ones stay too, while the file has at most `history` readings.
    pub(super) needed_days: usize,
    pub(super) history: usize,
    /// No day up to this one may come back, since it would lack readings.
    pub(super) dropped_through: Option<NaiveDate>,
    pub(super) undated_faults: Vec<(PartId, String)>,
    /// Each note with how often it came up, if that is worth saying.
    pub(super) notes: BTreeMap<(NoteKind, String), Option<usize>>,
    pub(super) questions: Vec<(PartId, Question)>,
    pub(super) entries: usize,
    /// How many more steps to an earlier day than to a later one the file has taken.
    pub(super) backwardness: isize,
    pub(super) last_date: Option<NaiveDate>,
    pub(super) has_utc: bool,
    /// Units that a title or a footnote names, without saying for which column.
    pub(super) captioned_units: BTreeSet<&'static str>,
    pub(super) parts: Vec<Part>,
    pub(super) part: PartId,
    pub(super) fields: Vec<Watched>,
    pub(super) field_names: BTreeMap<String, Field>,
    /// How many rows have been vetted.
    pub(super) rows: usize,
    pub(super) unused: Vec<String>,
    pub(super) tagged: BTreeMap<String, Option<Target>>,
    /// The first column that gave each finding.
    pub(super) finding_columns: BTreeMap<usize, String>,
    /// Of the headings so far.
    pub(super) layout: BTreeSet<String>,
}

/// Values that share a meaning and a unit.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Series {
    pub(crate) measurement: usize,
    pub(crate) column: String,
    pub(crate) unit: Option<String>,
    pub(crate) nature: Nature,
}

pub(crate) type SeriesId = u16;

#[derive(Default)]
pub(super) struct OpenDay {
    pub(super) entries: Vec<Entry>,
    pub(super) findings: BTreeSet<(usize, PartId)>,
    pub(super) faults: Vec<(PartId, String)>,
    /// The hashes of the rows so far.
    pub(super) seen: HashSet<u64>,
}

pub(super) struct Entry {
    pub(super) series: SeriesId,
    pub(super) part: PartId,
    pub(super) time: Option<NaiveTime>,
    pub(super) number: Number,
    pub(super) line: u32,
    pub(super) record: u32,
    pub(super) revision: Revision,
}

pub(super) type PartId = u16;

/// The tables that have one title.
#[derive(Default)]
pub(super) struct Part {
    pub(super) title: String,
    /// The words of the title that could be somebody's name.
    pub(super) owner: String,
    /// Whether the title says outright that it names a person.
    pub(super) names_a_person: bool,
    /// In an archive, only tables with the same columns are compared.
    pub(super) kin: String,
    /// Every series that it has given a value of, on any day.
    pub(super) series: BTreeSet<u16>,
    pub(super) has_findings: bool,
    pub(super) span: Option<Span>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Field(pub(super) usize);

/// A field's survey, and the keys of the only values that the user wants of it.
pub(super) struct Watched {
    pub(super) survey: Survey,
    pub(super) only: Option<Vec<String>>,
    /// The tables that have it.
    pub(super) parts: BTreeSet<PartId>,
}

/// A row that counts, with what its fields say of it.
#[derive(Default)]
pub(crate) struct Vetted {
    pub(crate) revision: Revision,
    /// Its field and group in each survey.
    pub(super) groups: Vec<(usize, usize)>,
}

/// The circumstance that a row states, and its words for it.
pub(crate) type Tag = (Circumstance, String);

impl<'a> Ledger<'a> {
    pub(crate) fn new(vocabulary: &'a Vocabulary<'a>, choices: &'a Choices) -> Self {
        Self {
            vocabulary,
            choices,
            file: FileReadings::default(),
            series: Vec::new(),
            series_ids: BTreeMap::new(),
            days: BTreeMap::new(),
            needed_days: reach::needed_days(vocabulary.form) + SPARE_DAYS,
            history: if vocabulary.form.is_format_2() { limits::HISTORY_READINGS } else { 0 },
            dropped_through: None,
            undated_faults: Vec::new(),
            notes: BTreeMap::new(),
            questions: Vec::new(),
            entries: 0,
            backwardness: 0,
            last_date: None,
            has_utc: false,
            captioned_units: BTreeSet::new(),
            parts: vec![Part::default()],
            part: 0,
            fields: Vec::new(),
            field_names: BTreeMap::new(),
            rows: 0,
            unused: Vec::new(),
            tagged: BTreeMap::new(),
            finding_columns: BTreeMap::new(),
            layout: BTreeSet::new(),
        }
    }
}
