//! Reports as JSON. Times and confirmations stand beside the values, which stay plain numbers.

use std::collections::BTreeMap;

use chrono::{NaiveDate, NaiveTime};
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::value::RawValue;

use super::entered::{Fact, Reading, Report, Reports};
use crate::error::InputError;
use crate::json::{parse_json, unique_keys};
use crate::number::Number;

type ById<T> = BTreeMap<String, T>;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with a \"reports\" list")]
#[serde(bound(deserialize = "V: Deserialize<'de>"))]
pub(crate) struct File<V> {
    #[serde(default, deserialize_with = "unique_keys", skip_serializing_if = "ById::is_empty")]
    pub(crate) profile: ById<Option<V>>,
    #[serde(default, skip_serializing_if = "ById::is_empty")]
    pub(crate) confirmed: ById<Vec<Number>>,
    pub(crate) reports: Vec<FileReport<V>>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a report: an object with a date and values")]
#[serde(bound(deserialize = "V: Deserialize<'de>"))]
pub(crate) struct FileReport<V> {
    date: String,
    #[serde(default, deserialize_with = "unique_keys")]
    values: ById<Option<V>>,
    #[serde(default)]
    findings: Vec<String>,
    #[serde(default, skip_serializing_if = "ById::is_empty")]
    times: ById<Vec<Option<NaiveTime>>>,
    #[serde(default, skip_serializing_if = "ById::is_empty")]
    confirmed: ById<Vec<Number>>,
}

#[derive(Serialize, Deserialize)]
#[serde(untagged, expecting = "expected a number without quotes, a list of them, true or false")]
pub(crate) enum Values {
    Answer(bool),
    One(Number),
    Several(Vec<Number>),
}

pub(crate) trait Written {
    fn read(self) -> Result<Values, InputError>;
}

impl Written for Values {
    fn read(self) -> Result<Values, InputError> {
        Ok(self)
    }
}

/// A user's own digits, so that no float comes between them and rounding.
impl Written for Box<RawValue> {
    fn read(self) -> Result<Values, InputError> {
        let number = |digits: &RawValue| {
            let refuse = |error| InputError::Value(format!("{error}, without quotes"));
            digits.get().parse().map_err(refuse)
        };
        if let Ok(list) = serde_json::from_str::<Vec<&RawValue>>(self.get()) {
            return list.into_iter().map(number).collect::<Result<_, _>>().map(Values::Several);
        }
        self.get().parse().map(Values::Answer).or_else(|_| number(&self).map(Values::One))
    }
}

impl Reports {
    /// Reads a reports file. [`crate::v2::Form::prepare`] checks it against a pathway.
    pub fn from_json(bytes: &[u8]) -> Result<Self, InputError> {
        parse_json::<File<Box<RawValue>>>(bytes)?.read()
    }
}

impl<'de> Deserialize<'de> for Reports {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        File::<Values>::deserialize(deserializer)?.read().map_err(D::Error::custom)
    }
}

impl Serialize for Reports {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        File::from(self).serialize(serializer)
    }
}

fn reading(value: Number, time: Option<NaiveTime>, confirmed: Option<&Vec<Number>>) -> Reading {
    Reading { value, time, confirmed: confirmed.is_some_and(|values| values.contains(&value)) }
}

impl<V> File<V> {
    pub(crate) fn read(self) -> Result<Reports, InputError>
    where
        V: Written,
    {
        let mut profile = BTreeMap::new();
        for (id, written) in self.profile {
            let fact = match written.map(Written::read) {
                None => continue,
                Some(Ok(Values::Answer(answer))) => Fact::Answer(answer),
                Some(Ok(Values::One(value))) => {
                    Fact::Value(reading(value, None, self.confirmed.get(&id)))
                }
                Some(_) => {
                    return Err(InputError::Value(format!(
                        "profile: {id}: give one number, true or false, without quotes"
                    )));
                }
            };
            profile.insert(id, fact);
        }
        let reports = self.reports.into_iter().map(FileReport::read);
        Ok(Reports { profile, reports: reports.collect::<Result<_, _>>()? })
    }
}

impl<V> FileReport<V> {
    fn read(self) -> Result<Report, InputError>
    where
        V: Written,
    {
        let date = parse_date(&self.date)?;
        let mut values = BTreeMap::new();
        for (id, written) in self.values {
            let refuse = |why: &str| InputError::Value(format!("report of {date}: {id}: {why}"));
            let numbers = match written.map(Written::read) {
                None => continue,
                Some(Ok(Values::One(value))) => vec![value],
                Some(Ok(Values::Several(values))) => values,
                Some(Ok(Values::Answer(answer))) => {
                    return Err(refuse(&format!(
                        "{answer} is not a usable number; list a finding under \"findings\""
                    )));
                }
                Some(Err(error)) => return Err(refuse(&error.to_string())),
            };
            let times = self.times.get(&id).cloned().unwrap_or_else(|| vec![None; numbers.len()]);
            if times.len() != numbers.len() {
                return Err(refuse("give one time, or null, for each reading"));
            }
            let confirmed = self.confirmed.get(&id);
            let readings = numbers.into_iter().zip(times).map(|(n, t)| reading(n, t, confirmed));
            values.insert(id, readings.collect());
        }
        Ok(Report { date, values, findings: self.findings })
    }
}

fn parse_date(text: &str) -> Result<NaiveDate, InputError> {
    NaiveDate::parse_from_str(text.trim(), "%Y-%m-%d")
        .ok()
        // `%Y` would take the 01 of 01-03-26 for a year.
        .filter(|_| text.trim().find('-') == Some(4))
        .ok_or_else(|| {
            InputError::Value(format!("{text:?} is not a date; write it like 2026-03-01"))
        })
}

fn confirmed<'a>(all: impl Iterator<Item = (&'a String, &'a Reading)>) -> ById<Vec<Number>> {
    let mut confirmed = ById::<Vec<Number>>::new();
    for (id, reading) in all.filter(|(_, reading)| reading.confirmed) {
        confirmed.entry(id.clone()).or_default().push(reading.value);
    }
    confirmed
}

impl From<&Reports> for File<Values> {
    fn from(reports: &Reports) -> Self {
        let written = |fact: &Fact| match fact {
            Fact::Value(reading) => Values::One(reading.value),
            Fact::Answer(answer) => Values::Answer(*answer),
        };
        let facts = reports.profile.iter();
        Self {
            profile: facts.clone().map(|(id, fact)| (id.clone(), Some(written(fact)))).collect(),
            confirmed: confirmed(facts.filter_map(|(id, fact)| match fact {
                Fact::Value(reading) => Some((id, reading)),
                Fact::Answer(_) => None,
            })),
            reports: reports.reports.iter().map(FileReport::from).collect(),
        }
    }
}

impl From<&Report> for FileReport<Values> {
    fn from(report: &Report) -> Self {
        let written = |readings: &[Reading]| match readings {
            [only] => Values::One(only.value),
            _ => Values::Several(readings.iter().map(|reading| reading.value).collect()),
        };
        let values = report.values.iter();
        let timed = values.clone().filter(|(_, all)| all.iter().any(|one| one.time.is_some()));
        Self {
            date: report.date.to_string(),
            values: values.clone().map(|(id, all)| (id.clone(), Some(written(all)))).collect(),
            findings: report.findings.clone(),
            times: timed
                .map(|(id, all)| (id.clone(), all.iter().map(|one| one.time).collect()))
                .collect(),
            confirmed: confirmed(values.flat_map(|(id, all)| all.iter().map(move |one| (id, one)))),
        }
    }
}
