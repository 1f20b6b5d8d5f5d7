//! Printing shared results, each as its patient sees it.

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use pmed_client::Session;
use pmed_client::api::Party;
use pmed_client::care::{Entry, Folder, Notes, SharedAnswer, SharedResult, Urgency};
use pmed_model::v2::{Answer, Explanation};
use serde::Serialize;
use serde_json::{Value, json};
use uuid::Uuid;

use crate::cli::portal::listing::party;
use crate::cli::portal::output::{Output, Page, Row, local_time, short};
use crate::cli::portal::pick::Named;
use crate::cli::portal::sharing::replies;
use crate::cli::show::Shown;
use crate::cli::terminal::{self, one_line};

/// The most that are fetched whole. To fetch only the most urgent would tell the CP which they are,
/// so it is all that match, or none.
const WHOLE: usize = 500;

pub(super) struct Listed<'a> {
    pub(super) folder: &'a Folder,
    pub(super) entry: &'a Entry,
}

#[derive(Serialize)]
struct Printed<'a> {
    #[serde(flatten)]
    answer: Option<&'a Answer>,
    #[serde(skip_serializing_if = "Option::is_none")]
    explanation: Option<Explanation>,
    query: Value,
    patient: &'a Party,
    urgency: Urgency,
    summary: String,
    /// Why it cannot be shown.
    problem: Option<&'a str>,
    read: bool,
    read_by: Option<&'a str>,
    reply: Option<&'a str>,
    notes: Option<&'a Notes>,
}

impl Row for Listed<'_> {
    const HEADINGS: &'static [&'static str] = &["ID", "ASKED", "PATIENT", "URGENCY"];

    fn cells(&self) -> Vec<String> {
        let (entry, patient) = (self.entry, party(&self.folder.patient));
        let urgency = entry.triage.urgency.words().into();
        vec![short(entry.query), local_time(entry.asked_at), patient, urgency]
    }
}

impl Named for Listed<'_> {
    const KIND: &'static str = "shared result";

    fn id(&self) -> Uuid {
        self.entry.query
    }

    fn names(&self) -> Vec<&str> {
        Vec::new()
    }
}

impl<'a> Listed<'a> {
    fn summary(&self) -> String {
        let triage = &self.entry.triage;
        let flags = triage.flags.iter().map(|flag| format!("{} ({})", flag.label, flag.date));
        flags.chain(triage.standing.clone()).collect::<Vec<_>>().join("; ")
    }

    /// A result whose head is calm can still fail to open.
    fn urgency(&self, whole: Option<&SharedResult>) -> Urgency {
        let is_shut = whole.is_some_and(|whole| whole.opened.is_err());
        self.entry.triage.urgency.min(if is_shut {
            Urgency::NeedsAttention
        } else {
            Urgency::Routine
        })
    }

