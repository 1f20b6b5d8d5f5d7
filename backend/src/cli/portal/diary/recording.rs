//! Adding to a diary, and making a query's input from it.

use std::path::PathBuf;

use anyhow::Result;
use pmed_client::Session;
use pmed_client::diary::{Change, Diary};
use pmed_client::v2::OpenedForm;
use pmed_model::v2::{Form, Input, Question, Reports};
use pmed_model::words::{count, list};

use super::book::Book;
use crate::cli::input::{self, ReadingFlags};
use crate::cli::portal::output::Output;
use crate::cli::{bad_input, terminal};

pub(super) async fn record(
    book: &Book<'_>,
    output: Output,
    files: &[PathBuf],
    flags: &ReadingFlags,
) -> Result<()> {
    let (diary, tally) = book.write(flags.changes(files, &book.form)?).await?;
    if tally.taken_out > 0 {
        let entries = count(tally.taken_out, "value");
        terminal::warn(format_args!("left out {entries} that you have corrected or erased"));
    }
    if !tally.changed_facts.is_empty() {
        terminal::warn(format_args!("the files changed {}", list(&tally.changed_facts)));
    }
    warn_of_extremes(&diary, &book.form);
    let sentence = match files {
        [] => "Recorded.".into(),
        _ => format!("Added {}; {} there already.", count(tally.added, "value"), tally.known),
    };
    output.done(&tally, sentence)?;
    output.hint("Nothing is judged until you run `pmed patient query` for this service.");
    Ok(())
}

pub(super) fn warn_of_extremes(diary: &Diary, form: &Form) {
    let extremes = form.extremes(&Question::new(diary.view(form).reports, 1));
    if let Some(last) = extremes.last() {
        let when = last.date.map(|date| format!(" on {date}")).unwrap_or_default();
        terminal::warn(format_args!(
            "outside the plausible range: {}, such as {} {}{when}. No query goes until you correct \
             a slip with `pmed patient correct`, or confirm what is real with --accept-extreme",
            count(extremes.len(), "reading"),
            last.id,
            last.value.rounded(3).0.normalize(),
        ));
    }
}

/// The flags' facts, findings and confirmations are recorded too, so that later queries know them.
pub(in crate::cli::portal) async fn question(
    session: &Session,
    opened: &OpenedForm,
    args: &input::Args,
    accept_older: bool,
) -> Result<Input> {
    let form = opened.intake.form();
    let form = form.ok_or_else(|| bad_input("a pattern takes one file, with the DNA sample"))?;
    let book = Book::new(session, opened.certificate.service.model, form.clone(), accept_older);
    let (flags, changes) = (&args.readings, args.readings.changes(&[], form)?);
    let diary = if changes.is_empty() { book.read().await? } else { book.write(changes).await?.0 };
    let mut question = flags.question(&diary, form, args.top)?;
    let before = question.reports.profile.clone();
    flags.prepare(form, &mut question)?;
    if flags.confirms_extremes() {
        let (mut days, mut facts) = (question.reports.clone(), Reports::default());
        facts.profile = std::mem::take(&mut days.profile);
        facts.profile.retain(|id, fact| before.get(id) != Some(fact));
        book.write(vec![Change::import(days), Change::Facts(facts)]).await?;
    }
    Ok(Input::Reports(question))
}
