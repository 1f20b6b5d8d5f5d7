//! A patient's files as the input of a query.

mod answers;
mod besides;
mod diary;
mod flags;
mod opening;
mod reports;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use pmed_model::v2::{Input, Intake, PatternForm, Sample, limits};
use pmed_readings::v2::{RecordSummary, SampleFile, read_sample};

pub(crate) use self::besides::FindingsDay;
pub(crate) use self::flags::ReadingFlags;
pub(super) use self::opening::open;
use super::{bad_input, terminal};

#[derive(clap::Args, Clone, Debug)]
#[group(id = "input_flags")]
pub(crate) struct Args {
    /// How many plans to ask for
    #[arg(long, value_name = "K", default_value_t = 3, value_parser = flags::up_to(limits::TOP))]
    pub(crate) top: usize,
    /// Which record of a DNA file with several to use: its number or its id
    #[arg(long, value_name = "RECORD")]
    record: Option<String>,
    #[command(flatten)]
    pub(crate) readings: ReadingFlags,
}

impl Args {
    pub(crate) fn for_account(mut self, username: &str) -> Self {
        self.readings = self.readings.for_account(username);
        self
    }

    /// Reads what `intake` asks for: readings from any number of files, or one DNA sample.
    pub(crate) fn load(
        &self,
        paths: &[PathBuf],
        intake: &Intake,
        day: FindingsDay,
    ) -> Result<Input> {
        match (intake, paths) {
            (Intake::Pattern(form), [path]) => self
                .sample(path, form)
                .map(Input::Sample)
                .with_context(|| path.display().to_string()),
            _ => {
                let form = intake
                    .form()
                    .ok_or_else(|| bad_input("a pattern takes one file, with the DNA sample"))?;
                let (merged, left_out) = self.readings.gather(paths, form, day)?;
                let mut question = self.readings.ask(merged, left_out, self.top);
                self.readings.check(form, &mut question)?;
                Ok(Input::Reports(question))
            }
        }
    }

    fn sample(&self, path: &Path, form: &PatternForm) -> Result<Sample> {
        match read_sample(open(path)?, form, self.record.as_deref())? {
            SampleFile::One(named) => {
                named.warnings.iter().for_each(terminal::warn);
                Ok(named.sample)
            }
            SampleFile::Several { records, total } => {
                let line = |RecordSummary { number, name, bases }: &RecordSummary| {
                    format!("\n  --record {number:<3} {name} ({bases} bases)")
                };
                let listed: String = records.iter().map(line).collect();
                let more =
                    if total > records.len() { "\n  and so on, by number or id" } else { "" };
                Err(bad_input(format!("the file has {total} records. Pass one of:{listed}{more}")))
            }
        }
    }
}
