//! The examples that the demo publishes, and their copies in its folder.

use std::fs;

use anyhow::Result;
use chrono::Local;
use pmed_model::v2::Reports;

use super::folder::Folder;
use crate::cli::files::replace_private;

pub(super) struct Sample {
    /// As it is listed.
    pub(super) name: &'static str,
    pub(super) model: File,
    /// To try it with.
    pub(super) input: File,
}

pub(super) struct File {
    pub(super) name: &'static str,
    pub(super) content: &'static [u8],
}

macro_rules! example {
    ($($part:literal),+) => {
        File {
            name: concat!($($part),+),
            content: include_bytes!(concat!("../../../../examples/", $($part),+)),
        }
    };
}

macro_rules! pathway {
    ($name:literal, $stem:literal) => {
        Sample {
            name: $name,
            model: example!($stem, ".pathway.json"),
            input: example!($stem, ".reports.json"),
        }
    };
}

/// The welcome suggests the first.
pub(super) const SAMPLES: [Sample; 8] = [
    pathway!("Hypertension", "hypertension"),
    pathway!("Gestational diabetes", "gestational-diabetes"),
    pathway!("NEWS2", "news2"),
    pathway!("Heart failure", "heart-failure"),
    pathway!("Asthma", "asthma"),
    pathway!("PHQ-9", "phq-9"),
    pathway!("Paper example", "paper"),
    Sample {
        name: "N1 probe",
        model: example!("n1-probe.pattern.json"),
        input: example!("n1-probe.fasta"),
    },
];

impl Sample {
    pub(super) fn copy_to(&self, folder: &Folder) -> Result<()> {
        let files = [&self.model, &self.input];
        files.iter().try_for_each(|file| replace_private(&folder.example(file.name), file.content))
    }
}

/// Makes the sample readings end today. A copy that someone has changed stays as it is, and so does
/// one from an earlier release, whose service it still fits.
pub(super) fn freshen(folder: &Folder) -> Result<()> {
    let today = Local::now().date_naive();
    let fresh = |bytes: &[u8]| Reports::from_json(bytes).ok().map(|all| all.ending_on(today));
    for Sample { input, .. } in SAMPLES {
        let path = folder.example(input.name);
        if let Some(reports) = fs::read(&path).ok().and_then(|copy| fresh(&copy))
            && fresh(input.content).as_ref() == Some(&reports)
        {
            replace_private(&path, &serde_json::to_vec_pretty(&reports)?)?;
        }
    }
    Ok(())
}
