//! Opening the intake form of a service, and putting it in words.

use anyhow::{Result, bail};
use pmed_client::Session;
use pmed_client::api::RequestStatus;
use pmed_client::v2::OpenedForm;
use pmed_model::v2::{Finding, Intake, Measurement, Mode};
use pmed_model::words::count;
use pmed_readings::unit_label;
use serde_json::json;
use uuid::Uuid;

use super::connection::Connection;
use super::output::{Output, Row, table, word};
use super::pick::pick_certificate;
use crate::cli::{show, terminal};

/// Opens a service's form. With no certificate for it yet, the error says whose turn it is.
pub(super) async fn open(
    connection: &Connection,
    session: &Session,
    typed: &str,
) -> Result<OpenedForm> {
    let missing = match pick_certificate(session, typed).await {
        Ok(number) => return open_certified(connection, session, number).await,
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

/// Keeps the form's emergency words, or if the form is refused, those of the last query.
async fn open_certified(
    connection: &Connection,
    session: &Session,
    certificate: Uuid,
) -> Result<OpenedForm> {
    let username = session.account().username;
    let opened = session.v2().open_form(certificate).await;
    connection
        .warn_of(opened.as_ref().ok().and_then(|it| session.client().weakness().or(it.weakness())));
    if let Ok(OpenedForm { certificate, intake, .. }) = &opened {
        super::joining::warn_if_due(session, certificate.number).await;
        let words = intake.form().and_then(|form| form.emergency.as_deref());
        connection.keep_emergency_words(&username, &certificate.service.name, words);
    } else if let Ok(certificate) = session.certificate(certificate).await
        && let Ok(Some(words)) = session.v2().emergency_words(certificate.service.model).await
    {
        connection.keep_emergency_words(&username, &certificate.service.name, Some(&words));
    }
    Ok(opened?)
}

pub(super) fn print(output: Output, intake: &Intake) -> Result<()> {
    if output.json {
        return match intake.form() {
            Some(form) => terminal::print_json(&json!({ "pathway": form })),
            None => terminal::print_json(intake),
        };
    }
    let mut parts = vec![terminal::one_line(intake.title())];
    match intake {
        Intake::Pathway(form) => {
            parts.extend(form.emergency.as_deref().map(show::emergency_words));
            parts.extend(form.days.map(|days| format!("A query sends {}.", count(days, "day"))));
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
        _ => {}
    }
    terminal::print(parts.join("\n\n"))
}

impl Row for Measurement {
    const HEADINGS: &[&str] = &["MEASUREMENT", "MEANING", "UNIT", "PLAUSIBLE", "OF A DAY"];

    fn cells(&self) -> Vec<String> {
        let choices =
            self.options.iter().flatten().map(|one| format!("{} = {}", one.value, one.label));
        let range = match self.options {
            Some(_) => choices.collect::<Vec<_>>().join("; "),
            None => format!("{} to {}", self.min, self.max),
        };
        let rule = match &self.formula {
            Some(formula) => format!("worked out as {formula}"),
            None if self.once => format!("once: --fact {}=VALUE", self.id),
            None => word(&self.daily_rule()),
        };
        vec![self.id.clone(), self.label.clone(), unit_label(&self.unit).into(), range, rule]
    }
}

impl Row for Finding {
    const HEADINGS: &[&str] = &["FINDING", "MEANING"];

    fn cells(&self) -> Vec<String> {
        let once = format!(" (once: --fact {}=true or false)", self.id);
        vec![self.id.clone(), self.label.clone() + if self.once { &once } else { "" }]
    }
}
