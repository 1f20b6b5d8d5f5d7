//! One service's diary, and the newest revision of it that this device has seen.

use std::path::PathBuf;

use anyhow::{Context, Result, anyhow};
use pmed_client::api::Code;
use pmed_client::api::Search;
use pmed_client::api::diary::DiarySummary;
use pmed_client::diary::{Change, Changes, Diary, Tally};
use pmed_client::{ClientError, Session};
use pmed_model::v2::Form;
use uuid::Uuid;

use crate::cli::portal::connection::Connection;
use crate::cli::portal::form;
use crate::cli::portal::output::{Row, local_time, short};
use crate::cli::portal::pick::{Named, pick, pick_certificate};
use crate::cli::{bad_input, files, terminal};

#[derive(clap::Args)]
pub(in crate::cli::portal) struct Which {
    /// The service's name, or your certificate's number
    pub(super) service: String,
    /// Go on with the server's diary even if this device has seen a later one
    #[arg(long)]
    pub(super) accept_older: bool,
}

pub(super) struct Book<'a> {
    session: &'a Session,
    pub(super) model: Uuid,
    pub(super) form: Form,
    accept_older: bool,
}

impl<'a> Book<'a> {
    pub(super) fn new(session: &'a Session, model: Uuid, form: Form, accept_older: bool) -> Self {
        Self { session, model, form, accept_older }
    }

    /// Under the service's form, or once that is refused, under the last that the diary knew.
    pub(super) async fn open(
        connection: &Connection,
        session: &'a Session,
        which: &Which,
    ) -> Result<Self> {
        let book = |model, form| Self::new(session, model, form, which.accept_older);
        let refusal = match form::open(connection, session, &which.service).await {
            Ok(opened) => {
                let form = opened.intake.form().ok_or_else(|| bad_input("a DNA test has no diary"));
                return Ok(book(opened.certificate.service.model, form?.clone()));
            }
            Err(refusal) => refusal,
        };
        let Ok(model) = model_of(session, &which.service).await else { return Err(refusal) };
        let diary = book(model, Form::default()).read().await?;
        let Some(form) = diary.form() else { return Err(refusal) };
        terminal::warn(format_args!("you can keep this diary, but not ask from it: {refusal}"));
        Ok(book(model, form.clone()))
    }

    pub(super) async fn read(&self) -> Result<Diary> {
        let opened = self.session.diary(self.model, self.seen()?).await.map_err(with_way_out)?;
        self.keep(opened.revision);
        Ok(opened.diary)
    }

    pub(super) async fn write(&self, changes: Vec<Change>) -> Result<(Diary, Tally)> {
        let changes = [Changes::new(&self.form, changes)];
        let written = self.session.write_diary(self.model, self.seen()?, &changes).await;
        let (opened, tally) = written.map_err(with_way_out)?;
        self.keep(opened.revision);
        Ok((opened.diary, tally))
    }

    fn path(&self) -> Result<PathBuf> {
        Ok(files::home()?.join("diaries").join(self.session.diary_name(self.model)))
    }

    fn seen(&self) -> Result<u32> {
        let path = self.path()?;
        if self.accept_older || !path.exists() {
            return Ok(0);
        }
        serde_json::from_slice(&files::read(&path)?)
            .with_context(|| format!("cannot read {} (delete it)", path.display()))
    }

    /// Failing to keep it must not stop a query.
    fn keep(&self, revision: u32) {
        // Another command may have seen a later one meanwhile.
        if !self.accept_older && self.seen().is_ok_and(|seen| seen >= revision) {
            return;
        }
        let keep = |path: PathBuf| files::replace_private(&path, revision.to_string().as_bytes());
        self.path()
            .and_then(keep)
            .unwrap_or_else(|error| terminal::warn(format_args!("{error:#}")));
    }
}

async fn model_of(session: &Session, typed: &str) -> Result<Uuid> {
    if let Ok(number) = pick_certificate(session, typed).await
        && let Ok(certificate) = session.certificate(number).await
    {
        return Ok(certificate.service.model);
    }
    Ok(pick(session.diaries(&Search::default()).await?, typed, "pmed patient diaries")?.model)
}

fn with_way_out(error: ClientError) -> anyhow::Error {
    match error.code() {
        Some(Code::Stale) => anyhow!("{error}. To go on with the older one, pass --accept-older."),
        _ => error.into(),
    }
}

impl Row for DiarySummary {
    const HEADINGS: &[&str] = &["ID", "SERVICE", "SAVED"];

    fn cells(&self) -> Vec<String> {
        vec![short(self.model), self.service.clone(), local_time(self.saved_at)]
    }
}

impl Named for DiarySummary {
    const KIND: &str = "diary";

    fn id(&self) -> Uuid {
        self.model
    }

    fn names(&self) -> Vec<&str> {
        vec![&self.service]
    }
}
