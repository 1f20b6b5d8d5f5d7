//! `pmed admin`: the key generation centre's daily work.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use pmed_client::Session;
use pmed_client::api::{CertificateSearch, CertificateStatus, RequestStatus, Role, Status};
use pmed_crypto::SealingKey;
use pmed_server::flags::one_of;
use serde_json::json;
use uuid::Uuid;

use super::account::hand_over;
use super::connection::{Common, Connection};
use super::issuing::{self, announce, name};
use super::listing::REQUEST_STATUSES;
use super::output::{Narrowed, Output, Page, word};
use super::pick::{pick, pick_certificate};
use super::staff;
use super::terms::TermsArgs;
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
    Hospitals(Narrowed),
    /// Let a hospital publish, and vouch for its signing key
    Approve {
        /// Its username or id
        hospital: String,
        /// Its key, from the hospital itself. Without this you take the server's word for it
        #[arg(long)]
        fingerprint: Option<String>,
    },
    /// Turn a hospital down, or suspend it and all its services
    Decline {
        /// Its username or id
        hospital: String,
    },
    /// List the requests and renewals that wait for a certificate, and who signed each
    Requests {
        /// List those in this state instead
        #[arg(long, default_value = "approved")]
        #[arg(value_parser = one_of::<RequestStatus>(REQUEST_STATUSES))]
        status: RequestStatus,
        #[command(flatten)]
        list: Narrowed,
    },
    /// Sign a certificate here, on the terms that the hospital approved
    Issue(issuing::Args),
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
    /// Replace a certificate with one that has a new period and quota, within the hospital's terms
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
    Audit(staff::Audit),
    /// Make a system from release 0.1.0 bind its records, by vouching for the CSP's key
    Bind {
        /// What `pmed-csp --print-key` prints. Get it from the CSP's operator directly
        #[arg(value_parser = csp_key)]
        key: SealingKey,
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
        Command::Hospitals(list) => output.list(
            &session.await?.search_hospitals(&list.search()).await?,
            "There is no such hospital.",
        ),
        Command::Approve { hospital, fingerprint } => {
            let session = session.await?;
            let id = find(&session, &hospital).await?;
            let (account, key) = session.approve_hospital_with(id, fingerprint.as_deref()).await?;
            output.done(
                &account,
                format_args!("Approved {} ({}).", account.name, account.username),
            )?;
            if let Some(key) = key.filter(|_| fingerprint.is_none()) {
                output.hint(format_args!(
                    "Its key is {key}. Check that with the hospital, and decline it if they differ."
                ));
            }
            Ok(())
        }
        Command::Decline { hospital } => {
            let session = session.await?;
            let account = session.decline_hospital(find(&session, &hospital).await?).await?;
            output.done(&account, format_args!("Declined {} ({}).", account.name, account.username))
        }
        Command::Requests { status, list } => {
            let (session, none) =
                (session.await?, format!("There are no {} requests.", word(&status)));
            match status {
                RequestStatus::Approved => {
                    output.list(&session.awaiting_certificate(&list.search()).await?, &none)
                }
                _ => output
                    .list(&session.search_requests(Some(status), &list.search()).await?, &none),
            }
        }
        Command::Issue(args) => args.run(output, session.await?).await,
        Command::Certificates { text, status, page } => {
            let (limit, offset) = (Some(page.limit), Some(page.skip));
            let search = CertificateSearch { text, status, limit, offset };
            let found = session.await?.certificates(&search).await?;
            page.list(output, &found, "There are no such certificates.")
        }
        Command::Renew { certificate, terms } => {
            let (terms, session) = (terms.terms()?, session.await?);
            let number = pick_certificate(&session, &certificate).await?;
            // One that was renewed ahead still serves, but it is the newest that can be replaced.
            let number = match session.certificate(number).await? {
                serving if serving.status == CertificateStatus::Active => {
                    session.request(serving.request).await?.certificate.unwrap_or(number)
                }
                _ => number,
            };
            announce(output, &session.renew(number, terms).await?)
        }
        Command::Revoke { certificate, reason } => {
            let session = session.await?;
            let number = pick_certificate(&session, &certificate).await?;
            let revoked = session.revoke(number, reason.as_deref()).await?;
            output.done(&revoked, format_args!("Revoked {}.", name(&revoked)))
        }
        Command::Audit(audit) => audit.run(output, &session.await?).await,
        Command::Bind { key } => {
            session.await?.bind(key).await?;
            connection.client().await?;
            output.done(&json!({ "binds": true }), "The system now binds its records.")?;
            output.hint("Hospitals are shown which of their services to publish again.");
            Ok(())
        }
        Command::Status => show_status(output, &session.await?.status().await?),
    }
}

async fn find(session: &Session, hospital: &str) -> Result<Uuid> {
    Ok(pick(session.hospitals().await?, hospital, "pmed admin hospitals")?.id)
}

fn csp_key(typed: &str) -> Result<SealingKey, &'static str> {
    typed.parse().map_err(|_| "give the whole line that `pmed-csp --print-key` prints")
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
