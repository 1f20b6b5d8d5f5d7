//! A test patient, answered in the clear on the hospital's own device.

use std::collections::{BTreeMap, BTreeSet};

use chrono::{Days, NaiveDate};
use pmed_model::{InputError, Measurement, Number, Pathway, Plan, Report, Reports, Route};
use pmed_readings::{Scale, parse_number};

use crate::name;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Trial {
    /// Oldest first.
    pub days: Vec<Day>,
    pub top: usize,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Day {
    /// As typed, by measurement id.
    pub values: BTreeMap<String, String>,
    pub findings: BTreeSet<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Verdict {
    /// Best first.
    pub plans: Vec<(Route, Plan)>,
    /// For each state, the days that fit it, counted from 1.
    pub fits: Vec<Vec<usize>>,
}

impl Default for Trial {
    fn default() -> Self {
        Self { days: vec![Day::default()], top: 3 }
    }
}

impl Day {
    /// The day's value as a query would send it, if there is one.
    pub fn value(&self, measurement: &Measurement) -> Result<Option<Number>, String> {
        let typed = self.values.get(&measurement.id).map_or("", |text| text.trim());
        if typed.is_empty() {
            return Ok(None);
        }
        let value = parse_number(typed).and_then(|number| measurement.accept(number).ok());
        let range = || format!("Enter {}.", Scale::of(measurement).range_in(&measurement.unit));
        value.map(Some).ok_or_else(range)
    }

    fn report(&self, pathway: &Pathway, number: u64) -> Result<Report, String> {
        let mut values = BTreeMap::new();
        for measurement in &pathway.measurements {
            let value = self.value(measurement).map_err(|problem| {
                format!("Day {number}, {}: {problem}", name(&measurement.label))
            })?;
            values.extend(value.map(|value| (measurement.id.clone(), value)));
        }
        let asked = pathway.findings.iter().map(|finding| finding.id.clone());
        let findings = asked.filter(|id| self.findings.contains(id)).collect();
        Ok(Report { date: NaiveDate::default() + Days::new(number), values, findings })
    }
}

impl Trial {
    /// The days of a reports file.
    pub fn read_days(bytes: &[u8], pathway: &Pathway) -> Result<Vec<Day>, InputError> {
        let reports = pathway.form().accept(&Reports::from_json(bytes)?)?.reports;
        let day = |report: Report| Day {
            values: report.values.into_iter().map(|(id, value)| (id, value.to_string())).collect(),
            findings: report.findings.into_iter().collect(),
        };
        Ok(reports.into_iter().map(day).collect())
    }

    pub fn is_blank(&self) -> bool {
        let is_blank = |text: &String| text.trim().is_empty();
        self.days.iter().all(|day| day.findings.is_empty() && day.values.values().all(is_blank))
    }

    /// The answer that a real patient with these days would get.
    pub fn run(&self, pathway: &Pathway) -> Result<Verdict, String> {
        let checked =
            pathway.checked().map_err(|_| "Mend the pathway's errors to see its plans.")?;
        let reports = self.days.iter().zip(1..).map(|(day, number)| day.report(pathway, number));
        let reports = Reports { reports: reports.collect::<Result<_, _>>()? };
        let routes = checked.routes(&reports, self.top).map_err(|error| error.to_string())?;
        let fits = pathway.states.iter().map(|state| {
            let days = (1..).zip(&reports.reports);
            days.filter(|(_, report)| state.fits(report)).map(|(number, _)| number).collect()
        });
        let plans = routes.iter().map(|route| (route.clone(), checked.plan(route))).collect();
        Ok(Verdict { plans, fits: fits.collect() })
    }
}
