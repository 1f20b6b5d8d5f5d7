//! The care team's inbox, and its replies.

mod patients;
mod results;

use std::time::Duration;

use anyhow::Result;
use chrono::Local;
use pmed_client::api::{Code, Role};
use pmed_client::care::{Inbox, Tally};
use pmed_client::{ClientError, Session};
use pmed_model::words::count;
use serde_json::json;
use uuid::Uuid;

use self::results::Listed;
use super::connection::Connection;
use super::listing::party;
use super::output::{Output, Searched, short};
use super::pick::pick;
use crate::cli::terminal;

const LOOK_EVERY: Duration = Duration::from_secs(3);

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// List the results that patients share, the most urgent unread first
    Inbox {
        /// Show only this one, by its query's id
        #[arg(long, value_name = "ID", conflicts_with_all = ["watch", "patients", "text"])]
        query: Option<String>,
        /// Show the unread results, then each new one as it comes
        #[arg(long, conflicts_with_all = ["patients", "limit", "skip"])]
        watch: bool,
        /// List the patients instead, with each one's trend and who has gone silent
        #[arg(long)]
        patients: bool,
        #[command(flatten)]
        searched: Searched,
    },
    /// Reply to a shared result, and mark it as read. Only the patient and your staff can read it
    Reply {
        /// The query's id, from `pmed hospital inbox`
        query: String,
        /// What to tell the patient
        #[arg(long)]
        text: String,
    },
    /// Mark a shared result as read, with no reply. The patient sees who read it
    MarkRead {
        /// The query's id, from `pmed hospital inbox`
        query: String,
    },
}

pub(super) async fn run(command: Command, connection: &Connection) -> Result<()> {
    let (output, session) = (connection.output, &connection.session(Some(Role::Hospital)).await?);
    match command {
        Command::Inbox { query: Some(query), .. } => {
            results::print_one(session, output, find(session, &query).await?).await
        }
        Command::Inbox { watch: true, searched, .. } => {
            watch(session, output, &searched.search().text.unwrap_or_default()).await
        }
        Command::Inbox { patients, searched, .. } => {
            let (inbox, search) =
                (load(session).await?, searched.search().text.unwrap_or_default());
            if patients {
                patients::print(output, &inbox, &search, &searched.page)?;
            } else {
                results::print_page(session, output, &inbox.entries(&search), &searched.page)
                    .await?;
            }
            output.hint(summary(&inbox.tally(Local::now().date_naive())));
            Ok(())
        }
        Command::Reply { query, text } => mark_read(session, output, &query, Some(&text)).await,
        Command::MarkRead { query } => mark_read(session, output, &query, None).await,
    }
}

async fn load(session: &Session) -> Result<Inbox> {
    let mut inbox = Inbox::default();
    inbox.refresh(session).await?;
    Ok(inbox)
}

async fn find(session: &Session, typed: &str) -> Result<Uuid> {
    if let Ok(id) = typed.parse() {
        return Ok(id);
    }
    let inbox = load(session).await?;
    let listed = inbox.entries("").into_iter().map(|(folder, entry)| Listed { folder, entry });
    Ok(pick(listed.collect(), typed, "pmed hospital inbox")?.entry.query)
}

async fn mark_read(
    session: &Session,
    output: Output,
    typed: &str,
    reply: Option<&str>,
) -> Result<()> {
    let result = session.shared_result(find(session, typed).await?).await?;
    let note = session.mark_read(&result, reply).await?;
    let (id, patient) = (short(result.query.id), party(&result.patient));
    let sentence = match reply {
        Some(_) => format!("Replied to {patient}, and marked {id} as read."),
        None => format!("Marked {id} of {patient} as read."),
    };
    let shown =
        json!({ "query": result.query, "read": true, "read_by": note.by, "reply": note.reply });
    output.done(&shown, sentence)?;
    if let Err(why) = &result.opened {
        terminal::warn(why);
    }
    Ok(())
}

/// Outlasts a server that is away, and says so, since a quiet inbox looks like a calm one.
async fn watch(session: &Session, output: Output, search: &str) -> Result<()> {
    let (mut inbox, mut is_current) = (load(session).await?, true);
    terminal::note("Watching the inbox. Press Ctrl-C to stop.");
    let mut silent = 0;
    loop {
        let mut news = inbox.news();
        news.retain(|(folder, _)| folder.matches(search));
        let has_news = !news.is_empty();
        results::print_each(session, output, &news).await?;
        let tally = inbox.tally(Local::now().date_naive());
        if has_news || tally.silent > silent {
            output.hint(summary(&tally));
        }
        silent = tally.silent;
        tokio::time::sleep(LOOK_EVERY).await;
        match inbox.refresh(session).await {
            Ok(()) if is_current => {}
            Ok(()) => {
                is_current = true;
                terminal::note("The inbox is up to date again.");
            }
            Err(error) if !is_passing(&error) => return Err(error.into()),
            Err(error) if std::mem::take(&mut is_current) => {
                terminal::warn(format_args!("new results are not coming in: {error}"));
            }
            Err(_) => {}
        }
    }
}

fn is_passing(error: &ClientError) -> bool {
    error.is_transient() || matches!(error.code(), Some(Code::TooMany | Code::Internal))
}

fn summary(Tally { unread, silent, .. }: &Tally) -> String {
    let kinds = unread.iter().map(|(urgency, count)| format!("{}: {count}", urgency.words()));
    let mut text = match kinds.collect::<Vec<_>>().join(". ") {
        kinds if kinds.is_empty() => "Nothing is unread.".into(),
        kinds => format!("Unread results, by urgency. {kinds}."),
    };
    if *silent > 0 {
        let patients = count(*silent, "patient");
        text += &format!("\nGone silent: {patients}. See `pmed hospital inbox --patients`.");
    }
    text
}