    fn json(&self, whole: Option<&'a SharedResult>) -> Printed<'a> {
        let Self { folder, entry } = *self;
        let opened = whole.and_then(|whole| whole.opened.as_ref().ok());
        let brief = || json!({ "id": entry.query, "service": folder.service, "submitted_at": entry.asked_at });
        Printed {
            answer: opened.map(|opened| &opened.answer),
            explanation: opened.and_then(|opened| Some(shown(opened).explained?.1)),
            query: whole.map_or_else(brief, |whole| json!(whole.query)),
            patient: &folder.patient,
            urgency: self.urgency(whole),
            summary: self.summary(),
            problem: whole.and_then(|whole| whole.opened.as_ref().err()).map(String::as_str),
            read: entry.read_by.is_some(),
            read_by: entry.read_by.as_deref(),
            reply: whole.and_then(|whole| whole.notes.replied()?.reply.as_deref()),
            notes: whole.map(|whole| &whole.notes),
        }
    }

    fn text(&self, whole: Option<&SharedResult>) -> String {
        let Self { folder, entry } = *self;
        let heading = format!(
            "== {} | {} | {} | {} | {} | {}",
            short(entry.query),
            self.urgency(whole).words(),
            party(&folder.patient),
            folder.service,
            local_time(entry.asked_at),
            entry.read_by.as_ref().map_or("UNREAD".into(), |name| format!("read by {name}")),
        );
        let mut parts = vec![match whole.map(|whole| &whole.opened) {
            Some(Ok(opened)) => shown(opened).text(),
            Some(Err(why)) => why.clone(),
            None => one_line(&self.summary()),
        }];
        parts.extend(whole.into_iter().flat_map(|whole| replies(&whole.notes)));
        // Set in, so that nothing in an answer can pass for another result's heading.
        let parts = parts.join("\n\n");
        let lines = parts.lines().map(|line| format!("\n{}", format!("   {line}").trim_end()));
        format!("{}{}\n", one_line(&heading), lines.collect::<String>())
    }
}

fn shown(opened: &SharedAnswer) -> Shown<'_> {
    Shown::new(&opened.answer, opened.intake.form().map(|form| (form, &opened.sent)))
        .with_input(&opened.input)
}

async fn fetch(
    session: &Session,
    all: &[(&Folder, &Entry)],
) -> Result<BTreeMap<Uuid, SharedResult>> {
    if all.len() > WHOLE {
        terminal::note(format_args!(
            "Over {WHOLE} results match, so each is given in brief. Narrow them by a name, or \
             see one with --query."
        ));
    }
    if all.is_empty() || all.len() > WHOLE {
        return Ok(BTreeMap::new());
    }
    let queries: Vec<Uuid> = all.iter().map(|(_, entry)| entry.query).collect();
    Ok(session.shared_results(&queries).await?.into_iter().map(|one| (one.query.id, one)).collect())
}

pub(super) async fn print_page(
    session: &Session,
    output: Output,
    all: &[(&Folder, &Entry)],
    page: &Page,
) -> Result<()> {
    let wholes = fetch(session, all).await?;
    let shown = all.iter().skip(page.skip as usize).take(page.limit as usize);
    let mut shown =
        shown.map(|&(folder, entry)| (Listed { folder, entry }, wholes.get(&entry.query)));
    if output.json {
        terminal::print_json(&shown.map(|(one, whole)| one.json(whole)).collect::<Vec<_>>())?;
    } else if shown.len() == 0 {
        terminal::note("There are no such results. Patients choose with `pmed patient share`.");
    } else {
        shown.try_for_each(|(one, whole)| terminal::print(one.text(whole)))?;
    }
    let next = page.skip.saturating_add(page.limit);
    if all.len() > next as usize {
        terminal::note(format_args!(
            "There are {} in all: pass --skip {next} for more.",
            all.len()
        ));
    }
    Ok(())
}

/// One that cannot be fetched whole is given in brief, so that no news is lost.
pub(super) async fn print_each(
    session: &Session,
    output: Output,
    all: &[(&Folder, &Entry)],
) -> Result<()> {
    let wholes = fetch(session, all).await.inspect_err(|error| terminal::warn(error));
    let wholes = wholes.unwrap_or_default();
    all.iter().try_for_each(|&(folder, entry)| {
        print(output, &Listed { folder, entry }, wholes.get(&entry.query))
    })
}

pub(super) async fn print_one(session: &Session, output: Output, query: Uuid) -> Result<()> {
    let whole = session.shared_result(query).await?;
    let folder = &session.folder(whole.request).await?;
    let entry = folder.entries.iter().find(|entry| entry.query == query);
    print(
        output,
        &Listed { folder, entry: entry.context("it has just been deleted")? },
        Some(&whole),
    )
}

fn print(output: Output, one: &Listed, whole: Option<&SharedResult>) -> Result<()> {
    if output.json {
        return terminal::print_json(&one.json(whole));
    }
    terminal::print(one.text(whole))
}
