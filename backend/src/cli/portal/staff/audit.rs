//! `pmed admin audit`: who did what, for whom.

use anyhow::Result;
use pmed_client::Session;
use pmed_client::api::{AuditEntry, AuditRecord, AuditSearch, StaffRole};
use serde::Serialize;

use crate::cli::portal::output::{Output, Row, local_time, short, word};

#[derive(clap::Args)]
pub(in crate::cli::portal) struct Audit {
    /// Part of an action, or of the name of a person, hospital or service; or a whole id
    text: Option<String>,
    /// Show at most this many entries
    #[arg(long, value_name = "N", default_value_t = 50)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=1000))]
    limit: u32,
    /// Only entries older than this one
    #[arg(long, value_name = "ENTRY")]
    before: Option<i64>,
}

impl Audit {
    pub(in crate::cli::portal) async fn run(self, output: Output, session: &Session) -> Result<()> {
        let mut search = AuditSearch::default();
        (search.search, search.limit, search.before) = (self.text, Some(self.limit), self.before);
        let records = session.search_audit(&search).await?;
        let records: Vec<_> = records.into_iter().map(Line::from).collect();
        output.list(&records, "There are no such entries.")?;
        if let Some(last) = records.get(self.limit as usize - 1) {
            output.hint(format_args!("There may be more: pass --before {}.", last.entry.id));
        }
        Ok(())
    }
}

/// An entry's JSON as it was released, with more fields.
#[derive(Serialize)]
struct Line {
    #[serde(flatten)]
    entry: AuditEntry,
    actor_username: Option<String>,
    staff_role: Option<StaffRole>,
    hospital_name: Option<String>,
}

impl From<AuditRecord> for Line {
    fn from(record: AuditRecord) -> Self {
        let AuditRecord { entry, actor_username, staff_role, hospital_name, .. } = record;
        Self { entry, actor_username, staff_role, hospital_name }
    }
}

impl Row for Line {
    const HEADINGS: &[&str] = &["ENTRY", "TIME", "ACTION", "BY", "SUBJECT"];

    fn cells(&self) -> Vec<String> {
        let entry = &self.entry;
        let unnamed = || entry.actor.map_or("the server".into(), short);
        let mut by = entry.actor_name.clone().unwrap_or_else(unnamed);
        if let Some(role) = self.staff_role.filter(|role| *role != StaffRole::Owner) {
            by.extend(self.actor_username.iter().map(|username| format!(" ({username})")));
            by += &format!(", {}", word(&role));
            by.extend(self.hospital_name.iter().map(|hospital| format!(" at {hospital}")));
        }
        let subject = entry.subject_name.clone().unwrap_or_else(|| short(entry.subject));
        vec![entry.id.to_string(), local_time(entry.at), entry.action.clone(), by, subject]
    }
}
