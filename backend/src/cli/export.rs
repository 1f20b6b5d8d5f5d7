//! `pmed export`: a result or a pathway in another program's format.

use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use chrono::{Local, Utc};
use clap::Subcommand;
use pmed_model::v2::{Assessment, Explanation, Pathway, Plan, parse_json};
use pmed_readings::v2::{care_plan_with_cautions, fhir_bundle, mermaid};
use serde::Deserialize;
use serde::de::IgnoredAny;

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
    /// Print a result as a FHIR R4 bundle: a Flag for each alert, and a CarePlan for each plan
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
    /// Format 2's answers have them.
    alerts: Option<IgnoredAny>,
    explanation: Option<Explanation>,
}

pub(crate) fn run(args: Args) -> Result<()> {
    match args.format {
        Format::CarePlan { result, title } => {
            let bundle = bundle(&title, &result).with_context(|| result.display().to_string())?;
            terminal::print_json(&serde_json::value::RawValue::from_string(bundle)?)
        }
        Format::Mermaid { pathway: path } => {
            let pathway = Pathway::from_json(&files::read(&path)?);
            let chart = pathway.and_then(|it| Ok(mermaid(it.checked()?.pathway())));
            terminal::print(chart.with_context(|| path.display().to_string())?.trim_end())
        }
    }
}

fn bundle(title: &str, result: &Path) -> Result<String> {
    let mut bytes = Vec::new();
    input::open(result)?.take(RESULT_BYTES).read_to_end(&mut bytes)?;
    let Saved { plans, alerts, explanation } = parse_json(&bytes)?;
    let plans = plans.ok_or_else(|| {
        bad_input("this has no \"plans\"; give what a query on a pathway printed with --json")
    })?;
    if alerts.is_none() {
        if plans.is_empty() {
            terminal::warn("the result has no plans, so the bundle is empty");
        }
        let unjudged = explanation.map(|then| then.unjudged).unwrap_or_default();
        return Ok(care_plan_with_cautions(title, &plans, &unjudged, Utc::now()));
    }
    let answer: Assessment = parse_json(&bytes)?;
    let mut now = Explanation::of_answer(&answer, Local::now().date_naive(), |day| day.to_string());
    // The readings may have grown old since, so only what needed the form is taken from the file.
    if let Some(then) = explanation {
        (now.emergency, now.unjudged, now.basis) = (then.emergency, then.unjudged, then.basis);
    }
    Ok(fhir_bundle(title, &answer, &now, Utc::now()))
}
