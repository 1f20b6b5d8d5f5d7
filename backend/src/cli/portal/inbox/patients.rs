//! The inbox by patient: who needs attention, who has gone silent, and each one's trend.

use anyhow::Result;
use chrono::{Local, NaiveDate};
use pmed_client::api::Party;
use pmed_client::care::{Folder, Inbox, Urgency};
use pmed_model::words::count;
use serde::Serialize;
use uuid::Uuid;

use crate::cli::portal::listing::party;
use crate::cli::portal::output::{Output, Page, Row};

#[derive(Serialize)]
struct Patient<'a> {
    request: Uuid,
    patient: &'a Party,
    service: &'a str,
    sharing: bool,
    unread: usize,
    /// Of the most urgent unread result.
    urgency: Option<Urgency>,
    last_readings: Option<NaiveDate>,
    silent_days: Option<i64>,
    /// Of the newest results, oldest first.
    trend: Vec<Urgency>,
}

impl Row for Patient<'_> {
    const HEADINGS: &'static [&'static str] =
        &["PATIENT", "SERVICE", "UNREAD", "LAST READINGS", "TREND"];

    fn cells(&self) -> Vec<String> {
        let unread = self.urgency.map(|urgency| format!("{} ({})", self.unread, urgency.words()));
        let last = self.last_readings.map_or("none".into(), |date| date.to_string());
        let last = match self.silent_days {
            Some(days) => format!("{last}: SILENT for {}", count(days as usize, "day")),
            None if !self.sharing => format!("{last}: no longer sharing"),
            None => last,
        };
        let trend = self.trend.iter().map(|urgency| urgency.letter());
        let (patient, service) = (party(self.patient), self.service.into());
        vec![patient, service, unread.unwrap_or("0".into()), last, trend.collect()]
    }
}

pub(super) fn print(output: Output, inbox: &Inbox, search: &str, page: &Page) -> Result<()> {
    let today = Local::now().date_naive();
    let folders = inbox.folders(search, today).into_iter().skip(page.skip as usize);
    let rows: Vec<_> = folders.take(page.limit as usize).map(|one| row(one, today)).collect();
    page.list(output, &rows, "No such patient shares their results.")?;
    if !rows.is_empty() {
        output.hint(Urgency::LEGEND);
    }
    Ok(())
}

fn row(folder: &Folder, today: NaiveDate) -> Patient<'_> {
    Patient {
        request: folder.request,
        patient: &folder.patient,
        service: &folder.service,
        sharing: folder.is_sharing,
        unread: folder.unread().count(),
        urgency: folder.unread().map(|entry| entry.triage.urgency).min(),
        last_readings: folder.last_heard(),
        silent_days: folder.silent_days(today),
        trend: folder.trend().iter().map(|entry| entry.triage.urgency).collect(),
    }
}
