//! What a new model starts from: an example or a blank.

use pmed_model::v2::{Mode, Model, Pathway, Pattern, State};

use crate::Point;
use crate::rules::upgrade;

#[derive(Clone, Copy, Debug)]
pub struct Starter {
    pub title: &'static str,
    pub summary: &'static str,
    source: Source,
}

#[derive(Clone, Copy, Debug)]
enum Source {
    Example(&'static Example),
    BlankPathway,
    BlankPattern,
}

impl Starter {
    pub fn model(&self) -> Model {
        match self.source {
            Source::Example(example) => example.model(),
            Source::BlankPathway => Model::Pathway(blank_pathway()),
            Source::BlankPattern => Model::Pattern(blank_pattern()),
        }
    }
}

pub fn starters() -> Vec<Starter> {
    let examples = EXAMPLES.iter().map(|it| (it.title, it.summary, Source::Example(it)));
    let blanks = [
        (
            "Blank pathway",
            "A start and a final state, for you to draw between.",
            Source::BlankPathway,
        ),
        (
            "Blank DNA pattern",
            "A sequence to look for in a patient's sample.",
            Source::BlankPattern,
        ),
    ];
    let all = examples.chain(blanks);
    all.map(|(title, summary, source)| Starter { title, summary, source }).collect()
}

#[derive(Debug, PartialEq, Eq)]
pub struct Example {
    pub title: &'static str,
    pub summary: &'static str,
    model: &'static str,
    /// A reports file or a DNA sample to try it with.
    pub input: &'static str,
}

macro_rules! example {
    ($title:literal, $model:literal, $input:literal, $summary:literal) => {
        Example {
            title: $title,
            summary: $summary,
            model: include_str!(concat!("../../../examples/", $model)),
            input: include_str!(concat!("../../../examples/", $input)),
        }
    };
}

pub const EXAMPLES: &[Example] = &[
    example!(
        "High blood pressure (illustrative)",
        "hypertension.pathway.json",
        "hypertension.reports.json",
        "Steps of treatment by the weekly mean, with contraindications."
    ),
    example!(
        "Gestational diabetes (illustrative)",
        "gestational-diabetes.pathway.json",
        "gestational-diabetes.reports.json",
        "From diet to metformin to insulin, by the week's missed targets."
    ),
    example!(
        "NEWS2 early warning score (illustrative)",
        "news2.pathway.json",
        "news2.reports.json",
        "A published table of bands, with alerts on its total."
    ),
    example!(
        "Heart failure (illustrative)",
        "heart-failure.pathway.json",
        "heart-failure.reports.json",
        "Weight gained over a few days, worked out by a formula."
    ),
    example!(
        "Asthma (illustrative)",
        "asthma.pathway.json",
        "asthma.reports.json",
        "Peak flow as a share of the personal best. A small one to learn from."
    ),
    example!(
        "Low mood, scored like the PHQ-9 (illustrative)",
        "phq-9.pathway.json",
        "phq-9.reports.json",
        "Nine questions with choices, added up to a score."
    ),
    example!(
        "The P-Med paper's example (illustrative)",
        "paper.pathway.json",
        "paper.reports.json",
        "Eight states with loops and a return, in format 1."
    ),
    example!(
        "SARS-CoV-2 N1 probe (illustrative)",
        "n1-probe.pattern.json",
        "n1-probe.fasta",
        "Searches a DNA sample for 24 bases, allowing two errors."
    ),
];

impl Example {
    pub fn model(&self) -> Model {
        Model::from_json(self.model.as_bytes()).expect("the examples are tested")
    }

    /// The example that a model of this title was started from.
    pub fn titled(title: &str) -> Option<&'static Self> {
        EXAMPLES.iter().find(|example| example.title == title)
    }
}

/// A start and a final state, with room between them.
pub fn blank_pathway() -> Pathway {
    let state = |id: &str, label: &str, y, is_final| State {
        id: id.to_owned(),
        label: label.to_owned(),
        is_final,
        position: Some(Point::new(0.0, y).into()),
        ..State::default()
    };
    let mut pathway = Pathway::default();
    pathway.title = "New pathway".to_owned();
    (pathway.max_visits, pathway.max_states) = (2, 12);
    pathway.start = "start".to_owned();
    pathway.states =
        vec![state("start", "Diagnosis", 0.0, false), state("end", "Recovered", 360.0, true)];
    upgrade(&mut pathway);
    pathway
}

fn blank_pattern() -> Pattern {
    Pattern {
        format: Pattern::FORMAT.to_owned(),
        title: "New DNA pattern".to_owned(),
        pattern: String::new(),
        max_errors: 1,
        mode: Mode::Search,
        both_strands: false,
    }
}
