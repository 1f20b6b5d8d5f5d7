//! A patient's files as daily reports.

use std::path::PathBuf;

use anyhow::Result;
use pmed_model::v2::{self, Fact, Form, Report, Sent, limits};
use pmed_model::words::count;
use pmed_readings::v2::{FileReadings, Meaning, Merged, Question, merge, omissions, remarks};

use super::answers::Reader;
use super::besides::{FindingsDay, unanswered};
use super::flags::{ReadingFlags, flag};
use crate::cli::bad_input;
use crate::cli::terminal::{note, one_line, warn};

const SHOWN_FAULTS: usize = 10;

impl ReadingFlags {
    /// The files' readings with the flags' facts and findings, and the recent days that are left out.
    /// What was read, converted, assumed and skipped goes to standard error.
    pub(crate) fn gather(
        &self,
        paths: &[PathBuf],
        form: &Form,
        day: FindingsDay,
    ) -> Result<(Merged, Vec<Report>)> {
        let files = self.read_files(paths, form)?;
        let files: Vec<&FileReadings> = files.iter().collect();
        let mut merged = self.merge_files(form, &files, self.days)?;
        let first = merged.reports.reports.first().map(|report| report.date);
        let mut left_out = merge(form, &files, Some(limits::REPORTS)).reports.reports;
        left_out.retain(|report| Some(report.date) < first);
        self.besides.add_to(&mut merged, form, day)?;
        merged.warnings.iter().for_each(|text| warn(one_line(text)));
        Ok((merged, left_out))
    }

    /// The days that are `left_out` stay with the question, so that its answer names them.
    pub(super) fn ask(&self, merged: Merged, left_out: Vec<Report>, top: usize) -> v2::Question {
        if self.days.is_some() && !left_out.is_empty() {
            let days = count(left_out.len(), "earlier day");
            warn(format_args!("--days leaves out {days}, where no alert can be found"));
        }
        let mut question = merged.question(top);
        question.removed.reports = left_out;
        question
    }

    pub(super) fn read_files(&self, paths: &[PathBuf], form: &Form) -> Result<Vec<FileReadings>> {
        let reader = Reader::new(self, form)?;
        let files = paths.iter().map(|path| reader.read(path)).collect::<Result<Vec<_>>>()?;
        self.check_column_names(&files)?;
        files.iter().try_for_each(check_ready)?;
        files.iter().for_each(print_account);
        Ok(files)
    }

    pub(super) fn merge_files(
        &self,
        form: &Form,
        files: &[&FileReadings],
        days: Option<usize>,
    ) -> Result<Merged> {
        let merged = merge(form, files, days);
        if !merged.faults.is_empty() && !self.skip_unusable {
            return Err(bad_input(format!(
                "{}\nCorrect the file, or pass --skip-unusable to go on without what is listed.",
                listed(&merged.faults)
            )));
        }
        merged.faults.iter().for_each(|fault| warn(format_args!("left out {}", one_line(fault))));
        Ok(merged)
    }

    /// What `question` sends, or which flag it still needs. Remarks on it go to standard error.
    pub(crate) fn check(&self, form: &Form, question: &mut v2::Question) -> Result<Sent> {
        let sent = self.prepare(form, question)?;
        omissions(form, &sent).iter().for_each(|text| warn(one_line(text)));
        Ok(sent)
    }

    /// As [`Self::check`], but a value that is left out draws no warning. The answer names it.
    pub(crate) fn prepare(&self, form: &Form, question: &mut v2::Question) -> Result<Sent> {
        unanswered(form, &question.reports)?;
        if self.accept_extreme && form.is_format_2() {
            confirm_extremes(form, question);
        }
        let sent = form.prepare(question).map_err(|error| match form.extremes(question).len() {
            extremes @ 1.. if form.is_format_2() => bad_input(format!(
                "{error}\nOutside the plausible range: {}. Correct a slip. Confirm what is real \
                 with --accept-extreme, and it is held at the limit.",
                count(extremes, "reading")
            )),
            _ => error.into(),
        })?;
        remarks(form, &sent, question.today).iter().for_each(|text| warn(one_line(text)));
        Ok(sent)
    }

