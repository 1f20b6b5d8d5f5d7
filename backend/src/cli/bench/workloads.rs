//! The models and inputs that are timed. They are the same on every run.

use anyhow::Result;
use pmed_model::v2::{Input, Mode, Model, Pathway, Pattern, Question, Reports, Sample};
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};
use serde_json::{Map, Value, json};

use super::paper::{self, Published};

const VITALS: [&str; 6] = ["temperature", "systolic", "diastolic", "glucose", "breathing", "pulse"];
const FINDINGS: [&str; 2] = ["thirst", "headache"];
/// The length of SARS-CoV-2's genome.
const GENOME_BASES: usize = 29_903;

#[derive(Clone)]
pub(super) struct Workload {
    pub(super) name: String,
    pub(super) model: Model,
    pub(super) input: Input,
    pub(super) published: Option<Published>,
}

/// The paper's largest case: 100 paths of 50 states and 5 days. We ask for 3 plans to its 1.
pub(super) fn headline() -> Result<Workload> {
    Ok(Workload { published: Some(paper::HEADLINE), ..fifty_stages("headline", &[])? })
}

/// The headline, and the same with 10 and 100 times the paths.
pub(super) fn pathways() -> Result<Vec<Workload>> {
    let more = [(14, 5), (36, 2), (9, 2), (20, 5)];
    Ok(vec![headline()?, fifty_stages("x10", &more[..2])?, fifty_stages("x100", &more)?])
}

/// The headline in format 2, with 2 scores, 8 alerts and 7 days.
pub(super) fn headline_with_rules() -> Result<Workload> {
    let beyond = |id: &str, low: usize, high: usize| json!([{ "ranges": { id: { "lte": low } } }, { "ranges": { id: { "gte": high } } }]);
    // An early warning score with three bands for each vital, and a count of high days.
    let bands = VITALS.iter().flat_map(|id| [1, 2, 3].map(|band| (id, band)));
    let bands = bands.map(
        |(id, band)| json!({ "points": 1, "when": beyond(id, 40 - 10 * band, 50 + 10 * band) }),
    );
    let high_day = json!({ "points": 1, "when": [{ "ranges": { "systolic": { "gte": 40 } } }] });
    let on_vitals = VITALS.map(|id| (id, beyond(id, 5, 70)));
    let on_scores =
        ["warning", "high_days"].map(|id| (id, json!([{ "ranges": { id: { "gte": 4 } } }])));
    let alerts = on_vitals.into_iter().chain(on_scores).map(|(id, when)| {
        json!({ "id": id, "level": "urgent", "label": id, "advice": "Call.", "when": when })
    });
    let mut pathway = serde_json::to_value(headline()?.model)?;
    pathway["format"] = Pathway::FORMAT.into();
    pathway["days"] = 7.into();
    pathway["alerts"] = alerts.collect();
    pathway["scores"] = json!([
        { "id": "warning", "label": "Warning", "show": true, "items": Vec::from_iter(bands) },
        { "id": "high_days", "label": "High days", "show": true, "days": 7, "items": [high_day] },
    ]);
    Ok(Workload {
        name: "headline, 2 scores, 8 alerts, 7 days".into(),
        model: Model::from_json(pathway.to_string().as_bytes())?,
        input: days(7, 3)?,
        published: None,
    })
}

fn fifty_stages(name: &str, more_forks: &[(usize, usize)]) -> Result<Workload> {
    let forks = [&[(2, 5), (4, 5), (25, 2), (47, 2)], more_forks].concat();
    Ok(Workload {
        name: name.into(),
        model: staged(50, &forks)?,
        input: days(5, 3)?,
        published: None,
    })
}

/// The worked example of the paper.
pub(super) fn paper_example() -> Result<Workload> {
    let model = Model::from_json(include_bytes!("../../../../examples/paper.pathway.json"))?;
    let reports = Reports::from_json(include_bytes!("../../../../examples/paper.reports.json"))?;
    Ok(Workload {
        name: "paper example".into(),
        model,
        input: Input::Reports(Question::new(reports, 3)),
        published: None,
    })
}

/// A pathway whose paths all have `stages` states. A fork is a stage and its number of states.
pub(super) fn staged(stages: usize, forks: &[(usize, usize)]) -> Result<Model> {
    let width = |stage: usize| forks.iter().find(|fork| fork.0 == stage).map_or(1, |fork| fork.1);
    let of_state = Vec::from_iter((0..stages).flat_map(|stage| vec![stage; width(stage)]));
    let pairs = (0..of_state.len()).flat_map(|from| (0..of_state.len()).map(move |to| (from, to)));
    let transitions =
        Vec::from_iter(pairs.filter(|&(from, to)| of_state[from] + 1 == of_state[to]));
    pathway(&of_state, &transitions, 1, stages)
}

