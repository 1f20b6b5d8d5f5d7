//! `pmed patient share`: sending results to the care team.

use anyhow::Result;
use pmed_client::api::Role;
use pmed_client::care::{Arrival, Delivery, NOT_FOR_EMERGENCIES, Notes};
use pmed_model::words::count;
use serde_json::json;

use super::connection::Connection;
use super::output::{local_time, short};
use super::pick::pick_certificate;
use crate::cli::terminal::{self, one_line};

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// Send your results, and the readings behind them, to your care team from now on
    ///
    /// Earlier results stay private. No server can read what you share. The care team's inbox is
    /// not an emergency service.
    Share {
        /// The service's name, or your certificate's number
        service: String,
        /// Stop sharing. The care team keeps each result that it has, until you delete the query
        #[arg(long)]
        stop: bool,
        /// Change nothing, and say whether you are sharing
        #[arg(long, conflicts_with = "stop")]
        status: bool,
    },
}

pub(super) async fn run(command: Command, connection: &Connection) -> Result<()> {
    let Command::Share { service, stop, status } = command;
    let (output, session) = (connection.output, connection.session(Some(Role::Patient)).await?);
    let certificate = session.certificate(pick_certificate(&session, &service).await?).await?;
    if stop {
        session.stop_sharing(certificate.request).await?;
    } else if !status {
        session.share(&certificate).await?;
    }
    let sharing = session.sharing(&certificate).await?;
    let (name, hospital) = (&certificate.service.name, &certificate.service.hospital.name);
    let sentence = match (sharing.is_on, status) {
        (true, false) => format!("From now on, {hospital} gets your {name} results and readings."),
        (true, true) => format!("{hospital} gets your {name} results and readings."),
        (false, _) => format!("You are not sharing your {name} results."),
    };
    let service = &certificate.service;
    let shown = json!({ "service": service, "sharing": sharing.is_on, "unsent": sharing.unsent });
    output.done(&shown, sentence)?;
    if let Some(&newest) = sharing.unsent.first() {
        terminal::warn(format_args!(
            "your care team lacks {}; `pmed patient result {}` says why",
            count(sharing.unsent.len(), "result"),
            short(newest)
        ));
    }
    if let Some((query, note)) = sharing.replied {
        let (by, query) = (one_line(&note.by), short(query));
        output.hint(format_args!("{by} has replied: see `pmed patient result {query}`."));
    }
    if sharing.is_on {
        terminal::note(NOT_FOR_EMERGENCIES);
    }
    Ok(())
}

/// What stands under a shared answer.
pub(super) fn delivery_text(delivery: &Delivery) -> String {
    let mut parts = vec![one_line(&delivery.words(local_time))];
    parts.extend(replies(&delivery.notes));
    parts.push(NOT_FOR_EMERGENCIES.into());
    parts.join("\n")
}

/// For a script, which may not look at the JSON's `care_team`.
pub(super) fn warn_if_unsent(delivery: &Delivery) {
    if delivery.arrival != Arrival::Arrived {
        terminal::warn(one_line(&delivery.words(local_time)));
    }
}

/// Each reply is set in, so that no line of it can pass for one of ours.
pub(super) fn replies(notes: &Notes) -> Vec<String> {
    let replies = notes.signed.iter().filter_map(|note| {
        let lines = note.reply.as_ref()?.lines().map(|line| format!("\n  {}", one_line(line)));
        let (by, at) = (one_line(&note.by), local_time(note.at));
        Some(format!("Reply from {by} on {at}:{}", lines.collect::<String>()))
    });
    let refused = (notes.refused > 0).then(|| {
        format!(
            "Not shown: {} that cannot be traced to the hospital.",
            count(notes.refused, "note")
        )
    });
    replies.chain(refused).collect()
}
