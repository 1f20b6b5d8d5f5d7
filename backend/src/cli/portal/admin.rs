//! `pmed admin`: the key generation centre's daily work.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use pmed_client::Session;
use pmed_client::api::{
    AuditFilter, Certificate, CertificateSearch, CertificateStatus, RequestStatus, Role, Status,
};
use pmed_server::flags::one_of;
use uuid::Uuid;

use super::account::hand_over;
use super::connection::{Common, Connection};
use super::listing::{REQUEST_STATUSES, party};
use super::output::{Output, Page, short, word};
use super::pick::{pick, pick_certificate, pick_request};
use super::terms::{TermsArgs, describe};
use crate::cli::terminal;

const CERTIFICATE_STATUSES: &[&str] =
    &["active", "not-yet-valid", "expired", "used-up", "revoked", "ended", "renewed", "retired"];

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    common: Common,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Make an admin account from the ceremony's signing key, and sign in
    Enrol {
        /// What you will sign in with
        username: String,
        /// The name that the audit log shows
        #[arg(long)]
        name: String,
        /// The signing key that `pmed kgc init` wrote. It never leaves this device unencrypted
        #[arg(long, value_name = "FILE")]
        kgc_key: PathBuf,
    },
    /// List hospitals, those that wait for approval first
    Hospitals,
    /// Let a hospital publish
    Approve {
        /// Its username or id
        hospital: String,
    },
    /// Turn a hospital down, or suspend it and all its services
    Decline {
        /// Its username or id
        hospital: String,
    },
    /// List the requests that hospitals have approved and that wait for a certificate
    Requests {
        /// List those in this state instead
        #[arg(long, default_value = "approved")]
        #[arg(value_parser = one_of::<RequestStatus>(REQUEST_STATUSES))]
        status: RequestStatus,
    },
    /// Sign a certificate here, on the terms that the hospital approved
    Issue {
        /// The request's id, or the patient's username
        request: String,
    },
    /// List or search certificates, those about to expire first
    Certificates {
        /// Part of a number, or of a patient's, hospital's or service's name
        text: Option<String>,
        /// Only those in this state
        #[arg(long, value_parser = one_of::<CertificateStatus>(CERTIFICATE_STATUSES))]
        status: Option<CertificateStatus>,
        #[command(flatten)]
        page: Page,
    },
    /// Replace a certificate with one that has a new period and quota
    Renew {
        /// Its number, or the patient's username
        certificate: String,
        #[command(flatten)]
        terms: TermsArgs,
    },
    /// Revoke a certificate, at once
    Revoke {
        /// Its number, or the patient's username
        certificate: String,
        /// Shown to the patient and the hospital. It is not encrypted
        #[arg(long)]
        reason: Option<String>,
    },
    /// Show the audit log, newest first
    Audit {
        /// Show at most this many entries
        #[arg(long, value_name = "N", default_value_t = 50)]
        #[arg(value_parser = clap::value_parser!(u32).range(1..=1000))]
        limit: u32,
        /// Only entries older than this one
        #[arg(long, value_name = "ENTRY")]
        before: Option<i64>,
    },
    /// Show the state of the second server (the CSP) and of the queue
    Status,
}

pub(crate) async fn run(args: Args) -> Result<()> {
    let connection = Connection::new(args.common)?;
    let (output, session) = (connection.output, connection.session(Some(Role::Admin)));
    match args.command {
        Command::Enrol { username, name, kgc_key } => {
            let key = crate::keys::load_kgc(&kgc_key)?;
            let client = connection.client().await?;
            let (session, secrets) = client.enrol_admin(&username, &name, key).await?;
            let (passphrase, code) = (&secrets.passphrase, &secrets.recovery_code);
            hand_over(output, &session, "Enrolled", Some(passphrase), Some(code))?;
            connection.remember(&session)
        }
        Command::Hospitals => {
            output.list(&session.await?.hospitals().await?, "No hospital has signed up yet.")
        }
        Command::Approve { hospital } => {
            let session = session.await?;
            let account = session.approve_hospital(find(&session, &hospital).await?).await?;
            output.done(&account, format_args!("Approved {} ({}).", account.name, account.username))
        }
        Command::Decline { hospital } => {
            let session = session.await?;
            let account = session.decline_hospital(find(&session, &hospital).await?).await?;
            output.done(&account, format_args!("Declined {} ({}).", account.name, account.username))
        }
        Command::Requests { status } => output.list(
            &session.await?.requests(Some(status)).await?,
            &format!("There are no {} requests.", word(&status)),
        ),
        Command::Issue { request } => {
            let session = session.await?;
            let id = pick_request(&session, &request, Some(RequestStatus::Approved)).await?;
            announce(output, &session.issue(id).await?)
        }
        Command::Certificates { text, status, page } => {
            let (limit, offset) = (Some(page.limit), Some(page.skip));
            let search = CertificateSearch { text, status, limit, offset };
            let found = session.await?.certificates(&search).await?;
            page.list(output, &found, "There are no such certificates.")
        }
        Command::Renew { certificate, terms } => {
            let (terms, session) = (terms.terms()?, session.await?);
            let number = pick_certificate(&session, &certificate).await?;
            announce(output, &session.renew(number, terms).await?)
        }
        Command::Revoke { certificate, reason } => {
            let session = session.await?;
            let number = pick_certificate(&session, &certificate).await?;
            let revoked = session.revoke(number, reason.as_deref()).await?;
            output.done(&revoked, format_args!("Revoked {}.", name(&revoked)))
        }
        Command::Audit { limit, before } => output.list(
            &session.await?.audit(&AuditFilter { before, limit: Some(limit) }).await?,
            "There are no such entries.",
        ),
        Command::Status => show_status(output, &session.await?.status().await?),
    }
}

async fn find(session: &Session, hospital: &str) -> Result<Uuid> {
    Ok(pick(session.hospitals().await?, hospital, "pmed admin hospitals")?.id)
}

fn name(certificate: &Certificate) -> String {
    let (number, patient) = (short(certificate.number), party(&certificate.patient));
    format!("certificate {number} of {patient} for {}", certificate.service.name)
}

fn announce(output: Output, issued: &Certificate) -> Result<()> {
    output.done(issued, format_args!("Issued {}: {}.", name(issued), describe(&issued.terms)))
}

fn show_status(output: Output, status: &Status) -> Result<()> {
    let Status { engine, csp, queue } = status;
    if output.json {
        terminal::print_json(status)?;
    } else {
        let csp = match &csp.error {
            None => format!("answers in {} ms", csp.milliseconds),
            Some(error) => format!("does not answer: {}", terminal::one_line(error)),
        };
        terminal::print(format_args!(
            "Engine:   {}\n\
             CSP:      {csp}\n\
             Workers:  {}\n\
             Queue:    {} running, {} waiting (the longest for {} s)\n\
             Last day: {} done, {} failed",
            word(engine),
            queue.workers,
            queue.running,
            queue.queued,
            queue.longest_wait_seconds,
            queue.done_last_day,
            queue.failed_last_day,
        ))?;
    }
    ensure!(csp.reachable, "the CSP does not answer, so no query can run");
    Ok(())
}
