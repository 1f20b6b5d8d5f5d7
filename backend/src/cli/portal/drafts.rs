//! `pmed hospital drafts`.

use std::path::PathBuf;

use anyhow::Result;
use pmed_client::v2::Draft;
use pmed_client::{DraftSummary, Session};

use super::output::{Output, short};
use super::pick::pick;
use crate::cli::{files, terminal};

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// List your drafts
    List,
    /// Save a pathway or a pattern as a draft. It may still have errors
    Save {
        /// The pathway or pattern (JSON)
        file: PathBuf,
        /// Save over this draft (its title or id)
        #[arg(long, value_name = "DRAFT", requires = "revision")]
        replace: Option<String>,
        /// The revision that you started from, so that nobody's later changes are lost
        #[arg(long, value_name = "N", requires = "replace")]
        revision: Option<u32>,
    },
    /// Decrypt a draft and print it
    Open {
        /// Its title or id
        draft: String,
    },
    /// Delete a draft
    Delete {
        /// Its title or id
        draft: String,
    },
}

pub(super) async fn run(command: Command, session: &Session, output: Output) -> Result<()> {
    match command {
        Command::List => output.list(&session.drafts().await?, "You have no drafts."),
        Command::Save { file, replace, revision } => {
            let model = files::read_model(&file)?;
            let draft = match replace.zip(revision) {
                Some((typed, revision)) => {
                    let mut draft = session.v2().draft(find(session, &typed).await?.id).await?;
                    (draft.revision, draft.model) = (revision, model);
                    draft
                }
                None => Draft::new(model),
            };
            let saved = session.v2().save_draft(&draft).await?;
            let (id, revision) = (short(saved.id), saved.revision);
            output.done(&saved, format_args!("Saved draft {id}, revision {revision}."))
        }
        Command::Open { draft } => {
            let draft = session.v2().draft(find(session, &draft).await?.id).await?;
            output.hint(format_args!("This is revision {}.", draft.revision));
            terminal::print_json(&draft.model)
        }
        Command::Delete { draft } => {
            let draft = find(session, &draft).await?;
            session.delete_draft(draft.id).await?;
            output
                .done(&draft, format_args!("Deleted draft {} ({}).", short(draft.id), draft.title))
        }
    }
}

async fn find(session: &Session, typed: &str) -> Result<DraftSummary> {
    pick(session.drafts().await?, typed, "pmed hospital drafts list")
}
