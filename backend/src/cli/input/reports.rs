//! A patient's files as daily reports.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use chrono::Local;
use pmed_model::{Form, Reports};
use pmed_readings::{Choices, FileReadings, Meaning, Question, merge, read_file, remarks};

use super::flags::{ReadingFlags, flag};
use crate::cli::bad_input;
use crate::cli::terminal::{note, one_line, warn};

const SHOWN_FAULTS: usize = 10;

impl ReadingFlags {
    /// The reports that a query sends. What was converted, assumed and skipped goes to standard error.
    pub(crate) fn reports(&self, paths: &[PathBuf], form: &Form) -> Result<Reports> {
        let choices: Choices = self.choices(form)?.into_iter().collect();
        let files = paths.iter().map(|path| read(path, form, &choices));
        let files = files.collect::<Result<Vec<_>>>()?;
        self.check_column_names(&files)?;
        files.iter().try_for_each(check_ready)?;
        files.iter().for_each(print_notes);
        let merged = merge(form, &files.iter().collect::<Vec<_>>(), self.days);
        if !merged.faults.is_empty() && !self.skip_unusable {
            return Err(bad_input(format!(
                "{}\nCorrect the file, or pass --skip-unusable to go on without what is listed.",
                listed(&merged.faults)
            )));
        }
        merged.faults.iter().for_each(|fault| warn(format_args!("left out {}", one_line(fault))));
        let remarks = remarks(form, &merged.reports, Local::now().date_naive());
        merged.warnings.iter().chain(&remarks).for_each(|text| warn(one_line(text)));
        Ok(form.accept(&merged.reports)?)
    }

    fn check_column_names(&self, files: &[FileReadings]) -> Result<()> {
        let columns = || files.iter().flat_map(|file| &file.columns);
        let Some((unknown, _)) =
            self.columns.iter().find(|(name, _)| !columns().any(|it| it.is_called(name)))
        else {
            return Ok(());
        };
        let names: Vec<String> =
            columns().take(40).map(|column| format!("{:?}", column.name)).collect();
        let names = if names.is_empty() { "none".into() } else { names.join(", ") };
        Err(bad_input(format!(
            "--column: no column is called {unknown:?}; the files have: {names}"
        )))
    }
}

fn read(path: &Path, form: &Form, choices: &Choices) -> Result<FileReadings> {
    let name = path.file_name().unwrap_or(path.as_os_str()).to_string_lossy();
    read_file(&name, super::open(path)?, form, choices).with_context(|| path.display().to_string())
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

fn print_notes(file: &FileReadings) {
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
