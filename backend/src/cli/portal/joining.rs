//! A patient joins by an invitation, and asks for a renewal.

use anyhow::Result;
use pmed_client::Session;
use pmed_client::api::joining::{Renewal, RenewalStatus};
use pmed_client::api::{RequestStatus, Role, Search};
use pmed_client::joining::InvitationLink;
use uuid::Uuid;

use super::connection::Connection;
use super::output::local_time;
use super::pick::pick_request;
use super::terms::describe;
use crate::cli::terminal;

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// Use your hospital's invitation to one of its services
    Join {
        /// The whole link, in quotes
        link: String,
    },
    /// Ask your hospital to renew a service whose period or quota is running out
    Renew {
        /// The service's name, or the request's id
        service: String,
    },
}

pub(super) async fn run(command: Command, connection: &Connection) -> Result<()> {
    let (output, session) = (connection.output, connection.session(Some(Role::Patient)).await?);
    match command {
        Command::Join { link } => {
            let link: InvitationLink = link.parse()?;
            connection.warn_of(session.client().weakness());
            let joined = {
                let _spinner = terminal::progress("Joining");
                session.wait_for_certificate(session.join(&link).await?).await
            };
            let (name, hospital) = (&joined.service.name, &joined.service.hospital.name);
            let terms = joined.terms.as_ref().map(describe).unwrap_or_default();
            output.done(&joined, format_args!("Joined {name} at {hospital}: {terms}."))?;
            output.hint(match joined.status {
                RequestStatus::Certified => "`pmed patient form SERVICE` shows what it asks for.",
                _ => "Your certificate has yet to be issued; see `pmed patient requests`.",
            });
            Ok(())
        }
        Command::Renew { service } => {
            let request = pick_request(&session, &service, Some(RequestStatus::Certified)).await?;
            let renewal = session.ask_renewal(request).await?;
            let service = &renewal.certificate.service;
            let (name, hospital) = (&service.name, &service.hospital.name);
            match renewal.status {
                RenewalStatus::Approved => output.done(
                    &renewal,
                    format_args!(
                        "{hospital} has renewed {name}; an admin has yet to issue its certificate."
                    ),
                ),
                _ => output.done(&renewal, format_args!("Asked {hospital} to renew {name}.")),
            }
        }
    }
}

/// Tells a patient who is about to use a certificate that it is running out.
pub(super) async fn warn_if_due(session: &Session, certificate: Uuid) {
    let renewals = session.renewals(&Search::default()).await.unwrap_or_default();
    let is_due = |renewal: &Renewal| {
        renewal.certificate.number == certificate && renewal.status == RenewalStatus::Due
    };
    if let Some(Renewal { certificate, .. }) = renewals.into_iter().find(is_due) {
        terminal::warn(format_args!(
            "{} is running out: it ends on {}, and has {} of {} queries left; ask for more with \
             `pmed patient renew`",
            terminal::one_line(&certificate.service.name),
            local_time(certificate.terms.expires),
            certificate.remaining,
            certificate.terms.quota,
        ));
    }
}
