//! `pmed check`: validates a pathway or a pattern, runs its saved tests and looks for gaps.

use std::path::PathBuf;

use anyhow::{Context, Result};
use pmed_model::v2::{InputError, Model};
use pmed_model::words::{self, count};
use serde::Serialize;

use super::{bad_input, files, terminal};

#[derive(clap::Args)]
pub(super) struct Args {
    /// A pathway or a DNA pattern, as JSON
    model: PathBuf,
    /// Print {"paths": N, "warnings": [...]}. A pattern has no paths, so its N is null. Format 2
    /// adds "tests", "failures" and "unsearched"
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
pub(super) struct Checkup {
    paths: Option<u64>,
    pub(super) warnings: Vec<String>,
    #[serde(flatten)]
    trials: Option<Trials>,
}

/// What trying patients on a format 2 pathway showed.
#[derive(Serialize)]
struct Trials {
    tests: usize,
    failures: Vec<String>,
    /// Where the search for gaps has not looked.
    unsearched: Vec<String>,
}

impl Checkup {
    /// Validates a model, and no more.
    pub(super) fn quick(model: &Model) -> Result<Self, InputError> {
        let (paths, warnings) = match model {
            Model::Pathway(pathway) => {
                let checked = pathway.checked()?;
                let warnings = checked.warnings().iter().map(|issue| issue.message.clone());
                (Some(checked.paths().total()), warnings.collect())
            }
            Model::Pattern(pattern) => (pattern.shape().map(|_| None)?, pattern.warnings()),
            _ => return Err(InputError::Upgrade),
        };
        Ok(Self { paths, warnings, trials: None })
    }

    /// Also runs the saved tests, and looks for gaps.
    pub(super) fn thorough(model: &Model) -> Result<Self, InputError> {
        let _spinner = terminal::progress("Checking");
        let mut checkup = Self::quick(model)?;
        if let Model::Pathway(pathway) = model
            && pathway.is_format_2()
        {
            let checked = pathway.checked()?;
            let (runs, survey) = (checked.run_tests(), checked.survey());
            checkup.warnings.extend(survey.flaws.into_iter().map(|flaw| flaw.issue.message));
            checkup.trials = Some(Trials {
                tests: runs.len(),
                failures: runs.into_iter().filter_map(|run| run.failure).collect(),
                unsearched: survey.unsearched,
            });
        }
        Ok(checkup)
    }

    /// Names each saved test that fails, if any does.
    pub(super) fn failures(&self) -> Option<String> {
        let Trials { tests, failures, .. } =
            self.trials.as_ref().filter(|trials| !trials.failures.is_empty())?;
        let named: String =
            failures.iter().map(|one| format!("\n  - {}", terminal::one_line(one))).collect();
        Some(format!("{} of {} failed:{named}", failures.len(), count(*tests, "saved test")))
    }
}

pub(super) fn run(args: &Args) -> Result<()> {
    let model = files::read_model(&args.model)?;
    let name = args.model.display().to_string();
    let checkup = Checkup::thorough(&model).context(name.clone())?;
    if args.json {
        terminal::print_json(&checkup)?;
    } else {
        checkup.warnings.iter().for_each(terminal::warn);
    }
    match checkup.failures() {
        Some(failures) => Err(bad_input(failures).context(name)),
        None if args.json => Ok(()),
        None => terminal::print(summary(&model, &checkup)?),
    }
}

fn summary(model: &Model, checkup: &Checkup) -> Result<String> {
    let size = match model {
        Model::Pathway(pathway) => format!(
            "pathway: {}, {} and {}",
            count(pathway.states.len(), "state"),
            count(pathway.transitions.len(), "transition"),
            words::paths(checkup.paths.unwrap_or_default(), u64::MAX),
        ),
        Model::Pattern(pattern) => {
            let shape = pattern.shape()?;
            format!(
                "pattern: {}, up to {}, for samples of up to {}",
                count(shape.bases, "base"),
                count(shape.max_errors, "error"),
                count(shape.max_bases(), "base"),
            )
        }
        _ => "model".into(),
    };
    let mut lines = vec![format!("\"{}\" is a valid {size}.", terminal::one_line(model.title()))];
    if let Some(Trials { tests, unsearched, .. }) = &checkup.trials {
        lines.push(match tests {
            0 => "It has no saved tests.".into(),
            _ => format!("{} passed.", count(*tests, "saved test")),
        });
        lines.push("It was searched for days that get neither a plan nor an alert.".into());
        lines.extend(unsearched.iter().cloned());
    }
    Ok(lines.join("\n"))
}
