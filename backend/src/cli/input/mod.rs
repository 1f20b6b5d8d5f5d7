//! A patient's files as the input of a query.

mod flags;
mod reports;

use std::fs::File;
use std::io;
use std::os::fd::AsFd;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use indicatif::ProgressBarIter;
use pmed_model::{Input, Intake, PatternForm, Sample, limits};
use pmed_readings::{RecordSummary, SampleFile, read_sample};

pub(crate) use self::flags::ReadingFlags;
use super::{bad_input, terminal};

#[derive(clap::Args, Clone, Debug)]
#[group(id = "input_flags")]
pub(crate) struct Args {
    /// How many plans to ask for
    #[arg(long, value_name = "K", default_value_t = 3, value_parser = flags::up_to(limits::TOP))]
    top: usize,
    /// Which record of a DNA file with several to use: its number or its id
    #[arg(long, value_name = "RECORD")]
    record: Option<String>,
    #[command(flatten)]
    readings: ReadingFlags,
}

impl Args {
    /// Reads what `intake` asks for: readings from any number of files, or one DNA sample.
    pub(crate) fn load(&self, paths: &[PathBuf], intake: &Intake) -> Result<Input> {
        match (intake, paths) {
            (Intake::Pathway(form), _) => {
                Ok(Input::Reports { reports: self.readings.reports(paths, form)?, top: self.top })
            }
            (Intake::Pattern(form), [path]) => self
                .sample(path, form)
                .map(Input::Sample)
                .with_context(|| path.display().to_string()),
            (Intake::Pattern(_), _) => {
                Err(bad_input("a pattern takes one file, with the DNA sample"))
            }
        }
    }

    fn sample(&self, path: &Path, form: &PatternForm) -> Result<Sample> {
        match read_sample(open(path)?, form.max_bases, self.record.as_deref())? {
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

/// Opens a file, or standard input for `-`, with a progress bar that follows the reading.
pub(super) fn open(path: &Path) -> Result<ProgressBarIter<File>> {
    let file = match path == "-" {
        true => io::stdin().as_fd().try_clone_to_owned().map(File::from),
        false => File::open(path),
    };
    let opened = file.and_then(|file| Ok((file.metadata()?, file)));
    let (metadata, file) =
        opened.map_err(|error| bad_input(format!("cannot read {}: {error}", path.display())))?;
    if metadata.is_dir() {
        return Err(bad_input(format!("{} is a folder; name the files in it", path.display())));
    }
    let bar = terminal::progress(&format!("Reading {}", path.display()));
    terminal::advance(&bar, 0, metadata.len());
    Ok(bar.wrap_read(file))
}
