//! An intake form, in words.

use anyhow::Result;
use pmed_model::{Finding, Intake, Measurement, Mode};
use pmed_readings::unit_label;

use super::output::{Output, Row, table, word};
use crate::cli::terminal;

pub(super) fn print(output: Output, intake: &Intake) -> Result<()> {
    if output.json {
        return terminal::print_json(intake);
    }
    let mut parts = vec![terminal::one_line(intake.title())];
    match intake {
        Intake::Pathway(form) => {
            if !form.measurements.is_empty() {
                parts.push(table(&form.measurements)?);
            }
            if !form.findings.is_empty() {
                parts.push(table(&form.findings)?);
            }
        }
        Intake::Pattern(form) => parts.push(format!(
            "It takes a DNA sample of up to {} bases.\n\
             The pattern is compared with {}, on {}. Differences allowed: {}.",
            form.max_bases,
            if form.mode == Mode::Whole { "the whole sample" } else { "every part of the sample" },
            if form.both_strands { "both strands" } else { "the given strand" },
            form.max_errors,
        )),
    }
    terminal::print(parts.join("\n\n"))
}

impl Row for Measurement {
    const HEADINGS: &[&str] = &["MEASUREMENT", "MEANING", "UNIT", "PLAUSIBLE", "OF A DAY"];

    fn cells(&self) -> Vec<String> {
        let (unit, range) = (unit_label(&self.unit), format!("{} to {}", self.min, self.max));
        vec![self.id.clone(), self.label.clone(), unit.into(), range, word(&self.daily)]
    }
}

impl Row for Finding {
    const HEADINGS: &[&str] = &["FINDING", "MEANING"];

    fn cells(&self) -> Vec<String> {
        vec![self.id.clone(), self.label.clone()]
    }
}