    fn check_column_names(&self, files: &[FileReadings]) -> Result<()> {
        let columns = || files.iter().flat_map(|file| &file.columns);
        let named = self.columns.iter().map(|(name, _)| ("column", name));
        let mut named = named.chain(self.only.iter().map(|(name, _)| ("only", name)));
        let Some((flag, unknown)) = named.find(|(_, name)| !columns().any(|it| it.is_called(name)))
        else {
            return Ok(());
        };
        let names: Vec<String> =
            columns().take(40).map(|column| format!("{:?}", column.name)).collect();
        let names = if names.is_empty() { "none".into() } else { names.join(", ") };
        Err(bad_input(format!(
            "--{flag}: no column is called {unknown:?}; the files have: {names}"
        )))
    }
}

/// Marks each reading itself, so that the reports say which were confirmed wherever they are kept.
fn confirm_extremes(form: &Form, question: &mut v2::Question) {
    let (extremes, reports) = (form.extremes(question), &mut question.reports);
    for (at, extreme) in extremes.iter().enumerate() {
        let readings = match (extreme.date, reports.profile.get_mut(&extreme.id)) {
            (None, Some(Fact::Value(reading))) => Some(std::slice::from_mut(reading)),
            (date, _) => {
                let report = reports.reports.iter_mut().rfind(|report| Some(report.date) == date);
                report.and_then(|report| report.values.get_mut(&extreme.id)).map(Vec::as_mut_slice)
            }
        };
        for reading in readings.into_iter().flatten().filter(|it| it.value == extreme.value) {
            reading.confirmed = true;
        }
        if at < SHOWN_FAULTS {
            let when = extreme.date.map(|date| format!(" on {date}")).unwrap_or_default();
            let value = extreme.value.rounded(3).0.normalize();
            warn(format_args!(
                "{} {value}{when} is held at the limit of its plausible range",
                extreme.id
            ));
        }
    }
}

fn check_ready(file: &FileReadings) -> Result<()> {
    if let Some(reason) = &file.unusable {
        let has_unused = file.columns.iter().any(|column| column.meaning == Meaning::Ignore);
        let hint = if has_unused {
            "\nTo say what one of them holds, pass --column NAME=MEANING."
        } else {
            ""
        };
        return Err(bad_input(format!("{}: {reason}{hint}", file.name)));
    }
    if file.questions.is_empty() {
        return Ok(());
    }
    let questions: Vec<String> = file.questions.iter().map(with_flags).collect();
    Err(bad_input(format!("{}: {}", file.name, questions.join("\n"))))
}

fn with_flags(question: &Question) -> String {
    let flags: Vec<String> = question.options.iter().map(|(_, choice)| flag(choice)).collect();
    let width = flags.iter().map(|flag| flag.chars().count()).max().unwrap_or(0);
    let options = flags.iter().zip(&question.options);
    let options =
        options.map(|(flag, (label, _))| format!("\n  {flag:width$}  {}", one_line(label)));
    format!("{} Pass one of:{}", one_line(&question.text), options.collect::<String>())
}

fn print_account(file: &FileReadings) {
    for source in &file.sources {
        note(format_args!("read: {}", one_line(&format!("{}: {source}", file.name))));
    }
    for it in &file.notes {
        let text = one_line(&format!("{}: {}", file.name, it.text));
        let hint = if file.needs_utc_offset && it.text.contains("in UTC") {
            "; see --utc-offset"
        } else {
            ""
        };
        note(format_args!("{}: {text}{hint}", it.kind.label().to_lowercase()));
    }
}

fn listed(faults: &[String]) -> String {
    let mut lines: Vec<String> = faults.iter().take(SHOWN_FAULTS).map(|it| one_line(it)).collect();
    if faults.len() > SHOWN_FAULTS {
        lines.push("and more".into());
    }
    lines.join("\n       ")
}
