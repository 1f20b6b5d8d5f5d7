//! `pmed hospital`: publishing pathways and patterns, and deciding who may use them.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use pmed_client::Session;
use pmed_client::api::{
    CertificateSearch, ModelVersion, PublishedModel, RequestStatus, Role, ServiceRequest,
};
use pmed_model::Model;
use pmed_server::flags::one_of;

use super::connection::{Common, Connection};
use super::drafts;
use super::listing::{REQUEST_STATUSES, party};
use super::output::{follow, short};
use super::pick::{pick, pick_request};
use super::terms::{TermsArgs, describe};
use crate::cli::{bad_input, files, terminal};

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
    #[command(group = clap::ArgGroup::new("listing").required(true).multiple(true))]
    Publish {
        /// The pathway or pattern (JSON); `pmed check` and `pmed try` test it first
        file: PathBuf,
        /// The name that patients find it by. Unlike all else, it is NOT encrypted
        #[arg(long, group = "listing")]
        name: Option<String>,
        /// Make it the next version of this service. Certificates carry over
        #[arg(long, group = "listing", value_name = "SERVICE")]
        replace: Option<String>,
    },
    /// List your services
    Services,
    /// Decrypt the pathway or pattern of one of your services, and print it
    Open {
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
    /// List patients' requests for your services
    Requests {
        /// Only those in this state
        #[arg(long, value_parser = one_of::<RequestStatus>(REQUEST_STATUSES))]
        status: Option<RequestStatus>,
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
    Certificates,
}

pub(crate) async fn run(args: Args) -> Result<()> {
    let connection = Connection::new(args.common)?;
    let (output, session) = (connection.output, connection.session(Some(Role::Hospital)));
    match args.command {
        Command::Publish { file, name, replace } => {
            let model = checked_model(&file)?;
            let published = publish(&session.await?, &model, name, replace).await?;
            let PublishedModel { name, version, id, .. } = &published;
            let id = short(*id);
            output.done(&published, format_args!("Published {name}, version {version} (id {id})."))
        }
        Command::Services => output.list(
            &session.await?.models().await?,
            "You have no services yet. Make one with `pmed hospital publish`.",
        ),
        Command::Open { service } => {
            let session = session.await?;
            let id = find_service(&session, &service).await?.id;
            terminal::print_json(&session.open_model(id).await?.model)
        }
        Command::Retire { service } => {
            let session = session.await?;
            let retired = session.retire(find_service(&session, &service).await?.id).await?;
            output.done(&retired, format_args!("Retired {}.", retired.name))
        }
        Command::Drafts(command) => drafts::run(command, &session.await?, output).await,
        Command::Requests { status } => {
            output.list(&session.await?.requests(status).await?, "There are no such requests.")
        }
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
        Command::Certificates => output.list(
            &session.await?.certificates(&CertificateSearch::default()).await?,
            "None of your patients has a certificate yet.",
        ),
    }
}

fn checked_model(file: &Path) -> Result<Model> {
    let model = files::read_model(file)?;
    model.intake().with_context(|| file.display().to_string())?;
    if let Model::Pathway(pathway) = &model {
        pathway.checked()?.warnings().iter().for_each(terminal::warn);
    }
    Ok(model)
}

async fn publish(
    session: &Session,
    model: &Model,
    name: Option<String>,
    replace: Option<String>,
) -> Result<PublishedModel> {
    let (name, replaces) = if let Some(service) = replace {
        let old = find_service(session, &service).await?;
        (name.unwrap_or(old.name), Some(ModelVersion { model: old.id, version: old.version }))
    } else {
        let name = name.unwrap_or_default();
        let same = |old: &PublishedModel| old.name.to_lowercase() == name.trim().to_lowercase();
        if let Some(old) = session.models().await?.into_iter().find(same) {
            return Err(bad_input(format!(
                "you already have a service named {name:?}; choose another name, or publish its \
                 next version with --replace {}",
                short(old.id)
            )));
        }
        (name, None)
    };
    let bar = terminal::progress("Publishing");
    Ok(session.publish(&name, model, replaces, follow(&bar)).await?)
}

async fn find_service(session: &Session, typed: &str) -> Result<PublishedModel> {
    pick(session.models().await?, typed, "pmed hospital services")
}

fn describe_request(request: &ServiceRequest) -> String {
    format!("{} for {}", party(&request.patient), request.service.name)
}
