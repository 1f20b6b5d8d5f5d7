//! `pmed check`: validates a pathway or a pattern.

use std::path::PathBuf;

use anyhow::{Context, Result};
use pmed_model::{InputError, Model};
use serde::Serialize;

use super::{files, show, terminal};

#[derive(clap::Args)]
pub(super) struct Args {
    /// A pathway or a DNA pattern, as JSON
    model: PathBuf,
    /// Print {"paths": N, "warnings": [...]}. A pattern has no paths, so its N is null
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
pub(super) struct Checkup {
    paths: Option<usize>,
    pub(super) warnings: Vec<String>,
}

pub(super) fn inspect(model: &Model) -> Result<Checkup, InputError> {
    Ok(match model {
        Model::Pathway(pathway) => {
            let checked = pathway.checked()?;
            let warnings = checked.warnings().iter().map(ToString::to_string).collect();
            Checkup { paths: Some(checked.paths().count()), warnings }
        }
        Model::Pattern(pattern) => {
            pattern.shape()?;
            Checkup { paths: None, warnings: pattern.warnings() }
        }
    })
}

pub(super) fn run(args: &Args) -> Result<()> {
    let model = files::read_model(&args.model)?;
    let checkup = inspect(&model).with_context(|| args.model.display().to_string())?;
    if args.json {
        return terminal::print_json(&checkup);
    }
    checkup.warnings.iter().for_each(terminal::warn);
    let summary = match &model {
        Model::Pathway(pathway) => format!(
            "pathway: {}, {} and {}",
            show::count(pathway.states.len(), "state"),
            show::count(pathway.transitions.len(), "transition"),
            show::count(checkup.paths.unwrap_or_default(), "path"),
        ),
        Model::Pattern(pattern) => {
            let shape = pattern.shape()?;
            format!(
                "pattern: {}, up to {}, for samples of up to {}",
                show::count(shape.bases, "base"),
                show::count(shape.max_errors, "error"),
                show::count(shape.max_bases(), "base"),
            )
        }
    };
    terminal::print(format_args!("\"{}\" is a valid {summary}.", terminal::one_line(model.title())))
}
