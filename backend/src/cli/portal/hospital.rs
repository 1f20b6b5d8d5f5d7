//! `pmed hospital`: publishing pathways and patterns, and deciding who may use them.

use anyhow::Result;
use pmed_client::api::{
    CertificateSearch, ModelVersion, RequestStatus, Role, Search, ServiceRequest,
};
use pmed_server::flags::one_of;
use serde_json::json;

use super::connection::{Common, Connection};
use super::listing::{REQUEST_STATUSES, party};
use super::output::{Narrowed, short};
use super::pick::{pick_request, pick_service};
use super::terms::{TermsArgs, describe};
use super::{drafts, inbox, inviting, publishing, staff};
use crate::cli::terminal;

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    common: Common,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Encrypt a pathway or a DNA pattern here, and list it as a service
    Publish(publishing::Args),
    /// List your services
    Services,
    /// Decrypt the pathway or pattern of one of your services, and print it
    Open {
        /// Its name or id
        service: String,
        /// An earlier version. To restore it, publish what is printed with --replace
        #[arg(long, value_name = "N")]
        version: Option<u32>,
    },
    /// List the versions of a service that you can still open
    Versions {
        /// Its name or id
        service: String,
    },
    /// Unlist a service and stop its queries. A new version brings it back
    Retire {
        /// Its name or id
        service: String,
    },
    /// Keep unfinished work, encrypted, where the web editor finds it too
    #[command(subcommand)]
    Drafts(drafts::Command),
    /// Print your signing key's fingerprint, for an admin to compare
    Key,
    #[command(flatten)]
    Inviting(inviting::Command),
    /// List patients' requests for your services
    Requests {
        /// Only those in this state
        #[arg(long, value_parser = one_of::<RequestStatus>(REQUEST_STATUSES))]
        status: Option<RequestStatus>,
        #[command(flatten)]
        list: Narrowed,
    },
    /// Approve a patient's request, for a period and a number of queries
    Approve {
        /// The request's id, or the patient's username
        request: String,
        #[command(flatten)]
        terms: TermsArgs,
    },
    /// Decline a patient's request
    Decline {
        /// The request's id, or the patient's username
        request: String,
    },
    /// End a patient's service early
    End {
        /// The request's id, or the patient's username
        request: String,
    },
    /// List your patients' certificates
    Certificates(Narrowed),
    #[command(flatten)]
    Inbox(inbox::Command),
    #[command(flatten)]
    Staff(staff::Command),
}

pub(crate) async fn run(args: Args) -> Result<()> {
    let connection = Connection::new(args.common)?;
    let (output, session) = (connection.output, connection.session(Some(Role::Hospital)));
    match args.command {
        Command::Publish(args) => {
            let model = args.checked_model()?;
            let session = session.await?;
            connection.warn_of(session.client().weakness());
            let published = args.publish(&session, &model).await?;
            let (name, version, id) = (&published.name, published.version, short(published.id));
            output
                .done(&published, format_args!("Published {name}, version {version} (id {id})."))?;
            publishing::warn_of_weak(&session, &[published]).await
        }
        Command::Services => {
            let session = session.await?;
            let services = session.models().await?;
            output.list(
                &services,
                "You have no services yet. Make one with `pmed hospital publish`.",
            )?;
            publishing::warn_of_weak(&session, &services).await
        }
        Command::Key => {
            let session = session.await?;
            let key = session.announce_key().await?;
            let confirmed = session.is_key_confirmed().await?;
            output.done(&json!({ "fingerprint": key, "confirmed": confirmed }), &key)?;
            output.hint(match confirmed {
                true => "An admin has confirmed it.",
                false => "Give it to an admin directly, for `pmed admin approve --fingerprint`.",
            });
            Ok(())
        }
        Command::Inviting(command) => inviting::run(command, &connection, &session.await?).await,
        Command::Open { service, version } => {
            let session = session.await?;
            let model = pick_service(&session, &service).await?.id;
            let opened = match version {
                Some(version) => session.v2().open_version(ModelVersion { model, version }).await?,
                None => session.v2().open_model(model).await?,
            };
            terminal::print_json(&opened.model)
        }
        Command::Versions { service } => {
            let session = session.await?;
            let id = pick_service(&session, &service).await?.id;
            output.list(&session.v2().versions(id).await?, "It has no versions.")
        }
        Command::Retire { service } => {
            let session = session.await?;
            let retired = session.retire(pick_service(&session, &service).await?.id).await?;
            output.done(&retired, format_args!("Retired {}.", retired.name))
        }
        Command::Drafts(command) => drafts::run(command, &session.await?, output).await,
        Command::Requests { status, list } => output.list(
            &session.await?.search_requests(status, &list.search()).await?,
            "There are no such requests.",
        ),
        Command::Approve { request, terms } => {
            let (terms, session) = (terms.terms()?, session.await?);
            let id = pick_request(&session, &request, Some(RequestStatus::Waiting)).await?;
            let approved = session.approve(id, terms).await?;
            let (who, terms) = (describe_request(&approved), describe(&terms));
            output.done(&approved, format_args!("Approved {who}: {terms}."))?;
            output.hint("Next, an admin issues the certificate.");
            Ok(())
        }
        Command::Decline { request } => {
            let session = session.await?;
            let id = pick_request(&session, &request, Some(RequestStatus::Waiting)).await?;
            let declined = session.decline(id).await?;
            output.done(&declined, format_args!("Declined {}.", describe_request(&declined)))
        }
        Command::End { request } => {
            let session = session.await?;
            let ended = session.end_service(pick_request(&session, &request, None).await?).await?;
            output.done(&ended, format_args!("Ended the service to {}.", describe_request(&ended)))
        }
        Command::Inbox(command) => inbox::run(command, &connection).await,
        Command::Staff(command) => staff::run(command, &connection).await,
        Command::Certificates(list) => {
            let (session, Search { text, limit, offset, .. }) = (session.await?, list.search());
            let found = session
                .certificates(&CertificateSearch { text, status: None, limit, offset })
                .await?;
            output.list(&found, "None of your patients has such a certificate.")?;
            if !session.renewals(&Search::page(None, 1, 0)).await?.is_empty() {
                output.hint("Some services are running out; see `pmed hospital renewals`.");
            }
            Ok(())
        }
    }
}

fn describe_request(request: &ServiceRequest) -> String {
    format!("{} for {}", party(&request.patient), request.service.name)
}
