//! `pmed readings`: the reports that a query would send.

use std::path::PathBuf;

use anyhow::{Context, Result};
use pmed_model::v2::{Day, DayValue, Form, Model};
use pmed_readings::v2::unit_label;

use super::input::{FindingsDay, ReadingFlags};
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
    /// Print a reports file. In format 2 it has every reading, with its time
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    flags: ReadingFlags,
}

pub(crate) fn run(args: Args) -> Result<()> {
    let name = || args.pathway.display().to_string();
    let model = Model::from_json(&files::read(&args.pathway)?);
    let intake = model.and_then(|model| model.intake()).with_context(name)?;
    let form = intake
        .form()
        .ok_or_else(|| bad_input(format!("{} is a DNA pattern, not a pathway", name())))?;
    let (mut merged, _) = args.flags.gather(&args.files, form, FindingsDay::Newest)?;
    merged.trim(form);
    let mut question = merged.question(1);
    let sent = args.flags.check(form, &mut question)?;
    match (args.json, form.is_format_2()) {
        (true, true) => terminal::print_json(&question.reports),
        (true, false) => terminal::print_json(&pmed_model::Reports::from(&sent)),
        (false, _) => terminal::print(table(form, &sent.days)),
    }
}

/// A row for each measurement and finding, and a column for each day.
fn table(form: &Form, days: &[Day]) -> String {
    let row = |label: &str, cell: &dyn Fn(&Day) -> Option<String>| {
        let cells = days.iter().map(|day| cell(day).unwrap_or("-".into()));
        (one_line(label), cells.map(|cell| format!("  {cell:>10}")).collect::<String>())
    };
    let mut rows = vec![row("", &|day| Some(day.date.to_string()))];
    for measurement in &form.measurements {
        let label = match unit_label(&measurement.unit) {
            "" => measurement.label.clone(),
            unit => format!("{} ({unit})", measurement.label),
        };
        let decimals = measurement.decimals as usize;
        let values = |label: &str, pick: fn(&DayValue) -> _| {
            row(label, &|day| {
                Some(format!("{:.decimals$}", pick(day.values.get(&measurement.id)?)))
            })
        };
        rows.push(values(&label, |it| it.value));
        let mut all = days.iter().filter_map(|day| day.values.get(&measurement.id));
        if form.extremes && all.any(|it| it.lowest != it.highest) {
            rows.extend([values("  lowest", |it| it.lowest), values("  highest", |it| it.highest)]);
        }
    }
    for finding in &form.findings {
        let is_present = |day: &Day| day.findings.contains(&finding.id).then(|| "yes".into());
        rows.push(row(&finding.label, &is_present));
    }
    let width = rows.iter().map(|(label, _)| label.chars().count()).max().unwrap_or(0);
    let lines: Vec<String> =
        rows.iter().map(|(label, cells)| format!("{label:width$}{cells}")).collect();
    lines.join("\n")
}