/// Each state fits the day of its stage. The first is the start and the last is final.
pub(super) fn pathway(
    stages: &[usize],
    transitions: &[(usize, usize)],
    max_visits: usize,
    max_states: usize,
) -> Result<Model> {
    let state = |(index, &stage): (usize, &usize)| {
        let is_final = index + 1 == stages.len();
        let ranges = each_vital(json!({ "gte": 10 * stage, "lt": 10 * stage + 10 }));
        let case =
            (index > 0 && !is_final).then(|| json!({ "ranges": ranges, "present": FINDINGS }));
        json!({ "id": index.to_string(), "label": format!("State {index}"), "final": is_final, "when": Vec::from_iter(case) })
    };
    let mut random = StdRng::seed_from_u64(2019);
    let transition = |&(from, to): &(usize, usize)| {
        let (treatment, weight) = (format!("Therapy {from} to {to}"), random.random_range(1..100));
        json!({ "from": from.to_string(), "to": to.to_string(), "treatment": treatment, "weight": weight })
    };
    let pathway = json!({
        "format": Pathway::FORMAT_1, "title": "Benchmark", "start": "0", "max_visits": max_visits, "max_states": max_states,
        "measurements": VITALS.map(|id| json!({ "id": id, "label": id, "unit": "1", "decimals": 1, "min": 0, "max": 999 })),
        "findings": FINDINGS.map(|id| json!({ "id": id, "label": id })),
        "states": Vec::from_iter(stages.iter().enumerate().map(state)),
        "transitions": Vec::from_iter(transitions.iter().map(transition)),
    });
    Ok(Model::from_json(pathway.to_string().as_bytes())?)
}

/// Reports that match a [`pathway`]'s first stages.
pub(super) fn days(count: usize, top: usize) -> Result<Input> {
    let day = |day: usize| json!({ "date": format!("2026-03-{day:02}"), "values": each_vital(json!(10 * day + 5)), "findings": FINDINGS });
    let file = json!({ "reports": Vec::from_iter((1..=count).map(day)) });
    Ok(Input::Reports(Question::new(Reports::from_json(file.to_string().as_bytes())?, top)))
}

fn each_vital(value: Value) -> Map<String, Value> {
    VITALS.iter().map(|&id| (id.into(), value.clone())).collect()
}

/// The paper's table for P-Gene: each sample is its pattern, cut or lengthened.
pub(super) fn gene_table() -> Result<Vec<Workload>> {
    let mut workloads = Vec::new();
    for (bases, errors, figures) in paper::GENE {
        for (length, published) in [bases - errors, bases, bases + errors].into_iter().zip(figures)
        {
            let workload = gene(&letters(bases), errors, Mode::Whole, &letters(length))?;
            workloads.push(Workload { published: Some(published), ..workload });
        }
    }
    Ok(workloads)
}

/// A 24-base probe that lies, with one error, near the end of a random genome.
pub(super) fn genome() -> Result<Workload> {
    let genome = letters(GENOME_BASES);
    let probe = [&genome[28_300..28_310], &genome[28_311..28_325]].concat();
    gene(&probe, 2, Mode::Search, &genome)
}

fn gene(pattern: &str, max_errors: usize, mode: Mode, sample: &str) -> Result<Workload> {
    let name = format!("pattern {}, {max_errors} errors, sample {}", pattern.len(), sample.len());
    let (format, title, pattern) = (Pattern::FORMAT.into(), "Benchmark".into(), pattern.into());
    let model =
        Model::Pattern(Pattern { format, title, pattern, max_errors, mode, both_strands: false });
    Ok(Workload {
        name,
        model,
        input: Input::Sample(Sample::from_letters(sample)?),
        published: None,
    })
}

fn letters(count: usize) -> String {
    let mut random = StdRng::seed_from_u64(2019);
    (0..count).map(|_| ['A', 'C', 'G', 'T'][random.random_range(0..4)]).collect()
}

#[cfg(test)]
mod tests {
    use pmed_model::testing;

    use super::*;

    #[test]
    fn the_generated_pathways_have_the_shapes_of_the_reference_workloads() {
        let shape = |model: &Model| {
            let Model::Pathway(pathway) = model else { panic!("not a pathway") };
            pathway.checked().unwrap().shape()
        };
        for Workload { name, model, .. } in pathways().unwrap() {
            let reference = testing::read(&format!("workloads/{name}.pathway.json"));
            assert_eq!(shape(&model), shape(&Model::from_json(&reference).unwrap()), "{name}");
        }
    }
}
