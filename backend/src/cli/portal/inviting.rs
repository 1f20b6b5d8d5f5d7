//! A hospital invites patients, and renews their services.

use anyhow::Result;
use pmed_client::Session;
use pmed_client::api::joining::{Invitation, Renewal};
use pmed_client::api::{RequestStatus, Search, Terms};
use pmed_client::joining::InvitationTerms;
use uuid::Uuid;

use super::connection::Connection;
use super::listing::party;
use super::output::{Row, Searched, local_time, short, word};
use super::pick::{Named, pick, pick_request, pick_service};
use super::terms::{TermsArgs, describe};
use crate::cli::terminal;

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// Make a link with which one patient can join a service and start at once
    Invite(InviteArgs),
    /// List your invitations, the open ones first
    Invitations(Searched),
    /// Cancel an invitation that has not been used
    Uninvite {
        /// Its id or its label
        invitation: String,
    },
    /// List the patients whose period or quota is running out, those who asked first
    Renewals(Searched),
    /// Give a patient a new period and quota. --days counts from the present period's end
    Renew {
        /// The request's id, or the patient's username
        request: String,
        #[command(flatten)]
        terms: TermsArgs,
    },
}

#[derive(clap::Args)]
pub(super) struct InviteArgs {
    /// Its name or id
    service: String,
    /// How many days the service lasts, from when the patient joins
    #[arg(long, value_name = "N")]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=Terms::MAX_DAYS.into()))]
    days: u32,
    /// How many queries the patient may make
    #[arg(long, value_name = "N")]
    quota: u32,
    /// For how many days the link can be used
    #[arg(long, value_name = "N", default_value_t = InvitationTerms::USUAL_VALID_DAYS)]
    valid_days: u32,
    /// Who it is for, for your own list. It is NOT encrypted
    #[arg(long)]
    label: Option<String>,
    /// Your own site with the web app, for the link to lead to [default: the server]
    #[arg(long, value_name = "URL", env = "PMED_SITE", value_parser = super::app::site)]
    site: Option<String>,
    /// Also draw the link as a QR code
    #[arg(long)]
    qr: bool,
}

pub(super) async fn run(
    command: Command,
    connection: &Connection,
    session: &Session,
) -> Result<()> {
    let output = connection.output;
    match command {
        Command::Invite(args) => invite(args, connection, session).await,
        Command::Invitations(list) => {
            let found = session.invitations(&list.search()).await?;
            list.page.list(output, &found, "There are no such invitations.")
        }
        Command::Uninvite { invitation } => {
            let found =
                session.invitations(&Search::page(Some(invitation.clone()), 100, 0)).await?;
            let id = pick(found, &invitation, "pmed hospital invitations")?.id;
            let cancelled = session.cancel_invitation(id).await?;
            output.done(&cancelled, format_args!("Cancelled invitation {}.", short(id)))
        }
        Command::Renewals(list) => {
            let found = session.renewals(&list.search()).await?;
            list.page.list(output, &found, "Nobody's service is running out.")
        }
        Command::Renew { request, terms } => {
            let id = pick_request(session, &request, Some(RequestStatus::Certified)).await?;
            let terms = match session.request(id).await?.certificate {
                Some(number) => terms.after(session.certificate(number).await?.terms)?,
                None => terms.terms()?,
            };
            let renewed = session.renew_service(id, terms).await?;
            let (who, name) = (party(&renewed.patient), &renewed.service.name);
            output
                .done(&renewed, format_args!("Renewed {name} for {who}: {}.", describe(&terms)))?;
            output.hint("The present certificate serves until the new one is issued and starts. Its unused queries are not carried over.");
            Ok(())
        }
    }
}

async fn invite(args: InviteArgs, connection: &Connection, session: &Session) -> Result<()> {
    let model = pick_service(session, &args.service).await?.id;
    let mut terms = InvitationTerms::new(args.days, args.quota);
    (terms.valid_days, terms.label) = (args.valid_days, args.label);
    let site = args.site.as_ref().unwrap_or(&connection.server);
    let made = session.invite(model, &terms, site).await?;
    connection.output.done(&made, &made.link)?;
    if args.qr {
        terminal::qr_code(&made.link)?;
    }
    connection.output.hint(format_args!(
        "Give it to the patient privately: whoever has it can join, once, until {}. It cannot be \
         shown again.",
        local_time(made.invitation.expires)
    ));
    if !session.is_key_confirmed().await? {
        terminal::warn(
            "an admin has yet to confirm your hospital's key, so the patient will wait for one; \
             see `pmed hospital key`",
        );
    }
    Ok(())
}

impl Row for Invitation {
    const HEADINGS: &[&str] = &["ID", "FOR", "SERVICE", "STATUS", "DAYS", "QUOTA", "EXPIRES"];

    fn cells(&self) -> Vec<String> {
        let used_by = self.used_by.as_ref().map(|name| format!(" by {name}"));
        vec![
            short(self.id),
            self.label.clone().unwrap_or_default(),
            self.service.name.clone(),
            word(&self.status) + &used_by.unwrap_or_default(),
            self.days.to_string(),
            self.quota.to_string(),
            local_time(self.expires),
        ]
    }
}

impl Named for Invitation {
    const KIND: &str = "invitation";

    fn id(&self) -> Uuid {
        self.id
    }

    fn names(&self) -> Vec<&str> {
        self.label.as_deref().into_iter().collect()
    }
}

impl Row for Renewal {
    const HEADINGS: &[&str] = &["REQUEST", "PATIENT", "SERVICE", "RENEWAL", "LEFT", "UNTIL"];

    fn cells(&self) -> Vec<String> {
        let Self { certificate, status, .. } = self;
        vec![
            short(certificate.request),
            party(&certificate.patient),
            certificate.service.name.clone(),
            word(status),
            format!("{} of {}", certificate.remaining, certificate.terms.quota),
            local_time(certificate.terms.expires),
        ]
    }
}
