//! A patient's diary: adding to it, correcting it, printing it and asking from it.

mod amending;
mod book;
mod recording;
mod table;
mod verdict;

use std::path::PathBuf;

use anyhow::Result;
use chrono::NaiveDate;
use pmed_client::Session;
use pmed_client::api::Search;
use serde_json::json;

use self::book::{Book, Which};
pub(super) use self::recording::question;
pub(super) use self::verdict::verdict;
use super::connection::Connection;
use super::output::Page;
use crate::cli::input::ReadingFlags;
use crate::cli::terminal;

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// Add readings, findings and lasting facts to your encrypted diary
    ///
    /// What the diary has already is not added again, nor is what you have corrected or erased.
    /// Nothing is judged until you run `pmed patient query`.
    Record {
        #[command(flatten)]
        which: Which,
        /// Your readings: a device's export, a table, FHIR or a reports file
        #[arg(value_name = "FILE", required_unless_present_any = ["facts", "findings"])]
        files: Vec<PathBuf>,
        #[command(flatten)]
        flags: Box<ReadingFlags>,
    },
    /// Print your diary as a reports file
    Diary {
        #[command(flatten)]
        which: Which,
        /// Print a table of the last DAYS days instead, with their alerts and changes of state
        #[arg(long, value_name = "DAYS", num_args = 0..=1, default_missing_value = "30")]
        #[arg(value_parser = clap::value_parser!(u16).range(1..))]
        table: Option<u16>,
        /// Print everything with its questions and units, also what only earlier forms asked
        #[arg(long, conflicts_with = "table")]
        whole: bool,
    },
    /// List your diaries, also those of services that have ended
    Diaries {
        /// Part of the service's name
        #[arg(long, value_name = "TEXT")]
        search: Option<String>,
        #[command(flatten)]
        page: Page,
    },
    /// Correct a reading in your diary
    Correct {
        #[command(flatten)]
        which: Which,
        /// Its day, as in 2026-03-01
        #[arg(value_parser = date)]
        date: NaiveDate,
        /// The measurement, with its value if the day has several, as in systolic=1280
        reading: String,
        /// The right value, with a unit if it is not the pathway's
        #[arg(long, value_name = "VALUE", allow_hyphen_values = true)]
        to: String,
    },
    /// Take a reading, a finding or a day out of your diary
    #[command(group = clap::ArgGroup::new("span").required(true).args(["date", "before", "all"]))]
    #[command(override_usage = "pmed patient erase <SERVICE> <DATE [ENTRY]|--before <DATE>|--all>")]
    Erase {
        #[command(flatten)]
        which: Which,
        /// The day, as in 2026-03-01. `pmed patient restore` brings a whole day back
        #[arg(value_parser = date)]
        date: Option<NaiveDate>,
        /// Only this finding or reading, as in chest_pain or systolic=1280
        entry: Option<String>,
        /// Erase every day before this one, for good
        #[arg(long, value_name = "DATE", value_parser = date)]
        before: Option<NaiveDate>,
        /// Erase every day and every lasting fact, for good
        #[arg(long)]
        all: bool,
    },
    /// Bring back a day that you erased
    Restore {
        #[command(flatten)]
        which: Which,
        /// The day, as in 2026-03-01
        #[arg(value_parser = date)]
        date: NaiveDate,
    },
}

/// `%Y` alone would take the 01 of 01-03-26 for a year.
fn date(text: &str) -> Result<NaiveDate, &'static str> {
    text.parse().ok().filter(|_| text.find('-') == Some(4)).ok_or("write it like 2026-03-01")
}

impl Command {
    /// The service of a command whose failure leaves readings unjudged.
    pub(super) fn recorded_service(&self) -> Option<&str> {
        if let Self::Record { which, .. } = self { Some(&which.service) } else { None }
    }
}

pub(super) async fn run(
    command: Command,
    connection: &Connection,
    session: &Session,
) -> Result<()> {
    let output = connection.output;
    let open = async |which| Book::open(connection, session, &which).await;
    match command {
        Command::Record { which, files, flags } => {
            let flags = flags.for_account(&session.account().username);
            recording::record(&open(which).await?, output, &files, &flags).await
        }
        Command::Diary { which, table: Some(days), .. } => {
            table::print(&open(which).await?, session, output, days).await
        }
        Command::Diary { which, whole, .. } => print(&open(which).await?, whole).await,
        Command::Diaries { search: text, page } => {
            let search = Search::page(text, page.limit, page.skip);
            page.list(output, &session.diaries(&search).await?, "There are no such diaries.")
        }
        Command::Correct { which, date, reading, to } => {
            amending::correct(&open(which).await?, output, date, &reading, &to).await
        }
        Command::Erase { which, date: Some(date), entry, .. } => {
            amending::erase(&open(which).await?, output, date, entry.as_deref()).await
        }
        Command::Erase { which, before, .. } => {
            amending::erase_for_good(&open(which).await?, output, before).await
        }
        Command::Restore { which, date } => {
            amending::restore(&open(which).await?, output, date).await
        }
    }
}

async fn print(book: &Book<'_>, is_whole: bool) -> Result<()> {
    let diary = book.read().await?;
    let whole = diary.whole_form(&book.form);
    if is_whole {
        return terminal::print_json(
            &json!({ "form": whole, "diary": diary.view(&whole).reports }),
        );
    }
    for note in diary.notes(&book.form, NaiveDate::MIN) {
        terminal::warn(terminal::one_line(&note));
    }
    if whole != book.form {
        terminal::note("To print what only earlier forms asked as well, pass --whole.");
    }
    terminal::print_json(&diary.view(&book.form).reports)
}
