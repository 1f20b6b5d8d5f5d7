//! Opening the intake form of a service, and putting it in words.

use anyhow::{Result, bail};
use pmed_client::api::RequestStatus;
use pmed_client::{OpenedForm, Session};
use pmed_model::{Finding, Intake, Measurement, Mode};
use pmed_readings::unit_label;

use super::output::{Output, Row, table, word};
use super::pick::pick_certificate;
use crate::cli::terminal;

/// Opens a service's form. With no certificate for it yet, the error says whose turn it is.
pub(super) async fn open(session: &Session, typed: &str) -> Result<OpenedForm> {
    let missing = match pick_certificate(session, typed).await {
        Ok(number) => return Ok(session.open_form(number).await?),
        Err(error) => error,
    };
    let mut requests = session.requests(None).await.unwrap_or_default();
    requests.retain(|request| request.service.name.to_lowercase() == typed.trim().to_lowercase());
    let Some(request) = requests.iter().max_by_key(|request| request.created_at) else {
        return Err(missing);
    };
    let state = match request.status {
        RequestStatus::Waiting => "waits for the hospital's approval",
        RequestStatus::Approved => "is approved, and waits for an admin to issue the certificate",
        RequestStatus::Declined => "was declined by the hospital",
        RequestStatus::Certified | RequestStatus::Ended => return Err(missing),
    };
    bail!("your request for {} {state}", request.service.name)
}

pub(super) fn print(output: Output, intake: &Intake) -> Result<()> {
    if output.json {
        return terminal::print_json(intake);
    }
    let mut parts = vec![terminal::one_line(intake.title())];
    match intake {
        Intake::Pathway(form) => {
            if !form.measurements.is_empty() {
                parts.push(table(&form.measurements)?);
            }
            if !form.findings.is_empty() {
                parts.push(table(&form.findings)?);
            }
        }
        Intake::Pattern(form) => parts.push(format!(
            "It takes a DNA sample of up to {} bases.\n\
             The pattern is compared with {}, on {}. Differences allowed: {}.",
            form.max_bases,
            if form.mode == Mode::Whole { "the whole sample" } else { "every part of the sample" },
            if form.both_strands { "both strands" } else { "the given strand" },
            form.max_errors,
        )),
    }
    terminal::print(parts.join("\n\n"))
}

impl Row for Measurement {
    const HEADINGS: &[&str] = &["MEASUREMENT", "MEANING", "UNIT", "PLAUSIBLE", "OF A DAY"];

    fn cells(&self) -> Vec<String> {
        let (unit, range) = (unit_label(&self.unit), format!("{} to {}", self.min, self.max));
        vec![self.id.clone(), self.label.clone(), unit.into(), range, word(&self.daily)]
    }
}

impl Row for Finding {
    const HEADINGS: &[&str] = &["FINDING", "MEANING"];

    fn cells(&self) -> Vec<String> {
        vec![self.id.clone(), self.label.clone()]
    }
}
