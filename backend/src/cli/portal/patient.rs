//! `pmed patient`: asking for a service, and querying it.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use pmed_client::api::{CertificateSearch, QueryStatus, Role};
use serde_json::json;

use super::connection::{Common, Connection};
use super::output::{Narrowed, Searched, short, word};
use super::pick::{pick, pick_request};
use super::{diary, form, history, joining, query, sharing};
use crate::cli::input::FindingsDay;
use crate::cli::{bad_input, failure, input};

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    common: Common,
}

#[derive(clap::Subcommand)]
enum Command {
    /// List the services that hospitals offer
    Services(Narrowed),
    /// Ask a hospital for one of its services
    Ask {
        /// Its name or id
        service: String,
    },
    #[command(flatten)]
    Joining(joining::Command),
    #[command(flatten)]
    Sharing(sharing::Command),
    /// List your requests, and how far each has come
    Requests,
    /// Withdraw a request, or stop using a service
    Leave {
        /// The service's name, or the request's id
        request: String,
    },
    /// List your certificates, with each one's period and the queries left
    Certificates,
    /// Show what a service asks for: its measurements and findings, or a DNA sample
    Form {
        /// The service's name, or your certificate's number
        service: String,
    },
    #[command(flatten)]
    Diary(diary::Command),
    /// Encrypt your readings or DNA here, and get the answer that only you can read
    ///
    /// With no file it asks from your diary. With files it neither reads nor changes the diary.
    /// Ctrl-C cancels the query. Only a query that is answered counts against your quota.
    Query {
        /// The service's name, or your certificate's number
        service: String,
        /// Your readings (a device's export, a table, FHIR, a reports file) or a DNA sample
        #[arg(value_name = "FILE")]
        files: Vec<PathBuf>,
        /// Print the query's id and do not wait; `pmed patient result` gets the answer
        #[arg(long)]
        no_wait: bool,
        /// Exit with 14 for an emergency, 13 for an urgent alert, 12 for no plan, 11 for old
        /// readings and 10 for a notice
        #[arg(long, conflicts_with = "no_wait")]
        exit_code: bool,
        /// Go on with the server's diary even if this device has seen a later one
        #[arg(long, conflicts_with = "files")]
        accept_older: bool,
        #[command(flatten)]
        input: Box<input::Args>,
    },
    /// List your queries and what came of each, newest first
    History(Searched),
    /// Decrypt a query's answer, waiting for it if need be
    Result {
        /// Its id [default: the newest]
        query: Option<String>,
        /// Print the alerts and plans as a FHIR R4 bundle
        #[arg(long)]
        fhir: bool,
    },
    /// Print the readings that a query sent, as a file that a new query can take
    Sent {
        /// Its id [default: the newest]
        query: Option<String>,
    },
    /// Cancel a query that has not been answered yet
    Cancel {
        /// Its id
        query: String,
    },
    /// Delete a query and its answer from the server, for good
    Delete {
        /// Its id
        #[arg(required_unless_present = "all")]
        query: Option<String>,
        /// Delete all your queries and answers
        #[arg(long, conflicts_with = "query")]
        all: bool,
    },
}

pub(crate) async fn run(args: Args) -> Result<()> {
    let connection = Connection::new(args.common)?;
    let service = match &args.command {
        Command::Query { service, .. } | Command::Form { service } => Some(service.clone()),
        Command::Diary(command) if command.recorded_service().is_some() => {
            command.recorded_service().map(Into::into)
        }
        Command::Result { .. } => None,
        _ => return act(&connection, args.command).await,
    };
    let outcome = act(&connection, args.command).await;
    outcome.map_err(|error| {
        failure::followed_by(error, connection.emergency_words(service.as_deref()))
    })
}

async fn act(connection: &Connection, command: Command) -> Result<()> {
    let (output, session) = (connection.output, &connection.session(Some(Role::Patient)).await?);
    match command {
        Command::Services(list) => output.list(
            &session.search_services(&list.search()).await?,
            "No hospital offers such a service.",
        ),
        Command::Ask { service } => {
            let service = pick(session.services().await?, &service, "pmed patient services")?;
            let request = session.ask(service.model).await?;
            let (hospital, id) = (service.hospital.name, short(request.id));
            let name = service.name;
            output.done(&request, format_args!("Asked {hospital} for {name} (request {id})."))?;
            output.hint("Next, the hospital approves and an admin issues your certificate.");
            Ok(())
        }
        Command::Joining(command) => joining::run(command, connection).await,
        Command::Sharing(command) => sharing::run(command, connection).await,
        Command::Requests => output.list(
            &session.requests(None).await?,
            "You have asked for nothing yet. See `pmed patient services`.",
        ),
        Command::Leave { request } => {
            let ended = session.end_service(pick_request(session, &request, None).await?).await?;
            output.done(&ended, format_args!("Left {}.", ended.service.name))
        }
        Command::Certificates => output.list(
            &session.certificates(&CertificateSearch::default()).await?,
            "You have no certificate yet. See `pmed patient requests`.",
        ),
        Command::Form { service } => {
            let opened = form::open(connection, session, &service).await?;
            form::print(output, &opened.intake)
        }
        Command::Diary(command) => diary::run(command, connection, session).await,
        Command::Query { service, files, no_wait, exit_code, accept_older, input } => {
            let form = form::open(connection, session, &service).await?;
            if exit_code && form.intake.form().is_none() {
                return Err(bad_input("--exit-code is for plans, and this service is about DNA"));
            }
            let input = input.for_account(&session.account().username);
            let input = match files.is_empty() {
                true => diary::question(session, &form, &input, accept_older).await?,
                false => input.load(&files, &form.intake, FindingsDay::Today)?,
            };
            match query::run(session, output, &form, &input, no_wait).await? {
                Some(opened) if exit_code => {
                    diary::verdict(&opened.assessment().context("the answer cannot be read")?)
                }
                _ => Ok(()),
            }
        }
        Command::History(list) => history::list(session, output, list).await,
        Command::Result { query, fhir } => {
            query::result(session, output, query::find(session, query).await?, fhir).await
        }
        Command::Sent { query } => query::sent(session, query::find(session, query).await?).await,
        Command::Cancel { query } => {
            let cancelled = session.cancel(query::find(session, Some(query)).await?).await?;
            let (id, status) = (short(cancelled.id), cancelled.status);
            ensure!(status == QueryStatus::Cancelled, "query {id} is already {}", word(&status));
            output.done(&cancelled, format_args!("Cancelled query {id}."))
        }
        Command::Delete { query: None, .. } => {
            session.delete_queries().await?;
            output.done(&json!({ "deleted": "all" }), "Deleted all your queries and answers.")
        }
        Command::Delete { query, .. } => {
            let id = query::find(session, query).await?;
            session.delete_query(id).await?;
            output.done(&json!({ "deleted": id }), format_args!("Deleted query {}.", short(id)))
        }
    }
}
