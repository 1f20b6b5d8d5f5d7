//! A command's result, as words and tables or as JSON.

use std::fmt::Display;
use std::io::Write;

use anyhow::Result;
use chrono::{DateTime, Local, Utc};
use indicatif::ProgressBar;
use pmed_client::Progress;
use pmed_client::api::Search;
use serde::Serialize;
use uuid::Uuid;

use crate::cli::terminal;

#[derive(Clone, Copy)]
pub(super) struct Output {
    pub(super) json: bool,
}

/// A line of a table.
pub(super) trait Row {
    const HEADINGS: &[&str];

    fn cells(&self) -> Vec<String>;
}

impl Output {
    /// Prints what was made or changed: `value` as JSON, or else `sentence`.
    pub(super) fn done(self, value: &impl Serialize, sentence: impl Display) -> Result<()> {
        if self.json {
            return terminal::print_json(value);
        }
        terminal::print(terminal::one_line(&sentence.to_string()))
    }

    /// Prints a table, or says `if_empty` on standard error.
    pub(super) fn list<R: Row + Serialize>(self, rows: &[R], if_empty: &str) -> Result<()> {
        if self.json {
            return terminal::print_json(&rows);
        }
        if rows.is_empty() {
            terminal::note(if_empty);
            return Ok(());
        }
        terminal::print(table(rows)?)
    }

    /// Says what to do next, unless a program is reading.
    pub(super) fn hint(self, next: impl Display) {
        if !self.json {
            terminal::note(next);
        }
    }
}

/// The flags of a list that can be long.
#[derive(clap::Args)]
pub(super) struct Page {
    /// List at most this many
    #[arg(long, value_name = "N", default_value_t = 100)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=i64::from(Search::MAX_LIMIT)))]
    pub(super) limit: u32,
    /// Leave out this many from the start
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub(super) skip: u32,
}

impl Page {
    pub(super) fn list<R>(&self, output: Output, rows: &[R], if_empty: &str) -> Result<()>
    where
        R: Row + Serialize,
    {
        output.list(rows, if_empty)?;
        if rows.len() == self.limit as usize {
            let next = self.skip.saturating_add(self.limit);
            terminal::note(format_args!("There may be more: pass --skip {next}."));
        }
        Ok(())
    }
}

/// The arguments of a list that can be searched too.
#[derive(clap::Args)]
pub(super) struct Searched {
    /// Only those with this in a name
    text: Option<String>,
    #[command(flatten)]
    pub(super) page: Page,
}

impl Searched {
    pub(super) fn search(&self) -> Search {
        Search::page(self.text.clone(), self.page.limit, self.page.skip)
    }
}

/// As [`Searched`], for a list that is given whole unless it is limited.
#[derive(clap::Args)]
pub(super) struct Narrowed {
    /// Only those with this in a name
    text: Option<String>,
    /// List at most this many [default: all]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=i64::from(Search::MAX_LIMIT)))]
    limit: Option<u32>,
    /// Leave out this many from the start
    #[arg(long, value_name = "N")]
    skip: Option<u32>,
}

impl Narrowed {
    pub(super) fn search(self) -> Search {
        let mut search = Search::default();
        (search.text, search.limit, search.offset) = (self.text, self.limit, self.skip);
        search
    }
}

pub(super) fn table<R: Row>(rows: &[R]) -> Result<String> {
    let mut table = tabwriter::TabWriter::new(Vec::new());
    writeln!(table, "{}", R::HEADINGS.join("\t"))?;
    for row in rows {
        let cells: Vec<_> = row.cells().iter().map(|cell| terminal::one_line(cell)).collect();
        writeln!(table, "{}", cells.join("\t"))?;
    }
    let table = String::from_utf8(table.into_inner()?)?;
    Ok(table.lines().map(str::trim_end).collect::<Vec<_>>().join("\n"))
}

/// An enum's name as the JSON has it, with hyphens: `not-yet-valid`.
pub(super) fn word(value: &impl Serialize) -> String {
    let name = serde_json::to_value(value).unwrap_or_default();
    name.as_str().unwrap_or_default().replace('_', "-")
}

/// Enough of an id to name it in a command.
pub(super) fn short(id: Uuid) -> String {
    format!("{:08x}", id.as_fields().0)
}

pub(super) fn local_time(time: DateTime<Utc>) -> String {
    time.with_timezone(&Local).format("%Y-%m-%d %H:%M").to_string()
}

/// Shows a flow's progress on `bar`.
pub(super) fn follow(bar: &ProgressBar) -> impl Fn(Progress) + Send + Sync + use<> {
    let bar = bar.clone();
    move |progress| {
        bar.set_message(match progress {
            Progress::Unlocking => "Unlocking your keys",
            Progress::Encrypting { .. } => "Encrypting",
            Progress::Sending => "Sending",
            Progress::Queued => "Waiting in the queue",
            Progress::Computing { .. } => "The servers are computing",
            Progress::Decrypting => "Decrypting",
        });
        let (done, total) = progress.fraction().map_or((0, 0), |it| ((it * 100.0) as u64, 100));
        terminal::advance(&bar, done, total);
    }
}
