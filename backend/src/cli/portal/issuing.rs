//! `pmed admin issue`, for one request or for all that hospitals have signed.

use std::time::Duration;

use anyhow::{Result, anyhow};
use chrono::Utc;
use pmed_client::Session;
use pmed_client::api::{Certificate, Code, RequestStatus, Search};
use pmed_client::issuing::{Decision, Issuer, Limits, Waiting};
use pmed_server::Shutdown;
use serde_json::json;

use super::listing::party;
use super::output::{Output, Row, local_time, short};
use super::pick::pick_request;
use super::terms::describe;
use crate::cli::terminal;

const LOOK_EVERY: Duration = Duration::from_secs(1);

#[derive(clap::Args)]
pub(super) struct Args {
    /// The request's id, or the patient's username
    #[arg(required_unless_present = "watch", conflicts_with = "watch")]
    request: Option<String>,
    /// Keep certifying whatever a hospital has signed: invitations, approvals and renewals
    #[arg(long)]
    watch: bool,
    /// Leave to a person a period that ends further ahead than this
    #[arg(long, value_name = "N", requires = "watch", default_value_t = Limits::default().days)]
    max_days: u32,
    /// Leave to a person a quota above this
    #[arg(long, value_name = "N", requires = "watch", default_value_t = Limits::default().quota)]
    max_quota: u32,
    /// Sign at most this many in any hour
    #[arg(long, value_name = "N", requires = "watch", default_value_t = Limits::default().per_hour)]
    max_per_hour: u32,
    /// Leave to a person every new patient who came with no invitation
    #[arg(long, requires = "watch")]
    invited_only: bool,
}

impl Args {
    pub(super) async fn run(self, output: Output, session: Session) -> Result<()> {
        match self.request {
            Some(request) => issue(output, &session, &request).await,
            None => {
                let mut limits = Limits::default();
                (limits.days, limits.quota) = (self.max_days, self.max_quota);
                (limits.per_hour, limits.uninvited) = (self.max_per_hour, !self.invited_only);
                let shutdown = Shutdown::on_signals()?;
                output.hint("Watching for requests that hospitals have signed. Ctrl-C stops this.");
                let log = |decision: &Decision| match output.json {
                    true => {
                        let mut line = json!(decision);
                        line["at"] = json!(Utc::now());
                        terminal::print(line)
                    }
                    false => terminal::print(log_line(decision)),
                };
                shutdown.unless_asked(watch(session, limits, log)).await.map_or(Ok(()), Err)
            }
        }
    }
}

async fn issue(output: Output, session: &Session, typed: &str) -> Result<()> {
    let id = pick_request(session, typed, Some(RequestStatus::Approved)).await?;
    let waiting = session.awaiting_certificate(&Search::page(Some(id.to_string()), 1, 0)).await?;
    let issued = session.issue(id).await?;
    if let Some(Waiting { evidence, .. }) = waiting.first().filter(|it| !it.evidence.is_proof()) {
        terminal::warn(format_args!(
            "{}, so you had only the server's word that the hospital approved",
            evidence.describe()
        ));
    }
    announce(output, &issued)
}

/// Returns only when it cannot go on. It outlasts a server that is away, but signs nothing more
/// once the log cannot be written.
pub(crate) async fn watch(
    session: Session,
    limits: Limits,
    mut log: impl FnMut(&Decision) -> Result<()>,
) -> anyhow::Error {
    let (mut issuer, mut last_fault) = (Issuer::new(session, limits), None);
    loop {
        let mut logged = Ok(());
        let passed = issuer.pass(|decision| {
            logged = log(&decision);
            logged.is_ok()
        });
        let passed = passed.await;
        match (logged, passed) {
            (Err(error), _) => return error.context("cannot write the log"),
            (_, Err(error)) if error.code() == Some(Code::SignedOut) => {
                return anyhow!("the sign-in has ended; sign in again, with --unattended");
            }
            (_, Err(error)) if last_fault.as_ref() != Some(&error) => {
                terminal::warn(format_args!("{error}; still trying"));
                last_fault = Some(error);
            }
            (_, passed) => last_fault = passed.err(),
        }
        tokio::time::sleep(LOOK_EVERY).await;
    }
}

pub(crate) fn log_line(decision: &Decision) -> String {
    let what = match decision {
        Decision::Issued { certificate, evidence } => {
            let terms = describe(&certificate.terms);
            format!("Issued {}: {terms} ({}).", name(certificate), evidence.describe())
        }
        Decision::Left { request: Waiting { request, .. }, reason } => {
            let (id, patient) = (short(request.id), party(&request.patient));
            format!("Left request {id} of {patient} for {}: {reason}.", request.service.name)
        }
        other => format!("{other:?}"),
    };
    terminal::one_line(&format!("{}  {what}", local_time(Utc::now())))
}

pub(super) fn name(certificate: &Certificate) -> String {
    let (number, patient) = (short(certificate.number), party(&certificate.patient));
    format!("certificate {number} of {patient} for {}", certificate.service.name)
}

pub(super) fn announce(output: Output, issued: &Certificate) -> Result<()> {
    output.done(issued, format_args!("Issued {}: {}.", name(issued), describe(&issued.terms)))
}

impl Row for Waiting {
    const HEADINGS: &[&str] = &["ID", "PATIENT", "SERVICE", "HOSPITAL", "STATUS", "TERMS", "PROOF"];

    fn cells(&self) -> Vec<String> {
        let mut cells = self.request.cells();
        if self.request.certificate.is_some() {
            cells[4] = "renewal".into();
        }
        let mark = if self.evidence.is_proof() { "" } else { "CHECK: " };
        let revoked = if self.was_revoked { "; CHECK: revoked before" } else { "" };
        cells.push(format!("{mark}{}{revoked}", self.evidence.describe()));
        cells
    }
}
