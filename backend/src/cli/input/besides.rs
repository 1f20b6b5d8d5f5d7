//! What no device's file holds: lasting facts, and findings.

use std::collections::BTreeMap;

use anyhow::Result;
use chrono::{Local, NaiveDate};
use pmed_model::v2::{Fact, Finding, Form, Measurement, Report, Reports};
use pmed_model::words::list;
use pmed_readings::v2::{Merged, Scale};

use crate::cli::bad_input;
use crate::cli::terminal::one_line;

/// The day that `--findings` is about.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum FindingsDay {
    Today,
    /// The newest in the files.
    Newest,
}

#[derive(clap::Args, Clone, Debug, Default)]
#[command(next_help_heading = "Beside the files")]
pub(super) struct Besides {
    /// A lasting fact, as in age=61 or pregnant=false. It replaces a file's. Repeatable
    #[arg(long = "fact", value_name = "ID=VALUE")]
    facts: Vec<String>,
    /// The findings that are present, or none. They are added to today's; in `try` and `readings`,
    /// to the newest day's
    #[arg(long, value_name = "ID,ID", value_delimiter = ',')]
    findings: Vec<String>,
}

impl Besides {
    pub(super) fn has_findings(&self) -> bool {
        !self.findings.is_empty()
    }

    pub(super) fn facts(&self, form: &Form) -> Result<BTreeMap<String, Fact>> {
        let read = |text: &String| {
            let (id, value) =
                text.split_once('=').ok_or_else(|| bad_input("--fact: write it like age=61"))?;
            Ok((id.trim().into(), fact(form, id.trim(), value.trim())?))
        };
        self.facts.iter().map(read).collect()
    }

    pub(super) fn add_to(&self, merged: &mut Merged, form: &Form, day: FindingsDay) -> Result<()> {
        merged.reports.profile.extend(self.facts(form)?);
        let until = merged.findings_until;
        if !self.has_findings() {
            let newest = merged.reports.reports.last().map(|report| report.date);
            return require_findings(form, until, newest, "the files say");
        }
        let (findings, reports) = (self.present(form)?, &mut merged.reports.reports);
        let (today, newest) = (Local::now().date_naive(), reports.last().map(|report| report.date));
        // A newest day after today is today in another time zone, or else is refused later.
        let is_new_day = newest.is_none_or(|date| day == FindingsDay::Today && date < today);
        let is_a_report = !findings.is_empty() || form.daily_measurements().next().is_none();
        if is_new_day && is_a_report {
            reports.push(Report::new(today));
        }
        if let Some(report) = reports.last_mut() {
            report.findings.retain(|id| !findings.contains(id));
            report.findings.extend(findings);
        }
        let asked = if day == FindingsDay::Today { Some(today) } else { newest };
        let is_answered = |date| Some(date) <= until || Some(date) >= asked;
        merged.warnings.extend(unanswered_days(form, &merged.reports, is_answered));
        Ok(())
    }

    pub(super) fn present(&self, form: &Form) -> Result<Vec<String>> {
        let given: Vec<&str> = self.findings.iter().map(|id| id.trim()).collect();
        if given == ["none"] && form.finding("none").is_none() {
            return Ok(Vec::new());
        }
        let is_daily = |id: &str| form.daily_findings().any(|finding| finding.id == id);
        if let Some(id) = given.iter().find(|id| !is_daily(id)) {
            return Err(bad_input(match form.finding(id) {
                Some(_) => format!("--findings: {id} is a lasting fact; pass --fact {id}=true"),
                None => format!(
                    "--findings: the pathway has no finding {id:?}; pass none alone, or any of:{}",
                    listed(form.daily_findings())
                ),
            }));
        }
        let ids = form.daily_findings().map(|finding| finding.id.clone());
        Ok(ids.filter(|id| given.contains(&id.as_str())).collect())
    }
}

fn asks_findings(form: &Form) -> bool {
    form.is_format_2() && form.daily_findings().next().is_some()
}

/// A finding that nobody was asked about must not count as absent, so the last answer, on `until`,
/// must be no older than the `newest` day.
pub(super) fn require_findings(
    form: &Form,
    until: Option<NaiveDate>,
    newest: Option<NaiveDate>,
    source_says: &str,
) -> Result<()> {
    if !asks_findings(form) || until.is_some() && until >= newest {
        return Ok(());
    }
    let when = until.map(|date| format!(" after {date}")).unwrap_or_default();
    Err(bad_input(format!(
        "{source_says} nothing of these findings{when}. Pass --findings none, or --findings ID,ID \
         with those that are present:{}",
        listed(form.daily_findings())
    )))
}

/// A warning about the days to be sent on which nobody was asked about findings.
pub(super) fn unanswered_days(
    form: &Form,
    reports: &Reports,
    is_answered: impl Fn(NaiveDate) -> bool,
) -> Option<String> {
    let (newest, days) = (reports.reports.last()?.date, form.days?);
    let sent = reports.reports.iter().map(|report| report.date);
    let sent = sent.filter(|&date| (newest - date).num_days() < days as i64);
    let open = Vec::from_iter(sent.filter(|&date| !is_answered(date)).map(|date| date.to_string()));
    (asks_findings(form) && !open.is_empty()).then(|| {
        format!("Findings were not answered for {}, so they count as absent then.", list(&open))
    })
}

/// Refuses a profile that leaves a lasting finding open.
pub(super) fn unanswered(form: &Form, reports: &Reports) -> Result<()> {
    let open =
        || form.findings.iter().filter(|it| it.once && !reports.profile.contains_key(&it.id));
    let Some(Finding { id, .. }) = open().next() else { return Ok(()) };
    Err(bad_input(format!(
        "each of these must be answered true or false, as in --fact {id}=false:{}",
        listed(open())
    )))
}

fn fact(form: &Form, id: &str, value: &str) -> Result<Fact> {
    let refuse = |why: String| bad_input(format!("--fact {}: {why}", one_line(id)));
    if let Some(measurement) = form.measurement(id).filter(|it| it.once) {
        return number(measurement, value).map_err(refuse);
    }
    if form.finding(id).is_some_and(|it| it.once) {
        return match value.to_lowercase().as_str() {
            "true" | "yes" => Ok(Fact::Answer(true)),
            "false" | "no" => Ok(Fact::Answer(false)),
            _ => Err(refuse(format!("{value:?} is neither true nor false"))),
        };
    }
    let values = form.measurements.iter().filter(|it| it.once).map(|it| it.id.as_str());
    let ids: Vec<&str> =
        values.chain(form.findings.iter().filter(|it| it.once).map(|it| &*it.id)).collect();
    let ids = if ids.is_empty() { "none".into() } else { ids.join(", ") };
    Err(refuse(format!("the pathway has no such lasting fact; it has: {ids}")))
}

/// A number, with a unit if it is not in the pathway's, or else the label of a choice.
fn number(measurement: &Measurement, text: &str) -> Result<Fact, String> {
    let mut options = measurement.options.iter().flatten();
    let chosen = options.find(|option| option.label.eq_ignore_ascii_case(text));
    let value = Scale::of(measurement).parse(text, &measurement.unit);
    let value = value.or_else(|error| chosen.map(|it| it.value).ok_or(error.to_string()))?;
    Ok(Fact::Value(value.into()))
}

fn listed<'a>(findings: impl Iterator<Item = &'a Finding>) -> String {
    findings.map(|it| format!("\n  {} ({})", it.id, one_line(&it.label))).collect()
}
