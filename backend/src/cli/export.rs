//! `pmed export`: a result or a pathway in another program's format.

use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use chrono::Utc;
use clap::Subcommand;
use pmed_model::{Pathway, Plan, parse_json};
use serde::Deserialize;

use super::{bad_input, files, input, terminal};

/// Far above the largest result that the limits allow.
const RESULT_BYTES: u64 = 16 << 20;

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(subcommand)]
    format: Format,
}

#[derive(Subcommand)]
enum Format {
    /// Print a result as a FHIR R4 bundle with a draft CarePlan for each plan
    #[command(alias = "fhir")]
    CarePlan {
        /// What a query or `pmed try` printed with --json, or - for standard input
        result: PathBuf,
        /// The plans' title
        #[arg(long, default_value = "Treatment proposal")]
        title: String,
    },
    /// Print a pathway as a Mermaid flowchart
    Mermaid { pathway: PathBuf },
}

#[derive(Deserialize)]
#[serde(expecting = "a result: an object with \"plans\"")]
struct Saved {
    plans: Option<Vec<Plan>>,
}

pub(crate) fn run(args: Args) -> Result<()> {
    match args.format {
        Format::CarePlan { result, title } => {
            let plans = plans(&result).with_context(|| result.display().to_string())?;
            if plans.is_empty() {
                terminal::warn("the result has no plans, so the bundle is empty");
            }
            let bundle = pmed_readings::care_plan(&title, &plans, Utc::now());
            terminal::print_json(&serde_json::value::RawValue::from_string(bundle)?)
        }
        Format::Mermaid { pathway: path } => {
            let pathway = Pathway::from_json(&files::read(&path)?);
            let chart = pathway.and_then(|it| Ok(pmed_readings::mermaid(it.checked()?.pathway())));
            terminal::print(chart.with_context(|| path.display().to_string())?.trim_end())
        }
    }
}

fn plans(path: &Path) -> Result<Vec<Plan>> {
    let mut bytes = Vec::new();
    input::open(path)?.take(RESULT_BYTES).read_to_end(&mut bytes)?;
    parse_json::<Saved>(&bytes)?.plans.ok_or_else(|| {
        bad_input("this has no \"plans\"; give what a query on a pathway printed with --json")
    })
}
