//! One record of an Apple Health export, with its metadata.

use std::collections::BTreeMap;
use std::iter::successors;

use chrono::{NaiveDate, NaiveTime};
use pmed_model::{InputError, Number};
use rust_decimal::Decimal;

use super::symptoms;
use crate::account::NoteKind;
use crate::beyond::{Beyond, Device};
use crate::dates::Stamp;
use crate::fields::Bearing;
use crate::ledger::{Field, Ledger, Row, Series, SeriesId, Tag, Vetted};
use crate::vocabulary::{Circumstance, Nature, Target};
use crate::words::{excerpt, quote};

/// A symptom that was never ended must not fill the diary.
const LONGEST_SPAN: usize = 366;

/// Its strings are used again for each record, of which there are millions.
#[derive(Default)]
pub(super) struct Record {
    pub(super) unit: String,
    pub(super) start: String,
    pub(super) end: String,
    pub(super) value: String,
    pub(super) meal: Option<Tag>,
    /// "<" or ">", if the value is the sensor's limit.
    pub(super) bound: &'static str,
    pub(super) fields: Vec<(Field, String)>,
}

/// A type of record.
pub(super) struct Kind {
    name: String,
    is_symptom: bool,
    target: Option<Target>,
    follows_tags: bool,
    /// The unit of the last record, and the series that go with it.
    series: Option<(String, Vec<SeriesId>)>,
    /// By the name under which they are listed.
    symptoms: BTreeMap<String, Symptom>,
}

struct Symptom {
    findings: Vec<Target>,
    /// The last day on which it was there.
    latest: Option<NaiveDate>,
}

impl Record {
    pub(super) fn note_metadata(&mut self, key: &str, value: &str, ledger: &mut Ledger) {
        match (key, value) {
            ("HKBloodGlucoseMealTime" | "HKMetadataKeyBloodGlucoseMealTime", "1") => {
                self.meal = Some((Circumstance::BeforeAMeal, "before a meal".into()));
            }
            ("HKBloodGlucoseMealTime" | "HKMetadataKeyBloodGlucoseMealTime", "2") => {
                self.meal = Some((Circumstance::AfterAMeal, "after a meal".into()));
            }
            (_, "1") if key.ends_with("ClampedToLowerBound") => self.bound = "<",
            (_, "1") if key.ends_with("ClampedToUpperBound") => self.bound = ">",
            // Apple's other keys say where a reading came from.
            _ if key.starts_with("HK") => {}
            _ => {
                let name = excerpt(key);
                let field = ledger
                    .watched(&name)
                    .or_else(|| ledger.watch(&name, Bearing::of(&name), value));
                self.fields.extend(field.map(|field| (field, excerpt(value))));
            }
        }
    }
}

impl Kind {
    pub(super) fn of(identifier: &str, example: &str, ledger: &mut Ledger) -> Self {
        let vocabulary = ledger.vocabulary;
        let name = excerpt(identifier.rsplit("TypeIdentifier").next().unwrap_or_default());
        let is_category = identifier.starts_with("HKCategory");
        let names = ["", "Decreased", "Increased"].map(|value| symptoms::name(&name, value));
        let is_wanted = |name: &String| {
            ledger.chosen_or(name, symptoms::findings(name, vocabulary).pop()).is_some()
        };
        let is_symptom = is_category && names.iter().any(is_wanted);
        let found = vocabulary.by_apple_type(identifier).filter(|_| !is_category);
        let follows_tags =
            found.as_ref().is_some_and(|it| name == "BloodGlucose" && vocabulary.keeps_apart(it));
        let target =
            if follows_tags || is_symptom { found } else { ledger.settle(&name, found, example) };
        Self { name, is_symptom, target, follows_tags, series: None, symptoms: BTreeMap::new() }
    }

    pub(super) fn is_wanted(&self) -> bool {
        self.is_symptom || self.target.is_some()
    }

    pub(super) fn read(&mut self, record: &Record, ledger: &mut Ledger) -> Result<(), InputError> {
        let Some(stamp) = Stamp::from_iso(&record.start) else {
            ledger.fault(
                None,
                0,
                &format!("{} has {} for its date", self.name, quote(&record.start)),
            );
            return Ok(());
        };
        let fields: Vec<(Field, &str)> =
            record.fields.iter().map(|(field, it)| (*field, &**it)).collect();
        let vetted = ledger.is_chosen(&fields).then(|| ledger.vet(stamp, 0, &fields)).flatten();
        let Some(vetted) = vetted else { return Ok(()) };
        if self.is_symptom {
            self.read_symptom(record, stamp, ledger);
            return Ok(());
        }
        let Some(target) = &self.target else { return Ok(()) };
        if self.follows_tags {
            let tag = ledger.tag(&fields).or(record.meal.clone());
            let tagged = ledger.settle_tagged(&self.name, target, tag.as_ref(), &record.value);
            let Some((name, target)) = tagged else { return Ok(()) };
            let series = series_of(&name, &target, &record.unit, ledger);
            return add(&name, &series, record, stamp, &vetted, ledger);
        }
        if self.series.as_ref().is_none_or(|(unit, _)| *unit != record.unit) {
            self.series =
                Some((record.unit.clone(), series_of(&self.name, target, &record.unit, ledger)));
        }
        let series = self.series.as_ref().map_or(&[][..], |(_, series)| series);
        add(&self.name, series, record, stamp, &vetted, ledger)
    }

