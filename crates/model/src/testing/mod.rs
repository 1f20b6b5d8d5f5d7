//! Test vectors and seeded generators, shared by every crate's tests.

mod data;
pub mod graphs;
pub mod v2;

use proptest::collection::vec;
use proptest::option;
use proptest::prelude::*;
use proptest::sample::subsequence;
use proptest::test_runner::{Config, RngSeed};
use serde::Deserialize;
use serde_json::{Value, json};

pub use self::data::{lines, read, testdata};
use crate::{Answer, GeneMatch, Input, Mode, Model, Pathway, Pattern, Plan, Reports, Sample};

/// A model, an input and their right answer.
#[derive(Clone, Debug)]
pub struct Vector {
    pub name: String,
    pub model: Model,
    pub input: Input,
    pub answer: Answer,
}

/// The first is the paper's example; those after the named cases are called "random N".
pub fn treatment_vectors() -> Vec<Vector> {
    #[derive(Deserialize)]
    struct Line {
        name: String,
        pathway: Pathway,
        reports: Vec<crate::Report>,
        top: usize,
        plans: Vec<Plan>,
    }
    let vector = |line: Line| Vector {
        name: line.name,
        model: Model::Pathway(line.pathway),
        input: Input::Reports { reports: Reports { reports: line.reports }, top: line.top },
        answer: Answer::Plans { plans: line.plans },
    };
    lines("vectors/treatment.jsonl").into_iter().map(vector).collect()
}

pub fn gene_vectors() -> Vec<Vector> {
    #[derive(Deserialize)]
    struct Line {
        pattern: Pattern,
        sample: String,
        result: GeneMatch,
    }
    let vector = |line: Line| Vector {
        name: format!("{} in {}", line.pattern.pattern, line.sample),
        model: Model::Pattern(line.pattern),
        input: Input::Sample(Sample::from_letters(&line.sample).expect("the sample is DNA")),
        answer: Answer::Gene(line.result),
    };
    lines("vectors/gene.jsonl").into_iter().map(vector).collect()
}

/// Settings that make a property test try the same `cases` on every run.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(2019), failure_persistence: None, ..Config::default() }
}

fn solved(model: Model, input: Input) -> Option<Vector> {
    let answer = model.answer(&input).ok()?;
    Some(Vector { name: "generated".into(), model, input, answer })
}

fn case() -> impl Strategy<Value = Value> {
    let range = (0..4_usize, -15..15_i32).prop_map(|(kind, tenths)| {
        // Mostly wide, so that several days in a row do fit.
        let (test, shift) = [("gte", -1.0), ("gt", -1.0), ("lte", 1.0), ("lt", 1.0)][kind];
        json!({ test: f64::from(tenths) / 10.0 + shift })
    });
    (option::weighted(0.5, range.clone()), option::weighted(0.3, range), 0..10_u8).prop_map(
        |(a, b, findings)| {
            let ranges: serde_json::Map<_, _> = [("a", a), ("b", b)]
                .into_iter()
                .filter_map(|(id, range)| Some((id.to_owned(), range?)))
                .collect();
            let listed =
                |when: u8, id: &'static str| if findings == when { vec![id] } else { vec![] };
            json!({ "ranges": ranges, "present": listed(0, "x"), "absent": listed(1, "y") })
        },
    )
}

fn pathway() -> impl Strategy<Value = Pathway> {
    (3..8_usize).prop_flat_map(|count| {
        let cases = prop_oneof![1 => vec(case(), 0), 6 => vec(case(), 1..3)];
        let states = vec((cases, prop::bool::weighted(0.25)), count);
        let weight = prop_oneof![8 => 0..4_u32, 1 => Just(65_535)];
        let transitions = vec((0..count - 1, 0..count, weight), count..2 * count + 4);
        (states, transitions, 1..4_usize, 3..9_usize).prop_map(move |(states, transitions, visits, length)| {
            let states = states.into_iter().enumerate().map(|(index, (when, stay))| {
                json!({ "id": format!("q{index}"), "label": format!("State {index}"), "when": when, "stay": stay,
                        "final": index == count - 1, "advice": format!("Advice {index}") })
            });
            let transitions = transitions.into_iter().enumerate().map(|(index, (from, to, weight))| {
                json!({ "from": format!("q{from}"), "to": format!("q{to}"), "weight": weight,
                        "treatment": format!("Therapy {index}") })
            });
            let measurement = |id: &str, decimals: u32| {
                json!({ "id": id, "label": id, "unit": "1", "decimals": decimals, "min": -2, "max": 2 })
            };
            serde_json::from_value(json!({
                "format": Pathway::FORMAT, "title": "Generated", "start": "q0",
                "max_visits": visits, "max_states": length,
                "measurements": [measurement("a", 1), measurement("b", 0)],
                "findings": [{ "id": "x", "label": "X" }, { "id": "y", "label": "Y" }],
                "states": states.collect::<Vec<_>>(), "transitions": transitions.collect::<Vec<_>>(),
            }))
            .expect("the generated pathway is well formed")
        })
    })
}

fn reports() -> impl Strategy<Value = Reports> {
    let value = || {
        option::weighted(0.9, (-200..=200_i32).prop_map(|hundredths| f64::from(hundredths) / 100.0))
    };
    vec((value(), value(), subsequence(vec!["x", "y"], 0..=2)), 1..5).prop_map(|days| {
        let reports = days.into_iter().zip(1..).map(|((a, b, findings), day)| {
            json!({ "date": format!("2026-03-0{day}"), "values": { "a": a, "b": b }, "findings": findings })
        });
        let file = json!({ "reports": reports.collect::<Vec<_>>() });
        Reports::from_json(file.to_string().as_bytes()).expect("the generated reports are well formed")
    })
}

/// Small pathways with loops, ties, parallel transitions and states that stay.
pub fn any_treatment() -> impl Strategy<Value = Vector> {
    (pathway(), reports(), 1..=10_usize)
        .prop_filter_map("the pathway has no path", |(pathway, reports, top)| {
            solved(Model::Pathway(pathway), Input::Reports { reports, top })
        })
}

/// Patterns and samples drawn from the given letters, in both modes.
pub fn any_gene(
    pattern_letters: &str,
    sample_letters: &str,
) -> impl Strategy<Value = Vector> + use<> {
    let text = |letters: &str, longest: usize| {
        vec(prop::sample::select(letters.chars().collect::<Vec<_>>()), 1..=longest)
            .prop_map(String::from_iter)
    };
    let sample = prop_oneof![text(sample_letters, 10), text(sample_letters, 50)];
    let mode = prop_oneof![Just(Mode::Whole), Just(Mode::Search)];
    (text(pattern_letters, 9), sample, 0..6_usize, mode, any::<bool>()).prop_map(
        |(pattern, sample, max_errors, mode, both_strands)| {
            let (format, title) = (Pattern::FORMAT.into(), "Generated".into());
            let pattern = Pattern { format, title, pattern, max_errors, mode, both_strands };
            let sample = Sample::from_letters(&sample).expect("the letters are DNA");
            solved(Model::Pattern(pattern), Input::Sample(sample)).expect("it is within the limits")
        },
    )
}
