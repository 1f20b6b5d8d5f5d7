//! `pmed readings`: the reports that a query would send.

use std::path::PathBuf;

use anyhow::{Context, Result};
use pmed_model::{Form, Intake, Report, Reports};
use pmed_readings::unit_label;

use super::input::ReadingFlags;
use super::terminal::{self, one_line};
use super::{bad_input, files};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Tables (CSV, TSV, xlsx), device exports, FHIR, Apple Health exports or reports files
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// The pathway whose measurements and findings to look for
    #[arg(long, value_name = "FILE")]
    pathway: PathBuf,
    /// Print a reports file
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    flags: ReadingFlags,
}

pub(crate) fn run(args: Args) -> Result<()> {
    let intake = files::read_model(&args.pathway)?.intake();
    let Intake::Pathway(form) = intake.with_context(|| args.pathway.display().to_string())? else {
        return Err(bad_input(format!(
            "{} is a DNA pattern, not a pathway",
            args.pathway.display()
        )));
    };
    let reports = args.flags.reports(&args.files, &form)?;
    if args.json { terminal::print_json(&reports) } else { terminal::print(table(&form, &reports)) }
}

/// A row for each measurement and finding, and a column for each day.
fn table(form: &Form, reports: &Reports) -> String {
    let row = |label: String, cell: &dyn Fn(&Report) -> Option<String>| {
        let cells = reports.reports.iter().map(|report| cell(report).unwrap_or("-".into()));
        (one_line(&label), cells.map(|cell| format!("  {cell:>10}")).collect::<String>())
    };
    let mut rows = vec![row(String::new(), &|report| Some(report.date.to_string()))];
    for measurement in &form.measurements {
        let label = match unit_label(&measurement.unit) {
            "" => measurement.label.clone(),
            unit => format!("{} ({unit})", measurement.label),
        };
        let decimals = measurement.decimals as usize;
        let value =
            |report: &Report| Some(format!("{:.decimals$}", report.values.get(&measurement.id)?));
        rows.push(row(label, &value));
    }
    for finding in &form.findings {
        let is_present =
            |report: &Report| report.findings.contains(&finding.id).then(|| "yes".into());
        rows.push(row(finding.label.clone(), &is_present));
    }
    let width = rows.iter().map(|(label, _)| label.chars().count()).max().unwrap_or(0);
    let lines: Vec<String> =
        rows.iter().map(|(label, cells)| format!("{label:width$}{cells}")).collect();
    lines.join("\n")
}