    fn read_symptom(&mut self, record: &Record, stamp: Stamp, ledger: &mut Ledger) {
        let name = symptoms::name(&self.name, &record.value);
        let symptom = self.symptoms.entry(name.clone()).or_insert_with(|| {
            let chosen =
                [&name, &self.name].into_iter().find_map(|it| ledger.choices.meaning_of(it));
            let findings = match chosen {
                Some(meaning) => ledger.vocabulary.target(meaning).into_iter().collect(),
                None => symptoms::findings(&name, ledger.vocabulary),
            };
            Symptom { findings, latest: None }
        });
        let Some(is_present) = symptoms::is_present(&record.value) else {
            let problem = format!("{} for {name} is neither yes nor no", quote(&record.value));
            return ledger.fault(Some(stamp.date), 0, &problem);
        };
        let end = Stamp::from_iso(&record.end).filter(|end| end.date > stamp.date);
        // A span that ends at midnight does not reach into that day.
        let last = end.and_then(|end| {
            if end.time == Some(NaiveTime::MIN) { end.date.pred_opt() } else { Some(end.date) }
        });
        let last = last.unwrap_or(stamp.date);
        symptom.latest = symptom.latest.max(is_present.then_some(last));
        for target in &symptom.findings {
            let Target::Finding(finding) = target else { continue };
            ledger.speaks_of_findings(last);
            let days = successors(Some(last), NaiveDate::pred_opt);
            let days = days.take_while(|&date| is_present && date >= stamp.date);
            for date in days.take(LONGEST_SPAN) {
                ledger.add_finding(Stamp { date, ..stamp }, *finding, &name);
            }
        }
    }

    /// Lists the symptoms. One that may be a finding is asked about only if it is recent.
    pub(super) fn finish(self, ledger: &mut Ledger) {
        for (name, Symptom { mut findings, latest }) in self.symptoms {
            let is_recent = latest.is_some_and(|date| ledger.is_recent(date));
            let found = findings.pop().filter(|it| is_recent || !matches!(it, Target::Doubtful(_)));
            ledger.settle(&name, found, "");
        }
    }
}

fn series_of(name: &str, target: &Target, unit: &str, ledger: &mut Ledger) -> Vec<SeriesId> {
    let Target::Measurements(measurements) = target else { return Vec::new() };
    let unit = excerpt(&unit.replace("&lt;", "<").replace("&gt;", ">"));
    let unit = Some(unit).filter(|unit| !unit.is_empty());
    let series = |&measurement: &usize| {
        ledger.series(Series {
            measurement,
            column: name.into(),
            unit: unit.clone(),
            nature: Nature::Reading,
        })
    };
    measurements.iter().map(series).collect()
}

fn add(
    name: &str,
    series: &[SeriesId],
    record: &Record,
    stamp: Stamp,
    vetted: &Vetted,
    ledger: &mut Ledger,
) -> Result<(), InputError> {
    if record.value.is_empty() {
        ledger.tally(NoteKind::Skipped, "Records with no value".into());
        return Ok(());
    }
    let Ok(mut number) = record.value.parse::<Number>() else {
        ledger.fault(
            Some(stamp.date),
            0,
            &format!("{name} {} is not a number", quote(&record.value)),
        );
        return Ok(());
    };
    // Apple writes 97% as 0.97.
    if record.unit == "%" && (Decimal::ZERO..=Decimal::ONE).contains(&number.0) {
        number.0 *= Decimal::ONE_HUNDRED;
    }
    let mut values: Vec<(SeriesId, Number)> = series.iter().map(|&id| (id, number)).collect();
    if !record.bound.is_empty() {
        values.iter_mut().for_each(|value| *value = past_the_limit(*value, record.bound, ledger));
    }
    ledger.add(Row { stamp, line: 0, values: &values, vetted, identity: "", is_record: false })
}

fn past_the_limit(
    (id, limit): (SeriesId, Number),
    sign: &str,
    ledger: &mut Ledger,
) -> (SeriesId, Number) {
    let (vocabulary, series) = (ledger.vocabulary, ledger.series_by_id(id).clone());
    let scale = &vocabulary.scales[series.measurement];
    let text = format!("{sign}{}", limit.rounded(2).0.normalize());
    let stand_in = Beyond::parse(&text)
        .and_then(|it| it.value(scale, series.unit.as_deref(), Device::Sensor, vocabulary.form));
    let Some(stand_in) = stand_in else {
        let text =
            format!("{} was past the sensor's range and was read as its limit", series.column);
        ledger.tally(NoteKind::Warning, text);
        return (id, limit);
    };
    ledger.tally(NoteKind::Warning, format!("{} {text} {}", series.column, stand_in.why));
    (ledger.series(Series { unit: stand_in.unit, ..series }), stand_in.number)
}
